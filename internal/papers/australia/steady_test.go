package australia

import (
	"testing"

	"tenure/internal/parallel"
	"tenure/internal/testenv"
)

func TestReformsClearUnderEveryLever(t *testing.T) {
	e, run := small(t), parallel.Serial{}
	baseline := must(e.Baseline(t.Context(), run, nil))
	testenv.Near(t, "baseline supply", baseline.HousingSupply, e.BaselineSupply(baseline.Prices.House), 1e-6)
	e.LossDeductibility = 0
	for _, lever := range append([]Lever{NoLever}, Levers...) {
		s := must(e.Reform(t.Context(), run, nil, baseline, lever))
		var mass, stock, unlet, revenue float64
		must(e.Population(t.Context(), run, s)).Each(func(h *Household) {
			mass += h.Mass
			stock += h.Mass * h.NextHouse
			unlet += h.Mass * (h.House - h.Dwelling)
			revenue += h.Mass * (h.Tax - h.Benefits)
		})
		testenv.Near(t, "mass", mass, 1, 1e-12)
		testenv.Near(t, "housing market", stock/e.BaselineSupply(s.Prices.House), 1, 1.01e-4)
		testenv.Near(t, "rental market", unlet/stock, 0, 1.01e-4)
		if lever == NoLever {
			if revenue <= baseline.Totals.NetRevenue()*1.001 {
				t.Errorf("revenue went from %g to %g", baseline.Totals.NetRevenue(), revenue)
			}
			continue
		}
		testenv.Near(t, string(lever)+" budget", s.Totals.NetRevenue()/baseline.Totals.NetRevenue(), 1, 1e-4)
		testenv.Near(t, "revenue of the cross-section", revenue/s.Totals.NetRevenue(), 1, 1e-3)
	}
}

func TestElasticityLeavesTheBaselineAndShapesReforms(t *testing.T) {
	e, run := small(t), parallel.Serial{}
	baseline := must(e.Baseline(t.Context(), run, nil))
	e.SupplyElasticity = 4.5
	null := must(e.Reform(t.Context(), run, nil, baseline, Transfer))
	testenv.Near(t, "price after a null reform", null.Prices.House/baseline.Prices.House, 1, 1e-3)
	testenv.Near(t, "gain from a null reform", must(e.NewbornGain(baseline.NewbornValues, null.NewbornValues)), 0, 5e-4)
	e.SupplyElasticity, e.LossDeductibility = 0, 0
	fixed := must(e.Reform(t.Context(), run, nil, baseline, Transfer))
	testenv.Near(t, "fixed supply", fixed.Totals.HousingDemand/baseline.HousingSupply, 1, 1.01e-4)
	further := must(e.Reform(t.Context(), run, nil, fixed, Transfer))
	testenv.Near(t, "supply after a reform of the reform", further.HousingSupply/baseline.HousingSupply, 1, 1e-6)
}
