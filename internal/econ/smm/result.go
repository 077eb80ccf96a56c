package smm

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// A Result is an estimate with its diagnostics. Slices follow the problem's order.
type Result struct {
	Parameters []Estimated
	Prices     []float64
	Outcome            // as solved at Parameters and Prices
	Objective  float64 // of Outcome

	// Jacobian[i][j] is the derivative of moment i in parameter j, with markets clearing.
	Jacobian [][]float64
	// Sensitivity[j][i] is the derivative of estimate j in target i (Andrews,
	// Gentzkow and Shapiro 2017). It is NaN for a parameter that is not
	// identified, and zero for one held by a bound.
	Sensitivity [][]float64

	Errors Errors
	Test   Test

	Evaluations int  // distinct points, those read from the journal included
	Failures    int  // of which the model could not solve
	Converged   bool // false if the budget ended the search while it was still improving
	Warnings    []string
}

// Errors say how the estimates move together. Each entry is an independent move of one standard deviation.
type Errors struct {
	// Earlier has one for each of the problem's, or none if the model could not be solved there.
	Earlier [][]float64
	// Targets come from the targets' covariance, and Search from where the search happened to stop.
	Targets, Search [][]float64
}

// Estimated describes one parameter.
type Estimated struct {
	Unknown
	Value float64
	// StandardError is NaN without a covariance, on a bound, or if not identified.
	StandardError float64
	// TotalStandardError adds the earlier errors. Without a covariance it has those alone.
	TotalStandardError float64
	// SearchError is the standard deviation of where a search stops.
	SearchError float64
	// Influence is how far the scaled moments move, as a root sum of squares at
	// a mean weight of one, when the parameter crosses its range and the others
	// do their best to undo it.
	Influence  float64
	Identified bool
	AtBound    bool
}

func (s *search) report(best candidate) Result {
	var noise columns
	if s.settings.Polish > 0 {
		best, noise = s.polish(best)
	}
	final := s.settle(best.Point, best.slopes, finalCorrections)
	d := s.slopesAt(final)
	total := d.equilibrium()
	s.imposeSymmetry(total, final.Point[:len(total)])
	n := len(s.problem.Parameters)
	r := Result{
		Prices: final.Point[n:], Outcome: final.Outcome, Objective: Objective(s.problem.Targets, final.Moments),
		Jacobian: make([][]float64, len(s.problem.Targets)), Converged: best.converged,
	}
	for j, parameter := range s.problem.Parameters {
		value := final.Point[j]
		gap := min(value-parameter.Lower, parameter.Upper-value)
		r.Parameters = append(r.Parameters, Estimated{Unknown: parameter, Value: value, AtBound: gap < 1e-9*parameter.span()})
		for i, slope := range total[j] {
			r.Jacobian[i] = append(r.Jacobian[i], slope/parameter.span())
		}
	}
	response := s.weightedColumns(total)
	s.identify(r.Parameters, response)
	r.Sensitivity = s.sensitivity(r.Parameters, response)
	r.Warnings = s.warnings(r, response)
	switch {
	case !r.Converged && best.polished:
		r.Warnings = append(r.Warnings, "the estimates were still moving when the polishing ended; start from them, or polish for longer")
	case !r.Converged:
		r.Warnings = append(r.Warnings, "the search used up its budget before it had converged")
	}
	if !best.polished {
		noise = s.searchNoise(final, d, r.Parameters)
	}
	for _, move := range noise {
		for j, parameter := range s.problem.Parameters {
			move[j] *= parameter.span()
		}
		r.Errors.Search = append(r.Errors.Search, move)
	}
	s.infer(&r, final, d, response)
	for j, estimate := range r.Parameters {
		if !estimate.Identified {
			floats.AddConst(math.NaN(), r.Sensitivity[j])
		}
	}
	r.Evaluations, r.Failures = s.used()+2*len(s.problem.Earlier), s.failures
	return r
}

func (s *search) warnings(r Result, response columns) []string {
	var warnings, confounded []string
	warn := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	for j, estimate := range r.Parameters {
		switch {
		case norm(response[j]) < s.flat():
			warn("%s is not identified: the targeted moments barely respond to it", estimate.Name)
		case !estimate.Identified:
			confounded = append(confounded, estimate.Name)
		}
		if estimate.AtBound {
			warn("%s is at its bound of %.6g", estimate.Name, estimate.Value)
		}
	}
	if len(confounded) > 0 {
		warn("not identified, because other parameters can undo the effect on the targeted moments: %s", strings.Join(confounded, ", "))
	}
	for i, market := range s.problem.Markets {
		if math.Abs(r.Residuals[i]) > market.Tolerance {
			warn("at the estimate the residual of %s is %.2g, above its tolerance of %.2g", market.Name, r.Residuals[i], market.Tolerance)
		}
	}
	return warnings
}
