package netherlands

import "math"

// realReturn is r.
func (p *Parameters) realReturn() float64 {
	return (1+p.InterestRatePct/100)/(1+p.InflationPct/100) - 1
}

// Rent is (27), less the landlord's capital gain when next year's price differs.
func (p Parameters) Rent(price, nextPrice float64) float64 {
	return (p.realReturn()+(p.MaintenancePct+p.RentalOperatingCostPct)/100)*price - (nextPrice - price)
}

// AnnuityPayment is f of (5): the constant nominal payment that repays a unit
// of debt in the given number of years.
func (p Parameters) AnnuityPayment(years int) float64 {
	rate := p.MortgageRatePct / 100
	if rate == 0 {
		return 1 / float64(years)
	}
	return rate / -math.Expm1(-float64(years)*math.Log1p(rate))
}

// grossIncome is (3) and (4).
func (e *Economy) grossIncome(k kind, j int, eta float64) float64 {
	if j >= e.WorkingYears {
		return e.PensionReplacementPct / 100 * e.grossIncome(k, e.WorkingYears-1, eta)
	}
	return math.Exp(e.profile(j).LogIncome[k.education] + k.shift + eta)
}

// incomeTax is T(y − i_m·m) of (20). Deductions beyond income are lost.
func (y *year) incomeTax(income, debt float64) float64 {
	taxable := income - y.DeductibleInterestPct/100*y.MortgageRatePct/100*debt
	if taxable <= 0 {
		return 0
	}
	return taxable - y.TaxLevel*math.Exp(y.TaxProgressivity*math.Log(taxable))
}

func (y *year) houseValue(h int) float64 { return y.price * y.sizes[h] }

func (y *year) propertyTax(h int) float64 { return y.PropertyTaxRatePct / 100 * y.houseValue(h) }

func (y *year) upkeep(h int) float64 { return y.MaintenancePct/100*y.houseValue(h) + y.propertyTax(h) }

// exempts reports whether first-time buyers get any relief at this age.
func (y *year) exempts() bool {
	return y.FirstTimeExemptionPct > 0 && y.FirstAge+y.j < y.ExemptionAgeLimit
}

// transferTax is τ_b·p·h. The price cap is a cliff: above it nothing is waived.
func (y *year) transferTax(h int, past history) float64 {
	tax := y.TransferTaxRatePct / 100 * y.houseValue(h)
	if past == neverOwned && y.exempts() && (y.ExemptionPriceCap == 0 || y.houseValue(h) <= y.ExemptionPriceCap) {
		tax *= 1 - y.FirstTimeExemptionPct/100
	}
	return tax
}

// mayBorrow reports whether a year of work remains in which to repay.
func (y *year) mayBorrow() bool { return y.j < y.WorkingYears-1 }

// loanLimit is (11).
func (y *year) loanLimit(h int, income float64) float64 {
	if !y.mayBorrow() {
		return 0
	}
	return min(y.MaxLoanToValuePct/100*y.houseValue(h), y.MaxLoanToIncome*income)
}

// purchaseErosion is a new loan divided by the real debt that it leaves next year.
func (y *year) purchaseErosion() float64 {
	if y.PurchaseYearDebt == "printed" {
		return 1
	}
	return 1 + y.InflationPct/100
}

// purchaseOutlay is what (12) takes from cash before consumption and saving.
func (y *year) purchaseOutlay(h int, loan float64, past history) float64 {
	return (1+y.BuyerCostPct/100)*y.houseValue(h) + y.transferTax(h, past) - loan + y.upkeep(h)
}

// stayOutlay is what (17) takes from cash before consumption and saving.
func (y *year) stayOutlay(h int, debt float64) float64 { return y.upkeep(h) + y.payment*debt }

// remainingDebt is (19).
func (y *year) remainingDebt(debt float64) float64 {
	if !y.mayBorrow() {
		return 0
	}
	return debt * (1 - y.payment + y.MortgageRatePct/100) / (1 + y.InflationPct/100)
}

// saleProceeds is what (24) adds to cash.
func (y *year) saleProceeds(h int, debt float64) float64 {
	return (1-y.SellerCostPct/100)*y.houseValue(h) - (1+y.MortgageRatePct/100)*debt
}

// bequeathedHouse is what a house adds to the bequest in (26).
func (y *year) bequeathedHouse(h int) float64 {
	return (1 - y.SellerCostPct/100) * y.nextPrice * y.sizes[h]
}

// shockProbability is p^z of (14) and (21). The last shock arrives in the last year of work.
func (y *year) shockProbability() float64 {
	if y.j >= y.WorkingYears-1 {
		return 0
	}
	return y.SuitabilityShockProbabilityPct / 100
}
