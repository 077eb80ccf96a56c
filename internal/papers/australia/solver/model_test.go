package solver

import (
	"testing"

	"tenure/internal/papers/australia"
	"tenure/internal/papers/australia/australiatest"
	"tenure/internal/parallel"
	"tenure/internal/steps/steady"
	"tenure/internal/testenv"
)

type parameters = australia.Parameters

var (
	paper, small = australiatest.Paper, australiatest.Small
	paperPrices  = australiatest.Prices
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func households(t testing.TB, p parameters, at australia.Prices) *Households {
	return must(Solve(t.Context(), parallel.Serial{}, p, at))
}

// equilibrium solves a reform, or with no baseline an economy in its own right.
func equilibrium(t testing.TB, p parameters, baseline *Equilibrium, lever string) *Equilibrium {
	t.Helper()
	s, err := steady.Solve(t.Context(), parallel.Serial{}, Model{}, steady.Search[parameters]{Parameters: p, Baseline: baseline, Lever: lever})
	if err != nil {
		t.Fatal(err)
	}
	return &s.Equilibrium
}

func TestReformsClearUnderEveryLever(t *testing.T) {
	e := small(t)
	baseline := equilibrium(t, e, nil, "")
	testenv.Near(t, "baseline supply", baseline.Summary.Get("housing_stock"), e.BaselineSupply(baseline.Prices[0]), 1e-6)
	e.LossDeductibility = 0
	for _, lever := range []string{"", "transfer", "rental_assistance", "tax_scale"} {
		s := equilibrium(t, e, baseline, lever)
		var mass, stock, unlet, revenue float64
		must(SolveMix(t.Context(), parallel.Serial{}, s.Mix)).Each(func(h *australia.Household) {
			mass += h.Mass
			stock += h.Mass * h.NextHouse
			unlet += h.Mass * (h.House - h.Dwelling)
			revenue += h.Mass * (h.Tax - h.Benefits)
		})
		testenv.Near(t, "mass", mass, 1, 1e-12)
		testenv.Near(t, "housing market", stock/e.BaselineSupply(s.Prices[0]), 1, 1.05e-4)
		testenv.Near(t, "rental market", unlet/stock, 0, 1.05e-4)
		if lever == "" {
			if revenue <= baseline.Accounts.Sum()*1.001 {
				t.Errorf("revenue went from %g to %g", baseline.Accounts.Sum(), revenue)
			}
			continue
		}
		testenv.Near(t, lever+": revenue of the cross-section", revenue/baseline.Accounts.Sum(), 1, 1e-3)
	}
}

func TestElasticityLeavesTheBaselineAndShapesReforms(t *testing.T) {
	e := small(t)
	baseline := equilibrium(t, e, nil, "")
	stock := baseline.Summary.Get("housing_stock")
	e.SupplyElasticity = 4.5
	null := equilibrium(t, e, baseline, "transfer")
	testenv.Near(t, "price after a null reform", null.Prices[0]/baseline.Prices[0], 1, 0)
	e.SupplyElasticity, e.LossDeductibility = 0, 0
	fixed := equilibrium(t, e, baseline, "transfer")
	testenv.Near(t, "fixed supply", fixed.Summary.Get("housing_demand")/stock, 1, 1.01e-4)
	e.SupplyElasticity = 2
	further := equilibrium(t, e, fixed, "transfer")
	testenv.Near(t, "supply after a reform of the reform", further.Summary.Get("housing_stock")/e.BaselineSupply(further.Prices[0]), 1, 1e-5)
}
