package netherlands

import (
	"math"
	"testing"

	"tenure/internal/testenv"
)

func TestACappedDeductionSavesTheLowerRateOnEachEuro(t *testing.T) {
	p := Parameters{TaxLevel: 1.3178, TaxProgressivity: 0.856, MortgageRatePct: 2.5, DeductibleInterestPct: 100, MaxDeductionRatePct: 37, ImputedRentPct: 0.5}
	y := Year{Date: Date{Parameters: &p, Price: 1.2}}
	for _, income := range []float64{30, 60, 120} { // the marginal rate is 37% at 57
		taxable, saved := income+0.005*1.2*500, 0.0
		for euro := 0.5; euro < 10_000; euro++ {
			saved += min(1-1.3178*0.856*math.Pow(taxable-euro/1000, -0.144), 0.37) / 1000
		}
		testenv.Near(t, "tax", y.IncomeTax(income, 500, 400), taxable-1.3178*math.Pow(taxable, 0.856)-saved, 1e-8)
	}
	p.TaxLevel, p.TaxProgressivity = 0.5, 1
	testenv.Near(t, "tax at a flat 50%", y.IncomeTax(60, 0, 400), 30-3.7, 1e-12)
}

func TestLandlordsJustRecoverTheirTransferTax(t *testing.T) {
	p := Parameters{InterestRatePct: 3, InvestorTransferTaxRatePct: 2, InvestorHoldingYears: 20}
	before := p.RentAt(300, 300)
	p.InvestorTransferTaxRatePct = 8
	recovered := 0.0
	for year := range 20 {
		recovered += (p.RentAt(300, 300) - before) / math.Pow(1.03, float64(year+1))
	}
	testenv.Near(t, "the extra rent's present value", recovered, 18, 1e-10)
	testenv.Near(t, "a year's tax on 20 houses", NewDate(&p, 300, 300).InvestorTax(20), 18, 1e-12)
}
