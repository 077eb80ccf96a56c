package stats

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// A Distribution is a sorted histogram. Build one to ask for several quantiles of the same data.
type Distribution struct {
	values     []float64 // distinct, increasing, each with some mass
	cumulative []float64 // share of mass at or below each value
}

// NewDistribution sorts the values and merges ties.
func NewDistribution(values, weights []float64) Distribution {
	type atom struct{ value, weight float64 }
	atoms := make([]atom, 0, len(values))
	for i, value := range values {
		if weights[i] > 0 {
			atoms = append(atoms, atom{value, weights[i]})
		}
	}
	slices.SortFunc(atoms, func(a, b atom) int { return cmp.Compare(a.value, b.value) })
	var d Distribution
	total := 0.0
	for i, a := range atoms {
		total += a.weight
		if i == len(atoms)-1 || atoms[i+1].value != a.value {
			d.values = append(d.values, a.value)
			d.cumulative = append(d.cumulative, total)
		}
	}
	for i := range d.cumulative {
		d.cumulative[i] /= total
	}
	return d
}

// Quantile returns the smallest value with at least the share p of mass at or below it.
func (d Distribution) Quantile(p float64) float64 {
	if len(d.values) == 0 {
		return math.NaN()
	}
	const rounding = 1e-12 // ten weights of 0.1 must reach 0.8 at the eighth
	return d.values[min(sort.SearchFloat64s(d.cumulative, p-rounding), len(d.values)-1)]
}

// InterpolatedQuantile places each value at the middle of its mass and joins
// the points by lines. Unlike Quantile it moves smoothly as mass shifts between
// the points of a grid, which suits calibration.
func (d Distribution) InterpolatedQuantile(p float64) float64 {
	n := len(d.values)
	if n == 0 {
		return math.NaN()
	}
	middle := func(i int) float64 { return (d.below(i) + d.cumulative[i]) / 2 }
	above := sort.Search(n, func(i int) bool { return middle(i) >= p })
	switch above {
	case 0:
		return d.values[0]
	case n:
		return d.values[n-1]
	}
	along := (p - middle(above-1)) / (middle(above) - middle(above-1))
	return d.values[above-1] + along*(d.values[above]-d.values[above-1])
}

// Ranks returns the shares of mass strictly below a value, and at or below it.
func (d Distribution) Ranks(value float64) (below, atOrBelow float64) {
	i, found := slices.BinarySearch(d.values, value)
	if !found {
		return d.below(i), d.below(i)
	}
	return d.below(i), d.cumulative[i]
}

// Split divides the population into groups of equal mass, lowest values first,
// and calls visit with each group that holders of a value fall in and the share
// of them that does. Ties that straddle a boundary are shared in proportion.
func (d Distribution) Split(value float64, groups int, visit func(group int, share float64)) {
	low, high := d.Ranks(value)
	low, high = low*float64(groups), high*float64(groups)
	first := min(int(low), groups-1)
	if high <= float64(first+1) {
		visit(first, 1)
		return
	}
	for group := first; float64(group) < high; group++ {
		visit(group, (min(high, float64(group+1))-max(low, float64(group)))/(high-low))
	}
}

func (d Distribution) below(i int) float64 {
	if i == 0 {
		return 0
	}
	return d.cumulative[i-1]
}

// Quantile is Distribution.Quantile for data that is asked only once.
func Quantile(values, weights []float64, p float64) float64 {
	return NewDistribution(values, weights).Quantile(p)
}

// InterpolatedQuantile is Distribution.InterpolatedQuantile for data that is asked only once.
func InterpolatedQuantile(values, weights []float64, p float64) float64 {
	return NewDistribution(values, weights).InterpolatedQuantile(p)
}

// Groups splits mass into quantile groups of the values, as Distribution.Split
// does. Entry [g][i] is the part of weights[i] in group g, so Mean(x, Groups(...)[g])
// is the mean of x in that group.
func Groups(values, weights []float64, groups int) [][]float64 {
	d := NewDistribution(values, weights)
	parts := make([][]float64, groups)
	for group := range parts {
		parts[group] = make([]float64, len(values))
	}
	for i, value := range values {
		if weights[i] > 0 {
			d.Split(value, groups, func(group int, share float64) { parts[group][i] = share * weights[i] })
		}
	}
	return parts
}
