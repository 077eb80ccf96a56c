package smm

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// roughnessSolves are spent on measuring the jumps in the moments.
const roughnessSolves = 4

// roughness is the standard deviation of each weighted moment around its slope, at points close to one.
func (s *search) roughness(centre Evaluation, d slopes) []float64 {
	random := rand.New(rand.NewPCG(s.settings.Seed, 2))
	points := make([][]float64, roughnessSolves)
	for i := range points {
		move := make([]float64, d.parameters)
		for j := range move {
			move[j] = (2*random.Float64() - 1) * s.width / 4
		}
		points[i] = s.shifted(centre, d, move)
	}
	rough := make([]float64, len(s.problem.Targets))
	base, response := s.sampleOf(centre, d).outputs[:len(rough)], s.weightedColumns(d.equilibrium())
	solved := slices.DeleteFunc(s.atEach(points), Evaluation.failed)
	for _, e := range solved {
		expected, found := response.addTimes(base, s.between(centre.Point, e.Point)), s.sampleOf(e, d).outputs
		for i := range rough {
			rough[i] = math.Hypot(rough[i], (found[i]-expected[i])/math.Sqrt(2*float64(len(solved)))) // both ends jump
		}
	}
	return rough
}

// objectiveNoise is the standard deviation that rough moments give the objective.
func objectiveNoise(misses, rough []float64) float64 {
	variance := 0.0
	for i, sd := range rough {
		variance += 4*misses[i]*misses[i]*sd*sd + 2*sd*sd*sd*sd
	}
	return math.Sqrt(variance)
}

// searchNoise describes, as independent moves, where else an unpolished search might have stopped: anywhere that
// the objective is within its own noise of this point's, and as far on as the slopes still expect to gain.
func (s *search) searchNoise(final Evaluation, d slopes, estimates []Estimated) columns {
	rough := s.roughness(final, d)
	misses := s.sampleOf(final, d).outputs[:len(rough)]
	fitted := float64(len(s.problem.fitted()))
	// A point drawn evenly from an ellipsoid has 1/(n+2) of its squared radius as variance.
	spread := math.Sqrt(objectiveNoise(misses, rough)/float64(d.parameters+2) + floats.Dot(rough, rough)/fitted)
	left, _ := s.step(candidate{Evaluation: final, slopes: d}, s.width)
	moves := columns{left}
	for _, a := range withoutBound(s.weightedColumns(d.equilibrium()), estimates).axes() {
		size := 1 / math.Sqrt(12) // anywhere in the range
		if a.gain*size > spread {
			size = spread / a.gain
		}
		move := times(size, a.input)
		for j, estimate := range estimates {
			if estimate.AtBound {
				move[j] = 0
			}
		}
		moves = append(moves, move)
	}
	return moves.principal()
}
