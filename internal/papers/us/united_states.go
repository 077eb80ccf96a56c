package us

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"tenure/internal/econ/markov"
	"tenure/internal/econ/schedule"
	"tenure/internal/economy"
	"tenure/internal/param"
)

// Parameters are the inputs of Sommer and Sullivan (2013).
type Parameters struct {
	Economy
	Life

	WagePersistence  float64 `toml:"wage_persistence" range:"[0,1)" role:"environment" unit:"correlation" doc:"Yearly autocorrelation of log wages"`
	WageInnovationSD float64 `toml:"wage_innovation_sd" range:"(0,1]" role:"environment" unit:"log points" doc:"Standard deviation of yearly shocks to log wages"`
	WageStates       int     `toml:"wage_states" range:"[2,32]" role:"grid" unit:"count" doc:"Number of wages, which is also the number of ages"`
	TauchenWidth     float64 `toml:"tauchen_width" range:"(0,6]" role:"grid" unit:"standard deviations" doc:"Highest log wage"`

	IncomeTax                schedule.Schedule `toml:"income_tax" role:"policy" unit:"currency/year" doc:"Income tax brackets"`
	PersonalExemption        float64           `toml:"personal_exemption" range:"[0,inf)" usual:"[0,8000]" role:"policy" unit:"currency/year" doc:"Personal exemption"`
	StandardDeduction        float64           `toml:"standard_deduction" range:"[0,inf)" usual:"[0,15000]" role:"policy" unit:"currency/year" doc:"Standard deduction"`
	PayrollTaxRate           float64           `toml:"payroll_tax_rate" range:"[0,1)" usual:"[0.05,0.1]" role:"policy" unit:"share" doc:"Payroll tax"`
	InterestCredit           float64           `toml:"interest_credit" range:"[0,1]" usual:"[0,0.25]" role:"policy" unit:"share" doc:"Credit on home mortgage interest, up to the tax due"`
	RefundableInterestCredit float64           `toml:"refundable_interest_credit" range:"[0,1]" default:"0" usual:"[0,0.25]" role:"policy" unit:"share" doc:"Credit on home mortgage interest, paid even if no tax is due"`
	OwnerCredit              float64           `toml:"owner_credit" range:"[0,inf)" default:"0" usual:"[0,1000]" role:"policy" unit:"currency/year" doc:"Flat credit for every homeowner, paid even if no tax is due"`
	DeductionRateCap         float64           `toml:"deduction_rate_cap" range:"[0,1]" default:"0" usual:"[0.1,0.28]" cap:"true" role:"policy" unit:"share" doc:"Most tax that a dollar of home mortgage interest can save" advice:"0 for no cap"`

	// Under "printed" a landlord may deduct letting expenses and take the standard deduction too, as
	// eqs. 4-7 say. Under "pooled" the expenses count among the itemised deductions.
	LandlordExpenses string `toml:"landlord_expenses" choices:"pooled,printed" role:"environment" doc:"Whether letting expenses are pooled with itemised deductions"`
	ExpenditureShare string `toml:"expenditure_share" choices:"renters_median,all_households,renters,ratio_of_means" role:"environment" doc:"Whose share of the wage Table 4 gives as spent on housing"`

	// The default is the Census Bureau's count for 2009.
	Households float64 `toml:"households" range:"[1,inf)" default:"117.2e6" role:"unit" unit:"count" doc:"Households in the nation"`
	PriceYear  int     `toml:"price_year" range:"[1900,2200]" default:"2009" role:"unit" unit:"year" doc:"Year of the prices in which amounts are stated"`
}

// Units implements Country.
func (p Parameters) Units() param.Units {
	return param.Units{Symbol: "$", Code: "USD", PerUnit: p.CurrencyPerUnit, YearsPerPeriod: 1, PriceYear: strconv.Itoa(p.PriceYear), Households: p.Households}
}

// Validate checks the rules that span several parameters.
func (p Parameters) Validate() error {
	if err := p.IncomeTax.Validate(); err != nil {
		return fmt.Errorf("income_tax: %w", err)
	}
	return cmp.Or(p.Life.Check(p.WageStates), p.Economy.Check())
}

