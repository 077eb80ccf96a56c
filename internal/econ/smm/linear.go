package smm

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// columns is a matrix held by column: the response of some outputs to each unknown.
type columns [][]float64

// addTimes returns base + c·x.
func (c columns) addTimes(base, x []float64) []float64 {
	result := slices.Clone(base)
	for j, column := range c {
		for i, slope := range column {
			result[i] += slope * x[j]
		}
	}
	return result
}

// cancel returns the x that minimises |residual + c·x|² + damping·|x|², the
// shortest such x if there are several.
func (c columns) cancel(residual []float64, damping float64) []float64 {
	x := make([]float64, len(c))
	if len(c) == 0 {
		return x
	}
	a := mat.NewDense(len(residual), len(c), nil)
	for j, column := range c {
		a.SetCol(j, column)
	}
	var svd mat.SVD
	if !svd.Factorize(a, mat.SVDThin) {
		return x
	}
	var u, v mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)
	values := svd.Values(nil)
	for k, value := range values {
		if value > 1e-10*values[0] {
			along := floats.Dot(mat.Col(nil, k, &u), residual) * value / (value*value + damping)
			floats.AddScaled(x, -along, mat.Col(nil, k, &v))
		}
	}
	return x
}

// updated returns Broyden's correction of c after a step changed the outputs by change.
func (c columns) updated(step, change []float64) columns {
	length := floats.Dot(step, step)
	surprise := floats.SubTo(make([]float64, len(change)), change, c.addTimes(make([]float64, len(change)), step))
	corrected := make(columns, len(c))
	for j, column := range c {
		corrected[j] = floats.AddScaledTo(make([]float64, len(column)), column, step[j]/length, surprise)
	}
	return corrected
}

func norm(x []float64) float64 { return floats.Norm(x, 2) }
