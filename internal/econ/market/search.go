package market

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Lengths of a move, in Steps.
const (
	wideMove   = 0.5 // from here up, a secant shows the trend and not a jump
	firstReach = 8   // the longest move until one succeeds
)

// MostHalvings is how often a search steps back from a point with no solution before it gives up.
const MostHalvings = 10

// stretchUntil is the count of solves after which moves are no longer stretched, since among many jumps that can go round in circles.
const stretchUntil = 15

type search[S any] struct {
	Problem[S]
	Settings
	points []Point[S] // every solve so far
	slopes Slopes
	best   mix[S] // the tight mix with the least residual
}

// A mix is a convex combination of points.
type mix[S any] struct {
	points       []Point[S]
	x, residuals []float64
}

var (
	errCleared = errors.New("cleared")
	errLost    = errors.New("the simplex strayed")
)

func newSearch[S any](problem Problem[S], settings Settings) *search[S] {
	settings.Tolerance = cmp.Or(settings.Tolerance, 1e-4)
	settings.Spread = cmp.Or(settings.Spread, 0.1)
	settings.MaxSolves = cmp.Or(settings.MaxSolves, 150)
	s := &search[S]{Problem: problem, Settings: settings}
	for _, u := range problem.Unknowns {
		s.slopes.Steps = append(s.slopes.Steps, u.Step)
	}
	if settings.Jacobian != nil {
		s.slopes.Dense = mat.DenseCopyOf(settings.Jacobian)
	}
	return s
}

func (s *search[S]) run(ctx context.Context) (Result[S], error) {
	method := s.runOverJumps
	if s.Smooth {
		method = s.runSmooth
	}
	if err := method(ctx); err != errCleared {
		return Result[S]{}, err
	}
	if s.Smooth && len(s.Unknowns) == 1 {
		s.keepSecant()
	}
	return Result[S]{s.best.x, s.named(s.best.residuals), s.best.points, s.slopes.Dense, len(s.points)}, nil
}

func (s *search[S]) runOverJumps(ctx context.Context) error {
	centre, mesh, err := s.approach(ctx)
	for width := 1.0; err == nil; {
		switch centre, err = s.bracket(ctx, centre, mesh); {
		case err == errLost:
			// A large jump has bent the Jacobian. Look at the trend from further back.
			width, centre, mesh = min(3*width, 9), s.best.x, min(3*mesh, 2)
			err = s.centredDifferences(ctx, centre, width)
		case mesh > 1.5*s.Spread:
			mesh = max(s.Spread, mesh/3)
		default:
			mesh = min(s.Spread, mesh/1.5)
		}
	}
	return err
}

// first solves at the start or, if the model has no solution there, at the nearest point on either side that has one.
func (s *search[S]) first(ctx context.Context) (Point[S], error) {
	start := make([]float64, len(s.Unknowns))
	for i, u := range s.Unknowns {
		start[i] = u.clamp(u.Start)
	}
	at, refusal := s.solve(ctx, slices.Clone(start))
	for steps := 1.0; errors.Is(refusal, ErrNoSolution) && steps <= 64; steps *= 4 {
		for i, u := range s.Unknowns {
			for _, side := range []float64{-1, 1} {
				x := slices.Clone(start)
				if x[i] = u.clamp(x[i] + side*steps*u.Step); x[i] == start[i] {
					continue
				}
				if at, err := s.solve(ctx, x); !errors.Is(err, ErrNoSolution) {
					return at, err
				}
			}
		}
	}
	if errors.Is(refusal, ErrNoSolution) {
		return at, fmt.Errorf("%w, and none was found nearby", refusal)
	}
	return at, refusal
}

// toward solves at x or, while the model has no solution there, halfway back to a point that has one.
func (s *search[S]) toward(ctx context.Context, from, x []float64) (Point[S], error) {
	point, err := s.solve(ctx, x)
	for halvings := 0; errors.Is(err, ErrNoSolution) && halvings < MostHalvings; halvings++ {
		x = Combine([][]float64{x, from}, []float64{0.5, 0.5})
		point, err = s.solve(ctx, x)
	}
	return point, err
}

// approach takes quasi-Newton steps for as long as they pay. It returns its
// last estimate of the root and how far off that may be.
func (s *search[S]) approach(ctx context.Context) (root []float64, doubt float64, err error) {
	at, err := s.first(ctx)
	if err == nil && s.slopes.Dense == nil {
		err = s.differences(ctx, at, 1)
	}
	reach, stretch, misses := float64(firstReach), 1.0, 0
	for err == nil {
		move, ok := s.slopes.Newton(at.Residuals)
		if !ok {
			return nil, 0, s.failure("the residuals do not respond to every unknown")
		}
		floats.Scale(stretch, move)
		length := s.slopes.Length(move)
		if misses > 0 && length < s.Spread || misses > 1 && length < 2 {
			return floats.AddScaledTo(move, at.X, 0.5, move), max(s.Spread, length/2), nil
		}
		var next Point[S]
		if next, err = s.toward(ctx, at.X, floats.AddScaledTo(move, at.X, min(1, reach/length), move)); err != nil {
			break
		}
		moved := s.slopes.Distance(next.X, at.X)
		if moved >= wideMove {
			s.slopes.Learn(at.X, next.X, at.Residuals, next.Residuals, 0.02)
		}
		before, after := s.remaining(at), s.remaining(next)
		stretch = 1
		if moved < wideMove && len(s.points) < stretchUntil {
			stretch = s.shortfall(at, next)
		}
		if after < before {
			at = next
		}
		if after < before-0.4*min(before, moved) || stretch > 1 {
			reach, misses = max(reach, 2*moved), 0
			continue
		}
		misses++
		if reach = max(moved/2, 1); misses%4 == 0 {
			err = s.differences(ctx, at, 1)
		}
	}
	return nil, 0, err
}

