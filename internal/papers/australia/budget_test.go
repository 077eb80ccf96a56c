package australia_test

import (
	"testing"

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
