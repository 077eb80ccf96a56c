// Package schedule evaluates piecewise-linear tax schedules.
package schedule

import (
	"errors"
	"fmt"
	"math"
)

// A Bracket taxes income above From at Rate, up to the next bracket.
type Bracket struct {
	From float64 `toml:"from"`
	Rate float64 `toml:"rate" range:"[0,1]" unit:"share"`
}

// A Schedule is a list of brackets with rising thresholds. Income below the
// first threshold, negative income included, bears no tax.
type Schedule []Bracket

// Validate reports the first bracket that is out of order or out of range.
func (s Schedule) Validate() error {
	if len(s) == 0 {
		return errors.New("a tax schedule needs at least one bracket")
	}
	for i, bracket := range s {
		switch {
		case math.IsNaN(bracket.From) || math.IsInf(bracket.From, 0):
			return fmt.Errorf("bracket %d starts from %g, want a finite number", i+1, bracket.From)
		case !(bracket.Rate >= 0 && bracket.Rate <= 1):
			return fmt.Errorf("bracket %d has rate %g, want a fraction from 0 to 1", i+1, bracket.Rate)
		case i > 0 && bracket.From <= s[i-1].From:
			return fmt.Errorf("bracket %d starts from %g, which is not above the %g of bracket %d", i+1, bracket.From, s[i-1].From, i)
		}
	}
	return nil
}

// Tax returns the tax due on an income. It is small enough to be inlined.
func (s Schedule) Tax(income float64) float64 {
	tax, below := 0.0, 0.0
	for _, bracket := range s {
		if income <= bracket.From {
			break
		}
		// The conversion forbids a fused multiply-add, which would round differently on some processors.
		tax += float64((bracket.Rate - below) * (income - bracket.From))
		below = bracket.Rate
	}
	return tax
}

// Marginal returns the rate on the next unit of income.
func (s Schedule) Marginal(income float64) float64 {
	rate := 0.0
	for _, bracket := range s {
		if income < bracket.From {
			break
		}
		rate = bracket.Rate
	}
	return rate
}

// Scaled returns the schedule with thresholds and rates multiplied by the
// given factors: a change of units or an across-the-board cut.
func (s Schedule) Scaled(thresholds, rates float64) Schedule {
	scaled := make(Schedule, len(s))
	for i, bracket := range s {
		scaled[i] = Bracket{From: bracket.From * thresholds, Rate: bracket.Rate * rates}
	}
	return scaled
}
