package smm

import (
	"math"
	"slices"
)

// The local search is a trust-region Gauss-Newton method in rounds. A round takes
// differences once, then steps for as long as steps pay. Each trial point, kept or
// not, corrects the slopes along its own direction (Broyden 1965), so a step costs
// one solve however many parameters there are. A round that gains little makes the
// next one's differences more careful, and the search ends when the most careful gain little too.

const (
	firstRadius   = 0.4   // longest first step, with each range counted as 1
	patience      = 3     // steps in a row that gain little, before the slopes are taken afresh
	leastProgress = 0.01  // a smaller relative fall in the objective is little
	perfectFit    = 1e-14 // an objective that is zero but for rounding
)

// A differencing is a way to take slopes.
type differencing struct {
	width   float64 // as a share of the search's
	central bool
	// leastGain is the relative fall in the objective for which a round is repeated.
	leastGain float64
}

// differencings are used in this order. Those of the second also serve the diagnostics.
var differencings = []differencing{{1, false, 0.2}, {1, true, 3 * leastProgress}, {0.25, false, leastProgress}, {0.125, false, leastProgress}}

// refine searches from a point until it converges or the budget ends.
func (s *search) refine(best candidate) candidate {
	radius := firstRadius
	for round, level := 0, 0; level < len(differencings) && best.merit > perfectFit; round++ {
		how := differencings[level]
		width, sides := how.width*s.width, central[round%2:][:1]
		if how.central {
			sides = central
		}
		if !s.affords(s.differencesCost(sides) + s.settleCost(trialCorrections)) {
			return best
		}
		centre := s.judge(best.Evaluation, s.differentiate(best.Evaluation, width, sides))
		var finished bool
		if best, radius, finished = s.descend(centre, max(radius, 2*width), width); !finished {
			return best
		}
		// The points of the differences are a compass search for free, which
		// gets off a stair where the slopes mislead.
		for _, probe := range centre.slopes.probes {
			if trial := s.judge(probe, best.slopes); trial.merit < best.merit {
				best = trial
			}
		}
		if best.merit < (1-how.leastGain)*centre.merit {
			continue
		}
		// Narrower differences help where a promised gain did not come, and here none was promised.
		if _, hoped := s.step(centre, math.Inf(1)); how.central && hoped > (1-leastProgress)*centre.merit {
			break
		}
		level++
	}
	best.converged = true
	return best
}

func (s *search) affords(evaluations int) bool {
	return s.err() == nil && s.used()+evaluations+s.reportCost() <= s.settings.Budget
}

// descend takes the steps of one round. It returns the radius for the next, and false if the budget cut it short.
func (s *search) descend(best candidate, radius, width float64) (candidate, float64, bool) {
	longestKept := 0.0
	for steps, idle := 0, 0; idle < patience && best.merit > perfectFit; steps++ {
		move, hoped := s.step(best, radius)
		if norm(move) == 0 || steps > 0 && hoped > (1-leastProgress)*best.merit {
			break
		}
		if !s.affords(s.settleCost(trialCorrections)) {
			return best, radius, false
		}
		trial := s.try(best, move)
		// Over a much shorter distance than the differences', a change may be a single stair.
		if !trial.failed() && norm(move) > width/4 {
			d := s.corrected(best.slopes, best.Evaluation, trial.Evaluation)
			if again := s.judge(best.Evaluation, d); finite(again.merit) {
				best, trial = again, s.judge(trial.Evaluation, d)
			}
		}
		idle++
		if trial.merit < (1-leastProgress)*best.merit {
			idle = 0
		}
		switch gain := best.merit - trial.merit; {
		case !(gain > 0):
			radius = norm(move) / 2
			continue
		case gain > (best.merit-hoped)/2:
			radius = max(radius, 2*norm(move))
		}
		best, longestKept = trial, max(longestKept, norm(move))
	}
	return best, min(2*longestKept, firstRadius), true
}

// try solves the model a move away from a point. It spends solves on
// clearing the markets only if the trial might then be the better of the two.
func (s *search) try(from candidate, move []float64) candidate {
	point := s.shifted(from.Evaluation, from.slopes, move)
	if first := s.at(point); !first.failed() {
		if distance, doubt := s.distance(first, from.slopes); distance-doubt > math.Sqrt(from.merit) {
			return s.judge(first, from.slopes)
		}
	}
	return s.judge(s.settle(point, from.slopes, trialCorrections), from.slopes)
}

// step returns a move of the parameters no longer than radius, and the objective that the slopes expect of it.
func (s *search) step(from candidate, radius float64) (move []float64, hoped float64) {
	response := s.weightedColumns(from.slopes.equilibrium())
	misses := s.misses(from.slopes.cleared(from.Moments, s.excess(from.Evaluation)))
	move = s.boundedStep(from.Point, response, misses, 0)
	for damping := 0.0; norm(move) > radius; {
		damping = max(1.5*damping, 1e-6*norm(misses)*norm(misses), math.SmallestNonzeroFloat64*2)
		move = s.boundedStep(from.Point, response, misses, damping)
	}
	left := norm(response.addTimes(misses, move))
	return move, left * left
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
