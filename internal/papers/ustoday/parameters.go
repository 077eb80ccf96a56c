// Package ustoday is the economy of Sommer and Sullivan (2013) under the federal
// income tax of 2017 and later, with wages estimated from a panel and statistics
// that match those of the Survey of Consumer Finances.
//
// All results are in dollars of one year, price_year. Each law keeps the amounts
// that its statute prints, and law_price_level converts them. So two laws share
// one unit of money, and households' welfare can be compared between them.
package ustoday

import (
	"cmp"
	"fmt"
	"strconv"

	"tenure/internal/econ/markov"
	"tenure/internal/econ/schedule"
	"tenure/internal/economy"
	"tenure/internal/papers/us"
	"tenure/internal/param"
)

// Parameters are the study's inputs. They implement us.Country.
type Parameters struct {
	us.Economy
	us.Life
	Law

	WagePersistence  float64 `toml:"wage_persistence" range:"[0,1)" role:"environment" unit:"correlation" doc:"Yearly autocorrelation of log wages"`
	WageInnovationSD float64 `toml:"wage_innovation_sd" range:"(0,1]" role:"environment" unit:"log points" doc:"Standard deviation of yearly shocks to log wages"`
	WageFloor        float64 `toml:"wage_floor" range:"[0,1]" role:"environment" unit:"money/period" doc:"Lowest income"`
	WageStates       int     `toml:"wage_states" range:"[2,32]" role:"grid" unit:"count" doc:"Number of wages"`

	JointIntercept      float64         `toml:"joint_intercept" range:"[-50,50]" role:"environment" unit:"log odds" doc:"Log odds of filing jointly at the median wage"`
	JointSlope          float64         `toml:"joint_slope" range:"[0,50]" role:"environment" unit:"elasticity" doc:"Rise in those log odds with the log of the wage"`
	StateTaxShare       float64         `toml:"state_tax_share" range:"[0,1]" role:"environment" unit:"share" doc:"State income tax that can be deducted, as a share of the wage"`
	OtherDeductionShare float64         `toml:"other_deduction_share" range:"[0,1]" role:"environment" unit:"share" doc:"Other itemised deductions, as a share of the wage"`
	DeductionBands      []DeductionBand `toml:"deduction_bands" optional:"true" role:"environment" doc:"Further such deductions, by band of wage"`

	Households float64 `toml:"households" range:"[1,inf)" role:"unit" unit:"count" doc:"Families in the nation"`
	PriceYear  int     `toml:"price_year" range:"[1900,2200]" role:"unit" unit:"year" doc:"Year of the prices in which results are stated"`
}

// A DeductionBand gives the deductions other than for housing, as shares of the wage, from some wage up.
type DeductionBand struct {
	From     float64 `toml:"from" range:"[0,inf)"` // dollars of price_year a year
	StateTax float64 `toml:"state_tax" range:"[0,1]"`
	Other    float64 `toml:"other" range:"[0,1]"`
}

// Law is one year's federal income tax. Its amounts, and the Economy's two caps, are in dollars of that year.
type Law struct {
	LawPriceLevel float64 `toml:"law_price_level" range:"(0,inf)" role:"environment" unit:"ratio" doc:"Prices in the year of the law's amounts, relative to those of the year in which results are stated"`

	IncomeTax              schedule.Schedule `toml:"income_tax" role:"policy" unit:"currency/year" doc:"Income tax brackets of a single filer"`
	JointIncomeTax         schedule.Schedule `toml:"joint_income_tax" role:"policy" unit:"currency/year" doc:"Income tax brackets of a couple"`
	StandardDeduction      float64           `toml:"standard_deduction" range:"[0,inf)" usual:"[6000,20000]" role:"policy" unit:"currency/year" doc:"Standard deduction of a single filer"`
	JointStandardDeduction float64           `toml:"joint_standard_deduction" range:"[0,inf)" usual:"[12000,40000]" role:"policy" unit:"currency/year" doc:"Standard deduction of a couple"`
	PersonalExemption      float64           `toml:"personal_exemption" range:"[0,inf)" usual:"[0,6000]" role:"policy" unit:"currency/year" doc:"Exemption for each adult"`

	SALTCap           float64 `toml:"salt_cap" range:"[0,inf)" usual:"[5000,50000]" cap:"true" role:"policy" unit:"currency/year" doc:"Most state and property tax that is deductible" advice:"0 for no cap"`
	SALTPhaseoutStart float64 `toml:"salt_phaseout_start" range:"[0,inf)" role:"policy" unit:"currency/year" doc:"Income above which that cap falls"`
	SALTPhaseoutRate  float64 `toml:"salt_phaseout_rate" range:"[0,1]" role:"policy" unit:"share" doc:"Fall in that cap for each dollar of such income"`
	SALTFloor         float64 `toml:"salt_floor" range:"[0,inf)" role:"policy" unit:"currency/year" doc:"Amount below which that cap does not fall"`

	PayrollTaxRate           float64 `toml:"payroll_tax_rate" range:"[0,1)" usual:"[0.05,0.1]" role:"policy" unit:"share" doc:"Payroll tax"`
	InterestCredit           float64 `toml:"interest_credit" range:"[0,1]" usual:"[0,0.25]" role:"policy" unit:"share" doc:"Credit on home mortgage interest, up to the tax due"`
	RefundableInterestCredit float64 `toml:"refundable_interest_credit" range:"[0,1]" default:"0" usual:"[0,0.25]" role:"policy" unit:"share" doc:"Credit on home mortgage interest, paid even if no tax is due"`
	OwnerCredit              float64 `toml:"owner_credit" range:"[0,inf)" default:"0" usual:"[0,1000]" role:"policy" unit:"currency/year" doc:"Flat credit for every homeowner, paid even if no tax is due"`
	DeductionRateCap         float64 `toml:"deduction_rate_cap" range:"[0,1]" default:"0" usual:"[0.1,0.28]" cap:"true" role:"policy" unit:"share" doc:"Most tax that a dollar of home mortgage interest can save; 0 for no cap"`
}

