package netherlands

import "math"

// A Year is one age of a life, at the date when it is lived. A house is given by
// its size, and debt is what is carried into the year.
type Year struct {
	Date
	J             int     // counted from the first age
	HouseholdSize float64 // q
	Payment       float64 // f_j
}

// Year is the date as those of age j meet it.
func (d Date) Year(j int) Year {
	y := Year{Date: d, J: j, HouseholdSize: d.profile(j).HouseholdSize}
	if j < d.WorkingYears {
		y.Payment = d.AnnuityPayment(d.WorkingYears - j)
	}
	return y
}

// History is whether a household without a house has ever had one.
type History int

// The histories.
const (
	NeverOwned History = iota
	OwnedBefore
)

// AnnuityPayment is f of (5): the constant nominal payment that repays a unit
// of debt in the given number of years.
func (p *Parameters) AnnuityPayment(years int) float64 { return annuity(p.MortgageRatePct/100, years) }

func annuity(rate float64, years int) float64 {
	if rate == 0 {
		return 1 / float64(years)
	}
	return rate / -math.Expm1(-float64(years)*math.Log1p(rate))
}

// GrossIncome is (3) and (4).
func (p *Parameters) GrossIncome(k Type, j int, eta float64) float64 {
	if j >= p.WorkingYears {
		return p.PensionReplacementPct / 100 * p.GrossIncome(k, p.WorkingYears-1, eta)
	}
	return math.Exp(p.profile(j).LogIncome[k.Education] + k.Shift + eta)
}

// TaxOn is T of (20). Deductions beyond income are lost.
func (p *Parameters) TaxOn(taxable float64) float64 {
	if taxable <= 0 {
		return 0
	}
	return taxable - p.TaxLevel*math.Exp(p.TaxProgressivity*math.Log(taxable))
}

// IncomeTax is T(y − i_m·m) of (20), with any imputed rent on the house carried into the year.
func (y *Year) IncomeTax(income, size, debt float64) float64 {
	income += y.ImputedRentPct / 100 * y.HouseValue(size)
	deduction := y.DeductibleInterestPct / 100 * y.MortgageRatePct / 100 * debt
	tax := y.TaxOn(income - deduction)
	if y.MaxDeductionRatePct == 0 || deduction <= 0 {
		return tax
	}
	// The part of the deduction that comes off income taxed above the cap saves only the cap.
	limit := y.MaxDeductionRatePct / 100
	reachesLimit := math.Pow(y.TaxLevel*y.TaxProgressivity/(1-limit), 1/(1-y.TaxProgressivity))
	above := min(max(income-reachesLimit, 0), deduction)
	return tax + (y.TaxOn(income) - y.TaxOn(income-above) - limit*above)
}

// HouseValue is p·h.
func (y *Year) HouseValue(size float64) float64 { return y.Price * size }

// PropertyTax is τ_h·p·h.
func (y *Year) PropertyTax(size float64) float64 {
	return y.PropertyTaxRatePct / 100 * y.HouseValue(size)
}

func (y *Year) upkeep(size float64) float64 {
	return y.MaintenancePct/100*y.HouseValue(size) + y.PropertyTax(size)
}

// Exempts reports whether first-time buyers get any relief at this age.
func (y *Year) Exempts() bool {
	return y.FirstTimeExemptionPct > 0 && y.FirstAge+y.J < y.ExemptionAgeLimit
}

// TransferTax is τ_b·p·h. The price cap is a cliff: above it nothing is waived.
func (y *Year) TransferTax(size float64, past History) float64 {
	tax := y.TransferTaxRatePct / 100 * y.HouseValue(size)
	if past == NeverOwned && y.Exempts() && (y.ExemptionPriceCap == 0 || y.HouseValue(size) <= y.ExemptionPriceCap) {
		tax *= 1 - y.FirstTimeExemptionPct/100
	}
	return tax
}

// MayBorrow reports whether a year of work remains in which to repay.
func (y *Year) MayBorrow() bool { return y.J < y.WorkingYears-1 }

// LoanLimit is (11).
func (y *Year) LoanLimit(size, income float64) float64 {
	if !y.MayBorrow() {
		return 0
	}
	return min(y.MaxLoanToValuePct/100*y.HouseValue(size), y.MaxLoanToIncome*income)
}

// PurchaseErosion is a new loan divided by the real debt that it leaves next year.
func (y *Year) PurchaseErosion() float64 {
	if y.PurchaseYearDebt == "printed" {
		return 1
	}
	return 1 + y.InflationPct/100
}

// PurchaseOutlay is what (12) takes from cash before consumption and saving.
func (y *Year) PurchaseOutlay(size, loan float64, past History) float64 {
	return (1+y.BuyerCostPct/100)*y.HouseValue(size) + y.TransferTax(size, past) - loan + y.upkeep(size)
}

// StayOutlay is what (17) takes from cash before consumption and saving.
func (y *Year) StayOutlay(size, debt float64) float64 { return y.upkeep(size) + y.Payment*debt }

// RemainingDebt is (19).
func (y *Year) RemainingDebt(debt float64) float64 {
	if !y.MayBorrow() {
		return 0
	}
	return debt * (1 - y.Payment + y.MortgageRatePct/100) / (1 + y.InflationPct/100)
}

// SaleProceeds is what (24) adds to cash.
func (y *Year) SaleProceeds(size, debt float64) float64 {
	return (1-y.SellerCostPct/100)*y.HouseValue(size) - (1+y.MortgageRatePct/100)*debt
}

// BequeathedHouse is what a house adds to the bequest in (26).
func (y *Year) BequeathedHouse(size float64) float64 {
	return (1 - y.SellerCostPct/100) * y.NextPrice * size
}

// ShockProbability is p^z of (14) and (21). The last shock arrives in the last year of work.
func (y *Year) ShockProbability() float64 {
	if y.J >= y.WorkingYears-1 {
		return 0
	}
	return y.SuitabilityShockProbabilityPct / 100
}
