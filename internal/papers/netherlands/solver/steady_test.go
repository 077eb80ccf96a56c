package solver

import (
	"context"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	model "tenure/internal/papers/netherlands"
	"tenure/internal/parallel"
	"tenure/internal/testenv"
)

func TestValueIsUtilitySummedOverTheDistribution(t *testing.T) {
	// The gap is interpolation error, so it must shrink with the grids.
	gap := func(assets int, nodes string) float64 {
		e := coarse(t)
		e.Grid.Assets, e.Grid.Cash, e.Grid.LoanNodes = assets, 4*assets, nodes
		p := solved(t, e, 1)
		return (p.Lifetime(model.FlowUtility, e.DiscountFactor)+p.Lifetime(model.BequestUtility, e.DiscountFactor))/p.Value() - 1
	}
	even, rough, fine := gap(50, "even"), gap(50, "vintage"), gap(200, "vintage")
	if thin := gap(50, "thinned"); !(thin < 0.75*even) {
		t.Errorf("the gap is %g on thinned nodes, and %g on as many even ones", thin, even)
	}
	testenv.Near(t, "gap on fine grids", fine, 0, 5e-5)
	if !(fine < rough/2 && rough < even/2) {
		t.Errorf("gaps are %g, %g and %g; each should be far smaller than the last", even, rough, fine)
	}
}

func TestLookingBackwardsAgreesWithTheDistribution(t *testing.T) {
	e := coarse(t)
	e.FirstTimeExemptionPct = 100
	p := solved(t, e, 1.03)
	var bequest, taxes, consumption float64
	for _, b := range p.Newborns {
		bequest += b.Mass * b.BequestValue
		taxes += b.Mass * b.Taxes
		consumption += b.Mass * b.Consumption
	}
	beta := e.DiscountFactor
	testenv.Near(t, "bequest utility", bequest, p.Lifetime(model.BequestUtility, beta), 1e-8)
	testenv.Near(t, "mean consumption", consumption, p.Lifetime(model.Consumption, beta)/p.Lifetime(model.Households, beta), 1e-5)
	testenv.Near(t, "taxes", taxes, p.Lifetime(model.IncomeTax, beta)+p.Lifetime(model.PropertyTax, beta)+p.Lifetime(model.TransferTax, beta), 1e-5)
}

// With no seller's or buyer's costs, every euro is in a tally.
func TestEveryAgeBalancesItsBooks(t *testing.T) {
	e := coarse(t)
	e.BuyerCostPct, e.SellerCostPct, e.FirstTimeExemptionPct = 0, 0, 50
	e.ImputedRentPct, e.MaxDeductionRatePct, e.InvestorTransferTaxRatePct = 1, 30, 8
	const price = 1.1
	p := solved(t, e, price)
	for j := 1; j < e.LifetimeYears; j++ {
		before, now := p.Age(j-1), p.Age(j)
		testenv.Near(t, "mass", now[model.Households]*float64(e.LifetimeYears), 1, 1e-8)
		testenv.Near(t, "owners", now[model.Owners], before[model.Owners]+now[model.Purchases]-now[model.Sales], 1e-10)
		in := now[model.Income] + 1.012/1.016*before[model.Savings] + price*before[model.OwnedHousing] - 1.025*before[model.Debt] + 0.016*now[model.Debt]
		out := now[model.Consumption] + e.RentAt(price, price)*now[model.RentedHousing] + 0.015*price*now[model.OwnedHousing] + now.Revenue() - now[model.InvestorTax] + now[model.Wealth] // rent includes that tax
		testenv.Near(t, "outgoings over means", out/in, 1, 1e-6)
	}
}

func TestMortgageIsAnAnnuityRepaidByRetirement(t *testing.T) {
	for _, rate := range []float64{0, 2.5} {
		e := coarse(t)
		e.MortgageRatePct = rate
		s, _ := newSpace(&e, 0)
		life := steadyLife(s, e.Types()[0], model.NewDate(&e, 1, 1))
		debt := 100.0
		for j := 11; j < e.WorkingYears; j++ {
			testenv.Near(t, "nominal payment", life[j].Payment*debt*math.Pow(1.016, float64(j-11)), 100*e.AnnuityPayment(30), 1e-9)
			debt = life[j].RemainingDebt(debt)
		}
		testenv.Near(t, "last payment", life[e.WorkingYears-1].Payment, 1+rate/100, 1e-12)
	}
}

