package us

import "math"

// Supply is the long-run stock of housing at a price. Builders supply just
// housing_stock at supplyPrice, which is 0 in an economy that has no baseline.
func (e *Economy) Supply(price, supplyPrice float64) float64 {
	if supplyPrice == 0 {
		return e.HousingStock
	}
	return e.HousingStock * math.Pow(price/supplyPrice, e.SupplyElasticity)
}

// Build returns next year's stock per household (Swiss eqs. 20-22). Both stock
// and price are relative to housing_stock and its supply price. Building is in
// proportion to the population, and at that price just keeps up with its growth.
func (e *Economy) Build(stock, price float64) float64 {
	return (stock + e.PopulationGrowth*math.Pow(price, e.SupplyElasticity)) / (1 + e.PopulationGrowth)
}
