// Package market finds the few prices and policy levers that clear an economy
// whose excess demand is a step function.
//
// Households that choose on a grid change their minds in lumps, so a root can
// lie on a jump and no single price clears. The equilibrium then splits the
// indifferent households between the two sides. Clear takes quasi-Newton steps
// from a Jacobian of wide differences, which sees the trend and not the jumps,
// then closes in with a simplicial method, and returns convex weights on a few
// neighbouring solutions whose weighted residuals vanish. Aggregates and
// distributions are to be mixed with the same weights.
//
// Where demand is continuous, a mix would hide a residual that its parts still
// have, so Settings.Smooth asks for a single point that clears.
package market

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/mat"
)

// ErrNoSolution, wrapped in an error of Problem.Solve, says that the model has
// no answer at that point. The search steps back from it. Any other error ends the search.
var ErrNoSolution = errors.New("the model has no solution")

// An Unknown is a price or a balancing lever.
type Unknown struct {
	Name  string
	Start float64
	// Step is a change wide enough to swamp the jumps yet roughly linear in its
	// effect, often 1% of a price. Distances are measured in Steps. Positive.
	Step float64
	// Min and Max bound the search. Both zero means no bounds.
	Min, Max float64
}

// A Problem has as many conditions as unknowns. S is whatever the caller wants
// back from each solution in the mix; one is kept per solve, so keep it small.
type Problem[S any] struct {
	Unknowns   []Unknown
	Conditions []string
	// Solve returns each condition's residual at x, scaled so that one tolerance
	// serves all (a share of the stock, a share of revenue). Its divisors should
	// not jump with x, or mixed residuals are not the residuals of the mix.
	Solve func(ctx context.Context, x []float64) ([]float64, S, error)
}

// Settings control the search. A zero field takes its default.
type Settings struct {
	Tolerance float64 // on the largest absolute residual; default 1e-4
	Spread    float64 // furthest that a mixed solution lies from the mean, in Steps; default 0.1
	MaxSolves int     // default 150
	// Smooth says that the residuals are continuous. The result is then one point, never a mix.
	Smooth bool
	// Jacobian holds residuals by unknowns, from a Result nearby or a coarser
	// grid. It saves a solve per unknown and is not modified.
	Jacobian *mat.Dense
	// Progress, if set, is called after each solve with the largest residual of the best mix.
	Progress func(solves int, residual float64)
}

// A Point is one solution in a mix.
type Point[S any] struct {
	Weight    float64
	X         []float64
	Residuals []float64
	Solution  S
}

// A Residual is what is left of a named condition.
type Residual struct {
	Name  string
	Value float64
}

// A Result is an equilibrium.
type Result[S any] struct {
	X         []float64  // the unknowns, averaged over the mix
	Residuals []Residual // averaged over the mix
	Mix       []Point[S] // weights are positive and sum to one
	Jacobian  *mat.Dense // nil if none was given and the start cleared
	Solves    int
}

// A NotCleared error reports where a search ended.
type NotCleared struct {
	Cause     string
	Solves    int
	Tolerance float64
	X         []float64
	Residuals []Residual
	// Gap, if not 0, is the least residual beside a jump that a Smooth search ended on.
	Gap float64
	// Rootless names the unknown, if any, along which a Smooth search found no change of sign.
	Rootless string
	at       string
}

func (e *NotCleared) Error() string {
	var worst Residual
	for _, r := range e.Residuals {
		if !(math.Abs(r.Value) <= math.Abs(worst.Value)) || worst.Name == "" {
			worst = r
		}
	}
	return fmt.Sprintf("markets did not clear after %d solves (%s): residual of %s is %.3g, tolerance %.3g%s",
		e.Solves, e.Cause, worst.Name, worst.Value, e.Tolerance, e.at)
}

// Clear solves a problem. It returns a *NotCleared if the search fails.
func Clear[S any](ctx context.Context, problem Problem[S], settings Settings) (Result[S], error) {
	if err := problem.check(settings); err != nil {
		return Result[S]{}, err
	}
	return newSearch(problem, settings).run(ctx)
}

func (p Problem[S]) check(settings Settings) error {
	n := len(p.Unknowns)
	if n == 0 || n != len(p.Conditions) {
		return fmt.Errorf("market: %d unknowns for %d conditions", n, len(p.Conditions))
	}
	for _, u := range p.Unknowns {
		if !(u.Step > 0) || !(u.Min <= u.Max) || math.IsNaN(u.Start) {
			return fmt.Errorf("market: %s needs a start, a positive step and ordered bounds, not %+v", u.Name, u)
		}
	}
	if settings.Jacobian != nil {
		if rows, columns := settings.Jacobian.Dims(); rows != n || columns != n {
			return fmt.Errorf("market: a %d by %d Jacobian for %d unknowns", rows, columns, n)
		}
	}
	return nil
}

// describe names a point for an error message, unless the list would be long.
func (p Problem[S]) describe(x []float64) string {
	if len(x) > 6 {
		return ""
	}
	parts := make([]string, len(x))
	for i, u := range p.Unknowns {
		parts[i] = fmt.Sprintf("%s %.6g", u.Name, x[i])
	}
	return ", at " + strings.Join(parts, ", ")
}

func (p Problem[S]) named(residuals []float64) []Residual {
	named := make([]Residual, len(residuals))
	for i, value := range residuals {
		named[i] = Residual{p.Conditions[i], value}
	}
	return named
}

func (u Unknown) clamp(x float64) float64 {
	if u.Min == u.Max {
		return x
	}
	return min(max(x, u.Min), u.Max)
}
