package smm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// flatGain is the gain below which the moments count as still along an axis.
	// Differences of a staircase leave even an exactly flat axis about 0.005.
	flatGain = 0.02
	// flatLoading is how far a parameter must lie in the flat axes to be lost
	// with them. The same noise leaks a little of every parameter into them.
	flatLoading = 0.2
)

// flat is flatGain at the scale of the weights.
func (s *search) flat() float64 {
	total, count := 0.0, 0.0
	for _, target := range s.problem.Targets {
		if target.Weight > 0 {
			total, count = total+target.Weight, count+1
		}
	}
	return flatGain * math.Sqrt(total/count)
}

// imposeSymmetry removes the noise from a response that is known to be zero.
func (s *search) imposeSymmetry(response columns, parameters []float64) {
	if s.problem.Symmetry == nil {
		return
	}
	direction := s.problem.Symmetry(slices.Clone(parameters))
	for j := range direction {
		direction[j] /= s.problem.Parameters[j].span()
	}
	if length := floats.Dot(direction, direction); length > 0 {
		noise := response.addTimes(make([]float64, len(s.problem.Targets)), direction)
		for j, column := range response {
			floats.AddScaled(column, -direction[j]/length, noise)
		}
	}
}

// identify finds the parameters that can move, alone or together, and leave the moments still.
// One that a bound holds is not free to undo the others.
func (s *search) identify(estimates []Estimated, response columns) {
	free := withoutBound(response, estimates)
	axes := free.axes()
	for j := range estimates {
		others := slices.Delete(slices.Clone(free), j, j+1)
		inimitable := others.addTimes(response[j], others.cancel(response[j], 0))
		estimates[j].Influence = norm(inimitable) * flatGain / s.flat()
		loading := 0.0
		for _, a := range axes {
			if a.gain < s.flat() && !estimates[j].AtBound {
				loading = math.Hypot(loading, a.input[j])
			}
		}
		estimates[j].Identified = estimates[j].Influence >= flatGain/2 && loading < flatLoading
	}
}

// sensitivity returns (G'WG)⁻¹G'W and fills in the standard errors. It leaves
// out the flat axes, so parameters that are not identified do not spoil the rest.
func (s *search) sensitivity(estimates []Estimated, response columns) [][]float64 {
	moments := len(s.problem.Targets)
	axes := slices.DeleteFunc(withoutBound(response, estimates).axes(), func(a axis) bool { return a.gain < s.flat() })
	rows := make([][]float64, len(estimates))
	for j := range estimates {
		estimate := &estimates[j]
		rows[j], estimate.StandardError = make([]float64, moments), math.NaN()
		if estimate.AtBound {
			continue
		}
		for _, a := range axes {
			floats.AddScaled(rows[j], estimate.span()*a.input[j]/a.gain, s.weighted(a.output))
		}
		if s.problem.Covariance != nil && estimate.Identified {
			spread := columns(s.problem.Covariance).addTimes(make([]float64, moments), rows[j])
			estimate.StandardError = math.Sqrt(max(floats.Dot(rows[j], spread), 0))
		}
	}
	return rows
}

// withoutBound takes away the response to each parameter that a bound holds.
func withoutBound(response columns, estimates []Estimated) columns {
	free := slices.Clone(response)
	for j, estimate := range estimates {
		if estimate.AtBound {
			free[j] = make([]float64, len(response[j]))
		}
	}
	return free
}
