package path

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// News is the effect on a condition, per unit of an unknown, of households
// acting for one date only on the belief that the unknown will differ `ahead`
// dates later. The effect is measured `after` dates on: directly when that is
// zero, and otherwise through the distribution. ahead is -1 for a change at the
// date before, which matters where a state's grid moves with a price.
type News func(condition, unknown, ahead, after int) float64

// FromNews builds a path's Jacobian from news around a steady state, which one
// shocked backward pass for each unknown provides (Auclert, Bardóczy, Rognlie
// and Straub 2021). Terms that do not pass through households, such as supply,
// are for the caller to add.
func FromNews(dates, unknowns int, news News) *mat.Dense {
	n := unknowns
	jacobian := mat.NewDense(dates*n, dates*n, nil)
	for condition := range n {
		for unknown := range n {
			for date := range dates {
				for shocked := range dates {
					sum := 0.0
					for acted := 0; acted <= min(date, shocked+1); acted++ {
						sum += news(condition, unknown, shocked-acted, date-acted)
					}
					jacobian.Set(date*n+condition, shocked*n+unknown, sum)
				}
			}
		}
	}
	return jacobian
}

// shifted shocks each unknown at the middle date, and assumes that the response
// depends only on the time to the shock.
func (s *search[S]) shifted(ctx context.Context, at trial[S]) (*mat.Dense, error) {
	n, middle := len(s.Unknowns), s.Dates/2
	jacobian := mat.NewDense(s.Dates*n, s.Dates*n, nil)
	for unknown, u := range s.Unknowns {
		x, place := slices.Clone(at.x), middle*n+unknown
		if x[place] += u.Step; u.Min < u.Max && x[place] > u.Max {
			x[place] -= 2 * u.Step
		}
		shocked, err := s.toward(ctx, at.x, x)
		if err != nil {
			return nil, err
		}
		for row := range s.Dates * n {
			slope := (shocked.residuals[row] - at.residuals[row]) / (shocked.x[place] - at.x[place])
			for date := range s.Dates {
				if moved := row + (date-middle)*n; moved >= 0 && moved < s.Dates*n {
					jacobian.Set(moved, date*n+unknown, slope)
				}
			}
		}
	}
	return jacobian, nil
}
