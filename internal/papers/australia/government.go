package australia

import "tenure/internal/economy"

// SetFlatPayments fills in the taxes and benefits that follow from the other totals: all but income tax.
func (p *Parameters) SetFlatPayments(at Prices, t *Totals) {
	t.Transfers = p.Transfer * t.Mass
	t.Assistance = p.RentalAssistance * (t.Mass - t.Owners)
	t.LandTax = p.landTax(at, t.HousingHeld, t.RentalSupply)
	t.BuyingCosts = p.BuyingCost * at.House * t.HousingBought
	t.StampDuty = 0
	if p.CountStampDuty {
		t.StampDuty = t.BuyingCosts
	}
}

// StampDutyOffset is what a reform adds to its stamp duty so that its revenue can be compared with
// that of the economy it starts from, whose levels are given. If only the reform counts the duty,
// it gets just the change in duty: the decision to count it raises nothing.
func (p *Parameters) StampDutyOffset(origin economy.Summary) float64 {
	if p.CountStampDuty {
		return origin.Get("stamp_duty") - origin.Get("buying_costs")
	}
	return origin.Get("stamp_duty")
}

// Taxes is revenue before benefits.
func (t Totals) Taxes() float64 { return t.IncomeTax + t.StampDuty + t.LandTax }

// NetRevenue is what revenue-neutral reforms hold constant.
func (t Totals) NetRevenue() float64 { return t.Taxes() - t.Transfers - t.Assistance }

// Accounts are the government's, line by line.
func (t Totals) Accounts() (s economy.Summary) {
	s.Add("income_tax", t.IncomeTax)
	s.Add("stamp_duty", t.StampDuty)
	s.Add("land_tax", t.LandTax)
	s.Add("transfer", -t.Transfers)
	s.Add("rental_assistance", -t.Assistance)
	return s
}
