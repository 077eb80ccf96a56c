// Package tobit fits a normal regression censored at zero by maximum likelihood.
package tobit

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A Model says that y = max(0, x·Coefficients + Sigma·e), with e standard normal.
type Model struct {
	Coefficients []float64
	Sigma        float64
}

// Expected is the mean of y given x.
func (m Model) Expected(x []float64) float64 {
	index := dot(x, m.Coefficients)
	z := index / m.Sigma
	return max(0, index*distuv.UnitNormal.CDF(z)+m.Sigma*distuv.UnitNormal.Prob(z))
}

// An Estimate is a fitted Model.
type Estimate struct {
	Model
	// StandardErrors has one entry a coefficient. Both are zero for a
	// regressor that was left out, being zero wherever y is positive.
	StandardErrors []float64
	Observations   int
	Censored       int
}

// ErrUnidentified is wrapped by Fit's error when the data cannot give an estimate.
var ErrUnidentified = errors.New("the data do not identify the tobit")

const (
	maxIterations = 100
	tolerance     = 1e-9 // on Newton's decrement, per observation
	// positivesPerRegressor is the fewest uncensored observations that Fit accepts.
	positivesPerRegressor = 5
)

// Fit estimates a Model from the rows of x, which include any constant.
// It runs Newton's method in Olsen's (1978) parameters, β/σ and 1/σ, in which
// the likelihood is concave.
func Fit(ctx context.Context, x [][]float64, y []float64) (Estimate, error) {
	l := newLikelihood(x, y)
	if need := positivesPerRegressor * max(len(l.kept), 1); l.positives < need {
		return Estimate{}, fmt.Errorf("%w: %d positive observations, and it needs %d", ErrUnidentified, l.positives, need)
	}
	size := len(l.kept) + 1
	point := mat.NewVecDense(size, nil)
	point.SetVec(size-1, 1/l.scale)
	decrement := math.Inf(1)
	for range maxIterations {
		if err := ctx.Err(); err != nil {
			return Estimate{}, err
		}
		gradient, information := l.derivatives(point.RawVector().Data)
		var factor mat.Cholesky
		var step mat.VecDense
		if !factor.Factorize(information) || factor.Cond() > 1e13 || factor.SolveVecTo(&step, gradient) != nil {
			return Estimate{}, fmt.Errorf("%w: its regressors are collinear or fit exactly", ErrUnidentified)
		}
		decrement = mat.Dot(gradient, &step) / float64(len(y))
		if decrement < tolerance {
			point.AddVec(point, &step)
			return l.estimate(point.RawVector().Data, &factor)
		}
		point = l.climb(point, &step)
	}
	return Estimate{}, fmt.Errorf("the tobit did not converge in %d steps: residual %.3g", maxIterations, decrement)
}

func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}
