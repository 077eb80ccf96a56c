package australia2026

import "tenure/internal/economy"

// CountLetOff adds money that no one pays: what lifts the insolvent to the least wealth, less what the richest lose above the most.
func (s *Totals) CountLetOff(amount float64) { s[letOff] += amount }

// Books draws up the government's accounts and the households' own, from their totals by period of life.
// The flows never look at a tax, so that what is left over shows whether the accounts are complete.
func (t *Period) Books(byAge []Totals) economy.Balance {
	all := Sum(byAge)
	b := economy.Balance{Accounts: all.Accounts()}
	b.Brought.Add("savings", all[deposits]-all[debts])
	b.Brought.Add("houses", all[housingBrought])
	for age := range byAge {
		carried := economy.Summary{{Name: "savings", Value: byAge[age][saved]}, {Name: "houses", Value: byAge[age][housingHeld]}}
		b.Carried.AddScaled(t.Life[age].Survival, carried)
	}

	sold := all[housingBrought] + all[housingBought] - all[housingHeld]
	b.Flows.Add("earnings", all[earnings])
	b.Flows.Add("savings_with_interest", ((1+t.deposit)*all[deposits]-(1+t.mortgage)*all[debts])/t.trend)
	b.Flows.Add("rent_received", t.Rent*all[housingLet])
	b.Flows.Add("let_off", all[letOff])
	b.Flows.Add("spending", -all[spending])
	b.Flows.Add("upkeep", -perPeriod(t.RunningCost+t.NetHoldingCost+t.RealGrowth)*t.Price*all[housingBrought])
	b.Flows.Add("landlords_costs", -Years*t.LandlordCost*all[landlords])
	b.Flows.Add("letting_costs", -(t.LettingCost+t.LostRent)*all[housingLet]) // the area under the marginal cost
	b.Flows.Add("selling_costs", -t.SellingCost/100*t.Price*sold)
	b.Flows.Add("net_purchases", -t.Price*(all[housingHeld]-all[housingBrought]))
	b.Flows.Add("saved", -all[saved])
	return b
}
