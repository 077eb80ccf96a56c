package markov

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// An AR1 is the process z' = Persistence·z + ε, with ε normal of mean zero.
type AR1 struct {
	Persistence  float64 // in (-1, 1)
	InnovationSD float64 // standard deviation of ε, not of z; at least 0
}

// SD returns the long-run standard deviation of the process.
func (p AR1) SD() float64 { return p.InnovationSD / math.Sqrt(1-p.Persistence*p.Persistence) }

// Tauchen spaces n states evenly over ±width long-run standard deviations
// (Tauchen 1986).
func Tauchen(p AR1, n int, width float64) (Chain, error) {
	if !(width > 0) || math.IsInf(width, 0) {
		return Chain{}, fmt.Errorf("the width of a Tauchen grid is %g, want a positive number", width)
	}
	return discretise(p, n, func(unit AR1) ([]float64, [][]float64) {
		states := evenGrid(n, width*unit.SD())
		transition := square(n)
		for i, today := range states {
			for j := range states {
				low, high := math.Inf(-1), math.Inf(1)
				if j > 0 {
					low = (states[j-1] + states[j]) / 2
				}
				if j < n-1 {
					high = (states[j] + states[j+1]) / 2
				}
				transition[i][j] = normalMass(low-unit.Persistence*today, high-unit.Persistence*today)
			}
		}
		return states, transition
	})
}

// TauchenHussey puts n states on the Gauss-Hermite nodes of the innovation
// (Tauchen and Hussey 1991). It understates the spread of a persistent process.
func TauchenHussey(p AR1, n int) (Chain, error) { return WideTauchenHussey(p, n, 1) }

// WideTauchenHussey takes the nodes of a normal variable with width times the innovation's standard deviation.
func WideTauchenHussey(p AR1, n int, width float64) (Chain, error) {
	if !(width > 0) || math.IsInf(width, 0) {
		return Chain{}, fmt.Errorf("the width of a Tauchen-Hussey grid is %g, want a positive number", width)
	}
	return discretise(p, n, func(unit AR1) ([]float64, [][]float64) {
		states, weights := NormalNodes(n, 0, width)
		widening := (1 - 1/(width*width)) / 2
		transition := square(n)
		for i, today := range states {
			for j, tomorrow := range states {
				// The ratio of the conditional density to that of the nodes, up to a constant of the row.
				transition[i][j] = weights[j] * math.Exp(float64(unit.Persistence*today*tomorrow)-float64(widening*tomorrow*tomorrow))
			}
			normalise(transition[i])
		}
		return states, transition
	})
}

// Rouwenhorst builds a chain of n states whose standard deviation and
// persistence equal those of the process (Rouwenhorst 1995).
func Rouwenhorst(p AR1, n int) (Chain, error) {
	return discretise(p, n, func(unit AR1) ([]float64, [][]float64) {
		stay := (1 + unit.Persistence) / 2
		transition := [][]float64{{1}}
		for size := 2; size <= n; size++ {
			grown := square(size)
			for i, row := range transition {
				for j, chance := range row {
					grown[i][j] += stay * chance
					grown[i][j+1] += (1 - stay) * chance
					grown[i+1][j] += (1 - stay) * chance
					grown[i+1][j+1] += stay * chance
				}
			}
			for _, row := range grown {
				normalise(row)
			}
			transition = grown
		}
		return evenGrid(n, math.Sqrt(float64(n-1))*unit.SD()), transition
	})
}

// NormalNodes returns the n Gauss-Hermite nodes of a normal variable, in
// increasing order, and weights that sum to one. n must be at least 1.
func NormalNodes(n int, mean, sd float64) (nodes, weights []float64) {
	roots, raw := make([]float64, n), make([]float64, n)
	quad.Hermite{}.FixedLocations(roots, raw, math.Inf(-1), math.Inf(1))
	nodes, weights = make([]float64, n), make([]float64, n)
	for i := range n {
		// Averaging with the mirror node makes the rule exactly symmetric.
		nodes[i] = mean + sd*math.Sqrt2*(roots[i]-roots[n-1-i])/2
		weights[i] = (raw[i] + raw[n-1-i]) / 2
	}
	normalise(weights)
	return nodes, weights
}

// discretise applies a method to the process with unit innovations and scales
// the states afterwards, so that a process without risk needs no special case.
func discretise(p AR1, n int, method func(unit AR1) (states []float64, transition [][]float64)) (Chain, error) {
	switch {
	case n < 1:
		return Chain{}, fmt.Errorf("a chain needs at least one state, not %d", n)
	case !(math.Abs(p.Persistence) < 1):
		return Chain{}, fmt.Errorf("persistence is %g, want a number strictly between -1 and 1", p.Persistence)
	case !(p.InnovationSD >= 0) || math.IsInf(p.InnovationSD, 0):
		return Chain{}, fmt.Errorf("the innovation's standard deviation is %g, want zero or more", p.InnovationSD)
	case n == 1:
		return New([]float64{0}, [][]float64{{1}})
	}
	states, transition := method(AR1{Persistence: p.Persistence, InnovationSD: 1})
	for i := range states {
		states[i] *= p.InnovationSD
	}
	return New(states, transition)
}

// normalMass is the standard normal's mass on (low, high), taken from the
// nearer tail so that small probabilities keep their digits.
func normalMass(low, high float64) float64 {
	if low+high < 0 {
		low, high = -high, -low
	}
	return (math.Erfc(low/math.Sqrt2) - math.Erfc(high/math.Sqrt2)) / 2
}

func evenGrid(n int, halfWidth float64) []float64 {
	grid := make([]float64, n)
	for i := range grid {
		grid[i] = halfWidth * float64(2*i-(n-1)) / float64(n-1)
	}
	return grid
}

func square(n int) [][]float64 {
	rows := make([][]float64, n)
	for i := range rows {
		rows[i] = make([]float64, n)
	}
	return rows
}
