// Package transition finds any model's perfect-foresight path from one steady
// state to another, with the markets and the budget cleared at every date.
package transition

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tenure/internal/econ/path"
	"tenure/internal/economy"
	"tenure/internal/parallel"
	"tenure/internal/param"
	"tenure/internal/steps/steady"
	"tenure/internal/study/artifact"
	"tenure/internal/study/timing"
)

// RevenueShare names, in a path, net revenue as a share of the baseline's, if the baseline has any.
const RevenueShare = "net_revenue_share"

// The limits on trial paths. A smooth model's tolerance is far tighter, and takes more to reach.
const (
	defaultMaxPaths = 30
	smoothMaxPaths  = 60
)

// A Search is a path to find.
type Search[P economy.Parameters] struct {
	Baseline, End economy.Equilibrium[P]
	Timing        timing.Timing
	// Progress, if set, hears of each trial path.
	Progress func(paths int, residual float64)
}

// A Solution is an equilibrium path.
type Solution struct {
	Points      []artifact.Point  // the baseline as period 0, then each date
	Books       []economy.Balance // the mean accounts, flows and stocks at each date; not stored
	Prices      [][]float64
	Summary     economy.Summary
	Populations []economy.Population
	Tables      economy.Tables
	Caveats     economy.Caveats
}

// Check refuses a change that would leave the living in states that no longer exist.
func Check[P any](before, after P) error {
	for _, v := range param.Changed(before, after) {
		if v.Fixed || v.Role == param.Grid {
			return fmt.Errorf("a transition cannot change %s, since households' states would lose their meaning; leave out `transition` to compare steady states", v.Name)
		}
	}
	return nil
}

type solver[P economy.Parameters] struct {
	Search[P]
	economy.Transition[P]
	change   economy.Change[P]
	unknowns steady.Unknowns[P]
	smooth   bool
	paths    int
}

// Solve finds the path. The model must be a Mover.
func Solve[P economy.Parameters](ctx context.Context, run parallel.Runner, model economy.Model[P], search Search[P]) (Solution, error) {
	mover := model.Abilities(search.End.Parameters).Mover
	if mover == nil {
		return Solution{}, errors.New("this model has no transitions")
	}
	s := &solver[P]{Search: search}
	before, after := s.Baseline.Parameters, s.End.Parameters
	dates, err := timing.Path(s.Timing, before, after)
	if err = cmp.Or(Check(before, after), err); err != nil {
		return Solution{}, err
	}
	incomparable := steady.Incomparable(before, after)
	if departures := timing.Departures(s.Timing, after); departures != nil {
		s.End.Inert = false // it ends where it began, but something happens on the way
		for _, p := range departures {
			if incomparable == nil {
				incomparable = steady.Incomparable(before, p)
			}
		}
	}
	s.change = economy.Change[P]{Baseline: s.Baseline, End: s.End, Dates: dates, Welfare: incomparable == nil}
	if s.Transition, err = mover.Transition(ctx, run, s.change); err != nil {
		return Solution{}, err
	}
	if s.EndPrices == nil {
		s.EndPrices = s.End.Prices
	}
	c := economy.Case[P]{Parameters: after, Baseline: &s.Baseline, Welfare: s.change.Welfare}
	declared, lever := model.Declare(c), s.End.Lever
	s.smooth = declared.Smooth
	if s.End.Inert {
		lever = ""
	}
	if s.unknowns, err = steady.NewUnknowns(declared, c, s.EndPrices, s.End.Inert, lever); err != nil {
		return Solution{}, err
	}
	found, err := s.search(ctx)
	if err != nil {
		return Solution{}, err
	}
	solution, err := s.describe(ctx, model, declared, found)
	solution.Caveats = append(solution.Caveats, incomparable...)
	return solution, err
}

type result = path.Result[economy.PathTrial]

// at returns each date's parameters and prices on a path of the search.
func (s *solver[P]) at(x [][]float64) (dates []P, prices [][]float64, err error) {
	dates, prices = make([]P, len(x)), make([][]float64, len(x))
	for t := range x {
		if dates[t], prices[t], err = s.unknowns.At(s.change.Dates[t], x[t]); err != nil {
			return nil, nil, err
		}
	}
	return dates, prices, nil
}

