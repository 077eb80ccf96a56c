// Package markov approximates a first-order autoregression by a finite Markov chain.
package markov

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// A Chain is a finite Markov chain with its long-run distribution.
type Chain struct {
	States     []float64   // the value of the process in each state
	Transition [][]float64 // Transition[i][j] is the chance of moving from state i to state j
	Stationary []float64   // the long-run share of each state
}

// New checks a transition matrix and finds its stationary distribution.
func New(states []float64, transition [][]float64) (Chain, error) {
	n := len(states)
	if n == 0 || len(transition) != n {
		return Chain{}, fmt.Errorf("a chain of %d states has %d rows of transition probabilities", n, len(transition))
	}
	for i, row := range transition {
		if len(row) != n {
			return Chain{}, fmt.Errorf("row %d of the transition matrix has %d entries, want %d", i+1, len(row), n)
		}
		for _, chance := range row {
			if !(chance >= 0) {
				return Chain{}, fmt.Errorf("row %d of the transition matrix holds %g, which is not a probability", i+1, chance)
			}
		}
		if total := sum(row); !(math.Abs(total-1) < 1e-9) {
			return Chain{}, fmt.Errorf("row %d of the transition matrix sums to %g, want 1", i+1, total)
		}
	}
	shares, err := stationary(transition)
	if err != nil {
		return Chain{}, err
	}
	return Chain{States: states, Transition: transition, Stationary: shares}, nil
}

// Len returns the number of states.
func (c Chain) Len() int { return len(c.States) }

// Levels returns the exponential of each state, for a process in logs.
func (c Chain) Levels() []float64 {
	levels := make([]float64, c.Len())
	for i, state := range c.States {
		levels[i] = math.Exp(state)
	}
	return levels
}

// Mean returns the long-run mean of the chain.
func (c Chain) Mean() float64 {
	mean := 0.0
	for i, state := range c.States {
		mean += c.Stationary[i] * state
	}
	return mean
}

// SD returns the long-run standard deviation of the chain.
func (c Chain) SD() float64 {
	mean, variance := c.Mean(), 0.0
	for i, state := range c.States {
		variance += c.Stationary[i] * (state - mean) * (state - mean)
	}
	return math.Sqrt(variance)
}

// Persistence returns the first-order autocorrelation of the chain, or zero if it never varies.
func (c Chain) Persistence() float64 {
	mean, sd, covariance := c.Mean(), c.SD(), 0.0
	if sd == 0 {
		return 0
	}
	for i, today := range c.States {
		for j, tomorrow := range c.States {
			covariance += c.Stationary[i] * c.Transition[i][j] * (today - mean) * (tomorrow - mean)
		}
	}
	return covariance / (sd * sd)
}

// stationary is the elimination of Grassmann, Taksar and Heyman (1985). It
// never subtracts, so it stays accurate for very persistent chains.
func stationary(transition [][]float64) ([]float64, error) {
	n := len(transition)
	p := make([][]float64, n)
	for i, row := range transition {
		p[i] = slices.Clone(row)
	}
	for k := n - 1; k > 0; k-- {
		leaving := sum(p[k][:k])
		if leaving == 0 {
			return nil, errors.New("some states of the chain cannot be reached from others: use more states or a lower persistence")
		}
		for i := range k {
			p[i][k] /= leaving
			for j := range k {
				p[i][j] += p[i][k] * p[k][j]
			}
		}
	}
	shares := make([]float64, n)
	shares[0] = 1
	for k := 1; k < n; k++ {
		for i := range k {
			shares[k] += shares[i] * p[i][k]
		}
	}
	normalise(shares)
	return shares, nil
}

func sum(values []float64) float64 {
	total := 0.0
	for _, value := range values {
		total += value
	}
	return total
}

func normalise(weights []float64) {
	total := sum(weights)
	for i := range weights {
		weights[i] /= total
	}
}
