package netherlands

import "math"

// BaselinePrice defines the unit of housing.
const BaselinePrice = 1.0

// RealReturn is r.
func (p *Parameters) RealReturn() float64 {
	return (1+p.InterestRatePct/100)/(1+p.InflationPct/100) - 1
}

// RentAt is (27), less the landlord's capital gain when next year's price differs.
func (p *Parameters) RentAt(price, nextPrice float64) float64 {
	return (p.RealReturn()+(p.MaintenancePct+p.RentalOperatingCostPct)/100)*price - (nextPrice - price)
}

// A Supply is the point through which the isoelastic supply curve passes.
type Supply struct{ Price, Housing float64 }

// A Date is the policy and prices of one calendar year.
type Date struct {
	*Parameters
	Price, NextPrice, Rent float64
}

// NewDate adds the rent that goes with the prices.
func NewDate(p *Parameters, price, nextPrice float64) Date {
	return Date{p, price, nextPrice, p.RentAt(price, nextPrice)}
}

// ExcessDemand is the demand for housing over its supply, less 1.
func (d Date) ExcessDemand(t Tally, s Supply) float64 {
	return t.Housing()/(s.Housing*math.Pow(d.Price/s.Price, d.SupplyElasticity)) - 1
}
