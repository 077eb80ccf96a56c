package us

import (
	"fmt"
	"math"

	"tenure/internal/econ/markov"
	"tenure/internal/econ/schedule"
)

// USParameters are the inputs of Sommer and Sullivan (2013).
type USParameters struct {
	Economy
	Life

	WagePersistence  float64 `toml:"wage_persistence" range:"[0,1)"`
	WageInnovationSD float64 `toml:"wage_innovation_sd" range:"(0,1]"`
	WageStates       int     `toml:"wage_states" range:"[2,32]"`
	// TauchenWidth is the highest log wage, in long-run standard deviations.
	TauchenWidth float64 `toml:"tauchen_width" range:"(0,6]"`

	// Thresholds and deductions are in dollars.
	IncomeTax         schedule.Schedule `toml:"income_tax"`
	PersonalExemption float64           `toml:"personal_exemption" range:"[0,inf)"` // e
	StandardDeduction float64           `toml:"standard_deduction" range:"[0,inf)"` // ξ
	PayrollTaxRate    float64           `toml:"payroll_tax_rate" range:"[0,1)"`     // τp
	// InterestCredit is the share of interest on the own dwelling that comes off the tax due.
	InterestCredit float64 `toml:"interest_credit" range:"[0,1]"`
	// LandlordExpenses is "printed" if a landlord may deduct letting expenses
	// and take the standard deduction too, as eqs. 4-7 say, or "pooled" if the
	// expenses count among the itemised deductions.
	LandlordExpenses string `toml:"landlord_expenses" choices:"pooled,printed"`
	// ExpenditureShare picks the meaning of Table 4's housing expenditure share.
	ExpenditureShare string `toml:"expenditure_share" choices:"all_households,renters,ratio_of_means"`
}

// Validate checks the rules that span several parameters.
func (p USParameters) Validate() error {
	if err := p.IncomeTax.Validate(); err != nil {
		return fmt.Errorf("income_tax: %w", err)
	}
	if err := p.Life.validate(p.WageStates); err != nil {
		return err
	}
	return p.Economy.validate()
}

// wageProcess has a median wage of one (section 4.1).
func (p USParameters) wageProcess() (wageProcess, error) {
	process := markov.AR1{Persistence: p.WagePersistence, InnovationSD: p.WageInnovationSD}
	chain, err := markov.Tauchen(process, p.WageStates, p.TauchenWidth)
	if err != nil {
		return wageProcess{}, err
	}
	return p.Life.over(chain, chain.Levels()), nil
}

// federalTax is the tax code of section 2.4, in model units.
type federalTax struct {
	brackets            schedule.Schedule
	exemption, standard float64
	payrollRate, credit float64
	pooled              bool
}

func (p USParameters) taxCode() taxCode {
	return &federalTax{
		brackets:    p.inModelUnits(p.IncomeTax, 1, p.IncomeTaxShift),
		exemption:   p.PersonalExemption / p.CurrencyPerUnit, // eq. 10
		standard:    p.StandardDeduction / p.CurrencyPerUnit,
		payrollRate: p.PayrollTaxRate,
		credit:      p.InterestCredit,
		pooled:      p.LandlordExpenses == "pooled",
	}
}

func (code *federalTax) file(a Accounts) Return {
	r := Return{Payroll: code.payrollRate * a.Wage}

	deduction := code.standard
	if code.pooled {
		deduction -= a.LettingExpenses // Income is net of them, and the standard deduction forgoes them
	}
	if itemised := a.DeductibleInterest + a.DeductiblePropertyTax; itemised > deduction { // eq. 7
		deduction, r.Itemises = itemised, true
	}
	taxable := a.Income + a.ImputedRent - code.exemption - deduction // eq. 5
	r.Tax = code.brackets.Tax(taxable)                               // eq. 9
	r.Tax -= min(code.credit*a.OwnInterest, max(r.Tax, 0))           // the credit is not refundable
	return r
}

// GouveiaStrauss is the average income tax rate at an income in dollars, by
// the function that Gouveia and Strauss (1994) fitted to 1989 returns (section 5.2).
func GouveiaStrauss(dollars float64) float64 {
	const b, s, p = 0.258, 0.031, 0.768
	return b - b*math.Pow(s*math.Pow(max(dollars, 0)/1000, p)+1, -1/p)
}
