package netherlands

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/mat"

	"tenure/internal/parallel"
)

// jacobian is the response of each date's gaps to each date's unknowns, around
// the final steady state on coarse grids. It only steers the search.
//
// A price that moves at one date alone raises rent in that year and cuts it the
// year before, and the small net effect is lost in the curvature of the two.
// So the shocks are lasting ones, from each date on, and columns are their differences.
func (tr Transition) jacobian(ctx context.Context, run parallel.Runner, u unknowns, steps []float64) (*mat.Dense, error) {
	e := Economy{tr.After, tr.Before.Profiles}
	g := &e.Grid
	g.Assets, g.Cash, g.Loans, g.LoanNodes, g.IncomeCopies = min(g.Assets, 24), min(g.Cash, 96), min(g.Loans, 3), "even", 1
	steady := newDate(&e, tr.EndPrice, tr.EndPrice)
	o, err := newOrigin(ctx, run, steady)
	if err != nil {
		return nil, err
	}
	var total Tally
	for _, t := range o.byAge {
		total.Add(t, 1)
	}
	anchor := Anchor{tr.EndPrice, total.Housing(), total.Revenue()}

	n, dates := len(u.list), len(tr.Dates)
	jacobian := mat.NewDense(dates*n, dates*n, nil)
	for unknown, step := range steps {
		x := make([]float64, n)
		for i := range x {
			x[i] = u.list[i].Start
		}
		if x[unknown]+step > u.list[unknown].Max {
			step = -step
		}
		x[unknown] += step
		p, price := u.apply(e.Parameters, x)
		shocked := newDate(&Economy{p, e.Profiles}, price, price)
		responses, err := o.respond(ctx, run, shocked)
		if err != nil {
			return nil, err
		}
		gaps := func(t, from int) []float64 {
			sum, d := total, steady
			for j := range o.LifetimeYears {
				// This cohort hears the news at date 0 or at birth.
				if meets := max(j+from-t, 0); meets < len(responses) {
					sum.Add(responses[meets][max(j-t, 0)][j], 1)
				}
			}
			if t >= from {
				d = shocked
			}
			return u.pick(anchor.Gaps(&d.Parameters, d.price, sum))
		}
		for t := range dates {
			for s := range dates {
				with, without := gaps(t, s), gaps(t, s+1)
				for condition := range n {
					jacobian.Set(t*n+condition, s*n+unknown, (with[condition]-without[condition])/step)
				}
			}
		}
	}
	return jacobian, nil
}

// respond finds how a cohort's tallies change when the origin gives way to
// another date for good. The result is by the age at which the cohort meets
// the change, the age at which it hears of it, and the age of the tally.
func (o *origin) respond(ctx context.Context, run parallel.Runner, shocked date) ([][][]Tally, error) {
	years := o.LifetimeYears
	responses := make([][][]Tally, years+1)
	return responses, forEachCohort(ctx, run, len(responses), func(c *census, meets int) error {
		dates := append(slices.Repeat([]date{o.date}, meets), shocked)
		if meets > 0 {
			dates[meets-1] = newDate(o.Economy, o.price, shocked.price)
		}
		response := make([][]Tally, min(meets+1, years))
		for hears := range response {
			response[hears] = make([]Tally, years)
			for j := hears; j < years; j++ {
				response[hears][j].Add(o.byAge[j], -1)
			}
		}
		for k, kind := range o.kinds {
			c.begin(o.life(k, 0, dates))
			if err := c.solve(ctx, 0); err != nil {
				return err
			}
			for hears := range response {
				c.resume(&o.mass[k][hears])
				for j := hears; j < years; j++ {
					response[hears][j].Add(c.live(j), kind.share/float64(years))
				}
			}
		}
		responses[meets] = response
		return nil
	})
}
