package australia

import (
	"context"
	"slices"

	"tenure/internal/parallel"
)

// Households never deal with other cohorts except through prices, so a path of
// prices is solved a cohort at a time, backward and then forward. Nothing is
// kept between cohorts, and cohorts run in parallel.

// A timeline is a path of periods between two steady states.
type timeline struct {
	periods []*period
	start   [][]float64 // mass by age and state at date 0
	end     *Households // whose values follow the last date
}

// A lifetime is one worker's room for a cohort.
type lifetime struct {
	slabs        []slab // by age
	mass, ending []float64
}

func (t *period) newLifetime() *lifetime {
	l := &lifetime{mass: make([]float64, t.states()), ending: make([]float64, t.states())}
	for range t.Life.Income {
		l.slabs = append(l.slabs, t.newSlab())
	}
	return l
}

// ages bounds the ages that a cohort lives through within the horizon.
func (l timeline) ages(born int) (first, last int) {
	return max(0, -born), min(len(l.start), len(l.periods)-born) - 1
}

// eachCohort solves the cohorts born up to a date, the longest lives first, and hands each to use.
func (l timeline) eachCohort(ctx context.Context, run parallel.Runner, lastBorn int, use func(born int, life *lifetime)) error {
	var births []int
	for born := 1 - len(l.start); born <= lastBorn; born++ {
		births = append(births, born)
	}
	span := func(born int) int { first, last := l.ages(born); return last - first }
	slices.SortStableFunc(births, func(a, b int) int { return span(b) - span(a) })

	kernels, lives := newKernels(run), make([]*lifetime, run.Workers())
	defer kernels.release()
	run.For(len(births), func(worker, item int) {
		if lives[worker] == nil {
			lives[worker] = l.periods[0].newLifetime()
		}
		born, life := births[item], lives[worker]
		first, last := l.ages(born)
		next := l.end.valueAfter(last)
		for age := last; age >= first; age-- {
			if ctx.Err() != nil {
				return
			}
			kernels.of(worker).solveAge(l.periods[born+age], age, next, life.slabs[age])
			next = life.slabs[age].value
		}
		use(born, life)
	})
	return ctx.Err()
}

// valueAfter is the value at the next age, or nil after the last.
func (h *Households) valueAfter(age int) []float64 {
	if age+1 == len(h.slabs) {
		return nil
	}
	return h.slabs[age+1].value
}

// An outcome is what one path of prices brings about, by date.
type outcome struct {
	totals   []Totals
	supply   []float64
	newborns []newborns
}

// newborns holds values by income state, with no savings and with the first step of the grid.
type newborns struct{ values, endowed []float64 }

func (t *period) newbornsOf(first slab) newborns {
	return newborns{t.newbornValues(first.value), t.newbornValues(first.value[1:])}
}

func (l timeline) simulate(ctx context.Context, run parallel.Runner) (outcome, error) {
	dates, ages := len(l.periods), len(l.start)
	out := outcome{totals: make([]Totals, dates), newborns: make([]newborns, dates)}
	parts := make([]Totals, dates*ages)
	err := l.eachCohort(ctx, run, dates-1, func(born int, life *lifetime) {
		first, last := l.ages(born)
		if born < 0 {
			copy(life.mass, l.start[first])
		} else {
			copy(life.mass, l.periods[born].newborns())
			out.newborns[born] = l.periods[born].newbornsOf(life.slabs[0])
		}
		for age := first; age <= last; age++ {
			parts[(born+age)*ages+age] = l.periods[born+age].advance(age, life.mass, life.slabs[age].policy, life.ending)
		}
	})
	for i, part := range parts {
		out.totals[i/ages].add(1, part)
	}
	return out, err
}

// advance takes the mass of one age through a period, in place.
func (t *period) advance(age int, mass []float64, policy []choice, scratch []float64) Totals {
	var sum Totals
	for z := range t.chain.Len() {
		sum.add(1, t.act(age, z, mass, policy, scratch))
	}
	for z := range t.chain.Len() {
		t.survive(age, z, scratch, mass)
	}
	return sum
}
