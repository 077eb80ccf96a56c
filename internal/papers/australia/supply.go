package australia

import "math"

// construction is new housing per household and period, equation 13.
func (p *Parameters) construction(price float64) float64 {
	landShare := p.ScaleElasticity / (1 + p.ScaleElasticity) // ψ₂
	return p.HousingScale * math.Pow(p.HousingScale*landShare*price, p.ScaleElasticity) / p.ScaleHouseholds
}

// BaselineSupply is the stock that construction at a price maintains, equation 14.
func (p *Parameters) BaselineSupply(price float64) float64 {
	return p.construction(price) / p.DepreciationRate
}

// Supply is the stock that a price maintains after a reform. The curve turns about its
// point at the baseline's price, so that another elasticity leaves the baseline where it is.
func (p *Parameters) Supply(baselinePrice, price float64) float64 {
	return p.BaselineSupply(baselinePrice) * math.Pow(price/baselinePrice, p.SupplyElasticity)
}

// NextStock is supply at a date of a transition. Under "accumulation" it follows
// equation 14; under "long_run" it is at once the stock that the price would maintain.
func (p *Parameters) NextStock(stock, baselinePrice, price float64) float64 {
	maintained := p.Supply(baselinePrice, price)
	if p.SupplyInTransition == "accumulation" {
		return stock + p.DepreciationRate*(maintained-stock)
	}
	return maintained
}
