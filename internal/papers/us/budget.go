package us

import (
	"tenure/internal/econ/schedule"
	"tenure/internal/economy"
)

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

// A Tax is a line of the government's accounts.
type Tax int

// The taxes of every country. A new one goes before Credit.
const (
	IncomeTax Tax = iota
	WealthTax
	PayrollTax
	PropertyTax
	Credit // paid back to the household
	taxCount
)

var taxNames = [taxCount]string{
	IncomeTax: "income_tax", WealthTax: "wealth_tax", PayrollTax: "payroll_tax", PropertyTax: "property_tax", Credit: "credits",
}

// Taxes are what a household pays in a year, and the credit that it gets back.
type Taxes [taxCount]float64

// Assessed is the tax on income and wealth, net of the credit.
func (t *Taxes) Assessed() float64 { return t[IncomeTax] + t[WealthTax] - t[Credit] }

// Total is all that the government keeps.
func (t *Taxes) Total() float64 {
	total := t.Assessed()
	for tax := PayrollTax; tax < Credit; tax++ {
		total += t[tax]
	}
	return total
}

// Add adds the taxes of a mass of households.
func (t *Taxes) Add(mass float64, each *Taxes) {
	for tax := range t {
		t[tax] += mass * each[tax]
	}
}

// Lines writes mean taxes as a country's accounts.
func (t *Taxes) Lines(c Country) (lines economy.Summary) {
	for tax := range taxCount {
		switch {
		case c.Lacks(tax):
		case tax == Credit:
			lines.Add(taxNames[tax], -t[tax])
		default:
			lines.Add(taxNames[tax], t[tax])
		}
	}
	return lines
}

// A Return is a household's tax return.
type Return struct {
	Taxes
	// Itemises is the share of such households that claim their deductible interest and property tax.
	Itemises float64
}

// A Filing is a household's accounts with the return on them. A solver fills millions, so the caller owns it.
type Filing struct {
	Accounts
	Return
}

// A TaxCode is a country's taxes, but for the property tax, which the Budget
// adds. They must be continuous and piecewise linear in the net position.
type TaxCode interface {
	// Assess sets a filing's Return from its Accounts.
	Assess(*Filing)
}

// A Budget is the household's budget under one year's law.
type Budget struct {
	Economy
	Code TaxCode
}

// NewBudget returns a country's budget.
func NewBudget(c Country) Budget { return Budget{c.Common(), c.TaxCode()} }

// File draws up the year of a household that brings in a net position, then owns house and lives in shelter.
func (b *Budget) File(f *Filing, at Prices, wage, position, house, shelter float64) {
	homeLoan := b.homeLoan(f, at, wage, position, house, shelter)
	b.account(&f.Accounts, at, wage, position, house, shelter, homeLoan)
	b.Code.Assess(f)
	f.Taxes[PropertyTax] = b.PropertyTaxRate * at.House * house
}

func (e *Economy) account(a *Accounts, at Prices, wage, position, house, shelter, homeLoan float64) {
	*a = Accounts{}
	a.Wage, a.NetPosition = wage, position
	a.Income = wage + e.InterestRate*max(position, 0)
	if house == 0 {
		return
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
	a.OwnMaintenance = e.Maintenance(at) * shelter
	a.DeductibleInterest = e.InterestDeductibility * rate * e.capped(homeLoan, e.DeductiblePrincipalCap)
	a.DeductiblePropertyTax = e.PropertyTaxDeductibility * e.capped(e.PropertyTaxRate*at.House*shelter, e.DeductiblePropertyTaxCap)
	a.ImputedRent = e.ImputedRentShare * at.Rent * shelter
}

// deductibleUpkeep is what a landlord deducts for a unit of let housing, interest aside.
func (e *Economy) deductibleUpkeep(at Prices) float64 {
	return (e.PropertyTaxRate+e.MaintenanceRate+e.DepreciationAllowance)*at.House + e.extraMaintenance(at)
}

// Cash and Proceeds make up the budget, eq. 12: c + a' = cash + proceeds.
// Cash is the part that does not depend on the house owned last year. It files the year in f.
func (b *Budget) Cash(f *Filing, at Prices, wage, position, house, shelter float64) float64 {
	b.File(f, at, wage, position, house, shelter)
	rate := b.InterestRate
	if position < 0 {
		rate = b.MortgageRate()
	}
	cash := wage + (1+rate)*position - f.Total() + at.Rent*(house-shelter) - (1+b.MaintenanceRate)*at.House*house
	cash -= b.extraMaintenance(at) * house
	if house > shelter {
		cash -= b.LandlordFixedCost
	}
	return cash
}

// Proceeds is the value of last year's house less the cost of any move.
func (e *Economy) Proceeds(at Prices, before, after float64) float64 {
	units := before
	if e.paysToSell(before, after) {
		units -= e.SellingCost * before
	}
	if after != before {
		units -= e.BuyingCost * after
	}
	return at.House * units
}

func (e *Economy) paysToSell(before, after float64) bool {
	return after < before || after > before && e.SellingCostOn == "any_move"
}

// Settle files the whole year of a household that owned the house before, and returns its cash and proceeds together.
// A tax on moving would come off Proceeds, and be filed here.
func (b *Budget) Settle(f *Filing, at Prices, wage, position, before, house, shelter float64) float64 {
	return b.Cash(f, at, wage, position, house, shelter) + b.Proceeds(at, before, house)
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
