package australia

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"tenure/internal/econ/market"
	"tenure/internal/parallel"
)

// A Lever is the parameter that keeps net revenue at its baseline.
type Lever string

// The levers, named as their parameters.
const (
	NoLever          Lever = ""
	Transfer         Lever = "transfer"
	RentalAssistance Lever = "rental_assistance"
	TaxScale         Lever = "tax_scale"
)

// Levers lists the valid levers.
var Levers = []Lever{Transfer, RentalAssistance, TaxScale}

// of returns the lever's parameter, or nil.
func (l Lever) of(p *Parameters) *float64 {
	switch l {
	case Transfer:
		return &p.Transfer
	case RentalAssistance:
		return &p.RentalAssistance
	case TaxScale:
		return &p.TaxScale
	}
	return nil
}

// WithLever returns the economy with a lever at a setting. NoLever changes nothing.
func (e Economy) WithLever(lever Lever, setting float64) Economy {
	if field := lever.of(&e.Parameters); field != nil {
		*field = setting
	}
	return e
}

// A Point is a set of prices, and the share of the economy that faces it.
type Point struct {
	Weight  float64
	Prices  Prices
	Setting float64 // of the lever
}

// A SteadyState is a stationary equilibrium (Appendix B.3). Where the root lies
// on a jump in demand, it mixes solutions at prices within 0.05% of their mean.
type SteadyState struct {
	Lever Lever
	Mix   []Point
	// Pivot is the price about which supply curves turn: that of the economy that a chain of reforms starts from.
	Pivot float64

	// Means over the mix.
	Prices        Prices
	Setting       float64
	Totals        Totals
	HousingSupply float64
	NewbornValues []float64 // by income state

	Residuals []market.Residual // as shares of the stock and of net revenue
	Solves    int
}

// Baseline solves the economy with no budget to balance.
func (e Economy) Baseline(ctx context.Context, run parallel.Runner, progress Progress) (SteadyState, error) {
	s, err := e.clear(ctx, run, progress, Prices{e.Solver.StartPrice, e.Solver.StartRent}, NoLever, e.BaselineSupply, 0)
	s.Pivot = s.Prices.House
	return s, err
}

// Reform solves the economy as a change from a baseline, whose net revenue the lever keeps.
func (e Economy) Reform(ctx context.Context, run parallel.Runner, progress Progress, baseline SteadyState, lever Lever) (SteadyState, error) {
	if lever != NoLever && lever.of(&e.Parameters) == nil {
		return SteadyState{}, fmt.Errorf("unknown lever %q: use one of %q", lever, Levers)
	}
	if lever != NoLever && !(baseline.Totals.Tax > 0) {
		return SteadyState{}, fmt.Errorf("the baseline raises no tax for %s to balance against", lever)
	}
	supply := func(price float64) float64 {
		return e.constructionAround(baseline.Pivot, price) / e.DepreciationRate
	}
	s, err := e.clear(ctx, run, progress, baseline.Prices, lever, supply, baseline.Totals.NetRevenue())
	s.Pivot = baseline.Pivot
	return s, err
}

// Progress, unless nil, hears of each step of a search.
type Progress func(solves int, residual float64)

// trial is what clearing keeps of a household solve.
type trial struct {
	totals  Totals
	supply  float64
	newborn []float64
}

