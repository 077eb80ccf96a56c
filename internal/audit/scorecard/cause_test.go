package scorecard

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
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

func assess(t *testing.T, printed string, ours *render.Table, evidence Evidence) (Card, []string) {
	return Assess("s", Paper{Numbers: read(t, printed)}, Results{Tables: map[string]*render.Table{"t": ours}}, evidence)
}

func TestACauseNeedsAnExperimentThatShowsIt(t *testing.T) {
	// The paper prints 1.00 in each row, and we have 2.
	want := map[string]string{
		"read": "reading s/other", "read_badly": " ", "priced": "prices s/printed", "price": " ", "derived": " ",
		"within": "unprinted s/fine", "rounded": "unprinted s/fine", "near": " ", "only_misfit": " ",
		"odd": "inconsistent s/check", "both": "reading s/other", "lucky": " ", "only_range": " ",
	}
	ours, printed := values{"target": 1}, "t,target,c,1.00,\n"
	for row := range want {
		ours[row] = 2
		printed += "t," + row + ",c,1.00,\n"
	}
	atPrices := column(values{"priced": 0.97, "price": 1, "derived": 1.01})
	atPrices.Cells["derived"]["c"].As(render.Input)
	card, warnings := assess(t, printed, column(ours), Evidence{
		Trials: []Trial{
			trial(study.ByReading, "stray", column(values{"lucky": 1, "odd": 1, "read": 1, "near": 4.2})),
			trial(study.ByUnprinted, "fine", column(values{"target": 1.02, "within": 0.5, "rounded": 1.004, "near": 1.01, "both": 0.5})),
			trial(study.ByUnprinted, "misfit", column(values{"target": 1.03, "only_misfit": 0})),
			trial(study.ByUnprinted, "unchecked", column(values{"only_misfit": 0})),
			trial(study.ByReading, "other", column(values{"read": 1.04, "read_badly": 1.06, "both": 1})),
			trial(study.ByPrices, "printed", atPrices),
			trial(study.ForRange, "range", column(values{"only_range": 1})),
		},
		Contradictions: []Contradiction{{study.Contradiction{Exhibit: "t", Row: "odd", Column: "c", Finding: "it sums to 110%"}, "s/check"}},
	})
	figures := map[string]string{"read": "1.040", "within": "0.500", "odd": "110%", "near": unexplained, "lucky": "falls by only 20%"}
	for _, s := range card.Scores[1:] {
		if got := s.Cause.Kind + " " + s.Cause.Stage; got != want[s.Row] {
			t.Errorf("%s: got %q, want %q", s.Row, got, want[s.Row])
		}
		if !strings.Contains(s.Explanation(), figures[s.Row]) {
			t.Errorf("%s: %q lacks %s", s.Row, s.Explanation(), figures[s.Row])
		}
	}
	if got := Sum(card.Scores); got.Predicted != (Count{Explained: 6, Of: 13}) || got.ByExperiment != 5 || got.Sensitive != 1 {
		t.Errorf("got %+v", got)
	}
	if len(warnings) != 2 || !strings.Contains(warnings[0], "by 3.0% on average") || !strings.Contains(warnings[1], "robustness.explains") {
		t.Errorf("warnings: %q", warnings)
	}
}

