package smm

import (
	"math"
	"slices"
)

const (
	trialSteps    = 4     // step lengths tried from each set of slopes
	firstRadius   = 0.4   // longest first step, with each range counted as 1
	narrowings    = 3     // halvings of the width before the search stops
	leastProgress = 0.01  // a smaller relative fall in the objective counts as a stall
	perfectFit    = 1e-14 // an objective that is zero but for rounding
)

// refine takes Levenberg-Marquardt steps from a point. Whenever they stall it
// halves the width of the differences, and after the last halving it stops.
func (s *search) refine(best candidate) candidate {
	width, radius := s.width, firstRadius
	for iteration, stalls := 0, 0; stalls <= narrowings && best.merit > perfectFit; iteration++ {
		if s.err() != nil || s.used()+s.iterationCost()+s.reportCost() > s.settings.Budget {
			return best
		}
		d := s.differentiate(best.Evaluation, width, s.sides(iteration))
		centre := s.judge(best.Evaluation, d)
		trials := make([]candidate, trialSteps)
		lengths := make([]float64, trialSteps)
		for k, move := range s.steps(centre, radius) {
			trials[k].Point, lengths[k] = s.shifted(centre.Evaluation, d, move), norm(move)
		}
		s.run.For(trialSteps, func(_, k int) {
			trials[k] = s.judge(s.settle(trials[k].Point, d, trialCorrections), d)
		})

		best, radius = centre, max(lengths[trialSteps-1], width)
		for k, trial := range trials {
			if trial.merit < best.merit {
				best, radius = trial, max(3*lengths[k], width)
			}
		}
		// The points of the differences are a compass search for free, which
		// gets off a stair where the slopes mislead.
		for _, probe := range d.probes {
			if trial := s.judge(probe, d); trial.merit < best.merit {
				best = trial
			}
		}
		if !(best.merit < (1-leastProgress)*centre.merit) {
			width /= 2
			stalls++
		}
	}
	best.converged = true
	return best
}

func (s *search) iterationCost() int {
	return len(s.sides(0))*len(s.unknowns) + trialSteps*s.settleCost(trialCorrections)
}

// steps returns moves of the parameters, the first no longer than radius and
// each at most half as long as the one before.
func (s *search) steps(from candidate, radius float64) [][]float64 {
	response := s.weightedColumns(from.slopes.equilibrium())
	misses := s.misses(from.slopes.cleared(from.Moments, s.excess(from.Evaluation)))
	moves := make([][]float64, trialSteps)
	damping := 0.0
	for k := range moves {
		moves[k] = s.boundedStep(from.Point, response, misses, damping)
		for norm(moves[k]) > radius {
			damping = max(1.5*damping, 1e-6*norm(misses)*norm(misses), math.SmallestNonzeroFloat64*2)
			moves[k] = s.boundedStep(from.Point, response, misses, damping)
		}
		radius = norm(moves[k]) / 2
	}
	return moves
}

// boundedStep is the damped Gauss-Newton step. A parameter that would cross a
// bound stops there, and the step is found again for the others.
func (s *search) boundedStep(point []float64, response columns, misses []float64, damping float64) []float64 {
	free := slices.Clone(response)
	pinned := make([]float64, len(response))
	for {
		move := free.cancel(response.addTimes(misses, pinned), damping)
		first, firstShare := -1, 1.0
		for j, parameter := range s.problem.Parameters {
			if norm(free[j]) == 0 {
				move[j] = pinned[j]
				continue
			}
			if after := point[j] + move[j]*parameter.span(); after < parameter.Lower || after > parameter.Upper {
				if share := (parameter.moved(point[j], move[j]) - point[j]) / (after - point[j]); share < firstShare {
					first, firstShare = j, share
				}
			}
		}
		if first < 0 {
			return move
		}
		pinned[first], free[first] = firstShare*move[first], make([]float64, len(misses))
	}
}
