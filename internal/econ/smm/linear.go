package smm

import (
	"math"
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

// An axis is one term of a singular value decomposition: a unit move of the
// unknowns along input moves the outputs along output, by gain.
type axis struct {
	input, output []float64
	gain          float64
}

// axes returns as many axes as there are columns, the strongest first.
func (c columns) axes() []axis {
	if len(c) == 0 {
		return nil
	}
	// Rows of zeros bring out the axes of no gain when unknowns outnumber outputs.
	a := mat.NewDense(max(len(c[0]), len(c)), len(c), nil)
	for j, column := range c {
		for i, slope := range column {
			a.Set(i, j, slope)
		}
	}
	var svd mat.SVD
	if !svd.Factorize(a, mat.SVDThin) {
		return nil
	}
	var u, v mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)
	var axes []axis
	for k, gain := range svd.Values(nil) {
		axes = append(axes, axis{mat.Col(nil, k, &v), mat.Col(nil, k, &u)[:len(c[0])], gain})
	}
	return axes
}

// cancel returns the x that minimises |residual + c·x|² + damping·|x|², the
// shortest such x if there are several.
func (c columns) cancel(residual []float64, damping float64) []float64 {
	x, axes := make([]float64, len(c)), c.axes()
	for _, a := range axes {
		if a.gain > 1e-10*axes[0].gain {
			floats.AddScaled(x, -floats.Dot(a.output, residual)*a.gain/(a.gain*a.gain+damping), a.input)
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

// principal returns orthogonal columns, no more than each has entries, whose outer products have the same sum.
func (c columns) principal() (moves columns) {
	for _, a := range c.axes() {
		if len(moves) < len(a.output) && a.gain > 0 {
			moves = append(moves, times(a.gain, a.output))
		}
	}
	return moves
}

// spread is the standard deviation of one entry, if each column is an independent error.
func (c columns) spread(entry int) (sd float64) {
	for _, column := range c {
		sd = math.Hypot(sd, column[entry])
	}
	return sd
}

// Factor splits a covariance matrix into independent errors of one standard deviation each, by Cholesky's
// method. A variable with no variance of its own, given those before it, adds none.
func Factor(covariance [][]float64) (errors [][]float64) {
	for j := range covariance {
		left := slices.Clone(covariance[j])
		for _, earlier := range errors {
			floats.AddScaled(left, -earlier[j], earlier)
		}
		if left[j] > 1e-12*covariance[j][j] {
			errors = append(errors, times(1/math.Sqrt(left[j]), left))
		}
	}
	return errors
}
