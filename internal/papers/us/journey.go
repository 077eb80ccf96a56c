package us

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"tenure/internal/parallel"
)

// A journey is a transition being solved. Each year has the unknowns and the
// residuals of a steady state.
type journey struct {
	models      []*model    // by year
	first, last *households // in the steady states at each end
	start       *outcome    // of first
	year        *year
	supplyPrice float64
	band        float64
	trials      int

	// By year, on the last trial.
	policies []policy
	outcomes []*outcome
	stocks   []float64
}

func newJourney[P Parameters](ctx context.Context, runner parallel.Runner, reform Reform[P]) (*journey, error) {
	years := len(reform.Years)
	if years < 2 {
		return nil, fmt.Errorf("a transition needs at least 2 years, not %d", years)
	}
	var models []*model
	for _, p := range slices.Concat([]P{reform.Baseline.Parameters}, reform.Years, []P{reform.Final.Parameters}) {
		m, err := newModel(p)
		if err != nil {
			return nil, err
		}
		if len(models) > 0 && !m.sameStates(models[0]) {
			return nil, errors.New("a transition cannot change house_sizes, shelter_sizes or the number of wages")
		}
		models = append(models, m)
	}
	was, final := models[0], models[len(models)-1]
	j := &journey{
		models: models[1 : years+1], supplyPrice: reform.SupplyPrice, band: final.Solver.IndifferenceBand, policies: make([]policy, years),
		outcomes: make([]*outcome, years), stocks: make([]float64, years),
	}

	end, err := reform.lastPrices(ctx, runner)
	if err != nil {
		return nil, err
	}
	// Leave room for debts taken at the most generous date, and for prices that overshoot.
	const overshoot = 1.1
	most, overhang := was.collateral(reform.Baseline.Prices), 1.0
	for _, m := range models[1:] {
		now := m.collateral(end)
		most = max(most, now)
		overhang = max(overhang, most/now)
	}
	s := newSpace(final, final.Grid.AssetNodes, overshoot*overhang)
	if j.first, j.start, err = settleAt(ctx, runner, was, reform.Baseline.Prices, s); err != nil {
		return nil, err
	}
	if j.last, _, err = settleAt(ctx, runner, final, end, s); err != nil {
		return nil, err
	}
	j.year = newYear(final, s, runner)
	return j, nil
}

// sameStates reports whether households have the same states and choices in another model.
func (m *model) sameStates(other *model) bool {
	return slices.Equal(m.houses, other.houses) && slices.Equal(m.ShelterSizes, other.ShelterSizes) &&
		len(m.wages.levels) == len(other.wages.levels)
}

// travel solves households backwards along a path of prices, moves their
// distribution forwards, and returns the markets' residuals.
func (j *journey) travel(ctx context.Context, x [][]float64) ([][]float64, error) {
	years, s := len(j.models), j.year.space
	settings := make([]setting, years)
	before := j.first.after
	for t, m := range j.models {
		settings[t] = stationary(m, s, pricesAt(x[t]), j.band)
		settings[t].before, before = before, settings[t].after
	}

	expected := slices.Clone(j.last.expected)
	// Debts leave the last year valued at its own price, and enter the steady state at another.
	arrival := j.last.setting
	arrival.before = before
	copy(j.year.steps, j.last.steps)
	j.year.enter(arrival)
	j.year.solve(expected)
	for t := years - 1; t >= 0; t-- {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		j.year.enter(settings[t])
		j.year.solve(expected)
		if j.policies[t] == nil {
			j.policies[t] = make(policy, s.houses())
		}
		j.policies[t], j.year.policy = j.year.policy, j.policies[t]
	}

	residuals := make([][]float64, years)
	mass, built := j.first.mass, j.first.supply(j.first.prices.House, j.supplyPrice)/j.first.HousingStock
	for t, at := range settings {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		j.outcomes[t], j.stocks[t] = observe(at, j.policies[t], mass), built*at.HousingStock
		residuals[t] = j.outcomes[t].residuals(j.stocks[t])
		mass, built = at.advance(j.policies[t], mass), at.build(built, at.prices.House/j.supplyPrice)
	}
	return residuals, nil
}
