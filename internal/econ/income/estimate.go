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

// A Specification is a way to model income and to fit it.
type Specification string

// The specifications. The empty one is Standard.
const (
	Standard Specification = "standard"
	// FixedEffect adds to each person's log income a constant of their own.
	FixedEffect Specification = "fixed_effect"
	// Differences fits the standard process to the covariances of growth, in which any fixed effect cancels.
	Differences Specification = "differences"
)

// Specifications lists them all.
var Specifications = []Specification{Standard, FixedEffect, Differences}

// Settings choose the estimator.
type Settings struct {
	// FirstAge is the age whose variance is the initial variance. No row may be younger.
	FirstAge      int
	Specification Specification
	// EqualWeights counts every covariance alike, rather than by its number of pairs.
	EqualWeights bool
	// Draws is the number of bootstrap samples: 0 for none, or at least 2.
	Draws int
	Seed  uint64
}

// A Result is an estimated process. Its errors are NaN without bootstrap draws.
type Result struct {
	Process        Process
	StandardErrors Process
	Covariance     Covariance
	// FixedVariance is that of the fixed effect, or NaN if the specification has none.
	FixedVariance, FixedVarianceError float64
	Moments                           []Moment
	// Fitted are the covariances that the estimate implies, one for each moment.
	Fitted []float64
	// Misfit is the root mean square distance between the two, weighted as in the estimate.
	// Noise is what sampling error alone would make it: a process that fits has about that much.
	Misfit, Noise float64
	People        int
	Observations  int
}

// A Covariance is that of a process's estimates, in the order of Keys.
type Covariance [4][4]float64

// Doubts are reasons not to take the estimate at its word.
func (r Result) Doubts() (doubts []string) {
	if r.Process.PersistentVariance == 0 {
		doubts = append(doubts, "the persistent variance is estimated at zero, so a model would have no lasting income risk; look for a few extreme incomes, or waves that do not link")
	}
	if r.Process.Persistence > 1 {
		doubts = append(doubts, fmt.Sprintf("persistence is estimated at %.4f, above 1, so shocks would grow for ever", r.Process.Persistence))
	}
	return doubts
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
	r := Result{People: p.People(), Observations: p.Len()}
	e := estimator{ages: oldest - s.FirstAge + 1, equalWeights: s.EqualWeights, fixedEffect: s.Specification == FixedEffect}
	if s.Specification == Differences {
		e.gap = usualGap(p)
		p, residuals = growth(p, residuals, e.gap)
	}
	groups, err := tallyGroups(ctx, runner, p, residuals, s.FirstAge, e.ages)
	if err != nil {
		return Result{}, err
	}
	r.Moments = momentsOf(groups, slices.Repeat([]float64{1}, len(groups)), e.ages)
	if err := e.identifies(r.Moments); err != nil {
		return Result{}, err
	}
	best := e.minimumDistance(r.Moments)
	if best.Persistence > maxPersistence-1e-6 {
		return Result{}, fmt.Errorf("%w: the fit still improves at a persistence of %v", ErrUnidentified, maxPersistence)
	}
	r.Process, r.Fitted = best.Process, e.implied(best, r.Moments)
	r.Misfit = math.Sqrt(e.meanSquaredGap(r.Moments, r.Fitted))
	r.setErrors(e.bootstrap(ctx, runner, groups, r, s))
	r.FixedVariance = best.fixedVariance
	if !e.fixedEffect {
		r.FixedVariance, r.FixedVarianceError = math.NaN(), math.NaN()
	}
	return r, ctx.Err()
}

func (e estimator) meanSquaredGap(moments []Moment, fitted []float64) float64 {
	var squares, weights float64
	for i, m := range moments {
		squares += e.weight(m) * (m.Covariance - fitted[i]) * (m.Covariance - fitted[i])
		weights += e.weight(m)
	}
	return squares / weights
}

// A draw is the estimate from one bootstrap sample.
type draw struct {
	fit
	// squaredNoise is the squared misfit of the sample, net of the panel's own.
	squaredNoise float64
}

// bootstrap draws people with replacement. Their residuals are kept: these are
// orthogonal to the regressors, so error in (F.1) has no first-order effect.
func (e estimator) bootstrap(ctx context.Context, runner parallel.Runner, groups []group, r Result, s Settings) []draw {
	misses := make([]float64, e.ages*e.ages)
	for i, m := range r.Moments {
		misses[m.Age*e.ages+m.Lag] = m.Covariance - r.Fitted[i]
	}
	draws := make([]draw, s.Draws)
	runner.For(s.Draws, func(_, d int) {
		if ctx.Err() != nil {
			return
		}
		random := rand.New(rand.NewPCG(s.Seed, uint64(d)))
		times := make([]float64, len(groups))
		for range groups {
			times[random.IntN(len(groups))]++
		}
		moments := momentsOf(groups, times, e.ages)
		draws[d].fit = e.minimumDistance(moments)
		expected := e.implied(draws[d].fit, moments)
		for i, m := range moments {
			expected[i] += misses[m.Age*e.ages+m.Lag]
		}
		draws[d].squaredNoise = e.meanSquaredGap(moments, expected)
	})
	return draws
}

func (r *Result) setErrors(draws []draw) {
	if len(draws) == 0 {
		nan := math.NaN()
		unknown := [4]float64{nan, nan, nan, nan}
		r.StandardErrors, r.Covariance = ProcessOf(unknown), Covariance{unknown, unknown, unknown, unknown}
		r.FixedVarianceError, r.Noise = nan, nan
		return
	}
	var values [4][]float64
	var fixed, squaredNoise []float64
	for _, d := range draws {
		for i, value := range d.Values() {
			values[i] = append(values[i], value)
		}
		fixed, squaredNoise = append(fixed, d.fixedVariance), append(squaredNoise, d.squaredNoise)
	}
	var standardErrors [4]float64
	for i := range values {
		standardErrors[i] = stat.StdDev(values[i], nil)
		for j := range values {
			r.Covariance[i][j] = stat.Covariance(values[i], values[j], nil)
		}
	}
	r.StandardErrors = ProcessOf(standardErrors)
	r.FixedVarianceError, r.Noise = stat.StdDev(fixed, nil), math.Sqrt(stat.Mean(squaredNoise, nil))
}
