package usercost

import "math"

// saleProceeds is what a landlord who bought yearsHeld ago clears by selling
// in yearsAhead, per dollar of today's value.
func (h Holding) saleProceeds(yearsHeld, yearsAhead float64) float64 {
	costBase := (1 + h.StampDuty) * math.Exp(-h.growth()*yearsHeld)
	price := math.Exp(h.growth() * yearsAhead)
	return (1-h.paidBrokerage())*price - h.gainsTax(price, costBase)
}

// Reinvestment is the value of the property that a sale today buys, after duty.
func (h Holding) Reinvestment(yearsHeld float64) float64 {
	return h.saleProceeds(yearsHeld, 0) / (1 + h.StampDuty)
}

// SwitchingRate is the gross yield at which a landlord is indifferent between
// keeping a property that yields currentYield without relief, and selling it
// to buy one with the same costs that earns the relief. The paper describes
// this criterion and does not print it.
func (h Holding) SwitchingRate(currentYield, yearsHeld float64, r Relief) float64 {
	netRent := (1 - h.TaxRate) * ((1-h.Agency)*currentYield - h.operatingCost()) * h.rentValue()
	keep := netRent + h.saleProceeds(yearsHeld, h.Years)*math.Exp(-h.discount()*h.Years)
	lockIn := keep - h.saleProceeds(yearsHeld, 0)
	return h.ReservationRate(r) + lockIn/(h.Reinvestment(yearsHeld)*h.netRentValue())
}
