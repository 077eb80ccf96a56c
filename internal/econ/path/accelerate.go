package path

import (
	"context"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// SolveAccelerated is Solve for demand that is continuous, but whose slopes stray
// far from the Jacobian's. It corrects each Newton step by the secants of the
// last few (Anderson's method, of the first type).
func SolveAccelerated[S any](ctx context.Context, problem Problem[S], settings Settings) (Result[S], error) {
	if err := problem.check(settings); err != nil {
		return Result[S]{}, err
	}
	s := newSearch(problem, settings)
	memory, damping := 6, 0.8
	if s.Smooth { // no jump can mislead an old secant or a full step
		memory, damping = 15, 1
	}
	var points, moves [][]float64
	var best mix
	reach, cutShort := float64(firstReach), false
	for x := s.start(); ; {
		at, err := s.toward(ctx, best.x, x)
		if err != nil {
			return Result[S]{}, err
		}
		if best.x == nil {
			best = s.mixNear(at.x, 0)
		}
		if best = s.improve(best, at.x); best.largest() <= s.Tolerance {
			return s.result(best)
		}
		move, err := s.newtonMove(ctx, at, best)
		if err != nil {
			return Result[S]{}, err
		}
		forgotten := max(len(points)+1-memory, 0)
		points, moves = append(points, at.x)[forgotten:], append(moves, move)[forgotten:]
		step := secantStep(points, moves, damping)
		if cutShort && at.size() < s.trials[len(s.trials)-2].size() {
			reach *= 2
		} else {
			reach = firstReach
		}
		length := s.slopes.Length(step)
		x, cutShort = floats.AddScaledTo(step, at.x, min(1, reach/length), step), length > reach
	}
}

// secantStep returns the step from the last point. It goes to where the Newton
// move has no part along the steps between the points, and then a share of that move.
func secantStep(points, moves [][]float64, damping float64) []float64 {
	last, n := len(points)-1, len(points[0])
	step := floats.ScaleTo(make([]float64, n), damping, moves[last])
	if last == 0 {
		return step
	}
	steps, changes := mat.NewDense(last, n, nil), mat.NewDense(last, n, nil)
	for j := range last {
		floats.SubTo(steps.RawRowView(j), points[last], points[j])
		floats.SubTo(changes.RawRowView(j), moves[last], moves[j])
	}
	var products mat.Dense
	var along, weights mat.VecDense
	products.Mul(steps, changes.T())
	along.MulVec(steps, mat.NewVecDense(n, moves[last]))
	if weights.SolveVec(&products, &along) != nil {
		return step
	}
	for j := range last {
		floats.AddScaled(step, -weights.AtVec(j), steps.RawRowView(j))
		floats.AddScaled(step, -damping*weights.AtVec(j), changes.RawRowView(j))
	}
	return step
}
