package scorecard

import (
	"math"
	"testing"

	"tenure/internal/render"
	"tenure/internal/study"
)

const printedReform = `t,price,base,3.00,
t,price,reform,2.90,
t,rent,base,0.500,
t,rent,reform,0.520,
t,owners,base,0.700,
t,owners,reform,0.726,
t,debt,base,1.00,
t,debt,reform,1.02,
t,target,base,0.200,
t,target,reform,0.100,
t,gain_pct,reform,0.40,
t,size,reform,7.0,
`

// reformed scores a program whose baseline is the paper's, and that finds these effects in the rows above.
func reformed(t *testing.T, price, rent, owners, gain float64) []Score {
	table := render.NewTable("")
	table.Column("base", "")
	table.Column("reform", "").Against("base")
	table.Row("price", "").Values(3, 3+price)
	table.Row("rent", "").Values(0.5, 0.5+rent)
	table.Row("owners", "").Values(0.7, 0.7+owners)
	table.Row("debt", "").Values(1, 1)
	table.Row("target", "").As(render.Fitted).Values(0.2, 0.1)
	table.Set("gain_pct", "reform", gain)
	table.Set("size", "reform", 7)
	paper := Paper{Numbers: read(t, printedReform), Changes: []study.Cells{{Row: "*_pct"}}}
	card, _ := Assess("s", paper, Results{Tables: map[string]*render.Table{"t": table}}, Evidence{})
	return card.Scores
}

func TestEffectsAreJudgedWithinAQuarter(t *testing.T) {
	scores := reformed(t, 0.01, 0.03, 0.028, 0.31)
	got := Sum(scores).Effects
	// The errors are 110%, 50%, 7.7% and 22.5%. Debt's effect is too small to count, and the target's is fitted.
	if got.Of != 4 || got.SameSign != 3 || got.Close != 2 || math.Abs(got.MedianError-0.3625) > 1e-9 {
		t.Errorf("got %+v", got)
	}
	for _, s := range scores {
		if want := s.Column == "reform" && (s.Row == "price" || s.Row == "rent"); s.HidesAMiss() != want {
			t.Errorf("%s %s: a level that hides a missed effect: got %t", s.Row, s.Column, !want)
		}
	}
}

func TestUnchangedBaselinesScoreNoEffect(t *testing.T) {
	got := Sum(reformed(t, 0, 0, 0, 0))
	if got.Effects != (EffectCount{Of: 4, MedianError: 1}) {
		t.Errorf("got %+v", got.Effects)
	}
	if got.Predicted.Match != got.Predicted.Of-1 {
		t.Errorf("every level but the gain should match all the same: %+v", got.Predicted)
	}
}
