package market

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// runSmooth finds one point that clears. Quasi-Newton steps are quick where the residuals are
// near linear. Where they stall, as on demand that is flat and then steep, each unknown in turn
// clears its own condition by bracketing, and they start again from there.
func (s *search[S]) runSmooth(ctx context.Context) error {
	at, err := s.first(ctx)
	for round := 0; err == nil; round++ {
		if len(s.Unknowns) > 1 {
			at, err = s.newton(ctx, at, round > 0)
		}
		var stuck *unsolvable
		solves := len(s.points)
		for i := 0; i < len(s.Unknowns) && err == nil; i++ {
			at, err = s.clearOne(ctx, at, i)
			if found, ok := errors.AsType[*unsolvable](err); ok {
				stuck, err = found, nil
			}
		}
		// Another unknown's move may free a condition that is stuck, so it has a second round.
		if err == nil && stuck != nil && (round > 0 || len(s.Unknowns) == 1) {
			failure := s.failure(stuck.cause)
			failure.Gap, failure.Rootless = stuck.gap, stuck.rootless
			return failure
		}
		if err == nil && len(s.points) == solves && round > 0 {
			return s.failure("no move of the unknowns brings it nearer")
		}
	}
	return err
}

// newton takes Broyden's steps for as long as they shorten the distance to the root. local asks
// for slopes from narrow differences, since the wide ones have already failed.
func (s *search[S]) newton(ctx context.Context, at Point[S], local bool) (Point[S], error) {
	width := 1.0
	if local {
		width, s.slopes.Dense = 0.01, nil
	}
	reach := float64(firstReach)
	for misses := 0; misses < 3; {
		if s.slopes.Dense == nil {
			if err := s.differences(ctx, at, width); err != nil {
				return at, err
			}
		}
		move, ok := s.slopes.Newton(at.Residuals)
		if !ok {
			break
		}
		length := s.slopes.Length(move)
		next, err := s.toward(ctx, at.X, floats.AddScaledTo(move, at.X, min(1, reach/length), move))
		if err != nil {
			return at, err
		}
		moved := s.slopes.Distance(next.X, at.X)
		if moved == 0 {
			break
		}
		nearer := s.remaining(next) < length-0.1*min(length, moved)
		s.slopes.Learn(at.X, next.X, at.Residuals, next.Residuals, 0.02)
		if nearer {
			at, reach = next, max(reach, 2*moved)
		} else {
			misses, reach = misses+1, moved/2
		}
	}
	return at, nil
}

// An unsolvable condition has no root along its own unknown.
type unsolvable struct {
	cause    string
	gap      float64
	rootless string
}

func (u *unsolvable) Error() string { return u.cause }

// A line is one condition along its own unknown, with the others held.
type line[S any] struct {
	*search[S]
	i int
}

func (l line[S]) x(p Point[S]) float64 { return p.X[l.i] }
func (l line[S]) f(p Point[S]) float64 { return p.Residuals[l.i] }

func (l line[S]) clears(p Point[S]) bool { return math.Abs(l.f(p)) <= l.Tolerance }

func (l line[S]) opposite(a, b Point[S]) bool { return (l.f(a) > 0) != (l.f(b) > 0) }

func (l line[S]) move(ctx context.Context, from Point[S], to float64) (Point[S], error) {
	x := slices.Clone(from.X)
	x[l.i] = to
	return l.toward(ctx, from.X, x)
}

// clearOne moves one unknown to the root of its condition. If it fails, it returns the point that it was given.
func (s *search[S]) clearOne(ctx context.Context, at Point[S], i int) (Point[S], error) {
	l := line[S]{s, i}
	if l.clears(at) {
		return at, nil
	}
	a, b, err := l.enclose(ctx, at)
	if err == nil && !l.clears(b) {
		b, err = l.narrow(ctx, a, b)
	}
	if err != nil {
		return at, err
	}
	return b, nil
}

