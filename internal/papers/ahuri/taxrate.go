package ahuri

import (
	"math"

	"tenure/internal/papers/ahuri/taxben"
)

// HighestPrintedTaxRate is the largest in Table 5.
const HighestPrintedTaxRate = 0.65

// A TaxRate is an income unit's implicit marginal tax rate.
type TaxRate struct {
	Measured float64
	// Used is Measured held between zero and max_tax_rate: losing a whole
	// allowance can take more than the extra income, and rental rates divide by 1−τ.
	Used float64
}

// Clamped reports whether the rate used is not the one measured, beyond rounding.
func (r TaxRate) Clamped() bool { return math.Abs(r.Used-r.Measured) > 1e-9 }

// taxRate is equation 4 for a unit that gives up its housing. Where that
// barely changes income, as for a renter, the ratio would mean nothing, and
// the unit gets income_step more property income instead.
func (e *Economy) taxRate(u taxben.Unit, before taxben.Assessment, sold taxben.Unit, shares [2]float64) TaxRate {
	after := e.law.Assess(sold)
	if math.Abs(after.PrivateIncome-before.PrivateIncome) < e.IncomeStep {
		for i, share := range shares {
			u.Adults[i].NetRent += share * e.IncomeStep
		}
		after = e.law.Assess(u)
	}
	measured := taxben.ImplicitRate(before, after)
	return TaxRate{measured, min(max(measured, 0), e.MaxTaxRate)}
}

// bank puts the proceeds of a sale on deposit.
func (e *Economy) bank(u *taxben.Unit, equity float64, shares [2]float64) {
	u.FinancialAssets += equity
	for i, share := range shares {
		u.Adults[i].Interest += share * e.InterestRate * equity
	}
}

// ownership splits assets between the adults, equally unless a share is reported.
func ownership(couple bool, partnerShare float64) [2]float64 {
	if !couple {
		return [2]float64{1, 0}
	}
	share := or(partnerShare, 0.5)
	return [2]float64{1 - share, share}
}
