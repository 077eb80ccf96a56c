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
// side that fails or lies out of bounds is replaced by the centre.
func (s *search) differentiate(centre Evaluation, width float64, sides []float64) slopes {
	n := len(s.unknowns)
	probes := make([]Evaluation, n*len(sides))
	s.run.For(len(probes), func(_, item int) {
		j, side := item/len(sides), sides[item%len(sides)]
		point := slices.Clone(centre.Point)
		point[j] = s.unknowns[j].moved(centre.Point[j], side*width)
		if len(sides) == 1 && math.Abs(point[j]-centre.Point[j]) < width*s.unknowns[j].span()/2 {
			point[j] = s.unknowns[j].moved(centre.Point[j], -side*width)
		}
		if probes[item] = s.at(point); probes[item].failed() {
			probes[item] = centre
		}
	})
	d := slopes{parameters: len(s.problem.Parameters), probes: probes}
	for j, unknown := range s.unknowns {
		from, to := centre, probes[j*len(sides)]
		if len(sides) == 2 {
			from = probes[2*j+1]
		}
		distance := (to.Point[j] - from.Point[j]) / unknown.span()
		d.moments = append(d.moments, quotient(from.Moments, to.Moments, distance))
		d.residuals = append(d.residuals, quotient(s.excess(from), s.excess(to), distance))
	}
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
