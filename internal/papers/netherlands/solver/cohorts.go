package solver

import (
	"context"
	"fmt"
	"slices"

	model "tenure/internal/papers/netherlands"
	"tenure/internal/parallel"
)

// steadyCohorts are those of a steady state, from which a transition begins.
type steadyCohorts struct {
	model.Date
	space *space
	types []model.Type
	mass  [][]field // by type and age, at the start of the year
	byAge []model.Tally
}

func newSteadyCohorts(ctx context.Context, run parallel.Runner, d model.Date, doublings int) (*steadyCohorts, error) {
	s, err := newSpace(d.Parameters, doublings)
	if err != nil {
		return nil, err
	}
	o := &steadyCohorts{Date: d, space: s, types: d.Types()}
	o.mass = make([][]field, len(o.types))
	tallies := make([][]model.Tally, len(o.types))
	err = forEachCohort(ctx, run, len(o.types), func(c *distribution, k int) error {
		c.begin(steadyLife(s, o.types[k], d))
		if err := c.solve(ctx, 0, nil); err != nil {
			return err
		}
		c.born(c.life[0].newborns())
		for j := range c.life {
			o.mass[k] = append(o.mass[k], field{slices.Clone(c.start.data), c.start.width, c.start.incomes})
			tallies[k] = append(tallies[k], c.live(j))
		}
		return nil
	})
	o.byAge = make([]model.Tally, d.LifetimeYears)
	for k, life := range tallies {
		for j, t := range life {
			o.byAge[j].Add(t, o.types[k].Share/float64(d.LifetimeYears))
		}
	}
	return o, err
}

// life is that of a cohort born at a date, which is negative for those alive
// at the news. The last of dates lasts for ever.
func (o *steadyCohorts) life(k, born int, dates []model.Date) []year {
	return newLife(o.space, o.types[k], func(j int) model.Date {
		if born+j < 0 {
			return o.Date
		}
		return dates[min(born+j, len(dates)-1)]
	}, nil)
}

// A trajectory is what households do along a path of prices and policies.
type trajectory struct {
	totals   []model.Tally // by date
	newborns []float64     // expected lifetime utility, by date of birth
}

// follow solves every cohort that is alive before the last of dates.
func (o *steadyCohorts) follow(ctx context.Context, run parallel.Runner, dates []model.Date) (trajectory, error) {
	horizon, years, types := len(dates)-1, o.LifetimeYears, len(o.types)
	// The youngest cohorts cost most, so they go first.
	birth := func(item int) (k, born int) { return item % types, horizon - 1 - item/types }
	tallies, values := make([][]model.Tally, (horizon+years-1)*types), make([]float64, horizon*types)
	err := forEachCohort(ctx, run, len(tallies), func(c *distribution, item int) error {
		k, born := birth(item)
		first := max(0, -born)
		c.begin(o.life(k, born, dates))
		var atBirth []field
		if born >= 0 {
			atBirth = newFields(c.life, 0, 0)
		}
		if err := c.solve(ctx, first, atBirth); err != nil {
			return err
		}
		if born < 0 {
			c.resume(&o.mass[k][first])
		} else {
			c.born(c.life[0].newborns())
			for i, mass := range c.start.data {
				values[item] += mass * atBirth[0].data[i]
			}
		}
		for j := first; j < years && born+j < horizon && ctx.Err() == nil; j++ {
			tallies[item] = append(tallies[item], c.live(j))
		}
		return ctx.Err()
	})
	if err != nil {
		return trajectory{}, err
	}

	result := trajectory{make([]model.Tally, horizon), make([]float64, horizon)}
	for item, life := range tallies {
		k, born := birth(item)
		for i, t := range life {
			result.totals[max(born, 0)+i].Add(t, o.types[k].Share/float64(years))
		}
		if born >= 0 {
			result.newborns[born] += o.types[k].Share * values[item]
		}
	}
	for t, total := range result.totals {
		if err := checkTotal(total, o.space); err != nil {
			return trajectory{}, fmt.Errorf("at date %d: %w", t, err)
		}
	}
	return result, nil
}
