package solver

import (
	"math"
	"slices"
	"testing"

	"tenure/internal/economy"
	"tenure/internal/papers/us"
	"tenure/internal/parallel"
	"tenure/internal/steps/steady"
	"tenure/internal/testenv"
)

func bequeathing() us.Parameters {
	p := smallUS()
	p.Ageing, p.BequestMotive, p.MaintenancePrice, p.DiscountFactor = "uniform", 0.8, 2.5, 0.95
	return p
}

// Newborns' value, less the part due to estates, must be the utility that they get when followed year by year.
func TestValuesDivideIntoConsumptionAndEstates(t *testing.T) {
	p := bequeathing()
	p.Solver.IndifferenceBand = 1e-9 // so that everyone makes the best choice
	h, o := settled(t, p, us.Prices{House: 3.05, Rent: 0.241}, 1)
	o.bequestValues = h.bequestValues(t.Context())
	own := 0.0
	for _, born := range (mixture{{o, 1}}).newborns() {
		own += born.Mass * (born.Value - born.OfBequests)
	}
	for block := range h.inhabited {
		h.list(&h.policy, block)
	}
	mass, carried, births := make([]float64, len(h.mass)), make([]float64, len(h.mass)), make([]float64, len(h.mass))
	copy(births[h.space.state(0, h.space.zero, 0):], h.wages.Birth)
	copy(mass, births)
	lived := 0.0
	for year := range 200 {
		now := observe(h.setting, h.policy.moves, mass)
		for i := range now.cells {
			household := householdOf(now, i)
			lived += math.Pow(p.DiscountFactor, float64(year)) * household.Mass * p.Utility(household.Consumption, household.Shelter)
		}
		alive := math.Pow(1-1/p.Lifetime, float64(year))
		h.advance(mass, carried, h.policy.moves, slices.Clone(mass))
		for k := range mass {
			mass[k] = max(mass[k]-alive/p.Lifetime*births[k], 0) // those born since
		}
	}
	testenv.Near(t, "utility from consumption, over that of the cohort followed", own/lived, 1, 1e-3)
}

func TestSupplyPassesThroughAReformsOwnBaseline(t *testing.T) {
	solve := func(baseline *economy.Equilibrium[us.Parameters], p us.Parameters) economy.Equilibrium[us.Parameters] {
		solved, err := steady.Solve(t.Context(), parallel.Serial{}, Model[us.Parameters]{}, steady.Search[us.Parameters]{Parameters: p, Baseline: baseline})
		if err != nil {
			t.Fatal(err)
		}
		return solved.Equilibrium
	}
	p := smallUS()
	first := solve(nil, p)
	p.PropertyTaxRate, p.SupplyElasticity = 0.015, 1
	second := solve(&first, p)
	for _, elasticity := range []float64{0, 10} {
		p.SupplyElasticity = elasticity
		testenv.Near(t, "the price when only the elasticity changes", solve(&second, p).Prices[0], second.Prices[0], 0)
	}
}
