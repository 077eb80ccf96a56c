package smm

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"

	"tenure/internal/testenv"
)

// Two measurements of a + y, where y was estimated earlier with a standard error of 0.3.
func measuredTwice(first, second float64) Problem {
	given := func(y float64) Model {
		return plain(func(x []float64) []float64 { return []float64{x[0] + y, x[0] + 2*y} })
	}
	return Problem{
		Model: given(0), Earlier: []EarlierError{{Up: given(0.6), Down: given(-0.3), Apart: 3}},
		Parameters: []Unknown{{"a", 0, -5, 5}},
		Targets:    []Target{{"first", first, 3, 1}, {"second", second, 1, 1}},
		Covariance: [][]float64{{0.04, 0.01}, {0.01, 0.16}},
	}
}

func TestTotalErrorAndTestHaveClosedForms(t *testing.T) {
	r := estimate(t, measuredTwice(1, 2), Settings{Budget: 100})
	// The estimate is ¾(first − y) + ¼(second − 2y).
	own, earlier := (9*0.04+6*0.01+0.16)/16, -1.25*0.3
	testenv.Near(t, "move with the earlier estimate", r.Errors.Earlier[0][0], earlier, 1e-9)
	testenv.Near(t, "total standard error", r.Parameters[0].TotalStandardError, math.Sqrt(own+earlier*earlier), 1e-9)
	testenv.Near(t, "search error of a linear model", r.Parameters[0].SearchError, 0, 1e-6)
	// No a moves second − first − y, whose variance is 0.16 + 0.04 − 0.02 + 0.09.
	testenv.Near(t, "statistic", r.Test.Statistic, 1/0.27, 1e-9)
	testenv.Near(t, "p-value", r.Test.PValue, math.Erfc(math.Sqrt(1/0.27/2)), 1e-9)
}

func TestThereIsNoTestWhereItWouldNotBeValid(t *testing.T) {
	for name, spoil := range map[string]func(*Problem){
		"no variances":      func(p *Problem) { p.Covariance = nil },
		"exactly fitted":    func(p *Problem) { p.Targets[1].Weight = 0 },
		"on a bound":        func(p *Problem) { p.Parameters[0].Upper = 0.5 },
		"variances of zero": func(p *Problem) { p.Covariance, p.Earlier = [][]float64{{0, 0}, {0, 0}}, nil },
	} {
		problem := measuredTwice(1, 2)
		spoil(&problem)
		if test := estimate(t, problem, Settings{Budget: 100}).Test; test.WhyNot == "" || !math.IsNaN(test.PValue) {
			t.Errorf("%s: %+v", name, test)
		}
	}
}

// roughValley fits best at (0.6, 0.5), along a valley whose slope is hidden by jumps.
func roughValley(a, b float64) Problem {
	return Problem{
		Model: plain(func(x []float64) []float64 {
			jumps := rand.New(rand.NewPCG(uint64(x[0]*3000), uint64(x[1]*3000)))
			m := []float64{1 + 3*(x[0]-x[1]-0.1), 1.1 + 0.3*(x[0]+x[1]-1.1), 1.1 - 0.3*(x[0]+x[1]-1.1)}
			for i := range m {
				m[i] += 0.01 * jumps.NormFloat64()
			}
			return m
		}),
		Parameters: []Unknown{{"a", a, 0, 1}, {"b", b, 0, 1}}, Targets: targetsAt(1, 1, 1),
	}
}

func TestPolishingSteadiesARoughSearchAndBothKnowTheirNoise(t *testing.T) {
	spread := func(polish int) (actual, claimed float64) {
		var squares, claims []float64
		for seed := range uint64(30) {
			start := rand.New(rand.NewPCG(seed, 9))
			r := estimate(t, roughValley(start.Float64(), start.Float64()), Settings{Seed: seed, Budget: 200, Polish: polish})
			a := r.Parameters[0]
			squares, claims = append(squares, (a.Value-0.6)*(a.Value-0.6)), append(claims, a.SearchError*a.SearchError)
		}
		actual, claimed = math.Sqrt(stat.Mean(squares, nil)), math.Sqrt(stat.Mean(claims, nil))
		t.Logf("polish %d: error %.4f, claimed %.4f", polish, actual, claimed)
		if ratio := claimed / actual; !(ratio > 0.8 && ratio < 3) { // it errs on the side of doubt
			t.Errorf("polish %d: the search claims a noise of %.3g, and has one of %.3g", polish, claimed, actual)
		}
		return actual, claimed
	}
	rough, _ := spread(0)
	if polished, _ := spread(160); polished > rough/2 {
		t.Errorf("polishing takes the error from %.3g only to %.3g", rough, polished)
	}
}

func TestPolishingKeepsMarketsClearAndASmoothFitExact(t *testing.T) {
	r := estimate(t, market(), Settings{Budget: 300, Polish: 80})
	testenv.Near(t, "a", r.Parameters[0].Value, 1.8, 1e-3)
	testenv.Near(t, "price", r.Prices[0], 1.5, 1e-3)
	if len(r.Warnings) > 0 {
		t.Errorf("warnings: %q", r.Warnings)
	}
}
