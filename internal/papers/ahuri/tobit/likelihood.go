package tobit

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// A likelihood holds each observation as (x, −y), so that its product with
// Olsen's parameters is minus the standardised residual.
type likelihood struct {
	rows       [][]float64
	regressors int
	kept       []int // regressors that are not zero wherever y is positive
	positives  int
	scale      float64 // root mean square of the positive y
}

func newLikelihood(x [][]float64, y []float64) likelihood {
	var l likelihood
	if len(x) == 0 {
		return l
	}
	l.regressors = len(x[0])
	for j := range l.regressors {
		for i := range y {
			if y[i] > 0 && x[i][j] != 0 {
				l.kept = append(l.kept, j)
				break
			}
		}
	}
	for i := range y {
		row := make([]float64, 0, len(l.kept)+1)
		for _, j := range l.kept {
			row = append(row, x[i][j])
		}
		l.rows = append(l.rows, append(row, -max(y[i], 0)))
		if y[i] > 0 {
			l.positives++
			l.scale += y[i] * y[i]
		}
	}
	l.scale = math.Sqrt(l.scale / float64(l.positives))
	return l
}

func censored(row []float64) bool { return row[len(row)-1] == 0 }

func (l likelihood) at(point []float64) float64 {
	sum := float64(l.positives) * math.Log(point[len(point)-1])
	for _, row := range l.rows {
		if z := dot(row, point); censored(row) {
			sum += math.Log(distuv.UnitNormal.CDF(-z))
		} else {
			sum -= z * z / 2
		}
	}
	return sum
}

// derivatives returns the gradient and minus the Hessian.
func (l likelihood) derivatives(point []float64) (*mat.VecDense, *mat.SymDense) {
	size := len(point)
	gradient, information := make([]float64, size), make([]float64, size*size)
	for _, row := range l.rows {
		z := dot(row, point)
		slope, curvature := z, 1.0
		if censored(row) {
			slope = distuv.UnitNormal.Prob(z) / distuv.UnitNormal.CDF(-z)
			curvature = slope * (slope - z)
		}
		for j := range size {
			gradient[j] -= slope * row[j]
			for k := j; k < size; k++ {
				information[j*size+k] += curvature * row[j] * row[k]
			}
		}
	}
	precision := point[size-1]
	gradient[size-1] += float64(l.positives) / precision
	information[size*size-1] += float64(l.positives) / (precision * precision)
	return mat.NewVecDense(size, gradient), mat.NewSymDense(size, information)
}

// climb halves a step until the likelihood rises.
func (l likelihood) climb(point, step *mat.VecDense) *mat.VecDense {
	before := l.at(point.RawVector().Data)
	for length := 1.0; length > 1e-9; length /= 2 {
		var next mat.VecDense
		next.AddScaledVec(point, length, step)
		if l.at(next.RawVector().Data) >= before {
			return &next
		}
	}
	return point
}

// estimate converts from Olsen's parameters, with errors by the delta method.
func (l likelihood) estimate(point []float64, information *mat.Cholesky) (Estimate, error) {
	var covariance mat.SymDense
	if err := information.InverseTo(&covariance); err != nil {
		return Estimate{}, fmt.Errorf("%w: %v", ErrUnidentified, err)
	}
	last := len(point) - 1
	sigma := 1 / point[last]
	e := Estimate{
		Model:          Model{Coefficients: make([]float64, l.regressors), Sigma: sigma},
		StandardErrors: make([]float64, l.regressors),
		Observations:   len(l.rows),
		Censored:       len(l.rows) - l.positives,
	}
	for k, j := range l.kept {
		b := point[k] * sigma
		variance := covariance.At(k, k) - 2*b*covariance.At(k, last) + b*b*covariance.At(last, last)
		e.Coefficients[j], e.StandardErrors[j] = b, sigma*math.Sqrt(variance)
	}
	return e, nil
}
