package australia

import "math"

// construction is new housing per household and period, equation 13.
func (p *Parameters) construction(price float64) float64 {
	landShare := p.ScaleElasticity / (1 + p.ScaleElasticity) // ψ₂
	return p.HousingScale * math.Pow(p.HousingScale*landShare*price, p.ScaleElasticity) / p.ScaleHouseholds
}

// constructionAround turns the supply curve about its point at the baseline
// price, so that another elasticity leaves the baseline where it is.
func (p *Parameters) constructionAround(pivot, price float64) float64 {
	return p.construction(pivot) * math.Pow(price/pivot, p.SupplyElasticity)
}

// BaselineSupply is the stock that construction at a price maintains, equation 14.
func (p *Parameters) BaselineSupply(price float64) float64 {
	return p.construction(price) / p.DepreciationRate
}

// nextStock is supply at a date of a transition. Under "accumulation" it follows
// equation 14; under "long_run" it is at once the stock that the price would maintain.
func (p *Parameters) nextStock(stock, pivot, price float64) float64 {
	built := p.constructionAround(pivot, price)
	if p.SupplyInTransition == "accumulation" {
		return (1-p.DepreciationRate)*stock + built
	}
	return built / p.DepreciationRate
}
