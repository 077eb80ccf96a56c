package us

import (
	"context"
	"math"

	"tenure/internal/parallel"
	"tenure/internal/param"
)

// supply is the long-run stock of housing at a price.
func (e *Economy) supply(price, supplyPrice float64) float64 {
	if supplyPrice == 0 {
		return e.HousingStock
	}
	return e.HousingStock * math.Pow(price/supplyPrice, e.SupplyElasticity)
}

// build returns next year's stock per household (Swiss eqs. 20-22). Both stock
// and price are relative to housing_stock and its supply price. Building is in
// proportion to the population, and at that price just keeps up with its growth.
func (e *Economy) build(stock, price float64) float64 {
	return (stock + e.PopulationGrowth*math.Pow(price, e.SupplyElasticity)) / (1 + e.PopulationGrowth)
}

// lastPrices returns the prices that households expect beyond the horizon.
// An elastic stock takes centuries to adjust, so these are then the prices of a
// steady state with about as much housing as the horizon will see.
func (r Reform[P]) lastPrices(ctx context.Context, runner parallel.Runner) (Prices, error) {
	p, e, base := r.Final.Parameters, r.Final.Parameters.Common(), r.SupplyPrice
	if e.SupplyElasticity == 0 {
		return r.Final.Prices, nil
	}
	fixed, err := Solve(ctx, runner, p, Search{Start: r.Final.Prices})
	if err != nil {
		return Prices{}, err
	}
	was := r.Baseline.Parameters.Common()
	stock := was.supply(r.Baseline.Prices.House, base) / was.HousingStock
	for range r.Years {
		stock = e.build(stock, fixed.Prices.House/stock/base) // spending on housing changes little with the stock
	}
	if err := param.Set(&p, "housing_stock", stock*e.HousingStock); err != nil {
		return Prices{}, err
	}
	reached, err := Solve(ctx, runner, p, Search{Start: Prices{fixed.Prices.House / stock, fixed.Prices.Rent / stock}})
	return reached.Prices, err
}