func TestNewbornsFollowTheMixture(t *testing.T) {
	e := coarse(t)
	// With the model's income spread like the survey's, the mixture's own moments return.
	e.Grid.Incomes, e.Grid.MaxAssets, e.IncomePersistence, e.IncomeShockVariance = 31, 1e5, 0, 0.1522
	s, _ := newSpace(&e, 0)
	first := steadyLife(s, e.Types()[0], model.NewDate(&e, 1, 1))[0]
	var mass, wealth float64
	for _, row := range first.newborns() {
		for i, m := range row {
			mass += m
			wealth += m * first.savings[i]
		}
	}
	testenv.Near(t, "mass", mass, 1, 1e-12)
	testenv.Near(t, "mean wealth", wealth, 0.71*math.Exp(3.10+1.35/2), 0.8)
}

func TestShocksDriveMovesBetweenEqualHouses(t *testing.T) {
	e := coarse(t)
	e.SuitabilityShockProbabilityPct = 0
	calm := solved(t, e, 1)
	e.SuitabilityShockProbabilityPct, e.LowSuitability = 5, 0
	forced := solved(t, e, 1)
	if calm.Movers(0) > 0.02*forced.Movers(0) {
		t.Errorf("%g move to the same size with no shock, and %g when forced", calm.Movers(0), forced.Movers(0))
	}
	for j := 1; j < e.WorkingYears; j++ {
		if at := forced.Age(j); at[model.Sales] < 0.05*at[model.OwnersAtStart]-1e-12 {
			t.Errorf("at age %d only %g of %g owners sell", j, at[model.Sales], at[model.OwnersAtStart])
		}
	}
}

func TestExemption(t *testing.T) {
	with := func(change func(*model.Parameters)) *Population {
		e := coarse(t)
		e.FirstTimeExemptionPct = 100
		change(&e)
		return solved(t, e, 1)
	}
	none := solved(t, coarse(t), 1)
	full := with(func(*model.Parameters) {})
	if !reflect.DeepEqual(with(func(e *model.Parameters) { e.ExemptionPriceCap = 100 }), none) {
		t.Error("a cap below every house should undo the exemption")
	}
	if !reflect.DeepEqual(with(func(e *model.Parameters) { e.ExemptionPriceCap = 800 }), full) {
		t.Error("a cap above every house should not bind")
	}
	if capped := with(func(e *model.Parameters) { e.ExemptionPriceCap = 200 }); !(none.Value() < capped.Value() && capped.Value() < full.Value()) {
		t.Errorf("values with no, a capped and a full exemption are %g, %g and %g", none.Value(), capped.Value(), full.Value())
	}
	for j := range 12 {
		// Every house is worth 158 to 747, and taxed at 2%.
		at := full.Age(j)
		payers := at[model.Purchases]
		if j < 10 {
			payers -= at[model.FirstPurchases]
		}
		if tax := at[model.TransferTax]; tax < 0.02*158*payers-1e-12 || tax > 0.02*747*payers+1e-12 {
			t.Errorf("at age %d, %g buyers should pay, and pay %g", 25+j, payers, tax)
		}
	}
}

func TestWorkersAndReusedBuffersDoNotChangeResults(t *testing.T) {
	e := coarse(t)
	e.Grid.IncomeCopies = 3
	want := solved(t, e, 1)
	other := coarse(t)
	other.Grid.Assets, other.FirstTimeExemptionPct = 41, 100
	solved(t, other, 1.2)
	got, err := solvePopulation(t.Context(), parallel.On(4), model.NewDate(&e, 1, 1), 0, true)
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("four workers give another population (error: %v)", err)
	}
}

func TestSolveRefuses(t *testing.T) {
	for want, change := range map[string]func(*model.Parameters){
		"raise grid.max_assets":    func(e *model.Parameters) { e.Grid.MaxAssets = 1 },
		"rent would be":            func(e *model.Parameters) { e.InflationPct = 8 },
		"less than lifetime_years": func(e *model.Parameters) { e.WorkingYears = 55 },
		"less than max_house_size": func(e *model.Parameters) { e.MinHouseSize = 800 },
		"correlation":              func(e *model.Parameters) { e.Initial.Covariance = 1 },
		"cover ages 25 to 79":      func(e *model.Parameters) { e.LifetimeYears = 60 },
		"go from age 27 to 40":     func(e *model.Parameters) { e.Profiles[3].Age = 40 },
		"thousands of euros":       func(e *model.Parameters) { e.Profiles[3].LogIncome[model.Low] = 10.5 },
		"million owner states":     func(e *model.Parameters) { e.Grid.Assets, e.Grid.Loans, e.Grid.HouseSizes = 4000, 200, 64 },
	} {
		e := coarse(t)
		change(&e)
		if _, err := alone(t.Context(), e); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error is %v, want one with %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := alone(ctx, coarse(t)); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled solve returns %v", err)
	}
}