// Six experiments move every number at random, by as much as the gaps. A seventh is the true cause of half of them.
func TestMirroredGapsLoseTheirCauses(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	ours, truth, printed := values{}, values{}, ""
	for i := range 200 {
		row, paper := fmt.Sprint("r", i), 10+2*random.NormFloat64()
		ours[row], truth[row] = 10+float64(i)*1e-6, paper
		if i%2 == 0 {
			truth[row] = ours[row]
		}
		printed += fmt.Sprintf("t,%s,c,%.3f,\n", row, paper)
	}
	var noise []Trial
	for k := range 6 {
		moved := values{}
		for _, row := range slices.Sorted(maps.Keys(ours)) {
			moved[row] = ours[row] + 2*random.NormFloat64()
		}
		noise = append(noise, trial(study.ByUnprinted, fmt.Sprint("noise", k), column(moved)))
	}
	card, _ := assess(t, printed, column(ours), Evidence{Trials: noise})
	if got := Sum(card.Scores); got.ByExperiment != 0 || got.ByChance != 0 || got.Sensitive < 100 {
		t.Errorf("noise should reach most numbers, and explain none: %+v", got)
	}
	card, _ = assess(t, printed, column(ours), Evidence{Trials: append(noise, trial(study.ByReading, "true", column(truth)))})
	if got := Sum(card.Scores); got.ByExperiment < 70 || 3*got.ByChance >= got.ByExperiment {
		t.Errorf("%d causes, and %d by chance", got.ByExperiment, got.ByChance)
	}
	for row := range truth {
		truth[row] = 2*ours[row] - truth[row]
	}
	card, _ = assess(t, printed, column(ours), Evidence{Trials: []Trial{trial(study.ByReading, "backwards", column(truth))}})
	if got := Sum(card.Scores); got.ByExperiment != 0 || got.ByChance < 70 {
		t.Errorf("an experiment that goes the wrong way should explain only mirrored gaps: %+v", got)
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
	card, _ := Assess("s", Paper{Numbers: published}, Results{Tables: tables}, Evidence{Trials: []Trial{onlyInU}})
	var got []string
	for _, s := range card.Scores {
		got = append(got, s.RepeatOf)
	}
	if want := []string{"u/target/c", "", "", "", "", "t/rent/c", "t/rent/c", ""}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	want := Tally{Published: 8, Repeated: 3, Fitted: Count{1, 0, 1}, Predicted: Count{Match: 2, Explained: 1, Of: 4}, ByExperiment: 1}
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
	errorBars := render.NewTable("")
	for _, key := range []string{"main", "low", "high"} {
		errorBars.Column(key, "")
	}
	errorBars.Row("reform.renters", "").Values(-0.029, -0.05, 0.01)
	errorBars.Row("reform.price", "").Values(-0.04, -0.08, 0) // not in per cent, as the claim is
	claims[0].Headline, claims[1].Headline = "reform.price", "reform.renters"
	ours := Results{Tables: map[string]*render.Table{"t": table(3.96, -0.12)}}
	card, warnings := Assess("s", Paper{Numbers: published, Claims: claims}, ours, Evidence{ErrorBars: errorBars, Trials: []Trial{
		trial(study.ByPrices, "printed", table(3.92, 0.135)), // which imposes the fall of 2%
		trial(study.ByUnprinted, "fine", table(3.94, math.NaN())),
		trial(study.ForRange, "other model", table(3.98, math.NaN())),
	}})
	for i, want := range []string{
		"-2.00% -1.00% same sign, other size ", "+3.0 points +2.9 points reproduced ", "+0.13% -0.12% not reproduced here prices",
		"+0.01 -0.001 not reproduced here ", "0 0 not computed ", "0 0 not computed ",
	} {
		f := card.Findings[i]
		if got := strings.Join([]string{f.Show(f.Published), f.Show(f.Reproduced), f.Verdict(), f.Cause.Kind}, " "); got != want {
			t.Errorf("claim %d: got %q, want %q", i, got, want)
		}
	}
	for i, want := range []string{"-1.50% -0.50% false", "-1.0 points +5.0 points true"} {
		f := card.Findings[i]
		if got := fmt.Sprint(f.Show(f.Low), " ", f.Show(f.High), " ", f.SignFlips()); got != want {
			t.Errorf("range %d: got %q, want %q", i, got, want)
		}
	}
	if len(warnings) != 1 {
		t.Errorf("warnings: %q", warnings)
	}
	points := Chart(card.Findings, nil).Panels[0].Series[0]
	if got := fmt.Sprintf("%.2f %.2f %.2f", points.Y, points.Low, points.High); !strings.HasPrefix(got, "[0.50 0.97 -0.92 -0.10] [0.25 -0.33 ") {
		t.Errorf("the chart has %s", got)
	}
}