// shortfall is how many times longer a move should have been, if it went the right way but gained
// too little, and otherwise 1. Demand is then flatter here than its trend, and will be for the next move.
func (s *search[S]) shortfall(from, to Point[S]) float64 {
	const longest = 6
	before, _ := s.slopes.Newton(from.Residuals)
	after, _ := s.slopes.Newton(to.Residuals)
	moved := floats.SubTo(make([]float64, len(from.X)), to.X, from.X)
	for _, move := range [][]float64{before, after, moved} {
		floats.Div(move, s.slopes.Steps)
	}
	was, is := floats.Norm(before, 2), floats.Norm(after, 2)
	if sameWay := floats.Dot(before, after) > 0.6*was*is; !sameWay || is > 0.97*was {
		return 1
	}
	return min(max(floats.Norm(moved, 2)/(was-is), 1), longest)
}

// remaining is a point's distance from the root by the current Jacobian.
func (s *search[S]) remaining(point Point[S]) float64 {
	move, ok := s.slopes.Newton(point.Residuals)
	if !ok {
		return math.Inf(1)
	}
	return s.slopes.Length(move)
}

// mixAround records the best tight mix that the newest point allows, and reports whether it clears.
func (s *search[S]) mixAround(newest Point[S]) bool {
	if s.Smooth {
		if s.best.points == nil || largest(newest.Residuals) < largest(s.best.residuals) {
			newest.Weight = 1
			s.best = mix[S]{[]Point[S]{newest}, newest.X, newest.Residuals}
		}
		return largest(s.best.residuals) <= s.Tolerance
	}
	for _, radius := range []float64{0, s.Spread / 2, 1.001 * s.Spread, 2 * s.Spread} {
		var near []Point[S]
		var xs, residuals [][]float64
		for _, point := range s.points {
			if s.slopes.Distance(point.X, newest.X) <= radius {
				near, xs, residuals = append(near, point), append(xs, point.X), append(residuals, point.Residuals)
			}
		}
		weights := Weights(residuals, s.Tolerance)
		m, spread := mix[S]{x: Combine(xs, weights), residuals: Combine(residuals, weights)}, 0.0
		for i, point := range near {
			if point.Weight = weights[i]; point.Weight > 0 {
				m.points, spread = append(m.points, point), max(spread, s.slopes.Distance(point.X, m.x))
			}
		}
		if spread <= s.Spread && (s.best.points == nil || largest(m.residuals) < largest(s.best.residuals)) {
			if s.best = m; largest(m.residuals) <= s.Tolerance {
				return true
			}
		}
	}
	return false
}

// solve adds a point. It returns errCleared, which ends the search, once a mix clears.
func (s *search[S]) solve(ctx context.Context, x []float64) (Point[S], error) {
	if err := ctx.Err(); err != nil {
		return Point[S]{}, err
	}
	if len(s.points) >= s.MaxSolves {
		return Point[S]{}, s.failure("the limit on solves")
	}
	for i, u := range s.Unknowns {
		x[i] = u.clamp(x[i])
	}
	residuals, solution, err := s.Solve(ctx, slices.Clone(x))
	if err != nil {
		return Point[S]{}, fmt.Errorf("%w%s", err, s.describe(x))
	}
	if len(residuals) != len(x) {
		return Point[S]{}, fmt.Errorf("market: %d residuals for %d conditions", len(residuals), len(x))
	}
	point := Point[S]{X: x, Residuals: slices.Clone(residuals), Solution: solution}
	s.points = append(s.points, point)
	for i, r := range residuals {
		if math.IsNaN(r) || math.IsInf(r, 0) {
			return Point[S]{}, fmt.Errorf("residual of %s is %v%s", s.Conditions[i], r, s.describe(x))
		}
	}
	cleared := s.mixAround(point)
	if s.Progress != nil {
		s.Progress(len(s.points), largest(s.best.residuals))
	}
	if cleared {
		return point, errCleared
	}
	return point, nil
}

func (s *search[S]) failure(cause string) *NotCleared {
	at := s.best
	return &NotCleared{Cause: cause, Solves: len(s.points), Tolerance: s.Tolerance, X: at.x, Residuals: s.named(at.residuals), at: s.describe(at.x)}
}
