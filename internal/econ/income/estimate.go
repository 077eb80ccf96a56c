package income

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"tenure/internal/parallel"
)

// Settings choose the estimator.
type Settings struct {
	// FirstAge is the age whose variance is the initial variance. No row may be younger.
	FirstAge int
	// EqualWeights counts every covariance alike, rather than by its number of pairs.
	EqualWeights bool
	// Draws is the number of bootstrap samples: 0 for none, or at least 2.
	Draws int
	Seed  uint64
}

// A Result is an estimated process.
type Result struct {
	Process Process
	// StandardErrors are NaN without bootstrap draws.
	StandardErrors Process
	Draws          []Process
	Moments        []Moment
	People         int
	Observations   int
}

// Estimate fits the process to a panel whose ages are settled.
func Estimate(ctx context.Context, runner parallel.Runner, p Panel, s Settings) (Result, error) {
	if p.Len() == 0 {
		return Result{}, fmt.Errorf("%w: no rows are left in the sample", ErrUnidentified)
	}
	youngest, oldest := int(slices.Min(p.Age)), int(slices.Max(p.Age))
	if s.FirstAge < 0 || youngest < s.FirstAge || oldest > MaxAge {
		return Result{}, fmt.Errorf("ages run from %d to %d, outside %d to %d", youngest, oldest, s.FirstAge, MaxAge)
	}
	if s.Draws < 0 || s.Draws == 1 {
		return Result{}, fmt.Errorf("%d bootstrap draws give no standard error; use 0 or at least 2", s.Draws)
	}
	residuals, err := Residuals(ctx, p)
	if err != nil {
		return Result{}, err
	}
	ages := oldest - s.FirstAge + 1
	groups, err := tallyGroups(ctx, runner, p, residuals, s.FirstAge, ages)
	if err != nil {
		return Result{}, err
	}
	r := Result{People: p.People(), Observations: p.Len()}
	r.Moments = momentsOf(groups, slices.Repeat([]float64{1}, len(groups)), ages)
	if err := identifies(r.Moments); err != nil {
		return Result{}, err
	}
	r.Process = minimumDistance(r.Moments, ages, s.EqualWeights)
	if r.Process.Persistence > maxPersistence-1e-6 {
		return Result{}, fmt.Errorf("%w: the fit still improves at a persistence of %v", ErrUnidentified, maxPersistence)
	}
	r.Draws = bootstrap(ctx, runner, groups, ages, s)
	r.StandardErrors = standardDeviations(r.Draws)
	return r, ctx.Err()
}

// bootstrap draws people with replacement. Their residuals are kept: these are
// orthogonal to the regressors, so error in (F.1) has no first-order effect.
func bootstrap(ctx context.Context, runner parallel.Runner, groups []group, ages int, s Settings) []Process {
	draws := make([]Process, s.Draws)
	runner.For(s.Draws, func(_, draw int) {
		if ctx.Err() != nil {
			return
		}
		random := rand.New(rand.NewPCG(s.Seed, uint64(draw)))
		times := make([]float64, len(groups))
		for range groups {
			times[random.IntN(len(groups))]++
		}
		draws[draw] = minimumDistance(momentsOf(groups, times, ages), ages, s.EqualWeights)
	})
	return draws
}

func standardDeviations(draws []Process) Process {
	sd := func(parameter int) float64 {
		if len(draws) == 0 {
			return math.NaN()
		}
		values := make([]float64, len(draws))
		for i, draw := range draws {
			values[i] = draw.Values()[parameter]
		}
		return stat.StdDev(values, nil)
	}
	return Process{sd(0), sd(1), sd(2), sd(3)}
}
