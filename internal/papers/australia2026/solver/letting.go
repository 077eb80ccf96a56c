package solver

import (
	"context"
	"fmt"
	"math"

	"tenure/internal/economy"
	model "tenure/internal/papers/australia2026"
)

// lettingIndex is the place of the third price. It is let housing as a multiple of the origin's, and sets the cost of letting.
const lettingIndex = 2

const originTable = "origin_markets"

func lettingMarket(c economy.Case[parameters]) economy.Market {
	elasticity := c.Parameters.LettingElasticity
	return economy.Market{
		Name: "letting", Price: "let_housing_multiple", Start: 1, Min: 0.2, Max: 3, Unlisted: true,
		Step:  0.015 * min(elasticity, 2), // which moves the cost by about 0.8% of the rent
		Fixed: c.Baseline == nil || elasticity == 0,
	}
}

// An origin is the economy from which a chain of reforms starts. Each steady state hands it on as a table.
// The zero value serves that economy itself, in which letting costs nothing.
type origin struct{ model.Markets }

func originOf(e *economy.Equilibrium[parameters]) (origin, error) {
	rows, err := economy.Rows[model.Markets](e.Tables, originTable)
	if err != nil {
		return origin{}, err
	}
	if len(rows) != 1 {
		return origin{}, fmt.Errorf("the table %s has %d rows, not one", originTable, len(rows))
	}
	return origin{rows[0]}, nil
}

func (o *origin) table() economy.Table {
	return economy.NewTable(originTable, []model.Markets{o.Markets})
}

func (o *origin) prices(p *parameters, list []float64) model.Prices {
	return o.Prices(p, list[0], list[1], list[lettingIndex])
}

func (o *origin) period(p *parameters, list []float64) *model.Period { return p.At(o.prices(p, list)) }

// let is the amount of let housing that the prices take for granted.
func (o *origin) let(list []float64) float64 { return list[lettingIndex] * o.Let }

func (o *origin) otherRents(p *parameters, list []float64, rented float64) economy.Summary {
	multiple := list[lettingIndex]
	if p.LettingElasticity == 0 { // that price is then left where it started
		multiple = rented / o.Let
	}
	return o.OtherRents(p, o.prices(p, list), multiple)
}

// measureOrigin finds how an economy in its own right responds to each price, with one solve for each.
// All three moves make letting less attractive, so that the curvature of the responses cancels in their ratios.
func (h *households) measureOrigin(ctx context.Context, mix economy.Mix[parameters], rented float64) (origin, error) {
	const priceStep, rentStep, costStep = 0.01, -0.02, 0.015
	part := mix.Heaviest()
	house, rent := part.Prices[0], part.Prices[1]
	centre := model.Sum(h.trials[part.ID].byAge)
	o := origin{model.Markets{Let: rented, Rent: mix.Prices[1]}}
	for _, move := range []struct {
		step               float64
		to                 model.Prices
		stock, let, rented *float64
	}{
		{priceStep, model.Prices{House: house * math.Exp(priceStep), Rent: rent}, &o.StockToPrice, &o.LetToPrice, &o.RentedToPrice},
		{rentStep, model.Prices{House: house, Rent: rent * math.Exp(rentStep)}, &o.StockToRent, &o.LetToRent, &o.RentedToRent},
		{costStep, model.Prices{House: house, Rent: rent, LettingCost: costStep * rent}, &o.StockToCost, &o.LetToCost, &o.RentedToCost},
	} {
		if err := h.cohort.solve(ctx, h.cohort.newDate(part.Parameters.At(move.to), h.powers)); err != nil {
			return o, err
		}
		moved := model.Sum(h.cohort.totals().byAge)
		*move.stock = math.Log(moved.Stock()/centre.Stock()) / move.step
		*move.let = math.Log(moved.Let()/centre.Let()) / move.step
		*move.rented = math.Log(moved.Rented()/centre.Rented()) / move.step
	}
	return o, nil
}
