package market

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// differences takes a new Jacobian at a point, one Step along each unknown,
// and further where a Step changes nothing.
func (s *search[S]) differences(ctx context.Context, at Point[S]) error {
	n := len(s.Unknowns)
	slopes := mat.NewDense(n, n, nil)
	for column, u := range s.Unknowns {
		for _, steps := range []float64{1, -4, 16} {
			x := slices.Clone(at.X)
			if x[column] = u.clamp(x[column] + steps*u.Step); x[column] == at.X[column] {
				continue
			}
			point, err := s.solve(ctx, x)
			if err != nil {
				return err
			}
			for row := range n {
				slopes.Set(row, column, (point.Residuals[row]-at.Residuals[row])/(x[column]-at.X[column]))
			}
			if !slices.Equal(point.Residuals, at.Residuals) {
				break
			}
		}
	}
	s.slopes = slopes
	return nil
}

// broyden makes the least change to the Jacobian, in Steps, that fits a secant.
// It leaves alone a secant so flat that the result would be nearly singular.
func (s *search[S]) broyden(from, to Point[S]) {
	n := len(s.Unknowns)
	move := floats.SubTo(make([]float64, n), to.X, from.X)
	change := floats.SubTo(make([]float64, n), to.Residuals, from.Residuals)
	direction := make([]float64, n)
	for i, u := range s.Unknowns {
		direction[i] = move[i] / (u.Step * u.Step)
	}
	floats.Scale(1/floats.Dot(direction, move), direction)
	// By the determinant lemma, the update multiplies the determinant by this ratio.
	if back, ok := s.newton(change); !ok || math.Abs(floats.Dot(direction, back)) < 0.02 {
		return
	}
	var surprise mat.VecDense
	surprise.MulVec(s.slopes, mat.NewVecDense(n, move))
	surprise.SubVec(mat.NewVecDense(n, change), &surprise)
	s.slopes.RankOne(s.slopes, 1, &surprise, mat.NewVecDense(n, direction))
}

// newton returns the move that would remove the residuals if the Jacobian held.
func (s *search[S]) newton(residuals []float64) ([]float64, bool) {
	var move mat.VecDense
	if move.SolveVec(s.slopes, mat.NewVecDense(len(residuals), residuals)) != nil {
		return nil, false
	}
	move.ScaleVec(-1, &move)
	return move.RawVector().Data, !floats.HasNaN(move.RawVector().Data)
}
