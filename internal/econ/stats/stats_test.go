package stats

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func near(t *testing.T, name string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-10) {
		t.Errorf("%s = %g, want %g", name, got, want)
	}
}

// Whole-number weights must act like repeated observations, ties and all.
func TestWeightsActLikeRepetition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		values, weights, repeated := []float64{math.NaN()}, []float64{0}, []float64(nil)
		for range 1 + random.IntN(12) {
			value, copies := float64(random.IntN(6)), 5*(1+random.IntN(4))
			values, weights = append(values, value), append(weights, float64(copies))
			repeated = append(repeated, slices.Repeat([]float64{value}, copies)...)
		}
		slices.Sort(repeated)
		near(t, "mean", Mean(values, weights), stat.Mean(repeated, nil))
		near(t, "s.d.", SD(values, weights), stat.PopStdDev(repeated, nil))
		for _, p := range []float64{0, 0.25, 0.5, 1} {
			near(t, "quantile", Quantile(values, weights, p), stat.Quantile(p, stat.Empirical, repeated, nil))
		}
		size := len(repeated) / 5
		for group, part := range Groups(values, weights, 5) {
			near(t, "mass of a quintile", Sum(part), float64(size))
			near(t, "mean of a quintile", Mean(values, part), stat.Mean(repeated[group*size:][:size], nil))
		}
	}
}

func TestInterpolatedMedianDoesNotJump(t *testing.T) {
	for _, high := range []float64{0.1, 0.499, 0.5, 0.501, 0.9} {
		near(t, "median", InterpolatedQuantile([]float64{3, 2}, []float64{high, 1 - high}, 0.5), 2+high)
	}
	near(t, "minimum", InterpolatedQuantile([]float64{3, 2}, []float64{1, 1}, 0), 2)
	near(t, "maximum", InterpolatedQuantile([]float64{3, 2}, []float64{1, 1}, 1), 3)
}

func TestNoMassGivesNaN(t *testing.T) {
	values, weights := []float64{1}, []float64{0}
	for _, got := range []float64{Mean(values, weights), Quantile(values, weights, 0.5), InterpolatedQuantile(values, weights, 0.5)} {
		if !math.IsNaN(got) {
			t.Errorf("got %g", got)
		}
	}
}
