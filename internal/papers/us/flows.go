package us

import "tenure/internal/economy"

// Flows add up what households have and do in a year. They never look at a tax, so
// that what is left over shows whether the government's accounts are complete.
type Flows struct {
	wages, deposits, mortgages    float64 // the last two as brought in
	held, owned, occupied         float64 // housing: brought in, chosen, and lived in
	sold, bought                  float64 // housing on which the costs of a move are paid
	landlords                     float64
	consumption, saved            float64
	savingsCarried, housesCarried float64 // by those who live on
}

// Add counts households that owned the house before, and live on with some chance.
func (f *Flows) Add(e *Economy, h *Household, before, survival float64) {
	m := h.Mass
	f.wages += m * h.Wage
	f.deposits += m * max(h.NetPosition, 0)
	f.mortgages += m * max(-h.NetPosition, 0)
	f.held += m * before
	f.owned += m * h.House
	f.occupied += m * h.Shelter
	f.consumption += m * h.Consumption
	f.saved += m * h.Position
	f.savingsCarried += m * survival * h.Position
	f.housesCarried += m * survival * h.House
	if h.Lets() {
		f.landlords += m
	}
	if h.House != before {
		f.bought += m * h.House
	}
	if e.paysToSell(before, h.House) {
		f.sold += m * before
	}
}

// Balance sets the demands of eqs. 20 and 21 against a stock, and draws up the households' books.
func (f *Flows) Balance(e *Economy, at Prices, stock float64) economy.Balance {
	b := economy.Balance{Excess: []float64{f.owned/stock - 1, (f.occupied - f.owned) / stock}}
	b.Brought.Add("savings", f.deposits-f.mortgages)
	b.Brought.Add("houses", f.held)
	b.Carried.Add("savings", f.savingsCarried)
	b.Carried.Add("houses", f.housesCarried)

	b.Flows.Add("wages", f.wages)
	b.Flows.Add("interest", e.InterestRate*f.deposits-e.MortgageRate()*f.mortgages)
	b.Flows.Add("net_rent", at.Rent*(f.owned-f.occupied)) // 0 once the rental market clears
	b.Flows.Add("consumption", -f.consumption)
	b.Flows.Add("maintenance", -e.Maintenance(at)*f.owned)
	b.Flows.Add("landlords_costs", -e.LandlordFixedCost*f.landlords)
	b.Flows.Add("moving_costs", -at.House*(e.BuyingCost*f.bought+e.SellingCost*f.sold))
	b.Flows.Add("net_purchases", -at.House*(f.owned-f.held))
	b.Flows.Add("net_saving", f.deposits-f.mortgages-f.saved)
	return b
}
