package us

// A household that cares for its estate pictures an heir on its own wage, who lives in a home
// of that size, consumes a usual share of the wage, and spends the estate evenly over some years:
//
//	B = bequest_motive · HeirYears · U(heirsShareOfWage·wage + estate/HeirYears, wage)
//
// The heir is then about as well off as the household itself, so at a motive of 1 a
// dollar left is worth about as much as a dollar spent.
const (
	HeirYears        = 25
	heirsShareOfWage = 0.6
)

// Estate is what is left by a household that dies at the end of a year, once its house is sold.
func (e *Economy) Estate(at Prices, position, house float64) float64 {
	return position + (1-e.SellingCost)*at.House*house
}

// HeirsConsumption is for a year. No one inherits a debt.
func HeirsConsumption(wage, estate float64) float64 {
	return heirsShareOfWage*wage + max(estate, 0)/HeirYears
}
