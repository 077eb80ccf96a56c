package solver

import (
	"context"
	"slices"
)

// A pathSolver solves households along trial paths of prices. Values go backwards from
// the final steady state, one Bellman step a year. The distribution then goes forwards
// from the baseline's. All years share one space, with room for debts above the limit.
type pathSolver struct {
	first, last *households // in the steady states at each end
	start       *outcome    // of first
	year        *year
	supplyPrice float64
	band        float64
	trials      int

	// By year, on the last trial, after which year holds the values of the first.
	settings      []setting
	policies      []policy
	newbornValues []float64
}

// backward finds every year's choices.
func (ps *pathSolver) backward(ctx context.Context, models []*model, prices [][]float64) error {
	y, before := ps.year, ps.first.after
	for t, m := range models {
		ps.settings[t] = stationary(m, y.space, pricesOf(prices[t]), ps.band)
		ps.settings[t].before = before
		before = ps.settings[t].after
	}

	// Debts leave the last year valued at its own price, and enter the steady state at another.
	arrival := ps.last.setting
	arrival.before = before
	expected := slices.Clone(ps.last.expected)
	copy(y.steps, ps.last.steps)
	y.enter(arrival)
	y.solve(expected)
	for t, at := range slices.Backward(ps.settings) {
		if err := ctx.Err(); err != nil {
			return err
		}
		y.enter(at)
		y.solve(expected)
		ps.newbornValues[t] = at.atBirth(y.value)
		if ps.policies[t] == nil {
			ps.policies[t] = make(policy, y.space.houses())
		}
		for house, moves := range y.policy { // copied, since the year's own lists have much room to spare
			ps.policies[t][house] = append(ps.policies[t][house][:0], moves...)
		}
	}
	ps.trials++
	return nil
}

// forward visits each year's outcome, with its stock of housing.
func (ps *pathSolver) forward(ctx context.Context, visit func(t int, o *outcome, stock float64) error) error {
	mass, built := ps.first.mass, ps.startingStock()
	for t, at := range ps.settings {
		if err := ctx.Err(); err != nil {
			return err
		}
		var next []float64
		var err error
		jobs := []func(){
			func() { err = visit(t, observe(at, ps.policies[t], mass), built*at.HousingStock) },
			func() { next = at.advance(ps.policies[t], mass) },
		}
		ps.year.runner.For(len(jobs), func(_, i int) { jobs[i]() })
		if err != nil {
			return err
		}
		mass = next
		built = at.Build(built, at.prices.House/ps.supplyPrice)
	}
	return nil
}

// startingStock is the baseline's, as a multiple of housing_stock.
func (ps *pathSolver) startingStock() float64 {
	return ps.first.Supply(ps.first.prices.House, ps.supplyPrice) / ps.first.HousingStock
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
