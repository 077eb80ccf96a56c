// Package stats computes weighted statistics of samples and histograms.
//
// Values and weights are parallel slices. Weights are at least zero and need
// not sum to one; an entry of zero weight is ignored whatever its value. A
// statistic of no mass at all is NaN.
package stats

import "math"

// Sum adds values in order.
func Sum(values []float64) float64 {
	total := 0.0
	for _, value := range values {
		total += value
	}
	return total
}

// An Average accumulates a weighted mean. Its zero value is empty.
type Average struct {
	Mass  float64 // sum of the weights
	Total float64 // sum of weight times value
}

// Add takes in one value.
func (a *Average) Add(value, weight float64) {
	if weight > 0 {
		a.Mass += weight
		a.Total += weight * value
	}
}

// AddShare takes in a yes or no, so that Mean is the share of yeses.
func (a *Average) AddShare(yes bool, weight float64) {
	if yes {
		a.Add(1, weight)
	} else {
		a.Add(0, weight)
	}
}

// Mean returns the weighted mean so far.
func (a Average) Mean() float64 { return a.Total / a.Mass }

// Mean returns the weighted mean.
func Mean(values, weights []float64) float64 {
	var average Average
	for i, value := range values {
		average.Add(value, weights[i])
	}
	return average.Mean()
}

// SD returns the standard deviation of the weighted population, with no
// correction for degrees of freedom.
func SD(values, weights []float64) float64 {
	mean := Mean(values, weights)
	var squares Average
	for i, value := range values {
		squares.Add((value-mean)*(value-mean), weights[i])
	}
	return math.Sqrt(squares.Mean())
}
