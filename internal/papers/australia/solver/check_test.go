//go:build check

package solver

import (
	"fmt"
	"testing"

	"tenure/internal/baseline"
	"tenure/internal/papers/australia"
	"tenure/internal/testenv"
)

func TestAgreesWithTheCBaseline(t *testing.T) {
	c := baseline.Build(t, "australia")
	for _, example := range []struct {
		prices australia.Prices
		args   []string
		change func(*parameters)
	}{
		{paperPrices, nil, func(*parameters) {}},
		{australia.Prices{House: 2.6, Rent: 0.47}, nil, func(*parameters) {}},
		{australia.Prices{House: 3.7, Rent: 0.6}, []string{"loss=0", "transfer=0.003"}, func(e *parameters) { e.LossDeductibility, e.Transfer = 0, 0.003 }},
		{australia.Prices{House: 3.1, Rent: 0.56}, []string{"loss=0.5", "cgt=0.25", "assist=0.01", "taxscale=0.97"}, func(e *parameters) {
			e.LossDeductibility, e.CapitalGainsDiscount, e.RentalAssistance, e.TaxScale = 0.5, 0.25, 0.01, 0.97
		}},
		{australia.Prices{House: 3.266, Rent: 0.522}, []string{"sw=0", "beq=10", "alpha=0.72"}, func(e *parameters) {
			e.DepreciationShockSD, e.BequestIntensity, e.ConsumptionShare = 0, 10, 0.72
		}},
		{paperPrices, []string{"fine=2", "nw=7"}, func(e *parameters) { e.Grid.Refinement, e.Grid.HouseShocks = 2, 7 }},
	} {
		e := paper(t)
		example.change(&e)
		args := append(example.args, fmt.Sprint("p=", example.prices.House), fmt.Sprint("rent=", example.prices.Rent))
		want, h := c.Run(t, args...), households(t, e, example.prices)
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
	checkAgainstExhaustive(t, households(t, paper(t), paperPrices), 7)
	for seed := range uint64(100) {
		e, prices := unusual(t, 100+seed)
		checkAgainstExhaustive(t, households(t, e, prices), 3)
	}
}
