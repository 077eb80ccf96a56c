package us

import "tenure/internal/econ/schedule"

// Accounts are the facts about a household's year on which it is taxed.
type Accounts struct {
	Wage        float64
	NetPosition float64 // deposits less mortgage, brought into the year
	// Income is wage, interest and rental income net of expenses (eq. 3).
	Income          float64
	LettingExpenses float64 // as deducted from Income

	// These concern the space that the owner occupies.
	OwnInterest, OwnMaintenance float64
	OwnsHome                    bool
	DeductibleInterest          float64
	DeductiblePropertyTax       float64
	ImputedRent                 float64 // the taxable part
}

// Taxes are what a household pays in a year, and the credit that it gets back.
type Taxes struct {
	IncomeTax, WealthTax, PayrollTax, PropertyTax, Credit float64
}

// Assessed is the tax on income and wealth, net of the credit.
func (t *Taxes) Assessed() float64 { return t.IncomeTax + t.WealthTax - t.Credit }

// Total is all that the government keeps.
func (t *Taxes) Total() float64 { return t.Assessed() + t.PayrollTax + t.PropertyTax }

// Add adds the taxes of a mass of households.
func (t *Taxes) Add(mass float64, each Taxes) {
	t.IncomeTax += mass * each.IncomeTax
	t.WealthTax += mass * each.WealthTax
	t.PayrollTax += mass * each.PayrollTax
	t.PropertyTax += mass * each.PropertyTax
	t.Credit += mass * each.Credit
}

// A Return is a household's tax return.
type Return struct {
	Taxes
	// Itemises is the share of such households that claim their deductible interest and property tax.
	Itemises float64
}

// A TaxCode is a country's taxes on Accounts, but for the property tax, which
// the Budget adds. They must be continuous and piecewise linear in the net position.
type TaxCode interface {
	File(Accounts) Return
}

// A Budget is the household's budget under one year's law.
type Budget struct {
	Economy
	Code TaxCode
}

// NewBudget returns a country's budget.
func NewBudget(c Country) Budget { return Budget{c.Common(), c.TaxCode()} }

// File draws up the year of a household that brings in a net position, then owns house and lives in shelter.
func (b *Budget) File(at Prices, wage, position, house, shelter float64) (Accounts, Return) {
	homeLoan := b.homeLoan(at, wage, position, house, shelter)
	a := b.accounts(at, wage, position, house, shelter, homeLoan)
	r := b.Code.File(a)
	r.PropertyTax = b.PropertyTaxRate * at.House * house
	return a, r
}

func (e *Economy) accounts(at Prices, wage, position, house, shelter, homeLoan float64) Accounts {
	a := Accounts{Wage: wage, NetPosition: position, Income: wage + e.InterestRate*max(position, 0)}
	if house == 0 {
		return a
	}
	mortgage, let := max(-position, 0), house-shelter
	rate := max(e.MortgageRate(), 0) // a negative rate leaves nothing to deduct

	// Eq. 4.
	receipts := at.Rent * let
	expenses := e.LandlordInterestDeductibility*rate*(mortgage-homeLoan) + e.deductibleUpkeep(at)*let
	a.LettingExpenses = expenses - (1-e.RentalLossDeductibility)*max(expenses-receipts, 0)
	a.Income += receipts - a.LettingExpenses

	// The terms of eq. 7 and Swiss eq. 10.
	a.OwnsHome = true
	a.OwnInterest = rate * homeLoan
	a.OwnMaintenance = e.MaintenanceRate * at.House * shelter
	a.DeductibleInterest = e.InterestDeductibility * rate * e.capped(homeLoan, e.DeductiblePrincipalCap)
	a.DeductiblePropertyTax = e.PropertyTaxDeductibility * e.capped(e.PropertyTaxRate*at.House*shelter, e.DeductiblePropertyTaxCap)
	a.ImputedRent = e.ImputedRentShare * at.Rent * shelter
	return a
}

// deductibleUpkeep is what a landlord deducts for a unit of let housing, interest aside.
func (e *Economy) deductibleUpkeep(at Prices) float64 {
	return (e.PropertyTaxRate + e.MaintenanceRate + e.DepreciationAllowance) * at.House
}

// Cash and Proceeds make up the budget, eq. 12: c + a' = cash + proceeds.
// Cash is the part that does not depend on the house owned last year.
func (b *Budget) Cash(at Prices, wage, position, house, shelter float64) float64 {
	_, due := b.File(at, wage, position, house, shelter)
	rate := b.InterestRate
	if position < 0 {
		rate = b.MortgageRate()
	}
	cash := wage + (1+rate)*position - due.Total() + at.Rent*(house-shelter) - (1+b.MaintenanceRate)*at.House*house
	if house > shelter {
		cash -= b.LandlordFixedCost
	}
	return cash
}

// Proceeds is the value of last year's house less the cost of any move.
func (e *Economy) Proceeds(at Prices, before, after float64) float64 {
	units := before
	if after < before || after > before && e.SellingCostOn == "any_move" {
		units -= e.SellingCost * before
	}
	if after != before {
		units -= e.BuyingCost * after
	}
	return at.House * units
}

// Collateral is the most that can be borrowed on a unit of housing (eq. 13).
func (e *Economy) Collateral(at Prices) float64 { return (1 - e.DownPayment) * at.House }

// capped limits an amount to a cap given in currency, where 0 means none.
func (e *Economy) capped(amount, limit float64) float64 {
	if limit == 0 {
		return amount
	}
	return min(amount, limit/e.CurrencyPerUnit)
}

// InModelUnits converts a schedule's thresholds (eq. 10), and multiplies and then shifts its rates.
func (e Economy) InModelUnits(s schedule.Schedule, multiple, shift float64) schedule.Schedule {
	scaled := s.Scaled(1/e.CurrencyPerUnit, multiple)
	for i := range scaled {
		scaled[i].Rate += shift
	}
	return scaled
}
