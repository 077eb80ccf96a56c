package us

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tenure/internal/econ/path"
	"tenure/internal/parallel"
)

// An Equilibrium is as much of a solved steady state as is needed to solve its households again.
type Equilibrium[P Parameters] struct {
	Parameters P // with any lever at its balancing value
	Prices     Prices
}

// A Reform is news that reaches a baseline economy unexpectedly, at the start
// of the first year, and is believed.
type Reform[P Parameters] struct {
	Baseline, Final Equilibrium[P]
	// SupplyPrice is the baseline's.
	SupplyPrice float64
	// Years holds the parameters in force in each year. Final's follow for ever.
	Years []P
	// Progress, if set, hears of the largest residual on each trial path.
	Progress func(trials int, residual float64)
}

// A Path is the economy's way from one steady state to another.
type Path struct {
	Years []Snapshot
	// Gains are those of the first year's newborns, then of all who are alive in it.
	Gains  []Gain
	Trials int
	// Band is the indifference band, which is wider than the parameters' if the path would not clear with that.
	Band float64
}

// SolveTransition finds the prices that clear both markets in every year.
func SolveTransition[P Parameters](ctx context.Context, runner parallel.Runner, reform Reform[P]) (Path, error) {
	j, err := newJourney(ctx, runner, reform)
	if err != nil {
		return Path{}, err
	}
	slopes, err := j.slopes(ctx)
	if err != nil {
		return Path{}, err
	}
	result, err := j.clear(ctx, slopes, reform.Progress)
	if err != nil {
		return Path{}, err
	}

	// Only the last trial is still at hand, so it goes first and the others in the mix are travelled again.
	slices.SortFunc(result.Mix, func(a, b path.Point[int]) int { return b.Solution - a.Solution })
	years, reformed := make([]Snapshot, len(j.models)), make([]float64, len(j.year.value))
	for _, point := range result.Mix {
		if point.Solution != j.trials {
			if _, err := j.travel(ctx, point.X); err != nil {
				return Path{}, err
			}
		}
		for t, o := range j.outcomes {
			if err := o.check(); err != nil {
				return Path{}, fmt.Errorf("in year %d, %w", t+1, err)
			}
			years[t] = Snapshot{pricesAt(result.X[t]), years[t].Stock + point.Weight*j.stocks[t], o.addTo(years[t].Population, point.Weight)}
		}
		floats.AddScaled(reformed, point.Weight, j.year.value) // the backward pass ends in the first year
	}
	u := j.first.utility
	return Path{Years: years, Trials: j.trials, Band: j.band, Gains: append(
		[]Gain{newbornGain(u, j.start.newbornValue, j.first.atBirth(reformed))},
		gains(u, j.start.members(), func(i int) float64 { return reformed[j.start.cells[i].from] })...)}, nil
}

// clear searches for the path. A large shock can put a mass of households on
// the edge of a choice in many years at once; if that defeats the search, it
// goes on with a wider band. Each solution is the number of its trial.
func (j *journey) clear(ctx context.Context, slopes *mat.Dense, progress func(int, float64)) (path.Result[int], error) {
	end := j.last.prices
	problem := path.Problem[int]{
		Unknowns: []path.Unknown{
			{Name: "log price", Step: 0.004, End: math.Log(end.House)},
			{Name: "log rental yield", Step: 0.004, End: math.Log(end.Rent / end.House)},
		},
		Conditions: []string{"housing market", "rental market"},
		Dates:      len(j.models),
	}
	var nearest [][]float64
	least := math.Inf(1)
	problem.Solve = func(ctx context.Context, x [][]float64) ([][]float64, int, error) {
		residuals, err := j.travel(ctx, x)
		if size := floats.Norm(slices.Concat(residuals...), 2); size < least {
			nearest, least = x, size
		}
		j.trials++
		return residuals, j.trials, err
	}
	settings := path.Settings{Tolerance: j.last.Solver.PathTolerance, Spread: 0.5, MaxPaths: 30, Jacobian: slopes}
	if progress != nil {
		settings.Progress = func(_ int, residual float64) { progress(j.trials, residual) }
	}
	for {
		result, err := path.SolveAccelerated(ctx, problem, settings)
		if !errors.As(err, new(*path.NotCleared)) || j.band >= wideBand {
			return result, err
		}
		j.band, problem.Start, least = min(4*j.band, wideBand), nearest, math.Inf(1)
	}
}
