package australia_test

import (
	"slices"
	"testing"

	"tenure/internal/econ/stats"
	"tenure/internal/papers/australia"
	"tenure/internal/papers/australia/australiatest"
	"tenure/internal/testenv"
)

func TestBudgetOfAGearedLandlord(t *testing.T) {
	e := australiatest.Paper(t)
	x := australia.Position{Earnings: 1, Saving: -2, House: 1, Depreciation: 0.1, Dwelling: 0.5}
	at := australia.Prices{House: 3, Rent: 0.5}
	loss := 0.5*0.5 - 0.1*3*0.5 - 0.087*0.982*1.5 - 0.048
	tax := func(y float64) float64 { return 0.19*0.14 + 0.325*0.319 + 0.37*(y-0.594) }
	b := e.Budget(at, x)
	testenv.Near(t, "net rental income", b.NetRentalIncome, loss, 1e-12)
	testenv.Near(t, "cash", b.Cash, 1+0.25-2*1.087-0.3-0.048-tax(1+loss), 1e-12)

	e.LossCap = 2692.8 // a year, so 0.02 a period
	testenv.Near(t, "capped taxable income", e.Budget(at, x).TaxableIncome, 0.98, 1e-12)
	e.LossDeductibility = 0
	testenv.Near(t, "taxable income without gearing", e.Budget(at, x).TaxableIncome, 1, 1e-12)
	x.Depreciation = -0.1
	testenv.Near(t, "taxable income with a gain", e.Budget(at, x).TaxableIncome, 1+loss+0.15+0.075, 1e-12)
}

func TestLandTaxIsPaidByOwnersAndDeductedByLandlords(t *testing.T) {
	e, at := australiatest.Paper(t), australia.Prices{House: 3, Rent: 0.5}
	x := australia.Position{Earnings: 1, House: 1, Dwelling: 0.4}
	before := e.Budget(at, x)
	e.LandTax, e.HomeExemption = 0.01, 0.75
	after := e.Budget(at, x)
	testenv.Near(t, "land tax", after.LandTax, 0.018+0.25*0.012, 1e-12)
	testenv.Near(t, "cash lost", before.Cash-after.Cash, 0.021-0.37*0.018, 1e-12)
}

func TestATaxCutCanLeaveTheInterceptsAlone(t *testing.T) {
	e := australiatest.Paper(t)
	e.TaxScale = 0.9
	const below = 0.19*0.14 + 0.325*0.319
	testenv.Near(t, "whole tax", e.IncomeTax(1), 0.9*(below+0.37*0.406), 1e-12)
	e.TaxCut = "fixed_intercepts"
	testenv.Near(t, "fixed intercepts", e.IncomeTax(1), below+0.9*0.37*0.406, 1e-12)
}

func TestTheWorstHouseShockLeavesTheVariance(t *testing.T) {
	e := australiatest.Paper(t)
	for _, worst := range []float64{1.1, 2.857, 6} {
		e.WorstHouseShock = worst
		values, chances := e.HouseShocks()
		testenv.Near(t, "worst", slices.Max(values), worst*0.071, 1e-12)
		testenv.Near(t, "standard deviation", stats.SD(values, chances), 0.071, 1e-9)
	}
}
