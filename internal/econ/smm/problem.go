// Package smm estimates a model's parameters by the simulated method of moments.
//
// It minimises Σ weight·((moment − target)/scale)² within bounds, by a seeded
// global search and then Gauss-Newton steps. Moments of discrete choices move in
// small jumps, so slopes come from wide differences, and then from the steps themselves.
// The estimate may then be polished on smoothed moments.
//
// An equilibrium model need not clear its markets at every trial point. Its
// prices are unknowns beside the parameters and its excess demands are
// constraints, so a trial point costs one household solve.
package smm

import (
	"context"
	"errors"
	"fmt"
	"math"

	"tenure/internal/parallel"
)

// An Unknown is a parameter or a price. Its range also sets the size of
// differences and steps, so bounds should be plausible, not merely legal.
type Unknown struct {
	Name                string
	Start, Lower, Upper float64
}

// A Target is a moment of the data.
type Target struct {
	Name   string
	Value  float64
	Weight float64 // at least 0; a target of weight 0 is reported but not fitted
	Scale  float64 // divides the deviation; 0 means |Value|, a relative deviation
}

// A Market is an equilibrium condition, met when its residual is within Tolerance of zero.
type Market struct {
	Name      string
	Tolerance float64
}

// An Outcome is what a model gives at a trial point.
type Outcome struct {
	Moments   []float64 // one for each target
	Residuals []float64 // one for each market
}

// A Model solves at the given parameters and prices. It is called from several
// goroutines, and its result must depend on its arguments alone. An error or a
// NaN rules out the trial point, and the search goes on.
type Model func(ctx context.Context, run parallel.Runner, parameters, prices []float64) (Outcome, error)

// A Problem is what to estimate and from what.
type Problem struct {
	Model      Model
	Parameters []Unknown
	Targets    []Target
	Covariance [][]float64    // sampling covariance of the targets; nil gives no standard errors
	Earlier    []EarlierError // may be empty
	Prices     []Unknown      // may be empty
	Markets    []Market       // as many as Prices
	// Symmetry, unless it is or returns nil, gives a direction in which parameters
	// are known to leave every moment still. Noisy differences may not reveal it.
	Symmetry func(parameters []float64) []float64
}

// Settings say how hard to search.
type Settings struct {
	Seed         uint64
	Budget       int     // most evaluations of the model, with the final slopes; measuring the errors takes a few more
	Polish       int     // most further evaluations, to smooth the moments around the estimate; 0 for none
	GlobalPoints int     // points of the global search; each costs up to 3 evaluations if there are prices
	Starts       int     // how many of the best points to refine, budget permitting; 0 means 1
	Width        float64 // first half-width of differences, as a share of each range, in (0, 0.5]; 0 means 0.04

	Journal  Journal                             // may be nil
	Progress func(evaluations int, best float64) // may be nil; never called concurrently
}

func (t Target) scale() float64 {
	if t.Scale != 0 {
		return t.Scale
	}
	return math.Abs(t.Value)
}

// Deviation returns the scaled distance of a moment from the target.
func (t Target) Deviation(moment float64) float64 { return (moment - t.Value) / t.scale() }

// Objective returns the weighted sum of squared deviations of moments from their targets.
func Objective(targets []Target, moments []float64) float64 {
	total := 0.0
	for i, target := range targets {
		if target.Weight > 0 {
			deviation := target.Deviation(moments[i])
			total += target.Weight * deviation * deviation
		}
	}
	return total
}

// Validate reports a target that cannot enter the objective.
func (t Target) Validate() error {
	switch {
	case !finite(t.Value):
		return fmt.Errorf("target %s is %g, want a finite number", t.Name, t.Value)
	case !(t.Weight >= 0) || !finite(t.Weight):
		return fmt.Errorf("target %s has weight %g, want zero or more", t.Name, t.Weight)
	case !(t.Scale >= 0) || !finite(t.Scale):
		return fmt.Errorf("target %s has scale %g, want a positive number", t.Name, t.Scale)
	case t.scale() == 0:
		return fmt.Errorf("target %s is zero, so it has no relative deviation: give it a scale", t.Name)
	}
	return nil
}

// Validate reports bounds that are out of order or leave out the start.
func (u Unknown) Validate() error {
	switch {
	case !(u.Lower < u.Upper) || !finite(u.Upper-u.Lower):
		return fmt.Errorf("%s has bounds %g and %g, want finite numbers with the lower first", u.Name, u.Lower, u.Upper)
	case !(u.Start >= u.Lower && u.Start <= u.Upper):
		return fmt.Errorf("%s starts at %g, outside its bounds %g to %g", u.Name, u.Start, u.Lower, u.Upper)
	}
	return nil
}

func (p Problem) validate() error {
	if len(p.Parameters) == 0 {
		return errors.New("there are no parameters to estimate")
	}
	if len(p.Prices) != len(p.Markets) {
		return fmt.Errorf("%d prices cannot clear %d markets", len(p.Prices), len(p.Markets))
	}
	for _, unknown := range p.unknowns() {
		if err := unknown.Validate(); err != nil {
			return err
		}
	}
	for _, target := range p.Targets {
		if err := target.Validate(); err != nil {
			return err
		}
	}
	if len(p.fitted()) == 0 {
		return errors.New("no target has a positive weight")
	}
	for _, market := range p.Markets {
		if !(market.Tolerance > 0) {
			return fmt.Errorf("market %s has tolerance %g, want a positive number", market.Name, market.Tolerance)
		}
	}
	return p.validateCovariance()
}

func (p Problem) validateCovariance() error {
	if p.Covariance == nil {
		return nil
	}
	if len(p.Covariance) != len(p.Targets) {
		return fmt.Errorf("the covariance matrix has %d rows for %d targets", len(p.Covariance), len(p.Targets))
	}
	for i, row := range p.Covariance {
		if len(row) != len(p.Targets) || !finite(row...) || row[i] < 0 {
			return fmt.Errorf("target %s needs %d finite covariances and a variance of zero or more", p.Targets[i].Name, len(p.Targets))
		}
	}
	return nil
}

// unknowns lists parameters, then prices: the order of a point's coordinates.
func (p Problem) unknowns() []Unknown {
	return append(append([]Unknown(nil), p.Parameters...), p.Prices...)
}

// fitted indexes the targets that have a weight.
func (p Problem) fitted() (indices []int) {
	for i, target := range p.Targets {
		if target.Weight > 0 {
			indices = append(indices, i)
		}
	}
	return indices
}

func (u Unknown) span() float64 { return u.Upper - u.Lower }

// moved returns value shifted by a share of the range, kept within bounds.
func (u Unknown) moved(value, share float64) float64 {
	return min(max(value+share*u.span(), u.Lower), u.Upper)
}

func finite(values ...float64) bool {
	for _, value := range values {
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return false
		}
	}
	return true
}
