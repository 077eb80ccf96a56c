package solver

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"tenure/internal/economy"
	"tenure/internal/papers/us"
	"tenure/internal/parallel"
	"tenure/internal/param"
)

// A search solves one economy's households at the prices that are tried for it.
// The markets are cleared roughly on coarse asset grids first, and each grid hands
// its prices, slopes and value function to the next.
type search[P us.Refinable[P]] struct {
	economy.Case[P]
	runner parallel.Runner
	model  *model // of the case, before any lever moves
	supply us.SupplyPoint

	level      level
	households *households
	recent     history
	distance   float64    // the largest excess demand of the last trial
	trials     []*outcome // on this level, by ID
}

// Households implements economy.Model.
func (Model[P]) Households(runner parallel.Runner, c economy.Case[P]) (economy.Households[P], error) {
	m, err := newModel(c.Parameters)
	s := &search[P]{Case: c, runner: runner, model: m}
	if c.Baseline != nil {
		s.supply = supplyPointOf(c.Baseline)
	}
	return s, err
}

// Solve solves households to the full tolerance, however far the markets are from clearing.
func (s *search[P]) Solve(ctx context.Context, p P, prices []float64) (trial economy.Trial, err error) {
	if s.level.final {
		s.distance = 0
		return s.try(ctx, p, prices, 0)
	}
	for _, l := range s.model.levels() {
		s.begin(l, prices)
		if trial, err = s.try(ctx, p, prices, 0); err != nil {
			break
		}
	}
	return trial, err
}

// Passes implements economy.Staged.
func (s *search[P]) Passes() (passes []economy.Pass[P]) {
	for i, l := range s.model.levels() {
		pass := economy.Pass[P]{Tolerance: l.tolerance, Spread: 0.5, MaxSolves: 60}
		pass.Begin = func(prices []float64) error {
			s.begin(l, prices)
			return nil
		}
		pass.Solve = func(ctx context.Context, p P, prices []float64) (economy.Trial, error) {
			return s.try(ctx, p, prices, 0.01)
		}
		if i == 0 {
			pass.Approach = bracketYield
		}
		if l.final {
			// Solutions that are mixed then differ by a ten-thousandth in the yield, at most.
			pass.Spread, pass.MaxSolves = 0.02, 150
			if i > 0 {
				pass.Spread, pass.StepScale = 0.1, 0.2
			}
		}
		passes = append(passes, pass)
	}
	return passes
}

func (s *search[P]) begin(l level, prices []float64) {
	s.level = l
	s.households = s.households.onLevel(s.model, l, pricesOf(prices), s.runner)
	s.recent, s.trials = nil, nil
	s.distance = 0.03
}

// try solves households at one point. Far from an equilibrium rough values will
// do, so their error may be as large as roughness times the excess demand.
func (s *search[P]) try(ctx context.Context, p P, prices []float64, roughness float64) (trial economy.Trial, err error) {
	m, err := newModel(p)
	if err != nil {
		return trial, err
	}
	h, at, x := s.households, pricesOf(prices), append(coordinatesOf(prices), s.leverMove(p))
	s.recent.predict(x, h.expected)
	h.enter(stationary(m, h.space, at, s.level.band))

	var o *outcome
	needed := func() float64 { return max(s.level.valueTolerance, roughness*s.distance) }
	h.withWorkers(func() {
		for tolerance := needed(); h.error > needed(); tolerance = needed() / 2 {
			if o, err = h.settle(ctx, tolerance); err != nil {
				return
			}
			trial.Balance = o.balance(m.Supply(at.House, s.supply))
			s.distance = floats.Norm(trial.Excess, math.Inf(1))
		}
	})
	if err != nil {
		return trial, err
	}
	s.recent.remember(x, h.expected)
	trial.ID, trial.Value = len(s.trials), dot(m.wages.Birth, o.newbornValues)
	s.trials = append(s.trials, o)
	return trial, nil
}

// leverMove is how far a lever has moved from the case, on about the scale of the log yield.
func (s *search[P]) leverMove(p P) (move float64) {
	for _, lever := range p.Levers() {
		was, _ := param.Get(s.Parameters, lever.Name) // every lever is a number
		is, _ := param.Get(p, lever.Name)
		move += 0.005 * (is - was) / lever.Step
	}
	return move
}

// bracketYield moves the rental yield in x, at a fixed price, until the rental
// market is roughly in balance. A few percent to either side of that point no
// one lets, or everyone who can does, and slopes say nothing of the way back.
func bracketYield(x []float64, residualsAt func([]float64) ([]float64, error)) error {
	const (
		nearEnough = 0.1 // excess demand, as a share of the stock
		mostTrials = 20
	)
	type end struct{ yield, excess float64 }
	var short, glut *end
	stride := 0.02
	for range mostTrials {
		residuals, err := residualsAt(x)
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
