package market

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// differences takes a new Jacobian at a point, width Steps along each unknown,
// and further where that changes nothing.
func (s *search[S]) differences(ctx context.Context, at Point[S], width float64) error {
	n := len(s.Unknowns)
	slopes := mat.NewDense(n, n, nil)
	for column, u := range s.Unknowns {
		for _, steps := range []float64{1, -4, 16} {
			x := slices.Clone(at.X)
			if x[column] = u.clamp(x[column] + steps*width*u.Step); x[column] == at.X[column] {
				continue
			}
			point, err := s.toward(ctx, at.X, x)
			if err != nil {
				return err
			}
			for row := range n {
				slopes.Set(row, column, (point.Residuals[row]-at.Residuals[row])/(point.X[column]-at.X[column]))
			}
			if !slices.Equal(point.Residuals, at.Residuals) {
				break
			}
		}
	}
	s.slopes.Dense = slopes
	return nil
}

// centredDifferences takes a new Jacobian from width Steps on each side of centre.
func (s *search[S]) centredDifferences(ctx context.Context, centre []float64, width float64) error {
	for column, u := range s.Unknowns {
		var ends [2]Point[S]
		for side, steps := range []float64{-width, width} {
			x := slices.Clone(centre)
			x[column] += steps * u.Step
			var err error
			if ends[side], err = s.toward(ctx, s.best.x, x); err != nil {
				return err
			}
		}
		for row := range s.Unknowns {
			s.slopes.Set(row, column, (ends[1].Residuals[row]-ends[0].Residuals[row])/(ends[1].X[column]-ends[0].X[column]))
		}
	}
	return nil
}

// Slopes is a Jacobian, of residuals by unknowns, that learns from secants.
type Slopes struct {
	*mat.Dense
	Steps []float64 // the unit of each unknown
}

// Newton returns the move that would remove the residuals if the Jacobian held,
// or false if it is singular.
func (j Slopes) Newton(residuals []float64) ([]float64, bool) {
	var move mat.VecDense
	if move.SolveVec(j.Dense, mat.NewVecDense(len(residuals), residuals)) != nil {
		return nil, false
	}
	move.ScaleVec(-1, &move)
	return move.RawVector().Data, !floats.HasNaN(move.RawVector().Data)
}

// Learn makes the least change, in Steps, that fits the secant between two
// points (Broyden's update). It ignores a secant so flat that the determinant
// would shrink below the share `least` of what it was.
func (j Slopes) Learn(from, to, residualsFrom, residualsTo []float64, least float64) {
	n := len(j.Steps)
	move := floats.SubTo(make([]float64, n), to, from)
	change := floats.SubTo(make([]float64, n), residualsTo, residualsFrom)
	direction := make([]float64, n)
	for i, step := range j.Steps {
		direction[i] = move[i] / (step * step)
	}
	floats.Scale(1/floats.Dot(direction, move), direction)
	if back, ok := j.Newton(change); !ok || !(math.Abs(floats.Dot(direction, back)) >= least) {
		return
	}
	var surprise mat.VecDense
	surprise.MulVec(j.Dense, mat.NewVecDense(n, move))
	surprise.SubVec(mat.NewVecDense(n, change), &surprise)
	j.RankOne(j.Dense, 1, &surprise, mat.NewVecDense(n, direction))
}

// Length is a move's largest component, in Steps.
func (j Slopes) Length(move []float64) float64 {
	longest := 0.0
	for i, step := range j.Steps {
		longest = max(longest, math.Abs(move[i])/step)
	}
	return longest
}

// Distance is the Length of the move between two points.
func (j Slopes) Distance(a, b []float64) float64 {
	return j.Length(floats.SubTo(make([]float64, len(a)), a, b))
}
