package australia

import "tenure/internal/economy"

// A Line is one of the government's accounts.
type Line int

// The taxes, and then the benefits.
const (
	IncomeTax Line = iota
	StampDuty      // as far as it is counted as revenue
	LandTax
	Transfers
	Assistance
	lineCount

	firstBenefit = Transfers
)

var lineNames = [lineCount]string{
	IncomeTax: "income_tax", StampDuty: "stamp_duty", LandTax: "land_tax", Transfers: "transfer", Assistance: "rental_assistance",
}

// SetFlatPayments fills in the taxes and benefits that follow from the other totals: all but income tax.
func (p *Parameters) SetFlatPayments(at Prices, t *Totals) {
	t.Payments[Transfers] = p.Transfer * t.Mass
	t.Payments[Assistance] = p.RentalAssistance * (t.Mass - t.Owners)
	t.Payments[LandTax] = p.landTax(at, t.HousingHeld, t.RentalSupply)
	t.BuyingCosts = p.BuyingCost * at.House * t.HousingBought
	t.Payments[StampDuty] = 0
	if p.CountStampDuty {
		t.Payments[StampDuty] = t.BuyingCosts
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
func (t *Totals) Taxes() (sum float64) {
	for _, tax := range t.Payments[:firstBenefit] {
		sum += tax
	}
	return sum
}

// NetRevenue is what revenue-neutral reforms hold constant.
func (t *Totals) NetRevenue() float64 {
	net := t.Taxes()
	for _, benefit := range t.Payments[firstBenefit:] {
		net -= benefit
	}
	return net
}

// Accounts are the government's, line by line.
func (t *Totals) Accounts() (s economy.Summary) {
	for line, amount := range t.Payments {
		if Line(line) >= firstBenefit {
			amount = -amount
		}
		s.Add(lineNames[line], amount)
	}
	return s
}

// NetTax is what a household would pay, less what it would get, if it kept its choices under this law. It includes stamp duty.
func (p *Parameters) NetTax(at Prices, h *Household) float64 {
	b := p.Budget(at, h.Position)
	net := b.Tax + b.LandTax - b.Benefits
	if h.NextHouse != h.House {
		net += p.BuyingCost * at.House * h.NextHouse
	}
	return net
}
