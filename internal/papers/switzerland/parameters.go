// Package switzerland is the economics of Estermann (2022): the economy of package us,
// with Swiss wages and taxes. Equation numbers are the thesis's.
package switzerland

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"tenure/internal/econ/markov"
	"tenure/internal/econ/schedule"
	"tenure/internal/econ/stats"
	"tenure/internal/economy"
	"tenure/internal/papers/us"
	"tenure/internal/param"
)

// Parameters are the inputs of Estermann (2022).
type Parameters struct {
	us.Economy
	us.Life

	Wages          []WageGroup `toml:"wages" role:"environment" doc:"Wage groups, with the chances of moving between them"`
	WageDispersion float64     `toml:"wage_dispersion" range:"[0,5]" role:"environment" unit:"power" doc:"Power to which wages are raised before they are divided by their mean"`

	IncomeTax                schedule.Schedule `toml:"income_tax" role:"policy" unit:"currency/year" doc:"Base tariff of the income tax"`
	WealthTax                schedule.Schedule `toml:"wealth_tax" role:"policy" unit:"currency" doc:"Base tariff of the wealth tax"`
	IncomeTaxMultipliers     Multipliers       `toml:"income_tax_multipliers" role:"policy" unit:"multiple"`
	WealthTaxMultipliers     Multipliers       `toml:"wealth_tax_multipliers" role:"policy" unit:"multiple"`
	MaintenanceDeductibility float64           `toml:"maintenance_deductibility" range:"[0,1]" default:"0" usual:"[0,1]" role:"policy" unit:"share" doc:"Deductible share of maintenance on the owner's home"`

	MedianLTVAmong string `toml:"median_ltv_among" choices:"owners,debtors" default:"owners" role:"environment" doc:"Whose median loan to value the tables give"`

	// The default is the Federal Statistical Office's count of private households for 2020.
	Households float64 `toml:"households" range:"[1,inf)" default:"3.87e6" role:"unit" unit:"count" doc:"Households in the nation"`
	PriceYear  int     `toml:"price_year" range:"[1900,2200]" default:"2020" role:"unit" unit:"year" doc:"Year of the prices in which amounts are stated"`
}

// A WageGroup is one row of the thesis's Table 2.
type WageGroup struct {
	Wage float64 `toml:"wage" range:"(0,inf)"` // in any unit
	// Moves are the chances of each group next year, in percent.
	Moves []float64 `toml:"moves" range:"[0,100]"`
}

// Multipliers are the taxes of other authorities as multiples of the base tariff (Table 3).
type Multipliers struct {
	Cantonal  float64 `toml:"cantonal" range:"[0,inf)" doc:"Cantonal tax, as a multiple of the base tariff"`
	Municipal float64 `toml:"municipal" range:"[0,inf)" doc:"Municipal tax, as a multiple of the base tariff"`
	Church    float64 `toml:"church" range:"[0,inf)" doc:"Church tax, as a multiple of the base tariff"`
}

// Total is the whole tax as a multiple of the base tariff.
func (m Multipliers) Total() float64 { return 1 + m.Cantonal + m.Municipal + m.Church }

// Units implements us.Country.
func (p Parameters) Units() param.Units {
	return param.Units{Symbol: "CHF ", Code: "CHF", PerUnit: p.CurrencyPerUnit, YearsPerPeriod: 1, PriceYear: strconv.Itoa(p.PriceYear), Households: p.Households}
}

// Validate checks the rules that span several parameters.
func (p Parameters) Validate() error {
	if len(p.Wages) < 2 || len(p.Wages) > us.MostWages {
		return fmt.Errorf("wages must list 2 to %d groups, not %d", us.MostWages, len(p.Wages))
	}
	for i, group := range p.Wages {
		if len(group.Moves) != len(p.Wages) {
			return fmt.Errorf("wages: group %d has %d moves for %d groups", i+1, len(group.Moves), len(p.Wages))
		}
		if sum := stats.Sum(group.Moves); math.Abs(sum-100) > 1 {
			return fmt.Errorf("wages: the moves of group %d sum to %g percent, not 100", i+1, sum)
		}
		if i > 0 && group.Wage < p.Wages[i-1].Wage {
			return fmt.Errorf("wages: group %d earns less than group %d", i+1, i)
		}
	}
	if err := p.IncomeTax.Validate(); err != nil {
		return fmt.Errorf("income_tax: %w", err)
	}
	if err := p.WealthTax.Validate(); err != nil {
		return fmt.Errorf("wealth_tax: %w", err)
	}
	for _, bracket := range p.IncomeTax {
		if rate := bracket.Rate*p.IncomeTaxMultipliers.Total() + p.IncomeTaxShift; rate >= 1 {
			return fmt.Errorf("income_tax: with its multipliers the rate from %g is %g, which leaves nothing", bracket.From, rate)
		}
	}
	return cmp.Or(p.Life.Check(len(p.Wages)), p.Economy.Check())
}

// WageProcess has a mean wage of one (section 4.4).
func (p Parameters) WageProcess() (us.Wages, error) {
	levels := make([]float64, len(p.Wages))
	transition := make([][]float64, len(p.Wages))
	for i, group := range p.Wages {
		levels[i] = math.Pow(group.Wage, p.WageDispersion)
		sum := stats.Sum(group.Moves) // the printed rows are rounded
		for _, percent := range group.Moves {
			transition[i] = append(transition[i], percent/sum)
		}
	}
	chain, err := markov.New(levels, transition)
	if err != nil {
		return us.Wages{}, fmt.Errorf("wages: %w", err)
	}
	relative := make([]float64, len(levels))
	for i, level := range levels {
		relative[i] = level / chain.Mean()
	}
	return p.Over(chain, relative), nil
}

// Refined cuts the steps between the sizes that households live in. The smallest rental, the
// smallest house and the houses that only landlords buy say what can be had, so those stay.
func (p Parameters) Refined(accuracy economy.Accuracy) Parameters {
	smallest := p.HouseSizes[0]
	p.Economy = p.Refine(accuracy, func(_, to float64) int {
		switch {
		case to <= 1.25*smallest:
			return 4
		case to <= 2*smallest:
			return 2
		}
		return 0
	})
	return p
}