// WageProcess has a median wage of one (section 4.1).
func (p Parameters) WageProcess() (Wages, error) {
	process := markov.AR1{Persistence: p.WagePersistence, InnovationSD: p.WageInnovationSD}
	chain, err := markov.Tauchen(process, p.WageStates, p.TauchenWidth)
	if err != nil {
		return Wages{}, err
	}
	wages := p.Over(chain, chain.Levels())
	if misfit := process.Misfit(chain); misfit != "" {
		wages.Caveats.Add(economy.AboutNumerics, economy.Material, misfit, "raise wage_states or change tauchen_width in the study's parameters")
	}
	return wages, nil
}

// Refined cuts the steps between the sizes that owners live in, the smallest most finely. The paper has
// just one rental below the smallest house, and only landlords buy the largest houses, so those stay.
func (p Parameters) Refined(accuracy economy.Accuracy) Parameters {
	smallest := p.HouseSizes[0]
	p.Economy = p.Refine(accuracy, func(from, to float64) int {
		switch {
		case from < smallest || to > 2.5*smallest:
			return 0
		case to <= 1.5*smallest:
			return 8
		case to <= 2*smallest:
			return 4
		}
		return 2
	})
	return p
}

// Levers implements Country.
func (Parameters) Levers() []economy.Lever {
	return []economy.Lever{
		{Name: "income_tax_shift", Step: 0.005, Min: -0.5, Max: 0.5},
		{Name: "interest_credit", Step: 0.005, Max: 1},
		{Name: "refundable_interest_credit", Step: 0.005, Max: 1},
		{Name: "owner_credit", Step: 50, Max: 1e5},
		{Name: "payroll_tax_rate", Step: 0.005, Max: 0.9},
		{Name: "property_tax_rate", Step: 0.001, Max: 0.5},
		{Name: "standard_deduction", Step: 300, Max: 1e6},
	}
}

// Lacks implements Country.
func (Parameters) Lacks(tax Tax) bool { return tax == WealthTax }

// federalTax is the tax code of section 2.4, in model units.
type federalTax struct {
	brackets                              schedule.Schedule
	exemption, standard                   float64
	payrollRate, rateCap                  float64
	credit, refundableCredit, ownerCredit float64
	pooled                                bool
}

// TaxCode implements Country.
func (p Parameters) TaxCode() TaxCode {
	return &federalTax{
		brackets:         p.InModelUnits(p.IncomeTax, 1, p.IncomeTaxShift),
		exemption:        p.PersonalExemption / p.CurrencyPerUnit, // eq. 10
		standard:         p.StandardDeduction / p.CurrencyPerUnit,
		payrollRate:      p.PayrollTaxRate,
		rateCap:          p.DeductionRateCap,
		credit:           p.InterestCredit,
		refundableCredit: p.RefundableInterestCredit,
		ownerCredit:      p.OwnerCredit / p.CurrencyPerUnit,
		pooled:           p.LandlordExpenses == "pooled",
	}
}

func (code *federalTax) Assess(f *Filing) {
	a, r := &f.Accounts, &f.Return
	*r = Return{}
	standard := code.standard
	if code.pooled {
		standard -= a.LettingExpenses // Income is net of them, and the standard deduction forgoes them
	}
	deduction := standard
	if itemised := a.DeductibleInterest + a.DeductiblePropertyTax; itemised > standard { // eq. 7
		deduction, r.Itemises = itemised, 1
	}
	taxable := a.Income + a.ImputedRent - code.exemption - deduction // eq. 5
	r.Taxes[IncomeTax] = code.brackets.Tax(taxable)                  // eq. 9
	if code.rateCap > 0 {
		dueToInterest := deduction - max(standard, a.DeductiblePropertyTax)
		r.Taxes[IncomeTax] = max(r.Taxes[IncomeTax], code.brackets.Tax(taxable+dueToInterest)-code.rateCap*dueToInterest)
	}
	if a.OwnsHome {
		r.Taxes[Credit] = min(code.credit*a.OwnInterest, max(r.Taxes[IncomeTax], 0)) + code.refundableCredit*a.OwnInterest + code.ownerCredit
	}
	r.Taxes[PayrollTax] = code.payrollRate * a.Wage
}

// GouveiaStrauss is the average income tax rate at an income in dollars, by
// the function that Gouveia and Strauss (1994) fitted to 1989 returns (section 5.2).
func GouveiaStrauss(dollars float64) float64 {
	const b, s, p = 0.258, 0.031, 0.768
	return b - b*math.Pow(s*math.Pow(max(dollars, 0)/1000, p)+1, -1/p)
}
