package path

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tenure/internal/econ/market"
)

const (
	wideMove   = 2   // Steps; from here up, a secant shows the trend and not the jumps
	firstReach = 10  // Steps; the longest move until one succeeds
	leastGain  = 0.3 // the share of a Newton step taken among jumps
)

type search[S any] struct {
	Problem[S]
	Settings
	trials []trial[S]
	slopes market.Slopes
}

// Paths and residuals are flattened, date by date.
type trial[S any] struct {
	x, residuals []float64
	solution     S
}

type mix struct {
	weights      []float64 // by trial
	x, residuals []float64
	spread       float64
}

func (t trial[S]) size() float64 { return floats.Norm(t.residuals, 2) }

func (m mix) largest() float64 { return floats.Norm(m.residuals, math.Inf(1)) }

func newSearch[S any](problem Problem[S], settings Settings) *search[S] {
	settings.Tolerance = cmp.Or(settings.Tolerance, 1e-3)
	settings.Spread = cmp.Or(settings.Spread, 1)
	settings.MaxPaths = cmp.Or(settings.MaxPaths, 30)
	s := &search[S]{Problem: problem, Settings: settings}
	for i := range problem.Dates * len(problem.Unknowns) {
		s.slopes.Steps = append(s.slopes.Steps, s.unknown(i).Step)
	}
	return s
}

// run takes full Newton steps while they pay, and then damped ones from each
// path to the next. Where the root lies on a jump, damped steps cross it back
// and forth as often as makes the residuals cancel, which gives the mix its parts.
func (s *search[S]) run(ctx context.Context) (Result[S], error) {
	at, err := s.solve(ctx, s.start())
	if err != nil {
		return Result[S]{}, err
	}
	best, nearest, gain, reach := s.mixNear(at.x, 0), at, 1.0, float64(firstReach)
	for {
		if best = s.improve(best, s.trials[len(s.trials)-1].x); best.largest() <= s.Tolerance {
			return s.result(best)
		}
		move, err := s.newtonMove(ctx, at, best)
		if err != nil {
			return Result[S]{}, err
		}
		next, err := s.toward(ctx, at.x, floats.AddScaledTo(move, at.x, min(gain, reach/s.slopes.Length(move)), move))
		if err != nil {
			return Result[S]{}, err
		}
		moved := s.slopes.Distance(next.x, at.x)
		misled := next.size() > 3*nearest.size()
		if misled || moved >= wideMove {
			s.slopes.Learn(at.x, next.x, at.residuals, next.residuals, 0.1)
		}
		switch {
		case misled:
			next, gain, reach = nearest, max(leastGain, gain/2), max(s.Spread/2, moved/2)
		case next.size() > (1-gain/3)*at.size():
			gain = max(leastGain, gain/2)
		default:
			reach = max(reach, 2*moved)
		}
		if at = next; at.size() < nearest.size() {
			nearest = at
		}
	}
}

// newtonMove returns the full step from a trial, or why the search must end at best.
func (s *search[S]) newtonMove(ctx context.Context, at trial[S], best mix) ([]float64, error) {
	if err := s.needSlopes(ctx, at); err != nil {
		return nil, err
	}
	if len(s.trials) >= s.MaxPaths {
		return nil, s.failure(best, "the limit on paths")
	}
	move, ok := s.slopes.Newton(at.residuals)
	if !ok {
		return nil, s.failure(best, "the residuals do not respond to every unknown")
	}
	return move, nil
}

func (s *search[S]) needSlopes(ctx context.Context, at trial[S]) (err error) {
	switch {
	case s.slopes.Dense != nil:
	case s.Jacobian != nil:
		s.slopes.Dense = mat.DenseCopyOf(s.Jacobian)
	default:
		s.slopes.Dense, err = s.shifted(ctx, at)
	}
	return err
}

func (s *search[S]) start() []float64 {
	if s.Start != nil {
		return slices.Concat(s.Start...)
	}
	x := make([]float64, s.Dates*len(s.Unknowns))
	for i := range x {
		x[i] = s.unknown(i).End
	}
	return x
}

