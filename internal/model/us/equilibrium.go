package us

import (
	"context"
	"slices"

	"tenure/internal/econ/market"
	"tenure/internal/parallel"
)

// A Search says where to look for an equilibrium, and what it is compared with.
type Search struct {
	// Start is the first guess; zero means the parameters' own.
	Start Prices
	// BasePrice is the price at which housing_stock is supplied. Zero, as for a
	// baseline, keeps the stock there at any price.
	BasePrice float64
	// Lever, if not empty, names a parameter to move until all taxes together raise Revenue.
	Lever   string
	Revenue float64
	// Progress, if set, hears of each solution of the household problem.
	Progress func(solves int, residual float64)
}

// A SteadyState is a stationary economy at some prices.
type SteadyState struct {
	Snapshot
	Lever float64 // the value found for Search.Lever
	// NewbornValue is expected lifetime utility at birth.
	NewbornValue float64
	Solves       int // of the household problem, on any grid
}

// Solve finds the stationary equilibrium of section 3. It clears the markets
// roughly on coarse grids first, and each grid hands its prices, slopes and
// value function to the next.
func Solve[P Parameters](ctx context.Context, runner parallel.Runner, p P, search Search) (SteadyState, error) {
	c, err := newClearing(p, search)
	if err != nil {
		return SteadyState{}, err
	}
	var result market.Result[*outcome]
	for _, l := range c.model.levels() {
		if result, err = c.clear(ctx, runner, l); err != nil {
			return SteadyState{}, err
		}
	}
	at := pricesAt(result.X)
	state := SteadyState{Snapshot: Snapshot{Prices: at, Stock: c.model.supply(at.House, c.BasePrice)}, Solves: c.solves}
	if c.Lever != "" {
		state.Lever = result.X[leverIndex]
	}
	for _, point := range result.Mix {
		if err := state.add(point.Solution, point.Weight); err != nil {
			return SteadyState{}, err
		}
	}
	return state, nil
}

func (s *SteadyState) add(o *outcome, weight float64) error {
	s.Population = o.addTo(slices.Grow(s.Population, len(o.cells)), weight)
	s.NewbornValue += weight * o.newbornValue
	return o.check()
}

// SolveAt finds households' choices and their stationary distribution at
// given prices, which need not clear the markets.
func SolveAt(ctx context.Context, runner parallel.Runner, p Parameters, at Prices) (SteadyState, error) {
	m, err := newModel(p)
	if err != nil {
		return SteadyState{}, err
	}
	_, o, err := settleAt(ctx, runner, m, at, nil)
	if err != nil {
		return SteadyState{}, err
	}
	state := SteadyState{Snapshot: Snapshot{Prices: at, Stock: m.HousingStock}, Solves: 1}
	return state, state.add(o, 1)
}
