package netherlands

import (
	"testing"

	"tenure/internal/testenv/byhand"
)

// Amounts are in thousands of euros. One who is 30 earns 110, and has a house worth 300 and a debt of 200 at 5%.
func TestEachPolicyByHand(t *testing.T) {
	cases := byhand.Under(t, Parameters{
		FirstAge: 25, WorkingYears: 40, MortgageRatePct: 5, MaxLoanToValuePct: 100, MaxLoanToIncome: 4,
		TaxLevel: 0.6, TaxProgressivity: 1, DeductibleInterestPct: 100, TransferTaxRatePct: 2,
		FirstTimeExemptionPct: 100, ExemptionAgeLimit: 31, InvestorTransferTaxRatePct: 2, InvestorHoldingYears: 20,
	})
	of := func(amount func(*Year) float64) func(Parameters) float64 {
		return func(p Parameters) float64 { return amount(&Year{Date: NewDate(&p, 1.2, 1.2), J: 5}) }
	}
	loan := of(func(y *Year) float64 { return y.LoanLimit(250, 110) })
	cases.Set("max_loan_to_value_pct", 90, loan, 270)
	cases.Set("max_loan_to_income", 2, loan, 220)

	// Interest of 10 leaves 100 to be taxed at a flat 40%.
	tax := of(func(y *Year) float64 { return y.IncomeTax(110, 250, 200) })
	cases.Set("tax_level", 0.7, tax, 30)
	cases.Set("tax_progressivity", 0.5, tax, 100-0.6*10)
	cases.Set("deductible_interest_pct", 25, tax, 0.4*107.5)
	cases.Set("max_deduction_rate_pct", 30, tax, 44-3)
	cases.Set("imputed_rent_pct", 1, tax, 0.4*103)
	cases.Set("property_tax_rate_pct", 0.5, of(func(y *Year) float64 { return y.StayOutlay(250, 0) }), 1.5)

	cases.Set("transfer_tax_rate_pct", 6, of(func(y *Year) float64 { return y.PurchaseOutlay(250, 200, OwnedBefore) }), 118)
	firstHome := of(func(y *Year) float64 { return y.TransferTax(250, NeverOwned) })
	cases.Set("first_time_exemption_pct", 25, firstHome, 4.5)
	cases.Set("exemption_age_limit", 30, firstHome, 6)
	cases.Set("exemption_price_cap", 299, firstHome, 6)
	// Without interest, 6 more points of tax are recovered in 20 equal parts.
	cases.Set("investor_transfer_tax_rate_pct", 8, of(func(y *Year) float64 { return y.Rent }), 1.2*0.003)
}
