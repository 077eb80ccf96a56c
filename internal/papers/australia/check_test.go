//go:build check

package australia

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"tenure/internal/baseline"
	"tenure/internal/parallel"
	"tenure/internal/testenv"
)

func TestAgreesWithTheCBaseline(t *testing.T) {
	c := baseline.Build(t, "australia")
	for _, example := range []struct {
		prices Prices
		args   []string
		change func(*Economy)
	}{
		{paperPrices, nil, func(*Economy) {}},
		{Prices{2.6, 0.47}, nil, func(*Economy) {}},
		{Prices{3.7, 0.6}, []string{"loss=0", "transfer=0.003"}, func(e *Economy) { e.LossDeductibility, e.Transfer = 0, 0.003 }},
		{Prices{3.1, 0.56}, []string{"loss=0.5", "cgt=0.25", "assist=0.01", "taxscale=0.97"}, func(e *Economy) {
			e.LossDeductibility, e.CapitalGainsDiscount, e.RentalAssistance, e.TaxScale = 0.5, 0.25, 0.01, 0.97
		}},
		{Prices{3.266, 0.522}, []string{"sw=0", "beq=10", "alpha=0.72"}, func(e *Economy) {
			e.DepreciationShockSD, e.BequestIntensity, e.ConsumptionShare = 0, 10, 0.72
		}},
		{paperPrices, []string{"fine=2", "nw=7"}, func(e *Economy) { e.Grid.Refinement, e.Grid.HouseShocks = 2, 7 }},
	} {
		e := paper(t)
		example.change(&e)
		args := append(example.args, fmt.Sprint("p=", example.prices.House), fmt.Sprint("rent=", example.prices.Rent))
		want, h := c.Run(t, args...), must(e.Households(t.Context(), parallel.Serial{}, example.prices))
		s := h.Totals
		for name, got := range map[string]float64{
			"stock": s.HousingDemand, "rented": s.RentalDemand, "leased": s.RentalSupply, "revenue": s.NetRevenue(),
			"own": s.Owners, "own35": s.YoungOwners / s.Young, "own65": s.OldOwners / s.Old, "landlord": s.Landlords,
			"geared": s.Geared / s.Landlords, "mean_ltv": s.LoanToValue / s.Debtors, "born0": h.NewbornValues()[0], "born6": h.NewbornValues()[6],
		} {
			testenv.Near(t, fmt.Sprint(name, " at ", args), got, want.Value(t, name), 1e-5)
		}
	}
}

func TestEqualsExhaustiveSearchAtFullSize(t *testing.T) {
	checkAgainstExhaustive(t, must(paper(t).Households(t.Context(), parallel.Serial{}, paperPrices)), 7)
	for seed := range uint64(100) {
		e, prices := unusual(t, 100+seed)
		checkAgainstExhaustive(t, must(e.Households(t.Context(), parallel.Serial{}, prices)), 3)
	}
}

func TestNullReformStaysAtTheSteadyState(t *testing.T) {
	e, run := paper(t), parallel.On(runtime.NumCPU())
	baseline := must(e.Baseline(t.Context(), run, nil))
	end := must(e.Reform(t.Context(), run, nil, baseline, Transfer))
	path := must(Change{e, baseline, slices.Repeat([]Parameters{e.Parameters}, 10), end}.Solve(t.Context(), run, nil))
	for _, d := range path.Dates {
		testenv.Near(t, "price", d.Prices.House/baseline.Prices.House, 1, 2e-4)
		testenv.Near(t, "rent", d.Prices.Rent/baseline.Prices.Rent, 1, 1e-3)
		testenv.Near(t, "transfer", d.Setting, 0, 1e-4)
	}
	moved := 0.0
	if err := path.EachLiving(t.Context(), run, func(h *Household, fate Fate) { moved += h.Mass * math.Abs(fate.Gain) }); err != nil {
		t.Fatal(err)
	}
	testenv.Near(t, "mean absolute gain", moved, 0, 1e-4)
}
