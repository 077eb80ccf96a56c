package economy

import (
	"context"

	"gonum.org/v1/gonum/mat"

	"tenure/internal/parallel"
)

// A Mover is a model with transitions.
type Mover[P Parameters] interface {
	Transition(context.Context, parallel.Runner, Change[P]) (Transition[P], error)
}

// A Change is a reform that households learn of at the start of date 0, and foresee from then on.
type Change[P Parameters] struct {
	Baseline, End Equilibrium[P]
	// Dates are the parameters in force at each date, but for the end's lever.
	Dates []P
	// Welfare is set if gains can be measured.
	Welfare bool
}

// A Transition solves households along the paths that a search tries.
type Transition[P Parameters] struct {
	// Solve goes backward from the end and forward from the baseline. Each date's parameters have its lever set.
	Solve func(ctx context.Context, dates []P, prices [][]float64) (PathTrial, error)
	// Describe pools some trials into an equilibrium path.
	Describe func(context.Context, PathMix[P]) (PathDescription, error)
	// Tolerance is as for a steady state, at each date.
	Tolerance float64

	// The rest may be left out.

	// Slopes returns the Jacobian, laid out as in package path. A date's rows are the excess
	// demands of the markets that are not fixed, then, with a lever, net revenue in money. Its
	// columns are those markets' coordinates, then the lever. steps has the step of each.
	Slopes func(ctx context.Context, steps []float64, moveLever MoveLever[P]) (*mat.Dense, error)
	// StepScale multiplies a steady state's steps, and Spread is as in package path.
	StepScale, Spread float64
	// EndPrices are those expected beyond the horizon, if not the end's.
	EndPrices []float64
	// EndTolerance is how far the last prices may be from those, as a share, before the horizon is refused.
	EndTolerance float64
	// Smooth makes demand smoother after a search has failed, and reports whether it could.
	Smooth func() bool
}

// MoveLever returns some parameters with the lever a step up, or down from the top of its range, and the step taken.
type MoveLever[P Parameters] func(p P, step float64) (moved P, taken float64, err error)

// A PathTrial is households' behaviour along one path.
type PathTrial struct {
	Dates []Balance
	// ID is the model's own, to find the trial again in a PathMix.
	ID int
}

// A PathMix is an equilibrium path, as shares of the economy on almost the same paths.
type PathMix[P Parameters] struct {
	Dates  []P         // with the lever at its mean
	Prices [][]float64 // the mean
	Parts  []PathPart[P]
}

// A PathPart is one trial in a mix.
type PathPart[P Parameters] struct {
	Weight float64
	Dates  []P
	Prices [][]float64
	ID     int
}

// A PathDescription is what a model reports of a transition.
type PathDescription struct {
	// Levels and Welfare have an entry for each date, under the names that a steady state uses.
	// Welfare, which may be nil, is that of the cohort born at the date.
	Levels, Welfare []Summary
	// Populations are those alive at date 0.
	Populations []Population
	// Summary holds numbers about the whole path, and TotalWelfare those of them that are gains.
	Summary, TotalWelfare Summary
	Tables                Tables
	Caveats               Caveats
}