func (s *solver[P]) try(ctx context.Context, x [][]float64) (residuals [][]float64, trial economy.PathTrial, err error) {
	dates, prices, err := s.at(x)
	if err == nil {
		trial, err = s.Transition.Solve(ctx, dates, prices)
	}
	s.paths++
	for date, balance := range trial.Dates {
		if unbalanced := balance.Check(); err == nil && unbalanced != nil {
			err = fmt.Errorf("at date %d, %w", date, unbalanced)
		}
		residuals = append(residuals, s.unknowns.Residuals(balance))
	}
	return residuals, trial, err
}

// search tries the accelerated method, which is the quicker on ordinary reforms, and then
// the damped one, which copes better with jumps in demand. Each goes on from the best path so far.
func (s *solver[P]) search(ctx context.Context) (result, error) {
	problem := path.Problem[economy.PathTrial]{Conditions: s.unknowns.Conditions, Dates: len(s.change.Dates)}
	if len(s.unknowns.List) == 0 {
		x := make([][]float64, problem.Dates)
		residuals, trial, err := s.try(ctx, x)
		return result{X: x, Residuals: residuals, Mix: []path.Point[economy.PathTrial]{{Weight: 1, X: x, Solution: trial}}}, err
	}
	var steps []float64
	for _, u := range s.unknowns.List {
		steps = append(steps, u.Step*cmp.Or(s.StepScale, 1))
		problem.Unknowns = append(problem.Unknowns, path.Unknown{Name: u.Name, Step: steps[len(steps)-1], Min: u.Min, Max: u.Max, End: u.Start})
	}
	var nearest [][]float64
	least := math.Inf(1)
	problem.Solve = func(ctx context.Context, x [][]float64) ([][]float64, economy.PathTrial, error) {
		residuals, trial, err := s.try(ctx, x)
		if size := floats.Norm(slices.Concat(residuals...), 2); err == nil && size < least {
			nearest, least = x, size
		}
		return residuals, trial, err
	}
	jacobian, err := s.jacobian(ctx, steps)
	if err != nil {
		return result{}, err
	}
	settings := path.Settings{Tolerance: s.Tolerance, Spread: s.Spread, MaxPaths: cmp.Or(s.Timing.MaxPaths, defaultMaxPaths), Jacobian: jacobian}
	if s.smooth {
		settings.Smooth, settings.MaxPaths = true, cmp.Or(s.Timing.MaxPaths, smoothMaxPaths)
	}
	if s.Progress != nil {
		settings.Progress = func(_ int, residual float64) { s.Progress(s.paths, residual) }
	}
	for accelerated := true; ; {
		method := path.Solve[economy.PathTrial]
		if accelerated {
			method = path.SolveAccelerated[economy.PathTrial]
		}
		found, err := method(ctx, problem, settings)
		switch {
		case !errors.As(err, new(*path.NotCleared)):
			return found, err
		case accelerated && s.Smooth != nil && s.Smooth():
			least = math.Inf(1)
		case accelerated:
			accelerated = false
		default:
			return found, fmt.Errorf("%w; raise transition.max_paths from %d in the scenario, or give the reform a longer phase_in", err, settings.MaxPaths)
		}
		problem.Start = nearest
	}
}

// jacobian scales the model's slopes of net revenue as the budget's residual is scaled.
func (s *solver[P]) jacobian(ctx context.Context, steps []float64) (*mat.Dense, error) {
	if s.Slopes == nil {
		return nil, nil
	}
	jacobian, err := s.Slopes(ctx, steps, MoveLever[P](s.End.Lever))
	if err != nil || s.End.Lever == "" {
		return jacobian, err
	}
	for date := range s.change.Dates {
		floats.Scale(1/s.unknowns.BudgetScale, jacobian.RawRowView((date+1)*len(steps)-1))
	}
	return jacobian, nil
}
