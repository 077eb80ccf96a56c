package scorecard

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"tenure/internal/render"
	"tenure/internal/study"
)

type values = map[string]float64

// column is a table of one column, "c", in which the row "target" is fitted.
func column(rows values) *render.Table {
	t := render.NewTable("")
	t.Column("c", "")
	for _, row := range slices.Sorted(maps.Keys(rows)) {
		t.Row(row, "").Values(rows[row])
	}
	if target := t.Cells["target"]["c"]; target != nil {
		target.As(render.Fitted)
	}
	return t
}

func trial(cause, name string, table *render.Table) Trial {
	return Trial{study.Experiment{Name: name, Title: name, Cause: cause, Exhibit: "t", Stage: "s/" + name}, table}
}

func TestACauseNeedsAnExperimentThatShowsIt(t *testing.T) {
	// The paper prints 1.00 in each row, and we have 2.
	want := map[string]string{
		"read": "reading s/other", "read_badly": " ", "priced": "prices s/printed", "price": " ", "derived": " ",
		"within": "unprinted s/fine", "rounded": "unprinted s/fine", "near": " ", "only_misfit": " ",
		"odd": "inconsistent s/check", "both": "reading s/other",
	}
	ours, printed := values{"target": 1}, "t,target,c,1.00,\n"
	for row := range want {
		ours[row] = 2
		printed += "t," + row + ",c,1.00,\n"
	}
	atPrices := column(values{"priced": 0.97, "price": 1, "derived": 1.01})
	atPrices.Cells["derived"]["c"].As(render.Input)
	card, warnings := Assess("s", read(t, printed), map[string]*render.Table{"t": column(ours)}, nil, Evidence{
		Trials: []Trial{
			trial(study.ByUnprinted, "fine", column(values{"target": 1.02, "within": 0.5, "rounded": 1.004, "near": 1.01, "both": 0.5})),
			trial(study.ByUnprinted, "misfit", column(values{"target": 1.03, "only_misfit": 0})),
			trial(study.ByUnprinted, "unchecked", column(values{"only_misfit": 0})),
			trial(study.ByReading, "other", column(values{"read": 1.04, "read_badly": 1.06, "both": 1})),
			trial(study.ByPrices, "printed", atPrices),
		},
		Contradictions: []Contradiction{{study.Contradiction{Exhibit: "t", Row: "odd", Column: "c", Finding: "it sums to 110%"}, "s/check"}},
	})
	for _, s := range card.Scores[1:] {
		if got := s.Cause.Kind + " " + s.Cause.Stage; got != want[s.Row] {
			t.Errorf("%s: got %q, want %q", s.Row, got, want[s.Row])
		}
		if figures := map[string]string{"read": "1.040", "within": "0.500 to 2.000", "odd": "110%", "near": unexplained}[s.Row]; !strings.Contains(s.Explanation(), figures) {
			t.Errorf("%s: %q lacks %s", s.Row, s.Explanation(), figures)
		}
	}
	if got := Sum(card.Scores).Predicted; got != (Count{Explained: 6, Of: 11}) {
		t.Errorf("got %+v", got)
	}
	if len(warnings) != 2 || !strings.Contains(warnings[0], "by 3.0% on average") || !strings.Contains(warnings[1], "robustness.explains") {
		t.Errorf("warnings: %q", warnings)
	}
}

func TestANumberPrintedTwiceCountsOnce(t *testing.T) {
	const third, seventh = 1.0 / 3, 1.0 / 7
	tables := map[string]*render.Table{
		"t": column(values{"owners": third, "rent": seventh, "zero": 0, "nought": 0}),
		"u": column(values{"target": third, "rent": seventh, "same_rent": seventh, "other": seventh}),
	}
	published := read(t, `t,owners,c,0.334,
t,rent,c,0.200,
t,zero,c,0,
t,nought,c,0,
u,target,c,0.33,
u,rent,c,0.200,
u,same_rent,c,0.2,
u,other,c,0.250,
`)
	onlyInU := trial(study.ByReading, "other", column(values{"rent": 0.2}))
	onlyInU.Exhibit = "u"
	card, _ := Assess("s", published, tables, nil, Evidence{Trials: []Trial{onlyInU}})
	var got []string
	for _, s := range card.Scores {
		got = append(got, s.RepeatOf)
	}
	if want := []string{"u/target/c", "", "", "", "", "t/rent/c", "t/rent/c", ""}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	want := Tally{Published: 8, Repeated: 3, Fitted: Count{1, 0, 1}, Predicted: Count{Match: 2, Explained: 1, Of: 4}}
	if tally := Sum(card.Scores); tally != want {
		t.Errorf("got %+v, want %+v", tally, want)
	}
}

func TestClaimsAreJudgedOnTheirEffects(t *testing.T) {
	table := func(price, gain float64) *render.Table {
		t := render.NewTable("")
		t.Column("base", "")
		t.Column("reform", "")
		t.Row("price", "").Values(4, price)
		t.Row("owners", "").Values(0.72, 0.749)
		t.Row("gain", "").Values(0, gain)
		t.Row("tiny", "").Values(0, -0.001)
		return t
	}
	published := read(t, `t,price,base,2.000,
t,price,reform,1.960,
t,owners,base,0.700,
t,owners,reform,0.730,
t,gain,reform,0.13,
t,tiny,reform,0.01,
`)
	claims := []study.Claim{
		{Exhibit: "t", Row: "price", Column: "reform", Against: "base", InPercent: true, Unit: "%"},
		{Exhibit: "t", Row: "owners", Column: "reform", Against: "base", Times: 100, Unit: "points"},
		{Exhibit: "t", Row: "gain", Column: "reform", Unit: "%"},
		{Exhibit: "t", Row: "tiny", Column: "reform"},
		{Exhibit: "t", Row: "gain", Column: "reform", Against: "base"},
		{Exhibit: "absent", Row: "gain", Column: "reform"},
	}
	card, warnings := Assess("s", published, map[string]*render.Table{"t": table(3.96, -0.12)}, claims, Evidence{Trials: []Trial{
		trial(study.ByPrices, "printed", table(3.92, 0.135)), // which imposes the fall of 2%
		trial(study.ByUnprinted, "fine", table(3.94, math.NaN())),
	}})
	for i, want := range []string{
		"-2.00% -1.00% holds in sign only ", "+3.0 points +2.9 points holds in sign and size ", "+0.13% -0.12% does not hold prices",
		"+0.01 -0.001 does not hold ", "0 0 not computed ", "0 0 not computed ",
	} {
		f := card.Findings[i]
		if got := strings.Join([]string{f.Show(f.Published), f.Show(f.Reproduced), f.Outcome(), f.Cause.Kind}, " "); got != want {
			t.Errorf("claim %d: got %q, want %q", i, got, want)
		}
	}
	if price := card.Findings[0]; price.Show(price.Low) != "-1.50%" || price.Show(price.High) != "-1.00%" || len(warnings) != 1 {
		t.Errorf("got %+v, %q", price, warnings)
	}
}
