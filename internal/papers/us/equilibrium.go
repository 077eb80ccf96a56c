package us

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"tenure/internal/econ/market"
	"tenure/internal/parallel"
)

// A Search says where to look for an equilibrium, and what it is compared with.
type Search struct {
	// Start is the first guess; zero means the baseline's prices, or else the parameters' own.
	Start Prices
	// Baseline is nil for an economy in its own right.
	Baseline *Baseline
	// Lever, if not empty, names a parameter to move until revenue is the baseline's.
	Lever string
	// Progress, if set, hears of each solution of the household problem.
	Progress func(solves int, residual float64)
}

// A Baseline is what a reform needs to know of the economy that it changes.
type Baseline struct {
	Prices Prices
	// SupplyPrice is the price at which builders supply just housing_stock.
	SupplyPrice  float64
	Revenue      float64
	NewbornValue float64
	Living       []Member // may be left out
}

// A SteadyState is a stationary economy at some prices.
type SteadyState struct {
	Snapshot
	// Baseline describes it for reforms that start from it.
	Baseline Baseline
	Lever    float64 // the value found for Search.Lever
	// Gains are over Search.Baseline: of its newborns, then of its living
	// households if prices were to jump straight to these.
	Gains  []Gain
	Solves int // of the household problem, on any grid
}

// Solve finds the stationary equilibrium of section 3. It clears the markets
// roughly on coarse grids first, and each grid hands its prices, slopes and
// value function to the next.
func Solve[P Parameters](ctx context.Context, runner parallel.Runner, p P, search Search) (state SteadyState, err error) {
	parallel.Together(runner, len(p.Common().HouseSizes), func(crew parallel.Runner) { state, err = findSteadyState(ctx, crew, p, search) })
	return state, err
}

func findSteadyState[P Parameters](ctx context.Context, runner parallel.Runner, p P, search Search) (SteadyState, error) {
	if search.Lever != "" && search.Baseline == nil {
		return SteadyState{}, errors.New("a lever needs a baseline whose revenue it can keep")
	}
	c, err := newClearing(p, search)
	if err != nil {
		return SteadyState{}, err
	}
	var result market.Result[*outcome]
	for _, l := range c.model.levels() {
		if l.final && search.Baseline != nil && result.X != nil {
			// Leaving room for the baseline's debts now saves solving again for welfare.
			const margin = 1.01
			l.space = newSpace(c.model, c.model.Grid.AssetNodes, margin*c.model.overhangOf(search.Baseline.Living, pricesAt(result.X)))
		}
		if result, err = c.clear(ctx, runner, l); err != nil {
			return SteadyState{}, err
		}
	}
	m, err := c.modelAt(result.X)
	if err != nil {
		return SteadyState{}, err
	}
	at := stationary(m, c.level.space, pricesAt(result.X), c.level.band)
	state, err := mixture(at.prices, m.supply(at.prices.House, c.supplyPrice), result.Mix)
	if err != nil {
		return SteadyState{}, err
	}
	state.Solves, state.Baseline.SupplyPrice = c.solves, cmp.Or(c.supplyPrice, at.prices.House)
	if c.Lever != "" {
		state.Lever = result.X[leverIndex]
	}
	if base := search.Baseline; base != nil {
		c.recent.predict(result.X, c.households.expected)
		living, err := c.households.gainsAtOnce(ctx, at, base.Living, c.level.valueTolerance)
		state.Gains = append([]Gain{newbornGain(m.utility, base.NewbornValue, state.Baseline.NewbornValue)}, living...)
		return state, err
	}
	return state, nil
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
	state, err := mixture(at, m.HousingStock, []market.Point[*outcome]{{Weight: 1, Solution: o}})
	state.Solves, state.Baseline.SupplyPrice = 1, at.House
	return state, err
}

// mixture pools the households of solutions at almost the same prices.
func mixture(at Prices, stock float64, mix []market.Point[*outcome]) (SteadyState, error) {
	state := SteadyState{Snapshot: Snapshot{Prices: at, Stock: stock}, Baseline: Baseline{Prices: at}}
	cells := 0
	for _, point := range mix {
		cells += len(point.Solution.cells)
	}
	state.Population = make(Population, 0, cells)
	for _, point := range mix {
		if err := point.Solution.check(); err != nil {
			return SteadyState{}, err
		}
		state.Population = point.Solution.addTo(state.Population, point.Weight)
		state.Baseline.NewbornValue += point.Weight * point.Solution.newbornValue
	}
	heaviest := slices.MaxFunc(mix, func(a, b market.Point[*outcome]) int { return cmp.Compare(a.Weight, b.Weight) })
	state.Baseline.Revenue, state.Baseline.Living = state.Revenue(), heaviest.Solution.members()
	return state, nil
}
