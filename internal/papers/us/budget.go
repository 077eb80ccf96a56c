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
	OwnInterest           float64
	DeductibleInterest    float64
	DeductiblePropertyTax float64
	ImputedRent           float64 // the taxable part
}

// A Return is what a household owes, property tax aside.
type Return struct {
	Tax      float64 // on income, and in Switzerland on wealth
	Payroll  float64
	Itemises bool // whether it claims its deductible interest and property tax
}

// A taxCode is a country's tax on Accounts. It must be continuous and
// piecewise linear in the net position.
type taxCode interface {
	file(Accounts) Return
}

// accounts draws up the year of a household that brings in a net position,
// then owns house and lives in shelter.
func (e *Economy) accounts(at Prices, wage, position, house, shelter float64) Accounts {
	a := Accounts{Wage: wage, NetPosition: position, Income: wage + e.InterestRate*max(position, 0)}
	if house == 0 {
		return a
	}
	mortgage, let := max(-position, 0), house-shelter
	ownPrincipal := mortgage * shelter / house

	// Eq. 4.
	receipts := at.Rent * let
	expenses := e.LandlordInterestDeductibility*e.MortgageRate()*(mortgage-ownPrincipal) +
		(e.PropertyTaxRate+e.MaintenanceRate+e.DepreciationAllowance)*at.House*let
	a.LettingExpenses = expenses - (1-e.RentalLossDeductibility)*max(expenses-receipts, 0)
	a.Income += receipts - a.LettingExpenses

	// The terms of eq. 7 and Swiss eq. 10.
	a.OwnInterest = e.MortgageRate() * ownPrincipal
	a.DeductibleInterest = e.InterestDeductibility * e.MortgageRate() * e.capped(ownPrincipal, e.DeductiblePrincipalCap)
	a.DeductiblePropertyTax = e.PropertyTaxDeductibility * e.capped(e.PropertyTaxRate*at.House*shelter, e.DeductiblePropertyTaxCap)
	a.ImputedRent = e.ImputedRentShare * at.Rent * shelter
	return a
}

// cash and proceeds make up the budget, eq. 12: c + a' = cash + proceeds.
// cash is the part that does not depend on the house owned last year.
func (m *model) cash(at Prices, wage, position, house, shelter float64) float64 {
	due := m.code.file(m.accounts(at, wage, position, house, shelter))
	rate := m.InterestRate
	if position < 0 {
		rate = m.MortgageRate()
	}
	cash := wage + (1+rate)*position - due.Tax - due.Payroll +
		at.Rent*(house-shelter) - (1+m.PropertyTaxRate+m.MaintenanceRate)*at.House*house
	if house > shelter {
		cash -= m.LandlordFixedCost
	}
	return cash
}

// proceeds is the value of last year's house less the cost of any move.
func (e *Economy) proceeds(at Prices, before, after float64) float64 {
	units := before
	if after < before || after > before && e.SellingCostOn == "any_move" {
		units -= e.SellingCost * before
	}
	if after != before {
		units -= e.BuyingCost * after
	}
	return at.House * units
}

// collateral is the most that can be borrowed on a unit of housing (eq. 13).
func (e *Economy) collateral(at Prices) float64 { return (1 - e.DownPayment) * at.House }

// capped limits an amount to a cap given in currency, where 0 means none.
func (e *Economy) capped(amount, limit float64) float64 {
	if limit == 0 {
		return amount
	}
	return min(amount, limit/e.CurrencyPerUnit)
}

// inModelUnits converts a schedule's thresholds (eq. 10), and multiplies and then shifts its rates.
func (e Economy) inModelUnits(s schedule.Schedule, multiple, shift float64) schedule.Schedule {
	scaled := s.Scaled(1/e.CurrencyPerUnit, multiple)
	for i := range scaled {
		scaled[i].Rate += shift
	}
	return scaled
}
