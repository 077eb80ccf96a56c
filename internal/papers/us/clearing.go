package us

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tenure/internal/econ/market"
	"tenure/internal/parallel"
	"tenure/internal/param"
)

// A clearing is a search for a steady state in progress.
type clearing[P Parameters] struct {
	Search
	parameters  P
	model       *model
	supplyPrice float64 // zero if the stock is fixed
	unknowns    []market.Unknown
	conditions  []string
	slopes      *mat.Dense

	level      level
	households *households
	recent     history
	distance   float64 // the largest of the last residuals
	solves     int
}

// The unknowns are the logs of the price and of the rental yield, to which
// landlords respond sharply, and any lever.
const (
	priceIndex = iota
	yieldIndex
	leverIndex
)

func pricesAt(x []float64) Prices {
	return Prices{math.Exp(x[priceIndex]), math.Exp(x[priceIndex] + x[yieldIndex])}
}

func newClearing[P Parameters](p P, search Search) (*clearing[P], error) {
	m, err := newModel(p)
	if err != nil {
		return nil, err
	}
	base := cmp.Or(search.Baseline, &Baseline{})
	search.Start = cmp.Or(search.Start, base.Prices, m.Start())
	c := &clearing[P]{
		Search: search, parameters: p, model: m, supplyPrice: base.SupplyPrice,
		unknowns: []market.Unknown{
			{Name: "log price", Start: math.Log(search.Start.House), Step: 0.02},
			{Name: "log rental yield", Start: math.Log(search.Start.Rent / search.Start.House), Step: 0.005},
		},
		conditions: []string{"housing market", "rental market"},
	}
	if c.Lever == "" {
		return c, nil
	}
	start, err := param.Get(p, c.Lever)
	if err != nil {
		return nil, fmt.Errorf("balance: %w", err)
	}
	lever := market.Unknown{Name: c.Lever, Start: start, Step: max(0.05*math.Abs(start), 0.005)}
	if param.Set(&p, c.Lever, -1e-9) != nil { // keep the search from straying below zero on its way
		lever.Max = math.MaxFloat64
	}
	c.unknowns = append(c.unknowns, lever)
	c.conditions = append(c.conditions, "tax revenue")
	return c, nil
}

// clear finds the equilibrium on one level, from that of the level before.
func (c *clearing[P]) clear(ctx context.Context, runner parallel.Runner, l level) (result market.Result[*outcome], err error) {
	first := c.households == nil
	c.level, c.households, c.recent, c.distance = l, c.households.onLevel(c.model, l, c.Start, runner), nil, 0.03
	settings := market.Settings{Tolerance: l.tolerance, Spread: 0.5, MaxSolves: 60, Jacobian: c.slopes}
	if first {
		x := make([]float64, len(c.unknowns))
		for i, unknown := range c.unknowns {
			x[i] = unknown.Start
		}
		if err := c.bracketYield(ctx, x); err != nil {
			return result, err
		}
		c.unknowns[yieldIndex].Start = x[yieldIndex]
	}
	if l.final {
		// Solutions that are mixed then differ by a ten-thousandth in the yield, at most.
		settings.Spread, settings.MaxSolves = 0.02, 150
		if !first {
			for i := range c.unknowns {
				c.unknowns[i].Step /= 5
			}
			settings.Spread *= 5
		}
	}
	result, err = market.Clear(ctx, market.Problem[*outcome]{Unknowns: c.unknowns, Conditions: c.conditions, Solve: c.residuals}, settings)
	if missed := new(market.NotCleared); errors.As(err, &missed) {
		if !l.final { // its nearest miss is still a guess for the next level
			result.X, err = missed.X, nil
		} else if c.Lever != "" {
			err = fmt.Errorf("%w; it may be that no %s keeps revenue at its baseline", err, c.Lever)
		}
	}
	c.slopes = result.Jacobian
	for i, x := range result.X {
		c.unknowns[i].Start = x
	}
	return result, err
}

// residuals solves households at a point of the search.
func (c *clearing[P]) residuals(ctx context.Context, x []float64) ([]float64, *outcome, error) {
	m, err := c.modelAt(x)
	if err != nil {
		return nil, nil, err
	}
	// Far from the root rough values will do, so they are refined only as the residuals require.
	needed := func() float64 { return max(c.level.valueTolerance, c.distance/100) }
	h := c.households
	c.recent.predict(x, h.expected)
	h.enter(stationary(m, h.space, pricesAt(x), c.level.band))
	o, err := h.settle(ctx, needed())
	for ; err == nil; o, err = h.settle(ctx, needed()/2) {
		residuals := c.measure(o)
		if c.distance = floats.Norm(residuals, math.Inf(1)); h.error > needed() {
			continue
		}
		c.recent.remember(x, h.expected)
		if c.solves++; c.Progress != nil {
			c.Progress(c.solves, c.distance)
		}
		return residuals, o, nil
	}
	return nil, nil, err
}

func (c *clearing[P]) modelAt(x []float64) (*model, error) {
	if c.Lever == "" {
		return c.model, nil
	}
	p := c.parameters
	if err := param.Set(&p, c.Lever, x[leverIndex]); err != nil {
		return nil, fmt.Errorf("no valid %s balances the budget: %w", c.Lever, err)
	}
	return newModel(p)
}

func (c *clearing[P]) measure(o *outcome) []float64 {
	residuals := o.residuals(o.supply(o.prices.House, c.supplyPrice))
	if c.Lever != "" {
		residuals = append(residuals, o.revenue()/c.Baseline.Revenue-1)
	}
	return residuals
}

// bracketYield moves the rental yield in x, at a fixed price, until the rental
// market is roughly in balance. A few percent to either side of that point no
// one lets, or everyone who can does, and slopes say nothing of the way back.
func (c *clearing[P]) bracketYield(ctx context.Context, x []float64) error {
	const (
		nearEnough = 0.1 // excess demand, as a share of the stock
		mostTrials = 20
	)
	type end struct{ yield, excess float64 }
	var short, glut *end
	stride := 0.02
	for range mostTrials {
		residuals, _, err := c.residuals(ctx, x)
		if err != nil {
			return err
		}
		switch excess := residuals[yieldIndex]; {
		case excess > nearEnough:
			short = &end{x[yieldIndex], excess}
		case excess < -nearEnough:
			glut = &end{x[yieldIndex], excess}
		default:
			return nil
		}
		switch {
		case glut == nil:
			x[yieldIndex] += stride
		case short == nil:
			x[yieldIndex] -= stride
		default:
			share := min(max(short.excess/(short.excess-glut.excess), 0.2), 0.8)
			x[yieldIndex] = short.yield + share*(glut.yield-short.yield)
		}
		stride = min(2*stride, 0.2)
	}
	return nil // the full search goes on from here, and reports any failure
}
