package us

import (
	"fmt"
	"math"

	"tenure/internal/econ/markov"
	"tenure/internal/econ/schedule"
	"tenure/internal/econ/stats"
)

// SwissParameters are the inputs of Estermann (2022).
type SwissParameters struct {
	Economy
	Life

	Wages []WageGroup `toml:"wages"`
	// WageDispersion is the power to which wages are raised before they are divided by their mean.
	WageDispersion float64 `toml:"wage_dispersion" range:"[0,5]"`

	// Thresholds are in francs, and rates are those of the base tariff.
	IncomeTax            schedule.Schedule `toml:"income_tax"`
	WealthTax            schedule.Schedule `toml:"wealth_tax"`
	IncomeTaxMultipliers Multipliers       `toml:"income_tax_multipliers"`
	WealthTaxMultipliers Multipliers       `toml:"wealth_tax_multipliers"`
}

// A WageGroup is one row of the thesis's Table 2.
type WageGroup struct {
	Wage float64 `toml:"wage" range:"(0,inf)"` // in any unit
	// Moves are the chances of each group next year, in percent.
	Moves []float64 `toml:"moves" range:"[0,100]"`
}

// Multipliers are the taxes of other authorities as multiples of the base tariff (Table 3).
type Multipliers struct {
	Cantonal  float64 `toml:"cantonal" range:"[0,inf)"`
	Municipal float64 `toml:"municipal" range:"[0,inf)"`
	Church    float64 `toml:"church" range:"[0,inf)"`
}

// Total is the whole tax as a multiple of the base tariff.
func (m Multipliers) Total() float64 { return 1 + m.Cantonal + m.Municipal + m.Church }

// Validate checks the rules that span several parameters.
func (p SwissParameters) Validate() error {
	if len(p.Wages) < 2 || len(p.Wages) > mostWages {
		return fmt.Errorf("wages must list 2 to %d groups, not %d", mostWages, len(p.Wages))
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
	if err := p.Life.validate(len(p.Wages)); err != nil {
		return err
	}
	return p.Economy.validate()
}

// wageProcess has a mean wage of one (Swiss section 4.4).
func (p SwissParameters) wageProcess() (wageProcess, error) {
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
		return wageProcess{}, fmt.Errorf("wages: %w", err)
	}
	relative := make([]float64, len(levels))
	for i, level := range levels {
		relative[i] = level / chain.Mean()
	}
	return p.Life.over(chain, relative), nil
}

// swissTax is the tax code of Swiss section 4.4, in model units and with the multipliers applied.
type swissTax struct {
	income, wealth schedule.Schedule
}

func (p SwissParameters) taxCode() taxCode {
	return &swissTax{
		income: p.inModelUnits(p.IncomeTax, p.IncomeTaxMultipliers.Total(), p.IncomeTaxShift),
		wealth: p.inModelUnits(p.WealthTax, p.WealthTaxMultipliers.Total(), 0),
	}
}

func (code *swissTax) file(a Accounts) Return {
	deductions := a.DeductibleInterest - a.ImputedRent + a.DeductiblePropertyTax // Swiss eq. 10
	taxable := a.Income - deductions                                             // Swiss eq. 8
	return Return{
		Tax:      code.income.Tax(taxable) + code.wealth.Tax(a.NetPosition), // Swiss eq. 11
		Itemises: true,
	}
}
