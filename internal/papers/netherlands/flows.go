package netherlands

import "tenure/internal/economy"

// Balance adds to an excess demand the government's accounts and the households' own books.
// The flows leave out households' taxes, so that what is left over shows whether the accounts are complete.
func (d Date) Balance(t Tally, excess float64) economy.Balance {
	b := economy.Balance{Excess: []float64{excess}, Accounts: t.Accounts()}
	b.Brought.Add("savings", t[SavingsBrought])
	b.Brought.Add("debt", t[DebtBrought])
	b.Brought.Add("houses", t[HousingBrought])
	b.Carried.Add("savings", t[SavingsCarried])
	b.Carried.Add("debt", t[Debt])
	b.Carried.Add("houses", t[HousingCarried])

	sold := t[HousingBrought] + t[HousingBought] - t[OwnedHousing]
	b.Flows.Add("income", t[Income])
	b.Flows.Add("inheritances", t[Inheritances])
	b.Flows.Add("savings_with_interest", (1+d.RealReturn())*t[SavingsBrought])
	b.Flows.Add("net_borrowing", t[NetBorrowing])
	b.Flows.Add("let_off", t[LetOff])
	b.Flows.Add("consumption", -t[Consumption])
	b.Flows.Add("rent", t[InvestorTax]-d.Rent*t[RentedHousing]) // what landlords, who are not households, keep of it
	b.Flows.Add("maintenance", -d.MaintenancePct/100*d.Price*t[OwnedHousing])
	b.Flows.Add("moving_costs", -d.Price*(d.BuyerCostPct*t[HousingBought]+d.SellerCostPct*sold)/100)
	b.Flows.Add("net_purchases", -d.Price*(t[OwnedHousing]-t[HousingBrought]))
	b.Flows.Add("saved", -t[Savings])
	return b
}
