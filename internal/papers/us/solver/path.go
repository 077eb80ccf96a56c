package solver

import (
	"context"
	"slices"

	"tenure/internal/papers/us"
)

// A pathSolver solves households along trial paths of prices. Values go backwards from
// the final steady state, one Bellman step a year. The distribution then goes forwards
// from the baseline's. All years share one space, with room for debts above the limit.
type pathSolver struct {
	first, last *households // in the steady states at each end
	start       *outcome    // of first
	year        *year
	supply      us.SupplyPoint
	band        float64

	// By year, on the last trial.
	settings []setting
	expected [][]float64 // of the states carried out of it
	policies []policy
}

// A solvedPath is what households do and get on one trial path.
type solvedPath struct {
	// By year.
	outcomes              []*outcome
	stocks, newbornValues []float64
	// By state, in the first year.
	values []float64
}

func (p *solvedPath) cells() (count int) {
	for _, o := range p.outcomes {
		count += cap(o.cells)
	}
	return count
}

func (ps *pathSolver) solve(ctx context.Context, models []*model, prices [][]float64) (*solvedPath, error) {
	before := ps.first.after
	for t, m := range models {
		ps.settings[t] = stationary(m, ps.year.space, pricesOf(prices[t]), ps.band)
		ps.settings[t].before = before
		before = ps.settings[t].after
	}
	solved := &solvedPath{newbornValues: make([]float64, len(models))}
	if err := ps.backward(ctx, solved); err != nil {
		return nil, err
	}
	return solved, ps.forward(ctx, solved)
}

// backward finds every year's values and choices.
func (ps *pathSolver) backward(ctx context.Context, solved *solvedPath) error {
	// Debts leave the last year valued at its own price, and enter the steady state at another.
	y, arrival := ps.year, ps.last.setting
	arrival.before = ps.settings[len(ps.settings)-1].after
	expected := slices.Clone(ps.last.expected)
	copy(y.steps, ps.last.steps)
	y.enter(arrival)
	y.solve(expected)
	for t, at := range slices.Backward(ps.settings) {
		if err := ctx.Err(); err != nil {
			return err
		}
		ps.expected[t] = append(ps.expected[t][:0], expected...)
		y.enter(at)
		y.solve(expected)
		ps.policies[t], y.policy = y.policy, policy{}
		solved.newbornValues[t] = at.atBirth(y.value)
	}
	solved.values = slices.Clone(y.value)
	return nil
}

// forward finds each year's outcome and stock of housing.
func (ps *pathSolver) forward(ctx context.Context, solved *solvedPath) error {
	mass, built := slices.Clone(ps.first.mass), ps.supply.Stock
	carried := make([]float64, len(mass))
	for t, at := range ps.settings {
		if err := ctx.Err(); err != nil {
			return err
		}
		ps.listInhabited(t, mass)
		solved.outcomes = append(solved.outcomes, observe(at, ps.policies[t].moves, mass))
		solved.stocks = append(solved.stocks, built*at.HousingStock)
		at.advance(mass, carried, ps.policies[t].moves, mass)
		ps.policies[t] = policy{}
		built = at.Build(built, at.prices.House, ps.supply)
	}
	return nil
}

// listInhabited completes a year's policy where households have strayed into blocks that no earlier trial reached.
func (ps *pathSolver) listInhabited(t int, mass []float64) {
	y, p, entered := ps.year, &ps.policies[t], false
	y.space.eachInhabited(mass, func(block int) {
		if !p.listed[block] && !entered {
			y.enter(ps.settings[t])
			y.foresee(ps.expected[t])
			entered = true
		}
		y.list(p, block)
		y.inhabited[block] = true
	})
}

// smooth widens the indifference band. A large shock can put a mass of households
// on the edge of a choice in many years at once, which defeats the search.
func (ps *pathSolver) smooth() bool {
	if ps.band >= wideBand {
		return false
	}
	ps.band = min(4*ps.band, wideBand)
	return true
}
