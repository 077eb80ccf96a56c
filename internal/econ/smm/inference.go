package smm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// An EarlierError is one independent part of the sampling error in inputs that were estimated
// before, such as an income process. Up and Down are the model with those inputs moved each way.
type EarlierError struct {
	Up, Down Model
	// Apart is the distance between the two, in standard errors.
	Apart float64
}

// A Test is that of the overidentifying restrictions: whether sampling error can account for what the model misses.
type Test struct {
	// Statistic is χ² with so many degrees of freedom if the model is right. It and PValue are NaN if there is no test.
	Statistic, PValue float64
	Freedom           int
	// WhyNot says why there is no test.
	WhyNot string
}

// earlierShifts returns how one standard error of each EarlierError moves the moments, with markets clearing.
// It returns false if the model cannot be solved there.
func (s *search) earlierShifts(final Evaluation, d slopes) (columns, bool) {
	ends := make([]Evaluation, 2*len(s.problem.Earlier))
	s.run.For(len(ends), func(_, i int) {
		earlier := s.problem.Earlier[i/2]
		ends[i] = s.solveWith([]Model{earlier.Down, earlier.Up}[i%2], final.Point)
	})
	if slices.ContainsFunc(ends, Evaluation.failed) {
		return nil, false
	}
	cleared := func(e Evaluation) []float64 { return d.cleared(e.Moments, s.excess(e)) }
	shifts := make(columns, len(s.problem.Earlier))
	for k, earlier := range s.problem.Earlier {
		shifts[k] = quotient(cleared(ends[2*k]), cleared(ends[2*k+1]), earlier.Apart)
	}
	return shifts, true
}

// estimatesMove returns how the estimates follow a change in the targets. Where they are not identified, it is the shortest move that fits.
func (s *search) estimatesMove(r *Result, change []float64) []float64 {
	move := make([]float64, len(r.Parameters))
	for j := range move {
		for _, i := range s.problem.fitted() {
			move[j] += r.Sensitivity[j][i] * change[i]
		}
	}
	return move
}

// infer fills in the errors that come from sampling, and the test.
func (s *search) infer(r *Result, final Evaluation, d slopes, response columns) {
	shifts, solved := s.earlierShifts(final, d)
	for _, shift := range shifts {
		// A rise in the model's moments acts as a fall in the targets.
		r.Errors.Earlier = append(r.Errors.Earlier, s.estimatesMove(r, times(-1, shift)))
	}
	targetErrors := columns(Factor(s.problem.Covariance))
	for _, change := range targetErrors {
		r.Errors.Targets = append(r.Errors.Targets, s.estimatesMove(r, change))
	}
	for j := range r.Parameters {
		estimate := &r.Parameters[j]
		estimate.SearchError = columns(r.Errors.Search).spread(j)
		estimate.TotalStandardError = math.Hypot(columns(r.Errors.Earlier).spread(j), columns(r.Errors.Targets).spread(j))
		if !solved || !estimate.Identified || estimate.AtBound || s.problem.Covariance == nil && len(shifts) == 0 {
			estimate.TotalStandardError = math.NaN()
		}
	}
	r.Test = Test{Statistic: math.NaN(), PValue: math.NaN(), Freedom: len(s.problem.fitted()) - len(r.Parameters)}
	switch {
	case !solved:
		r.Test.WhyNot = "the model cannot be solved within the sampling error of the earlier estimates"
		r.Warnings = append(r.Warnings, "there are no total standard errors, because "+r.Test.WhyNot)
	case s.problem.Covariance == nil:
		r.Test.WhyNot = "it needs the sampling variance of every fitted target"
	case r.Test.Freedom <= 0:
		r.Test.WhyNot = "there are no more fitted targets than parameters"
	case slices.ContainsFunc(r.Parameters, func(e Estimated) bool { return e.AtBound || !e.Identified }):
		r.Test.WhyNot = "a parameter is on a bound or not identified"
	default:
		s.test(&r.Test, s.sampleOf(final, d).outputs, response, s.weightedColumns(slices.Concat(targetErrors, shifts)))
	}
}

// test sets the misses that no parameter can remove against their sampling error. That holds
// for any weights, and is Hansen's J where they are the efficient ones (Newey 1985).
func (s *search) test(t *Test, misses []float64, response, sampling columns) {
	fitted := s.problem.fitted()
	among := func(x []float64) (picked []float64) {
		for _, i := range fitted {
			picked = append(picked, x[i])
		}
		return picked
	}
	transposed := make(columns, len(fitted))
	for _, column := range response {
		for i, slope := range among(column) {
			transposed[i] = append(transposed[i], slope)
		}
	}
	unmoved := transposed.axes()[len(response):]
	project := func(x []float64) *mat.VecDense {
		projected := mat.NewVecDense(t.Freedom, nil)
		for k, a := range unmoved {
			projected.SetVec(k, floats.Dot(a.input, among(x)))
		}
		return projected
	}
	covariance := mat.NewSymDense(t.Freedom, nil)
	for _, change := range sampling {
		covariance.SymRankOne(covariance, 1, project(change))
	}
	var factor mat.Cholesky
	var scaled mat.VecDense
	if !factor.Factorize(covariance) || factor.Cond() > 1e12 || factor.SolveVecTo(&scaled, project(misses)) != nil {
		t.WhyNot = "some combination of the targets has no sampling variance"
		return
	}
	t.Statistic = mat.Dot(project(misses), &scaled)
	t.PValue = distuv.ChiSquared{K: float64(t.Freedom)}.Survival(t.Statistic)
}
