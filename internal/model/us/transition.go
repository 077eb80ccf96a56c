package us

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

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
}

// SolveTransition finds the prices that clear both markets in every year, by
// Newton steps on fixed slopes with Anderson's acceleration.
func SolveTransition[P Parameters](ctx context.Context, runner parallel.Runner, reform Reform[P]) (Path, error) {
	const (
		mostTrials  = 80
		longestMove = 0.05
	)
	j, err := newJourney(ctx, runner, reform)
	if err != nil {
		return Path{}, err
	}
	slopes, err := j.slopes(ctx)
	if err != nil {
		return Path{}, err
	}
	var newton mat.LU
	newton.Factorize(slopes)

	years, end := len(j.models), j.last.prices
	x, next := make([]float64, 2*years), make([]float64, 2*years)
	for t := range years {
		x[t], x[years+t] = math.Log(end.House), math.Log(end.Rent/end.House)
	}
	var mix mixer
	mix.reset(len(x), 1)
	least, damping := math.Inf(1), 0.8
	for trial := 1; trial <= mostTrials; trial++ {
		residuals, err := j.travel(ctx, x)
		if err != nil {
			return Path{}, err
		}
		worst := floats.Norm(residuals, math.Inf(1))
		if reform.Progress != nil {
			reform.Progress(trial, worst)
		}
		if worst <= j.last.Solver.PathTolerance {
			return j.path(trial)
		}
		least = min(least, worst)

		var step mat.VecDense
		if err := newton.SolveVecTo(&step, false, mat.NewVecDense(len(x), residuals)); err != nil || math.IsNaN(worst) {
			return Path{}, fmt.Errorf("the path's markets do not respond to prices: the residual is %.2g", worst)
		}
		floats.AddScaledTo(mix.image(), x, -damping, step.RawVector().Data)
		mix.observe(0, x, 0, len(x))
		mix.weigh()
		mix.mix(next, 0, len(x))
		floats.Sub(next, x)
		floats.AddScaled(x, min(1, longestMove/floats.Norm(next, math.Inf(1))), next)
	}
	return Path{}, fmt.Errorf("the path's markets did not clear in %d trials: the least residual was %.2g and solver.path_tolerance is %g; "+
		"more periods or a wider solver.indifference_band may help", mostTrials, least, j.last.Solver.PathTolerance)
}
