package solver

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"tenure/internal/economy"
	model "tenure/internal/papers/netherlands"
	"tenure/internal/parallel"
	"tenure/internal/param"
)

// jacobian is the response of each date's excess demand and revenue to each date's price
// and lever, around the final steady state on coarse grids. It only steers the search.
//
// A price that moves at one date alone raises rent in that year and cuts it the
// year before, and the small net effect is lost in the curvature of the two.
// So the shocks are lasting ones, from each date on, and columns are their differences.
func jacobian(ctx context.Context, run parallel.Runner, change economy.Change[model.Parameters], steps []float64) (*mat.Dense, error) {
	end, dates := change.End, len(change.Dates)
	p := end.Parameters
	p.Grid.Assets = min(p.Grid.Assets, 24)
	p.Grid.Cash = min(p.Grid.Cash, 96)
	p.Grid.Loans = min(p.Grid.Loans, 3)
	p.Grid.Incomes = min(p.Grid.Incomes, 7)
	p.Grid.LoanNodes, p.Grid.IncomeCopies = "even", 1
	o, err := newSteadyCohorts(ctx, run, steadyDate(p, end.Prices), doublingsOf(end))
	if err != nil {
		return nil, err
	}
	var total model.Tally
	for _, t := range o.byAge {
		total.Add(t, 1)
	}
	supply := model.Supply{Price: o.Price, Housing: total.Housing()}

	n := len(steps)
	jacobian := mat.NewDense(dates*n, dates*n, nil)
	for unknown, step := range steps {
		step *= linearScale / stepScale
		shocked := steadyDate(p, []float64{o.Price + step})
		movesPrice := unknown == 0 && !p.FixedPrices
		if !movesPrice {
			shocked, step = moveLever(p, end, step)
		}
		responses, err := o.respond(ctx, run, shocked)
		if err != nil {
			return nil, err
		}
		conditions := func(t, from int) []float64 {
			sum, d, weight := total, o.Date, 1.0
			if movesPrice {
				weight = rentersAt(change, t)
			}
			for j := range o.LifetimeYears {
				// This cohort hears the news at date 0 or at birth.
				if meets := max(j+from-t, 0); meets < len(responses) {
					sum.Add(responses[meets][max(j-t, 0)][j], weight)
				}
			}
			if t >= from {
				d = shocked
			}
			if p.FixedPrices {
				return []float64{sum.Revenue()}
			}
			return []float64{d.ExcessDemand(sum, supply), sum.Revenue()}
		}
		for t := range dates {
			for s := range dates {
				with, without := conditions(t, s), conditions(t, s+1)
				for condition := range n {
					jacobian.Set(t*n+condition, s*n+unknown, (with[condition]-without[condition])/step)
				}
			}
		}
	}
	return jacobian, nil
}

// rentersAt guesses the rented stock at a date, over that of the final steady state. Demand
// responds to prices mostly through rent, and the stock takes about a working life to adjust.
func rentersAt(change economy.Change[model.Parameters], date int) float64 {
	const farthest = 5.0
	ratio := change.Baseline.Summary.Get("rental_demand") / change.End.Summary.Get("rental_demand")
	if math.IsNaN(ratio) {
		return 1
	}
	left := max(1-float64(date)/float64(change.End.Parameters.WorkingYears), 0)
	return 1 + left*(min(max(ratio, 1/farthest), farthest)-1)
}

// moveLever takes a step up, or down from the top of the lever's range, and returns that step.
func moveLever(p model.Parameters, end equilibrium, step float64) (model.Date, float64) {
	value, _ := param.Get(p, end.Lever) // its search has set it
	if param.Set(&p, end.Lever, value+step) != nil {
		step = -step
		_ = param.Set(&p, end.Lever, value+step) // every range is many steps wide
	}
	return steadyDate(p, end.Prices), step
}

// respond finds how a cohort's tallies change when the steady state gives way to
// another date for good. The result is by the age at which the cohort meets
// the change, the age at which it hears of it, and the age of the tally.
func (o *steadyCohorts) respond(ctx context.Context, run parallel.Runner, shocked model.Date) ([][][]model.Tally, error) {
	years := o.LifetimeYears
	responses := make([][][]model.Tally, years+1)
	return responses, forEachCohort(ctx, run, len(responses), func(c *distribution, meets int) error {
		dates := append(slices.Repeat([]model.Date{o.Date}, meets), shocked)
		if meets > 0 {
			dates[meets-1] = model.NewDate(o.Parameters, o.Price, shocked.Price)
		}
		response := make([][]model.Tally, min(meets+1, years))
		for hears := range response {
			response[hears] = make([]model.Tally, years)
			for j := hears; j < years; j++ {
				response[hears][j].Add(o.byAge[j], -1)
			}
		}
		for k, householdType := range o.types {
			c.begin(o.life(k, 0, dates))
			if err := c.solve(ctx, 0, nil); err != nil {
				return err
			}
			for hears := range response {
				c.resume(&o.mass[k][hears])
				for j := hears; j < years; j++ {
					response[hears][j].Add(c.live(j), householdType.Share/float64(years))
				}
			}
		}
		responses[meets] = response
		return nil
	})
}
