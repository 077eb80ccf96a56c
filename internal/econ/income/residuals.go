package income

import (
	"context"
	"fmt"
	"slices"
)

const (
	mincerDegree = 4
	// MaxRegressors bounds the controls, counting each level of a category.
	MaxRegressors = 400
	// MaxYears bounds the years from a panel's first to its last.
	MaxYears = 200
	// rowsPerCheck is how often long loops look at their context.
	rowsPerCheck = 1 << 16
)

// A crossSection is one year's regression.
type crossSection struct {
	age       span
	controls  []span
	equations *normalEquations
	beta      []float64
}

func (c *crossSection) terms(p *Panel, row int, terms []term) []term {
	terms = appendPowers(terms[:0], c.age.scale(float64(p.Age[row])), mincerDegree)
	next := len(terms)
	for i := range p.Controls {
		control := &p.Controls[i]
		if control.Levels == nil {
			terms = append(terms, term{next, c.controls[i].scale(control.Values[row])})
		} else {
			terms = append(terms, term{next + int(control.Values[row]), 1})
		}
		next += max(len(control.Levels), 1)
	}
	return terms
}

func yearsOf(p Panel) (first int32, count int, err error) {
	first, last := slices.Min(p.Year), slices.Max(p.Year)
	if count = int(last) - int(first) + 1; count > MaxYears {
		return 0, 0, fmt.Errorf("the years run from %d to %d, beyond the limit of %d years", first, last, MaxYears)
	}
	return first, count, nil
}

// Residuals regresses log income on a quartic in age and the controls, year by year (F.1).
func Residuals(ctx context.Context, p Panel) ([]float64, error) {
	if p.Len() == 0 {
		return nil, nil
	}
	regressors := 0
	for _, c := range p.Controls {
		if regressors += max(len(c.Levels), 1); regressors > MaxRegressors {
			return nil, fmt.Errorf("with %q the controls have %d levels, beyond the limit of %d", c.Name, regressors, MaxRegressors)
		}
	}
	firstYear, count, err := yearsOf(p)
	if err != nil {
		return nil, err
	}
	years := make([]crossSection, count)
	for row, year := range p.Year {
		c, age := &years[year-firstYear], float64(p.Age[row])
		if c.equations == nil {
			c.equations, c.age = newNormalEquations(mincerDegree+1+regressors), span{age, age}
			for _, control := range p.Controls {
				c.controls = append(c.controls, span{control.Values[row], control.Values[row]})
			}
		}
		c.age = c.age.including(age)
		for i := range p.Controls {
			c.controls[i] = c.controls[i].including(p.Controls[i].Values[row])
		}
	}
	var terms []term
	for row, year := range p.Year {
		if row%rowsPerCheck == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		c := &years[year-firstYear]
		terms = c.terms(&p, row, terms)
		c.equations.add(terms, p.LogIncome[row], p.weight(row))
	}
	residuals := make([]float64, p.Len())
	for row, year := range p.Year {
		c := &years[year-firstYear]
		if c.beta == nil {
			c.beta = c.equations.solve()
		}
		terms = c.terms(&p, row, terms)
		residuals[row] = p.LogIncome[row] - predict(terms, c.beta)
	}
	return residuals, ctx.Err()
}
