// Package usercost holds the closed forms of Wood, Flatau and Watson (2002): a
// landlord's reservation rental rate, a household's bid rental rate, the
// King-Fullerton tax rate and the yield at which a landlord switches property.
//
// Each is the root of the present value (A1) or (B1), which the printed
// equations 1, 2, 10, 12 and 14 are not; docs/studies/ahuri.md lists the
// differences. Amounts are per dollar of property value, and rates are yearly
// and compound continuously.
package usercost

import "math"

// A Holding is one property in the hands of one owner. Symbols are Table 1's.
type Holding struct {
	Interest     float64 // i
	Inflation    float64 // π
	PriceGrowth  float64 // π_h, nominal
	Depreciation float64 // d
	Years        float64 // N for a landlord, T for an occupier; positive

	TaxRate          float64 // τ, below 1
	TaxableGainShare float64 // the ½ in CAPTAX

	Agency        float64 // φ, a share of rent, below 1
	Maintenance   float64 // μ
	PropertyTax   float64 // t_r
	LandTax       float64 // t_L, a share of land value
	BuildingShare float64 // λ
	StampDuty     float64 // s
	Brokerage     float64 // β

	// BrokerageUnpaid leaves β out of TRANSCOST though it still lowers the
	// taxable gain, as Tables 6 to 8 appear to.
	BrokerageUnpaid bool
}

// Relief is a tax concession on the building. The zero value is equation 14.
type Relief struct {
	WriteoffRate float64 // ψ
	Recaptured   bool    // write-offs lower the cost base for capital gains tax
	CreditRate   float64 // ε
}

// growth is g, that of the property's price and rent.
func (h Holding) growth() float64 { return h.PriceGrowth - h.Depreciation }

// discount is k, the after-tax interest rate (A4).
func (h Holding) discount() float64 { return (1 - h.TaxRate) * h.Interest }

// netGrowth is δ.
func (h Holding) netGrowth() float64 { return h.growth() - h.discount() }

// operatingCost is α.
func (h Holding) operatingCost() float64 {
	return h.Maintenance + h.PropertyTax + (1-h.BuildingShare)*h.LandTax
}

func (h Holding) paidBrokerage() float64 {
	if h.BrokerageUnpaid {
		return 0
	}
	return h.Brokerage
}

// annuity is the integral of exp(rate·t) from 0 to years.
func annuity(rate, years float64) float64 {
	if rate == 0 {
		return years
	}
	return math.Expm1(rate*years) / rate
}

// rentValue is the present value of a flow that starts at 1 and grows with rent.
func (h Holding) rentValue() float64 { return annuity(h.netGrowth(), h.Years) }

// netRentValue is what a landlord keeps of rentValue; its inverse is AMORT.
func (h Holding) netRentValue() float64 { return (1 - h.TaxRate) * (1 - h.Agency) * h.rentValue() }

// writeoffYears ends the allowance once the whole building is written off.
func (h Holding) writeoffYears(r Relief) float64 {
	if r.WriteoffRate == 0 {
		return 0
	}
	return min(h.Years, 1/r.WriteoffRate)
}

// gainsTax is the tax on a sale at a price, given the cost base.
func (h Holding) gainsTax(price, costBase float64) float64 {
	return h.TaxableGainShare * h.TaxRate * ((1-h.Brokerage)*price - costBase)
}

// capitalGainsTax is CAPTAX.
func (h Holding) capitalGainsTax(r Relief) float64 {
	costBase := 1 + h.StampDuty
	if r.Recaptured {
		costBase -= r.WriteoffRate * h.BuildingShare * h.writeoffYears(r)
	}
	return h.gainsTax(math.Exp(h.growth()*h.Years), costBase) * math.Exp(-h.discount()*h.Years)
}

// transactionCost is TRANSCOST.
func (h Holding) transactionCost() float64 {
	return h.StampDuty + h.paidBrokerage()*math.Exp(h.netGrowth()*h.Years)
}

// reliefValue is WRITEOFF plus TAXCREDIT.
func (h Holding) reliefValue(r Relief) float64 {
	writeoff := h.TaxRate * r.WriteoffRate * annuity(-h.discount(), h.writeoffYears(r))
	credit := r.CreditRate * annuity(-h.discount(), h.Years)
	return h.BuildingShare * (writeoff + credit)
}

// ReservationRate is the lowest gross yield that a landlord accepts
// (equations 1, 10, 12 and 14). Debt drops out.
func (h Holding) ReservationRate(r Relief) float64 {
	recurrent := (h.Interest + h.operatingCost() - h.growth()/(1-h.TaxRate)) / (1 - h.Agency)
	lumpSums := h.capitalGainsTax(r) + h.transactionCost() - h.reliefValue(r)
	return recurrent + lumpSums/h.netRentValue()
}

// EffectiveTaxRate is the King-Fullerton rate at a reservation rate
// (equations 8 and 16). It has a pole where that rate is zero.
func (h Holding) EffectiveTaxRate(reservationRate float64) float64 {
	return 1 - (h.discount()-h.Inflation)/reservationRate
}

// BidRate is the highest gross yield that a household pays before it buys
// instead (equation 2). Its interest is not deductible, and it pays no land
// tax, agent or capital gains tax.
func (h Holding) BidRate(loanToValue float64) float64 {
	debtPenalty := h.TaxRate * h.Interest * loanToValue * annuity(-h.discount(), h.Years)
	recurrent := h.discount() + h.Maintenance + h.PropertyTax - h.growth()
	return recurrent + (h.transactionCost()+debtPenalty)/h.rentValue()
}

// OwnerGain is the yearly capital gain less the costs of buying and selling,
// spread over the holding period.
func (h Holding) OwnerGain() float64 { return h.growth() - h.transactionCost()/h.rentValue() }

// LandlordGain is OwnerGain after capital gains tax, recapture included.
func (h Holding) LandlordGain(r Relief) float64 { return h.OwnerGain() - h.YearlyGainsTax(r) }

// YearlyGainsTax is the tax on the sale, spread over the holding period.
func (h Holding) YearlyGainsTax(r Relief) float64 { return h.capitalGainsTax(r) / h.rentValue() }

// YearlyStampDuty is the duty on the purchase, spread over the holding period.
func (h Holding) YearlyStampDuty() float64 { return h.StampDuty / h.rentValue() }
