package income

import (
	"context"
	"slices"

	"tenure/internal/parallel"
)

// A Moment is the covariance of residual log income at two ages or, in differences, of its growth from each.
type Moment struct {
	Age        int // the earlier one, counted from the first age
	Lag        int
	Covariance float64
	Pairs      float64 // people seen at both ages
}

// A tally sums over the people seen at one pair of ages: entries of Y and D in the paper.
type tally struct{ product, weight, pairs float64 }

func (t *tally) add(other tally, times float64) {
	t.product += times * other.product
	t.weight += times * other.weight
	t.pairs += times * other.pairs
}

// A group is the unit that the bootstrap draws, with the tallies that it adds to.
type group []cellTally

type cellTally struct {
	cell int // age × ages + lag
	tally
}

// maxGroups bounds the cost of a bootstrap draw. Up to this many people each
// is a group; beyond it they are dealt into groups, which stay independent.
const maxGroups = 4096

func tallyGroups(ctx context.Context, runner parallel.Runner, p Panel, residuals []float64, firstAge, ages int) ([]group, error) {
	var starts []int32
	for from := range p.Histories() {
		starts = append(starts, int32(from))
	}
	people := len(starts)
	starts = append(starts, int32(p.Len()))

	groups := make([]group, min(people, maxGroups))
	scratch := make([][]tally, runner.Workers())
	runner.For(len(groups), func(worker, g int) {
		if ctx.Err() != nil {
			return
		}
		if scratch[worker] == nil {
			scratch[worker] = make([]tally, ages*ages)
		}
		cells := scratch[worker]
		var touched []int
		for person := g; person < people; person += len(groups) {
			end := int(starts[person+1])
			for early := int(starts[person]); early < end; early++ {
				first := (int(p.Age[early]) - firstAge) * ages
				for late := early; late < end; late++ {
					cell := first + int(p.Age[late]-p.Age[early])
					if cells[cell].pairs == 0 {
						touched = append(touched, cell)
					}
					weight := 1.0
					if p.Weight != nil {
						weight = (p.Weight[early] + p.Weight[late]) / 2
					}
					cells[cell].add(tally{weight * residuals[early] * residuals[late], weight, 1}, 1)
				}
			}
		}
		groups[g] = make(group, len(touched))
		for i, cell := range touched {
			groups[g][i], cells[cell] = cellTally{cell, cells[cell]}, tally{}
		}
	})
	return groups, ctx.Err()
}

// momentsOf is C = Y/D over the groups, each taken as many times as given.
func momentsOf(groups []group, times []float64, ages int) []Moment {
	cells := make([]tally, ages*ages)
	for g, n := range times {
		if n > 0 {
			for _, c := range groups[g] {
				cells[c.cell].add(c.tally, n)
			}
		}
	}
	var moments []Moment
	for cell, t := range cells {
		if t.pairs > 0 {
			moments = append(moments, Moment{cell / ages, cell % ages, t.product / t.weight, t.pairs})
		}
	}
	return moments
}

// usualGap is the most common number of years between a person's rows.
func usualGap(p Panel) int {
	counts := make([]int, MaxAge+1)
	for row := 1; row < p.Len(); row++ {
		if p.Person[row] == p.Person[row-1] {
			counts[p.Age[row]-p.Age[row-1]]++
		}
	}
	return max(slices.Index(counts, slices.Max(counts)), 1)
}

// growth keeps the rows that have another so many years later, and returns the residual's growth until then.
func growth(p Panel, residuals []float64, years int) (Panel, []float64) {
	var rows []int32
	var changes []float64
	for from, to := range p.Histories() {
		for row := from; row < to; row++ {
			if ahead := slices.Index(p.Age[row:min(row+years+1, to)], p.Age[row]+int32(years)); ahead > 0 {
				rows, changes = append(rows, int32(row)), append(changes, residuals[row+ahead]-residuals[row])
			}
		}
	}
	p.Controls = nil
	return p.Take(rows), changes
}
