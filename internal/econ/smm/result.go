package smm

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// leastInfluence is the Influence below which a parameter counts as not identified.
const leastInfluence = 0.01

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

	Evaluations int  // distinct points, those read from the journal included
	Failures    int  // of which the model could not solve
	Converged   bool // false if the budget ended the search while it was still improving
	Warnings    []string
}

// Estimated describes one parameter.
type Estimated struct {
	Unknown
	Value float64
	// StandardError is NaN without a covariance, on a bound, or if not identified.
	StandardError float64
	// Influence is how far the scaled moments move, as a root sum of squares at
	// a mean weight of one, when the parameter crosses its range and the others
	// do their best to undo it.
	Influence  float64
	Identified bool
	AtBound    bool
}

func (s *search) report(best candidate) Result {
	final := s.settle(best.Point, best.slopes, finalCorrections)
	total := s.differentiate(final, s.width, central).equilibrium()
	n := len(s.problem.Parameters)
	r := Result{
		Prices: final.Point[n:], Outcome: final.Outcome, Objective: Objective(s.problem.Targets, final.Moments),
		Jacobian: make([][]float64, len(s.problem.Targets)), Evaluations: s.used(), Failures: s.failures, Converged: best.converged,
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
	for j := range r.Parameters {
		r.Sensitivity = append(r.Sensitivity, s.diagnose(r.Parameters, j, response))
	}
	r.Warnings = s.warnings(r, response)
	return r
}

// diagnose fills in the diagnostics of parameter j and returns its row of
// (G'WG)⁻¹G'W. By the Frisch-Waugh theorem that row needs only the part of
// column j that the other columns cannot imitate, so one parameter that is not
// identified does not spoil the rest.
func (s *search) diagnose(estimates []Estimated, j int, response columns) []float64 {
	estimate := &estimates[j]
	estimate.Influence = norm(ownPart(response, j, func(int) bool { return true })) / math.Sqrt(s.meanWeight())
	estimate.Identified = estimate.Influence >= leastInfluence
	estimate.StandardError = math.NaN()
	switch {
	case !estimate.Identified:
		return slices.Repeat([]float64{math.NaN()}, len(s.problem.Targets))
	case estimate.AtBound:
		return make([]float64, len(s.problem.Targets))
	}
	own := ownPart(response, j, func(other int) bool { return !estimates[other].AtBound })
	row := s.weighted(own)
	floats.Scale(estimate.span()/floats.Dot(own, own), row)
	if s.problem.Covariance != nil {
		spread := columns(s.problem.Covariance).addTimes(make([]float64, len(row)), row)
		estimate.StandardError = math.Sqrt(max(floats.Dot(row, spread), 0))
	}
	return row
}

// ownPart returns the residual of column j after a regression on the other columns that are free.
func ownPart(response columns, j int, free func(int) bool) []float64 {
	var others columns
	for other, column := range response {
		if other != j && free(other) {
			others = append(others, column)
		}
	}
	return others.addTimes(response[j], others.cancel(response[j], 0))
}

func (s *search) meanWeight() float64 {
	total, count := 0.0, 0.0
	for _, target := range s.problem.Targets {
		if target.Weight > 0 {
			total, count = total+target.Weight, count+1
		}
	}
	return total / count
}

func (s *search) warnings(r Result, response columns) []string {
	var warnings []string
	warn := func(format string, args ...any) { warnings = append(warnings, fmt.Sprintf(format, args...)) }
	for j, estimate := range r.Parameters {
		switch {
		case norm(response[j]) < leastInfluence*math.Sqrt(s.meanWeight()):
			warn("%s is not identified: the targeted moments barely respond to it", estimate.Name)
		case !estimate.Identified:
			warn("%s is not identified: other parameters can undo its effect on the targeted moments", estimate.Name)
		case estimate.AtBound:
			warn("%s is at its bound of %.6g", estimate.Name, estimate.Value)
		}
	}
	for i, market := range s.problem.Markets {
		if math.Abs(r.Residuals[i]) > market.Tolerance {
			warn("at the estimate the residual of %s is %.2g, above its tolerance of %.2g", market.Name, r.Residuals[i], market.Tolerance)
		}
	}
	if !r.Converged {
		warn("the budget of %d evaluations ended the search before it had converged", s.settings.Budget)
	}
	return warnings
}
