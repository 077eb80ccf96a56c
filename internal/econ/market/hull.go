package market

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// nearestToZero returns the convex weights under which the vectors' mean is
// shortest, by Wolfe's minimum-norm-point algorithm.
func nearestToZero(vectors [][]float64) []float64 {
	weights := make([]float64, len(vectors))
	first := 0
	for i, v := range vectors {
		if floats.Dot(v, v) < floats.Dot(vectors[first], vectors[first]) {
			first = i
		}
	}
	weights[first] = 1
	support := []int{first}
	negligible := 1e-12 * floats.Dot(vectors[first], vectors[first])
	for range 10 * len(vectors) {
		mean := Combine(vectors, weights)
		length := floats.Dot(mean, mean)
		enter, lowest := -1, length*(1-1e-6)
		for i, v := range vectors {
			if along := floats.Dot(v, mean); along < lowest && weights[i] == 0 {
				enter, lowest = i, along
			}
		}
		if enter < 0 || length <= negligible {
			break
		}
		support = descend(vectors, append(support, enter), weights)
		if weights[enter] == 0 {
			break
		}
	}
	floats.Scale(1/floats.Sum(weights), weights)
	return weights
}

// descend moves the weights toward the shortest affine combination of the
// support, dropping each vector whose weight reaches zero on the way.
func descend(vectors [][]float64, support []int, weights []float64) []int {
	for {
		target, ok := shortestAffine(vectors, support)
		if !ok {
			return slices.DeleteFunc(support, func(i int) bool { return weights[i] == 0 })
		}
		reach, blocker := 1.0, -1
		for k, i := range support {
			if target[k] < 0 {
				if limit := weights[i] / (weights[i] - target[k]); limit <= reach {
					reach, blocker = limit, i
				}
			}
		}
		for k, i := range support {
			weights[i] = max(0, weights[i]+reach*(target[k]-weights[i]))
		}
		if blocker < 0 {
			return support
		}
		weights[blocker] = 0
		support = slices.DeleteFunc(support, func(i int) bool { return i == blocker })
	}
}

// shortestAffine drops the signs from the problem: weights need only sum to one.
func shortestAffine(vectors [][]float64, support []int) ([]float64, bool) {
	origin, others := vectors[support[0]], support[1:]
	if len(others) == 0 {
		return []float64{1}, true
	}
	if len(others) > len(origin) {
		return nil, false
	}
	edges := mat.NewDense(len(origin), len(others), nil)
	for k, i := range others {
		for row := range origin {
			edges.Set(row, k, origin[row]-vectors[i][row])
		}
	}
	var along mat.VecDense
	if along.SolveVec(edges, mat.NewVecDense(len(origin), origin)) != nil {
		return nil, false
	}
	rest := along.RawVector().Data
	return append([]float64{1 - floats.Sum(rest)}, rest...), true
}

// Weights returns convex weights that bring the mean of residual vectors close
// to zero. Where least squares narrowly misses the tolerance, it reweights the
// components (Lawson's iteration) to lower the largest one.
func Weights(vectors [][]float64, tolerance float64) []float64 {
	best := nearestToZero(vectors)
	mean := Combine(vectors, best)
	least := largest(mean)
	emphasis := slices.Repeat([]float64{1}, len(mean))
	for round := 0; round < 12 && least > tolerance && least < 3*tolerance; round++ {
		for row := range emphasis {
			emphasis[row] *= math.Sqrt(0.2 + math.Abs(mean[row])/largest(mean))
		}
		scaled := make([][]float64, len(vectors))
		for i, v := range vectors {
			scaled[i] = floats.MulTo(make([]float64, len(v)), v, emphasis)
		}
		weights := nearestToZero(scaled)
		if mean = Combine(vectors, weights); largest(mean) < least {
			best, least = weights, largest(mean)
		}
	}
	return best
}

// Combine returns the weighted sum of vectors.
func Combine(vectors [][]float64, weights []float64) []float64 {
	sum := make([]float64, len(vectors[0]))
	for i, v := range vectors {
		floats.AddScaled(sum, weights[i], v)
	}
	return sum
}

func largest(v []float64) float64 { return floats.Norm(v, math.Inf(1)) }
