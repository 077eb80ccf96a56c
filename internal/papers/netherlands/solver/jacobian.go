package solver

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"tenure/internal/economy"
	model "tenure/internal/papers/netherlands"
)

// jacobian is the response of each date's excess demand and revenue to each date's price
// and lever, around the final steady state on coarse grids (news.go). It only steers the search.
//
// A price that moves at one date alone raises rent in that year and cuts it the
// year before, and the small net effect is lost in the curvature of the two.
// So the shocks are lasting ones, from each date on, and columns are their differences.
func (tr *transition) jacobian(ctx context.Context, steps []float64, moveLever economy.MoveLever[model.Parameters]) (*mat.Dense, error) {
	end, dates := tr.End, len(tr.Dates)
	p := end.Parameters
	p.Grid.Assets = min(p.Grid.Assets, 16)
	p.Grid.Cash = min(p.Grid.Cash, 64)
	p.Grid.Loans = min(p.Grid.Loans, 3)
	p.Grid.Incomes = min(p.Grid.Incomes, 17) // with few, demand is too lumpy to have a slope
	p.Grid.LoanNodes, p.Grid.IncomeCopies = "even", 1
	o, err := newSteadyCohorts(ctx, tr.run, steadyDate(p, end.Prices), doublingsOf(end))
	if err != nil {
		return nil, err
	}
	n := len(steps)
	shocks, moves := make([]model.Date, n), make([]float64, n)
	movesPrice := func(unknown int) bool { return unknown == 0 && !p.FixedPrices }
	for unknown, step := range steps {
		step *= linearScale / stepScale
		shocks[unknown], moves[unknown] = steadyDate(p, []float64{o.Price + step}), step
		if !movesPrice(unknown) {
			levered, move, err := moveLever(p, step)
			if err != nil {
				return nil, err
			}
			shocks[unknown], moves[unknown] = steadyDate(levered, end.Prices), move
		}
	}
	effects, err := o.newsOf(ctx, tr.run, shocks)
	if err != nil {
		return nil, err
	}
	steady := outcomeOf(o.total(o.LifetimeYears))
	supply := model.Supply{Price: o.Price, Housing: steady.housing}

	// conditions are those of a date if an unknown has moved from another date on.
	conditions := func(t, unknown, from int) []float64 {
		sum, d, weight := steady, o.Date, 1.0
		if movesPrice(unknown) {
			weight = rentersAt(tr.Change, t)
		}
		sum.add(effects[unknown].atDate(t, from), weight)
		if t >= from {
			d = shocks[unknown]
		}
		if p.FixedPrices {
			return []float64{sum.revenue}
		}
		return []float64{d.ExcessDemand(sum.housing, supply), sum.revenue}
	}
	jacobian := mat.NewDense(dates*n, dates*n, nil)
	for unknown, move := range moves {
		for t := range dates {
			with := conditions(t, unknown, 0)
			for s := range dates {
				without := conditions(t, unknown, s+1)
				for condition := range n {
					jacobian.Set(t*n+condition, s*n+unknown, (with[condition]-without[condition])/move)
				}
				with = without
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
