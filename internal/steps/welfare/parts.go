package welfare

import (
	"context"
	"slices"

	"tenure/internal/economy"
	"tenure/internal/parallel"
	"tenure/internal/steps/steady"
	"tenure/internal/study/timing"
)

// A Reform is one whose gains are to be split. It is brought in by three steps: its law at the baseline's
// prices, then its prices, then its lever. Each part of a gain is what its step adds, so the parts add up.
type Reform[P economy.Parameters] struct {
	Model         economy.Model[P]
	Baseline, End economy.Equilibrium[P]
	// Unbalanced is the reform as it was written, before any lever moved.
	Unbalanced P
}

// Steps are the gains after the first two steps. A step that completes the reform is left out.
type Steps struct {
	Law, Prices []economy.Population
	// LeverYield is what the lever raises, in money a household and period, if there is a lever.
	LeverYield []float64
}

func (r Reform[P]) hasGains() bool {
	return !r.End.Inert && steady.Incomparable(r.Baseline.Parameters, r.End.Parameters) == nil
}

// at solves households under the unbalanced law at some prices.
func (r Reform[P]) at(ctx context.Context, run parallel.Runner, prices []float64) (steady.Solution[P], error) {
	held := append([]float64{}, prices...) // not nil, even in a model without markets
	return steady.Solve(ctx, run, r.Model, steady.Search[P]{Parameters: r.Unbalanced, Baseline: &r.Baseline, Prices: held})
}

// InLongRun takes the steps between steady states.
func (r Reform[P]) InLongRun(ctx context.Context, run parallel.Runner) (s Steps, err error) {
	if !r.hasGains() {
		return s, nil
	}
	// step also returns the net revenue of the law assessed: before any response, if the model can say.
	step := func(prices []float64, assessed P, orElse func(steady.Solution[P]) float64) ([]economy.Population, float64, error) {
		solved, err := r.at(ctx, run, prices)
		comparer := r.Model.Abilities(r.Unbalanced).Comparer
		if err != nil || comparer == nil {
			return solved.Populations, orElse(solved), err
		}
		c, err := Compare(ctx, run, comparer, r.Baseline, solved.Equilibrium, assessed)
		populations := append(solved.Populations, c.Living)
		if c.Static == nil {
			return populations, orElse(solved), err
		}
		return populations, c.Static.Sum(), err
	}
	var with, without float64
	s.Law, with, err = step(r.Baseline.Prices, r.End.Parameters, func(steady.Solution[P]) float64 { return r.End.Accounts.Sum() })
	if err != nil || r.End.Lever == "" {
		return s, err
	}
	s.Prices, without, err = step(r.End.Prices, r.Unbalanced, func(solved steady.Solution[P]) float64 { return solved.Accounts.Sum() })
	s.LeverYield = []float64{with - without}
	return s, err
}

// OnPath takes the steps along a transition whose prices are given.
func (r Reform[P]) OnPath(ctx context.Context, run parallel.Runner, when timing.Timing, prices [][]float64) (s Steps, err error) {
	r.End.Inert = r.End.Inert && timing.Departures(when, r.End.Parameters) == nil
	if !r.hasGains() {
		return s, nil
	}
	dates, err := timing.Path(when, r.Baseline.Parameters, r.Unbalanced)
	if err != nil {
		return s, err
	}
	s.Law, err = r.along(ctx, run, dates, slices.Repeat([][]float64{r.Baseline.Prices}, len(dates)), r.Baseline.Prices)
	if err == nil && r.End.Lever != "" {
		s.Prices, err = r.along(ctx, run, dates, prices, r.End.Prices)
	}
	return s, err
}

// along values one path, whether or not its markets clear.
func (r Reform[P]) along(ctx context.Context, run parallel.Runner, dates []P, prices [][]float64, last []float64) ([]economy.Population, error) {
	end, err := r.at(ctx, run, last)
	if err != nil {
		return nil, err
	}
	change := economy.Change[P]{Baseline: r.Baseline, End: end.Equilibrium, Dates: dates, Welfare: true}
	path, err := r.Model.Abilities(r.Unbalanced).Mover.Transition(ctx, run, change)
	if err != nil {
		return nil, err
	}
	trial, err := path.Solve(ctx, dates, prices)
	if err != nil {
		return nil, err
	}
	only := economy.PathPart[P]{Weight: 1, Dates: dates, Prices: prices, ID: trial.ID}
	d, err := path.Describe(ctx, economy.PathMix[P]{Dates: dates, Prices: prices, Parts: []economy.PathPart[P]{only}})
	return d.Populations, err
}