// enclose returns two points with the root between them, or a second that clears.
// It looks downhill first, and then the other way.
func (l line[S]) enclose(ctx context.Context, at Point[S]) (a, b Point[S], err error) {
	u := l.Unknowns[l.i]
	stride := u.Step
	if l.slopes.Dense != nil && l.slopes.At(l.i, l.i) != 0 {
		stride = min(max(-l.f(at)/l.slopes.At(l.i, l.i), -firstReach*u.Step), firstReach*u.Step)
	}
	if u.clamp(l.x(at)+stride) == l.x(at) {
		stride = -stride
	}
	b, err = l.move(ctx, at, l.x(at)+stride)
	if err != nil || l.clears(b) || l.opposite(at, b) {
		return at, b, err
	}
	ways := [2][2]Point[S]{{at, b}, {b, at}}
	if math.Abs(l.f(b)) > math.Abs(l.f(at)) {
		ways[0], ways[1] = ways[1], ways[0]
	}
	var ends [2]float64
	for k, way := range ways {
		a, b, err = l.extend(ctx, way[0], way[1])
		if err != nil || l.clears(b) || l.opposite(a, b) {
			return a, b, err
		}
		ends[k] = l.x(b)
	}
	return a, b, &unsolvable{rootless: u.Name, cause: fmt.Sprintf("the residual of %s keeps its sign for %s from %.6g to %.6g",
		l.Conditions[l.i], u.Name, min(ends[0], ends[1]), max(ends[0], ends[1]))}
}

// extend goes on from a through b, by secants where they point that way and by growing strides
// where they do not, until the sign changes or it can go no further.
func (l line[S]) extend(ctx context.Context, a, b Point[S]) (Point[S], Point[S], error) {
	const (
		mostStrides = 25
		growth      = 3
	)
	u, direction := l.Unknowns[l.i], math.Copysign(1, l.x(b)-l.x(a))
	for range mostStrides {
		last := math.Abs(l.x(b) - l.x(a))
		stride := max(growth*last, u.Step)
		if gained := math.Abs(l.f(a)) - math.Abs(l.f(b)); gained > 0 {
			stride = min(last*math.Abs(l.f(b))/gained, max(stride, firstReach*u.Step))
		}
		to := u.clamp(l.x(b) + direction*stride)
		if to == l.x(b) {
			break
		}
		next, err := l.move(ctx, b, to)
		if errors.Is(err, ErrNoSolution) {
			break
		} else if err != nil {
			return a, b, err
		}
		a, b = b, next
		if l.clears(b) || l.opposite(a, b) {
			break
		}
	}
	return a, b, nil
}

// narrow closes in on a root between two points by Chandrupatla's (1997) method:
// inverse quadratic interpolation where the last three points allow it, and otherwise bisection.
func (l line[S]) narrow(ctx context.Context, b, a Point[S]) (Point[S], error) {
	const narrowest = 1e-9 // Steps
	u := l.Unknowns[l.i]
	share := l.f(a) / (l.f(a) - l.f(b)) // of the way from a to b
	for {
		width := math.Abs(l.x(b) - l.x(a))
		if width < max(narrowest*u.Step, 1e-15*math.Abs(l.x(a))) {
			return a, &unsolvable{
				cause: fmt.Sprintf("the residual of %s jumps from %.3g to %.3g at %s %.8g", l.Conditions[l.i], l.f(a), l.f(b), u.Name, l.x(a)),
				gap:   min(math.Abs(l.f(a)), math.Abs(l.f(b))),
			}
		}
		margin := min(0.5, narrowest*u.Step/width/4)
		next, err := l.move(ctx, a, l.x(a)+min(max(share, margin), 1-margin)*(l.x(b)-l.x(a)))
		if err != nil || l.clears(next) {
			return next, err
		}
		c := a
		if l.opposite(next, a) {
			b, c = a, b
		}
		a = next
		fa, fb, fc := l.f(a), l.f(b), l.f(c)
		along, risen := (l.x(a)-l.x(b))/(l.x(c)-l.x(b)), (fa-fb)/(fc-fb)
		share = 0.5
		if risen*risen < along && (1-risen)*(1-risen) < 1-along {
			share = fa/(fb-fa)*fc/(fb-fc) + (l.x(c)-l.x(a))/(l.x(b)-l.x(a))*fa/(fc-fa)*fb/(fc-fb)
		}
	}
}

// keepSecant gives a search of one unknown the slope between its root and the
// nearest point that is not too near, so that a search nearby can start from it.
func (s *search[S]) keepSecant() {
	root, nearest := s.best.points[0], math.Inf(1)
	for _, p := range s.points {
		if d := s.slopes.Distance(p.X, root.X); d < nearest && math.Abs(p.Residuals[0]) > 100*s.Tolerance {
			nearest = d
			s.slopes.Dense = mat.NewDense(1, 1, []float64{(p.Residuals[0] - root.Residuals[0]) / (p.X[0] - root.X[0])})
		}
	}
}
