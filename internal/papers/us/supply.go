package us

import "math"

// A SupplyPoint is where the supply curve meets a reform's baseline. It is zero in an economy that has no baseline.
type SupplyPoint struct {
	Price float64
	Stock float64 // as a multiple of housing_stock
}

// maintained is the stock that a price maintains, as a multiple of housing_stock.
func (e *Economy) maintained(price float64, through SupplyPoint) float64 {
	if through.Price == 0 {
		return 1
	}
	return through.Stock * math.Pow(price/through.Price, e.SupplyElasticity)
}

// Supply is the long-run stock of housing at a price.
func (e *Economy) Supply(price float64, through SupplyPoint) float64 {
	return e.HousingStock * e.maintained(price, through)
}

// Build returns next year's stock per household (Swiss eqs. 20-22), where both stocks are multiples of housing_stock.
// Building is in proportion to the population, and at the baseline's price just keeps up with its growth.
func (e *Economy) Build(stock, price float64, through SupplyPoint) float64 {
	return (stock + e.PopulationGrowth*e.maintained(price, through)) / (1 + e.PopulationGrowth)
}
