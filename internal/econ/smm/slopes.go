package smm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// slopes linearise the model. Each column is the response to moving one
// unknown across its whole range.
type slopes struct {
	parameters int     // how many of the columns are parameters; prices follow
	moments    columns // in the moments' own units
	residuals  columns // in tolerances
	probes     []Evaluation
}

// differentiate takes differences of the given half-width, as a share of each
// range. Sides is {1, -1} for central differences, or just one of the two. A
// side that fails or lies out of bounds is replaced by the centre, or by the other side.
func (s *search) differentiate(centre Evaluation, width float64, sides []float64) slopes {
	d := slopes{parameters: len(s.problem.Parameters), probes: make([]Evaluation, 2*len(s.unknowns))}
	s.run.For(len(d.probes), func(_, item int) {
		j, end := item/2, item%2
		d.probes[item] = centre
		if sides := s.sidesOf(j, sides); end < len(sides) {
			d.probes[item] = s.probe(centre, j, sides[end]*width, len(sides) == 1)
		}
	})
	for j, unknown := range s.unknowns {
		from, to := d.probes[2*j+1], d.probes[2*j]
		distance := (to.Point[j] - from.Point[j]) / unknown.span()
		d.moments = append(d.moments, quotient(from.Moments, to.Moments, distance))
		d.residuals = append(d.residuals, quotient(s.excess(from), s.excess(to), distance))
	}
	if width == s.width && len(sides) == 2 {
		s.diagnostic = append(s.diagnostic, measured{centre.Point, d})
	}
	return d
}

// sidesOf gives every price central differences, since demand bends sharply near equilibrium.
func (s *search) sidesOf(unknown int, sides []float64) []float64 {
	if unknown >= len(s.problem.Parameters) {
		return central
	}
	return sides
}

func (s *search) differencesCost(sides []float64) int {
	return len(sides)*len(s.problem.Parameters) + len(central)*len(s.problem.Prices)
}

// probe moves one unknown by a share of its range. If it may turn, it goes the other way from a near bound.
func (s *search) probe(centre Evaluation, j int, share float64, mayTurn bool) Evaluation {
	unknown, point := s.unknowns[j], slices.Clone(centre.Point)
	point[j] = unknown.moved(centre.Point[j], share)
	if mayTurn && math.Abs(point[j]-centre.Point[j]) < math.Abs(share)*unknown.span()/2 {
		point[j] = unknown.moved(centre.Point[j], -share)
	}
	if e := s.at(point); !e.failed() {
		return e
	}
	return centre
}

// measured is central differences of the full width, with their centre.
type measured struct {
	centre []float64
	slopes slopes
}

// slopesAt returns central differences of the full width around a point. Those
// that the search has taken will do if their centre is within a quarter of that width.
func (s *search) slopesAt(e Evaluation) slopes {
	for _, m := range slices.Backward(s.diagnostic) {
		if floats.Norm(s.between(m.centre, e.Point), math.Inf(1)) <= s.width/4 {
			return m.slopes
		}
	}
	return s.differentiate(e, s.width, central)
}

// between returns the move from one point to another, in shares of each range.
func (s *search) between(from, to []float64) []float64 {
	move := make([]float64, len(from))
	for j, unknown := range s.unknowns {
		move[j] = (to[j] - from[j]) / unknown.span()
	}
	return move
}

// corrected returns slopes that agree with what happened between two evaluations.
func (s *search) corrected(d slopes, from, to Evaluation) slopes {
	move := s.between(from.Point, to.Point)
	d.moments = d.moments.updated(move, quotient(from.Moments, to.Moments, 1))
	d.residuals = d.residuals.updated(move, quotient(s.excess(from), s.excess(to), 1))
	return d
}

func quotient(from, to []float64, distance float64) []float64 {
	slope := make([]float64, len(from))
	if distance != 0 {
		floats.Scale(1/distance, floats.SubTo(slope, to, from))
	}
	return slope
}

// clearing returns the move in prices that would cancel an excess demand.
func (d slopes) clearing(excess []float64) []float64 {
	return d.residuals[d.parameters:].cancel(excess, 0)
}

// cleared predicts the moments after prices have moved to cancel an excess demand.
func (d slopes) cleared(moments, excess []float64) []float64 {
	return d.moments[d.parameters:].addTimes(moments, d.clearing(excess))
}

// equilibrium returns the response of moments to each parameter when prices
// keep markets clear: the implicit function theorem.
func (d slopes) equilibrium() columns {
	total := make(columns, d.parameters)
	for j := range total {
		total[j] = d.cleared(d.moments[j], d.residuals[j])
	}
	return total
}

// excess returns the market residuals in units of their tolerances.
func (s *search) excess(e Evaluation) []float64 {
	excess := make([]float64, len(e.Residuals))
	for i, market := range s.problem.Markets {
		excess[i] = e.Residuals[i] / market.Tolerance
	}
	return excess
}

// weighted puts a change in moments into the units of the objective's square root.
func (s *search) weighted(change []float64) []float64 {
	result := make([]float64, len(change))
	for i, target := range s.problem.Targets {
		if target.Weight > 0 {
			result[i] = change[i] * math.Sqrt(target.Weight) / target.scale()
		}
	}
	return result
}

func (s *search) weightedColumns(c columns) columns {
	result := make(columns, len(c))
	for j, column := range c {
		result[j] = s.weighted(column)
	}
	return result
}

// misses returns the vector whose squared length is the objective.
func (s *search) misses(moments []float64) []float64 {
	gaps := make([]float64, len(moments))
	for i, target := range s.problem.Targets {
		gaps[i] = moments[i] - target.Value
	}
	return s.weighted(gaps)
}
