package smm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	trialCorrections = 2    // price steps after each trial point
	finalCorrections = 8    // price steps at the estimate
	longestPriceStep = 0.25 // share of a price's range
)

// merit is the objective that a point would reach with its markets cleared.
// That is a linear prediction, so half of the correction is held against it:
// a point far from equilibrium cannot win on a promise.
func (s *search) merit(e Evaluation, d slopes) float64 {
	if e.failed() {
		return math.Inf(1)
	}
	if !s.withinReach(e, d.clearing(s.excess(e))) {
		return math.Inf(1)
	}
	distance, doubt := s.distance(e, d)
	return (distance + doubt) * (distance + doubt)
}

// distance predicts the root of the objective with markets cleared. Its doubt is half of the correction.
func (s *search) distance(e Evaluation, d slopes) (distance, doubt float64) {
	now, cleared := s.misses(e.Moments), s.misses(d.cleared(e.Moments, s.excess(e)))
	return norm(cleared), floats.Distance(now, cleared, 2) / 2
}

// withinReach reports whether prices can make a move and stay within their bounds.
func (s *search) withinReach(e Evaluation, move []float64) bool {
	for k, price := range s.problem.Prices {
		after := e.Point[len(s.problem.Parameters)+k] + move[k]*price.span()
		if after < price.Lower || after > price.Upper {
			return false
		}
	}
	return true
}

// shifted moves the parameters of a point, and its prices to where the slopes
// expect markets to clear.
func (s *search) shifted(from Evaluation, d slopes, move []float64) []float64 {
	excess := d.residuals[:d.parameters].addTimes(s.excess(from), move)
	point := slices.Clone(from.Point)
	for j, share := range slices.Concat(move, d.clearing(excess)) {
		point[j] = s.unknowns[j].moved(point[j], share)
	}
	return point
}

// settle evaluates a point, then takes up to the given number of Broyden steps
// in prices alone. It returns the evaluation nearest to equilibrium.
func (s *search) settle(point []float64, d slopes, corrections int) Evaluation {
	best := s.at(point)
	response := d.residuals[d.parameters:]
	reach := longestPriceStep
	for ; corrections > 0 && !best.failed() && !s.clears(best); corrections-- {
		move := response.cancel(s.excess(best), 0)
		if length := norm(move); length > reach {
			floats.Scale(reach/length, move)
		}
		point := slices.Clone(best.Point)
		for k, price := range s.problem.Prices {
			j := d.parameters + k
			point[j] = price.moved(point[j], move[k])
			move[k] = (point[j] - best.Point[j]) / price.span()
		}
		if norm(move) == 0 {
			break
		}
		next := s.at(point)
		if !next.failed() {
			response = response.updated(move, quotient(s.excess(best), s.excess(next), 1))
		}
		if !next.failed() && norm(s.excess(next)) < norm(s.excess(best)) {
			best = next
		} else {
			reach = norm(move) / 2
		}
	}
	return best
}

func (s *search) clears(e Evaluation) bool { return floats.Norm(s.excess(e), math.Inf(1)) <= 1 }

// settleCost is the most evaluations that settle can use.
func (s *search) settleCost(corrections int) int {
	if len(s.problem.Prices) == 0 {
		return 1
	}
	return 1 + corrections
}