// Units implements us.Country.
func (p Parameters) Units() param.Units {
	return param.Units{Symbol: "$", Code: "USD", PerUnit: p.CurrencyPerUnit, YearsPerPeriod: 1, PriceYear: strconv.Itoa(p.PriceYear), Households: p.Households}
}

// LawDollarsPerUnit is one unit of the model's money in dollars of the law's year.
func (p Parameters) LawDollarsPerUnit() float64 { return p.CurrencyPerUnit * p.LawPriceLevel }

// Common implements us.Country. The shared budget reads its caps in dollars of price_year.
func (p Parameters) Common() us.Economy {
	e := p.Economy
	e.DeductiblePrincipalCap /= p.LawPriceLevel
	e.DeductiblePropertyTaxCap /= p.LawPriceLevel
	return e
}

// Validate checks the rules that span several parameters.
func (p Parameters) Validate() error {
	if err := p.IncomeTax.Validate(); err != nil {
		return fmt.Errorf("income_tax: %w", err)
	}
	if err := p.JointIncomeTax.Validate(); err != nil {
		return fmt.Errorf("joint_income_tax: %w", err)
	}
	for i := 1; i < len(p.DeductionBands); i++ {
		if from, below := p.DeductionBands[i].From, p.DeductionBands[i-1].From; !(from > below) {
			return fmt.Errorf("deduction_bands must rise, but %g follows %g", from, below)
		}
	}
	return cmp.Or(p.Life.Check(p.WageStates), p.Economy.Check())
}

// WageProcess has a median wage of one. Rouwenhorst's chain keeps the persistence of a process near a unit root, as Tauchen's does not.
func (p Parameters) WageProcess() (us.Wages, error) {
	chain, err := markov.Rouwenhorst(markov.AR1{Persistence: p.WagePersistence, InnovationSD: p.WageInnovationSD}, p.WageStates)
	if err != nil {
		return us.Wages{}, err
	}
	levels := chain.Levels()
	for i, level := range levels {
		levels[i] = max(level, p.WageFloor)
	}
	return p.Over(chain, levels), nil
}

// Refined halves the steps between sizes up to four times the smallest house, where most households live.
func (p Parameters) Refined(accuracy economy.Accuracy) Parameters {
	smallest := p.HouseSizes[0]
	p.Economy = p.Refine(accuracy, func(from, to float64) int {
		if from >= smallest && to <= 4*smallest {
			return 2
		}
		return 0
	})
	return p
}

// Levers implements us.Country.
func (Parameters) Levers() []economy.Lever {
	return []economy.Lever{
		{Name: "income_tax_shift", Step: 0.005, Min: -0.5, Max: 0.5},
		{Name: "interest_credit", Step: 0.005, Max: 1},
		{Name: "refundable_interest_credit", Step: 0.005, Max: 1},
		{Name: "owner_credit", Step: 50, Max: 1e5},
		{Name: "payroll_tax_rate", Step: 0.005, Max: 0.9},
		{Name: "property_tax_rate", Step: 0.001, Max: 0.5},
	}
}

// Lacks implements us.Country.
func (Parameters) Lacks(tax us.Tax) bool { return tax == us.WealthTax }