func (e Economy) clear(ctx context.Context, run parallel.Runner, progress Progress, start Prices, lever Lever, supply func(float64) float64, revenue float64) (SteadyState, error) {
	unknowns, conditions := e.unknowns(start, lever)
	search := func(start []float64, stock float64, settings market.Settings) (market.Result[trial], error) {
		for i, x := range start {
			unknowns[i].Start = x
		}
		return market.Clear(ctx, market.Problem[trial]{
			Unknowns: unknowns, Conditions: conditions,
			Solve: func(ctx context.Context, x []float64) ([]float64, trial, error) {
				at := pointAt(1, x)
				h, err := e.WithLever(lever, at.Setting).Households(ctx, run, at.Prices)
				if err != nil {
					return nil, trial{}, err
				}
				t := trial{h.Totals, supply(at.Prices.House), h.NewbornValues()}
				return residuals(t.totals, t.supply, stock, revenue)[:len(x)], t, nil
			},
		}, settings)
	}
	settings := market.Settings{Tolerance: e.Solver.Tolerance, MaxSolves: e.Solver.MaxSolves, Progress: progress}
	result, err := search(nil, stockMargin*supply(start.House), settings)
	if err != nil {
		return SteadyState{}, err
	}
	s := mixOf(result, lever, revenue)
	if !e.cleared(s) { // the stock fell well below the one that scaled the residuals
		settings.Jacobian = result.Jacobian
		if result, err = search(result.X, stockMargin*s.HousingSupply, settings); err != nil {
			return SteadyState{}, err
		}
		result.Solves += s.Solves
		s = mixOf(result, lever, revenue)
	}
	return s, e.Check(s.Totals)
}

// stockMargin lets the stock end a little below its starting guess and still meet the tolerance.
const stockMargin = 0.95

func (e Economy) cleared(s SteadyState) bool {
	for _, r := range s.Residuals {
		if math.Abs(r.Value) > e.Solver.Tolerance {
			return false
		}
	}
	return true
}

// unknowns sizes each step to move its market by a few per cent.
func (e Economy) unknowns(start Prices, lever Lever) ([]market.Unknown, []string) {
	unknowns := []market.Unknown{
		{Name: "price", Start: start.House, Step: 0.005 * start.House, Min: start.House / 20, Max: start.House * 20},
		{Name: "rent", Start: start.Rent, Step: 0.005 * start.Rent, Min: start.Rent / 20, Max: start.Rent * 20},
	}
	switch lever {
	case Transfer:
		unknowns = append(unknowns, market.Unknown{Name: string(lever), Start: e.Transfer, Step: 0.002, Min: -1, Max: 1})
	case RentalAssistance:
		unknowns = append(unknowns, market.Unknown{Name: string(lever), Start: e.RentalAssistance, Step: 0.002, Min: -1, Max: 1})
	case TaxScale:
		unknowns = append(unknowns, market.Unknown{Name: string(lever), Start: e.TaxScale, Step: 0.005, Max: 2})
	}
	return unknowns, []string{"housing", "rental", "budget"}[:len(unknowns)]
}

// residuals are equations B.1 and B.2, and revenue neutrality.
func residuals(t Totals, supply, stock, revenue float64) []float64 {
	return []float64{
		(t.HousingDemand - supply) / stock,
		(t.RentalDemand - t.RentalSupply) / stock,
		(t.NetRevenue() - revenue) / math.Abs(revenue),
	}
}

func pointAt(weight float64, x []float64) Point {
	point := Point{Weight: weight, Prices: Prices{x[0], x[1]}}
	if len(x) > 2 {
		point.Setting = x[2]
	}
	return point
}

func mixOf(result market.Result[trial], lever Lever, revenue float64) SteadyState {
	mean := pointAt(1, result.X)
	s := SteadyState{
		Lever: lever, Prices: mean.Prices, Setting: mean.Setting, Residuals: result.Residuals, Solves: result.Solves,
		NewbornValues: make([]float64, len(result.Mix[0].Solution.newborn)),
	}
	for _, point := range result.Mix {
		s.Mix = append(s.Mix, pointAt(point.Weight, point.X))
		s.Totals.add(point.Weight, point.Solution.totals)
		s.HousingSupply += point.Weight * point.Solution.supply
		floats.AddScaled(s.NewbornValues, point.Weight, point.Solution.newborn)
	}
	for i, value := range residuals(s.Totals, s.HousingSupply, s.HousingSupply, revenue)[:len(s.Residuals)] {
		s.Residuals[i].Value = value
	}
	return s
}
