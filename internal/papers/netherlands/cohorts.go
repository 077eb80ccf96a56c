package netherlands

import (
	"context"
	"fmt"
	"slices"

	"tenure/internal/parallel"
)

// An origin is the steady state in which a transition begins.
type origin struct {
	date
	space *space
	kinds []kind
	mass  [][]field // by kind and age, at the start of the year
	byAge []Tally
}

func newOrigin(ctx context.Context, run parallel.Runner, d date) (*origin, error) {
	s, err := newSpace(&d.Parameters)
	if err != nil {
		return nil, err
	}
	o := &origin{date: d, space: s, kinds: d.kinds()}
	o.mass = make([][]field, len(o.kinds))
	tallies := make([][]Tally, len(o.kinds))
	err = forEachCohort(ctx, run, len(o.kinds), func(c *census, k int) error {
		c.begin(o.life(k, 0, []date{d}))
		if err := c.solve(ctx, 0); err != nil {
			return err
		}
		c.born(c.life[0].newborns())
		for j := range c.life {
			o.mass[k] = append(o.mass[k], field{slices.Clone(c.start.data), c.start.width, c.start.incomes})
			tallies[k] = append(tallies[k], c.live(j))
		}
		return nil
	})
	o.byAge = make([]Tally, d.LifetimeYears)
	for k, life := range tallies {
		for j, t := range life {
			o.byAge[j].Add(t, o.kinds[k].share/float64(d.LifetimeYears))
		}
	}
	return o, err
}

// life is that of a cohort born at a date, which is negative for those alive
// at the news. The last of dates lasts for ever.
func (o *origin) life(k, born int, dates []date) []year {
	return newLife(o.space, o.kinds[k], func(j int) date {
		if born+j < 0 {
			return o.date
		}
		return dates[min(born+j, len(dates)-1)]
	})
}

// A trajectory is what households do along a path of prices and policies.
type trajectory struct {
	totals   []Tally   // by date
	newborns []float64 // expected lifetime utility, by date of birth
}

// follow solves every cohort that is alive before the last of dates.
func (o *origin) follow(ctx context.Context, run parallel.Runner, dates []date) (trajectory, error) {
	horizon, years, kinds := len(dates)-1, o.LifetimeYears, len(o.kinds)
	for t, d := range dates {
		if !(d.rent > 0) {
			return trajectory{}, fmt.Errorf("at date %d the house price rises from %.4g to %.4g, so fast that rent is not positive", t, d.price, d.nextPrice)
		}
	}
	// The youngest cohorts cost most, so they go first.
	birth := func(item int) (k, born int) { return item % kinds, horizon - 1 - item/kinds }
	tallies, values := make([][]Tally, (horizon+years-1)*kinds), make([]float64, horizon*kinds)
	err := forEachCohort(ctx, run, len(tallies), func(c *census, item int) error {
		k, born := birth(item)
		first := max(0, -born)
		c.begin(o.life(k, born, dates))
		if err := c.solve(ctx, first); err != nil {
			return err
		}
		if born < 0 {
			c.resume(&o.mass[k][first])
		} else {
			c.born(c.life[0].newborns())
			for i, mass := range c.start.data {
				values[item] += mass * c.value.data[i]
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

	result := trajectory{make([]Tally, horizon), make([]float64, horizon)}
	for item, life := range tallies {
		k, born := birth(item)
		for i, t := range life {
			result.totals[max(born, 0)+i].Add(t, o.kinds[k].share/float64(years))
		}
		if born >= 0 {
			result.newborns[born] += o.kinds[k].share * values[item]
		}
	}
	for t, total := range result.totals {
		if err := o.check(total); err != nil {
			return trajectory{}, fmt.Errorf("at date %d: %w", t, err)
		}
	}
	return result, nil
}

// Tenure is a household's position when the news comes.
type Tenure int

// The tenures.
const (
	Renter Tenure = iota
	OutrightOwner
	MortgagedOwner
	tenures
)

func (t Tenure) String() string {
	return [...]string{"renters", "outright_owners", "mortgaged_owners"}[t]
}

// Living is the households of one age, education and tenure when the news comes.
type Living struct {
	Age       int
	Education Education
	Tenure    Tenure
	sum       gainSum
}

// living compares each state's value along a mix of paths with its value had nothing changed.
func (o *origin) living(ctx context.Context, run parallel.Runner, paths [][]date, weights []float64) ([]Living, error) {
	years, kinds := o.LifetimeYears, len(o.kinds)
	groups := make([]Living, years*kinds*int(tenures))
	return groups, forEachCohort(ctx, run, years*kinds, func(c *census, item int) error {
		k, j := item%kinds, item/kinds
		mass := &o.mass[k][j]
		after := make([]float64, len(mass.data))
		for i, dates := range paths {
			c.begin(o.life(k, -j, dates))
			if err := c.solve(ctx, j); err != nil {
				return err
			}
			addScaled(after, c.value.data, weights[i])
		}
		c.begin(o.life(k, 0, []date{o.date}))
		if err := c.solve(ctx, j); err != nil {
			return err
		}
		prospects, err := c.expectProspects(ctx, j)
		if err != nil {
			return err
		}

		own := groups[item*int(tenures):][:tenures]
		for tenure := range tenures {
			own[tenure] = Living{Age: o.FirstAge + j, Education: o.kinds[k].education, Tenure: tenure}
		}
		share := o.kinds[k].share / float64(years)
		for at, m := range mass.data {
			row, i := at/mass.width, at%mass.width
			own[o.space.tenure(row/mass.incomes)].sum.add(share*m, c.value.data[at], after[at], prospects.data[row*prospects.width+i])
		}
		return nil
	})
}

func (s *space) tenure(block int) Tenure {
	switch {
	case block < s.ownerBlock(0, 0, suitable):
		return Renter
	case block < s.ownerBlock(1, 0, suitable):
		return OutrightOwner
	}
	return MortgagedOwner
}
