package income

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"tenure/internal/testenv"
)

func TestSpecificationsOnAPanelWithFixedEffects(t *testing.T) {
	truth := Process{Persistence: 0.8, PersistentVariance: 0.04, InitialVariance: 0.05, TransitoryVariance: 0.03}
	p := Simulate(truth, Population{6000, 20, slices.Repeat([]float64{1}, 20), 1})
	random := rand.New(rand.NewPCG(1, 1))
	for from, to := range p.Histories() {
		effect := 0.3 * random.NormFloat64()
		for row := from; row < to; row++ {
			p.LogIncome[row] += effect
		}
	}
	with := func(p Panel, s Specification, draws int) Result {
		return estimate(t, p, Settings{Specification: s, Draws: draws})
	}

	standard, fixed := with(p, Standard, 20), with(p, FixedEffect, 20)
	near(t, "with a fixed effect", fixed.Process, truth, 0.01)
	testenv.Near(t, "its variance", fixed.FixedVariance, 0.09, 0.01)
	if standard.Process.Persistence < 0.88 || !math.IsNaN(standard.FixedVariance) {
		t.Errorf("the standard process should take the fixed effect for persistence: %+v", standard.Process)
	}
	if wrong, right := standard.Misfit/standard.Noise, fixed.Misfit/fixed.Noise; wrong < 3 || right > 1.5 || right < 0.6 {
		t.Errorf("misfit over noise is %.2f for the wrong process and %.2f for the right one", wrong, right)
	}

	biennial := p.Keep(func(row int) bool { return p.Year[row]%2 == 0 })
	for name, panel := range map[string]Panel{"yearly": p, "biennial": biennial} {
		got := with(panel, Differences, 0).Process
		got.InitialVariance = truth.InitialVariance // growth barely depends on it
		near(t, name+" differences", got, truth, 0.03)
		testenv.Near(t, name+" persistent variance", got.PersistentVariance, truth.PersistentVariance, 0.004)
	}
}