// improve looks around the newest path for a better mix within Spread, and reports progress.
func (s *search[S]) improve(best mix, newest []float64) mix {
	radii := []float64{0, 0.5, 1, 1.4, 2}
	if s.Smooth {
		radii = radii[:1]
	}
	for _, radius := range radii {
		if m := s.mixNear(newest, radius*s.Spread); m.spread <= s.Spread && m.largest() < best.largest() && best.largest() > s.Tolerance {
			best = m
		}
	}
	if s.Progress != nil {
		s.Progress(len(s.trials), best.largest())
	}
	return best
}

// mixNear weighs the trials within radius of centre. It is empty if there are none.
func (s *search[S]) mixNear(centre []float64, radius float64) mix {
	var near []int
	var xs, residuals [][]float64
	for i, t := range s.trials {
		if s.slopes.Distance(t.x, centre) <= radius {
			near, xs, residuals = append(near, i), append(xs, t.x), append(residuals, t.residuals)
		}
	}
	if near == nil {
		return mix{}
	}
	weights := market.Weights(residuals, s.Tolerance)
	m := mix{weights: make([]float64, len(s.trials)), x: market.Combine(xs, weights), residuals: market.Combine(residuals, weights)}
	for k, i := range near {
		if m.weights[i] = weights[k]; weights[k] > 0 {
			m.spread = max(m.spread, s.slopes.Distance(xs[k], m.x))
		}
	}
	return m
}

// toward solves at x or, while the model has no solution there, halfway back to a path that has one.
func (s *search[S]) toward(ctx context.Context, from, x []float64) (trial[S], error) {
	t, err := s.solve(ctx, x)
	for halvings := 0; errors.Is(err, market.ErrNoSolution) && from != nil && halvings < market.MostHalvings; halvings++ {
		x = market.Combine([][]float64{x, from}, []float64{0.5, 0.5})
		t, err = s.solve(ctx, x)
	}
	return t, err
}

func (s *search[S]) solve(ctx context.Context, x []float64) (trial[S], error) {
	if err := ctx.Err(); err != nil {
		return trial[S]{}, err
	}
	for i := range x {
		if u := s.unknown(i); u.Min < u.Max {
			x[i] = min(max(x[i], u.Min), u.Max)
		}
	}
	residuals, solution, err := s.Solve(ctx, s.byDate(x))
	if err != nil {
		return trial[S]{}, err
	}
	if !s.fits(residuals) {
		return trial[S]{}, fmt.Errorf("path: residuals are not %d dates of %d conditions", s.Dates, len(s.Conditions))
	}
	for date, row := range residuals {
		for i, r := range row {
			if math.IsNaN(r) || math.IsInf(r, 0) {
				return trial[S]{}, fmt.Errorf("residual of %s at date %d is %v", s.Conditions[i], date, r)
			}
		}
	}
	s.trials = append(s.trials, trial[S]{x, slices.Concat(residuals...), solution})
	return s.trials[len(s.trials)-1], nil
}

func (s *search[S]) result(m mix) (Result[S], error) {
	result := Result[S]{X: s.byDate(m.x), Residuals: s.byDate(m.residuals), Largest: m.largest(), Paths: len(s.trials)}
	for i, weight := range m.weights {
		if weight > 0 {
			result.Mix = append(result.Mix, Point[S]{weight, s.byDate(s.trials[i].x), s.trials[i].solution})
		}
	}
	return result, s.checkHorizon(result.X)
}

func (s *search[S]) failure(m mix, cause string) error {
	worst := slices.IndexFunc(m.residuals, func(r float64) bool { return math.Abs(r) == m.largest() })
	n := len(s.Conditions)
	return &NotCleared{cause, len(s.trials), worst / n, s.Conditions[worst%n], m.residuals[worst], s.Tolerance}
}

func (s *search[S]) unknown(i int) Unknown { return s.Unknowns[i%len(s.Unknowns)] }

func (s *search[S]) byDate(flat []float64) [][]float64 {
	return slices.Collect(slices.Chunk(slices.Clone(flat), len(s.Unknowns)))
}
