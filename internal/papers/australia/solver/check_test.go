//go:build check

package solver

import (
	"fmt"
	"testing"

	"tenure/internal/baseline"
	"tenure/internal/economy"
	"tenure/internal/papers/australia"
	"tenure/internal/param"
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

// The references were solved on the paper's even grid with every step divided by 40.
func TestAccurateGridMeetsTheReferences(t *testing.T) {
	e := Model{}.Refine(paper(t), economy.Accurate)
	baseline := equilibrium(t, e, nil, "")
	for _, c := range []struct {
		name, lever               string
		value                     float64
		price, ownership, welfare float64
	}{
		{"loss_deductibility", "transfer", 0, -0.436, 2.64, -0.132},
		{"down_payment", "", 0.1, 0.099, 4.35, 0.513},
		{"buying_cost", "", 0, 1.864, 0.28, 2.068},
		{"loss_cap_aud", "transfer", 10000, -0.203, 2.16, -0.321},
	} {
		p := e
		if err := param.Set(&p, c.name, c.value); err != nil {
			t.Fatal(err)
		}
		before, after := baseline.Summary, equilibrium(t, p, baseline, c.lever).Summary
		price := 100 * (after.Get("price")/before.Get("price") - 1)
		ownership := 100 * (after.Get("ownership_rate") - before.Get("ownership_rate"))
		t.Logf("%s misses by %.3f%% of price, %.2f points of ownership and %.3f of welfare", c.name, price-c.price, ownership-c.ownership, after.Get("cev_pct")-c.welfare)
		testenv.Near(t, c.name+": price, %", price, c.price, 0.1)
		testenv.Near(t, c.name+": ownership, points", ownership, c.ownership, 0.35)
		testenv.Near(t, c.name+": welfare, %", after.Get("cev_pct"), c.welfare, 0.06)
	}
}
