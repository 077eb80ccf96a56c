// Package path finds perfect-foresight transitions: prices and levers at every
// date that clear every date's markets.
//
// It takes quasi-Newton steps on the whole path, from a Jacobian that costs a
// few paths rather than one per unknown and date. As in package market, demand
// may jump, so the result is a convex mix of neighbouring paths.
//
// A path is indexed by date, then by unknown; residuals by date, then condition.
package path

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"
)

// An Unknown is a price or a lever that takes a value at each date.
type Unknown struct {
	Name string
	// Step is wide enough to swamp jumps yet roughly linear in its effect.
	// Distances are measured in Steps. Positive.
	Step float64
	// Min and Max bound the search. Both zero means no bounds.
	Min, Max float64
	// End is the value in the final steady state. The horizon is too short if
	// the last date is further than EndGap from it; zero skips that check.
	End, EndGap float64
}

// A Problem has as many conditions as unknowns. One S is kept for each path
// tried, so keep it small.
type Problem[S any] struct {
	Unknowns   []Unknown
	Conditions []string
	Dates      int
	// Start is the first guess. Nil means End at every date.
	Start [][]float64
	// Solve goes backward from the final steady state and forward from the
	// initial distribution. It scales residuals, by constants, so that one
	// tolerance serves all. The search steps back from an error that wraps market.ErrNoSolution.
	Solve func(ctx context.Context, x [][]float64) ([][]float64, S, error)
}

// Settings control the search. A zero field takes its default.
type Settings struct {
	Tolerance float64 // on the largest absolute residual at any date; default 1e-3
	Spread    float64 // furthest that a mixed path lies from the mean at any date, in Steps; default 1
	MaxPaths  int     // calls of Solve, each a household solve per date; default 30
	// Smooth says that the residuals are continuous. The result is then one path, never a mix.
	Smooth bool
	// Jacobian has a row for each date and condition (date·n + condition) and a
	// column for each date and unknown; see FromNews. It is not modified. If it
	// is nil, each unknown is shocked at the middle date and the response is
	// shifted to the others, which suits models with short memories.
	Jacobian *mat.Dense
	// Progress, if set, is called after each path with the largest residual of the best mix.
	Progress func(paths int, residual float64)
}

// A Point is one path in a mix.
type Point[S any] struct {
	Weight   float64
	X        [][]float64
	Solution S
}

// A Result is an equilibrium path.
type Result[S any] struct {
	X         [][]float64 // averaged over the mix
	Residuals [][]float64 // averaged over the mix
	Largest   float64     // the largest absolute residual
	Mix       []Point[S]  // weights are positive and sum to one
	Paths     int         // calls of Solve
}

// Mean averages a quantity over the mix. Ratios should be formed afterwards.
func (r Result[S]) Mean(quantity func(S) float64) float64 {
	sum := 0.0
	for _, point := range r.Mix {
		sum += point.Weight * quantity(point.Solution)
	}
	return sum
}

// A NotCleared error names the worst residual left.
type NotCleared struct {
	Cause               string
	Paths, Date         int
	Condition           string
	Residual, Tolerance float64
}

func (e *NotCleared) Error() string {
	return fmt.Sprintf("the transition did not clear after %d paths (%s): residual of %s at date %d is %.3g, tolerance %.3g",
		e.Paths, e.Cause, e.Condition, e.Date, e.Residual, e.Tolerance)
}

// A TooShort error reports a path that ends away from its steady state.
type TooShort struct {
	Dates   int
	Unknown Unknown
	Last    float64
}

func (e *TooShort) Error() string {
	return fmt.Sprintf("a horizon of %d periods is too short: %s ends at %.5g, more than %.2g from its steady state of %.5g; give the transition more periods",
		e.Dates, e.Unknown.Name, e.Last, e.Unknown.EndGap, e.Unknown.End)
}

// Solve finds the path. It returns a *NotCleared or a *TooShort if there is none.
func Solve[S any](ctx context.Context, problem Problem[S], settings Settings) (Result[S], error) {
	if err := problem.check(settings); err != nil {
		return Result[S]{}, err
	}
	return newSearch(problem, settings).run(ctx)
}

func (p Problem[S]) checkHorizon(x [][]float64) error {
	for i, u := range p.Unknowns {
		if last := x[p.Dates-1][i]; u.EndGap > 0 && math.Abs(last-u.End) > u.EndGap {
			return &TooShort{p.Dates, u, last}
		}
	}
	return nil
}

func (p Problem[S]) check(settings Settings) error {
	n := len(p.Unknowns)
	if n == 0 || n != len(p.Conditions) || p.Dates < 1 {
		return fmt.Errorf("path: %d unknowns for %d conditions over %d dates", n, len(p.Conditions), p.Dates)
	}
	for _, u := range p.Unknowns {
		if !(u.Step > 0) || !(u.Min <= u.Max) {
			return fmt.Errorf("path: %s needs a positive step and ordered bounds, not %+v", u.Name, u)
		}
	}
	if p.Start != nil && !p.fits(p.Start) {
		return fmt.Errorf("path: the start is not %d dates of %d unknowns", p.Dates, n)
	}
	if settings.Jacobian != nil {
		if rows, columns := settings.Jacobian.Dims(); rows != n*p.Dates || columns != rows {
			return fmt.Errorf("path: a %d by %d Jacobian for %d dates of %d unknowns", rows, columns, p.Dates, n)
		}
	}
	return nil
}

func (p Problem[S]) fits(byDate [][]float64) bool {
	for _, row := range byDate {
		if len(row) != len(p.Unknowns) {
			return false
		}
	}
	return len(byDate) == p.Dates
}
