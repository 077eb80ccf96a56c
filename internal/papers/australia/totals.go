package australia

import "tenure/internal/economy"

// Ages that bound the paper's "under 35" and "65+".
const (
	YoungUnder = 35
	OldFrom    = 65
)

// Totals are sums over a population of one. They are linear in the
// distribution, so the totals of a mix are the mix of the totals.
type Totals struct {
	Mass                       float64
	HousingHeld, HousingDemand float64 // houses carried into the period, and out of it
	Buyers, HousingBought      float64
	RentalDemand, RentalSupply float64
	Consumption                float64

	Payments    [lineCount]float64 // to and from the government, all positive
	BuyingCosts float64            // as paid, whether or not they count as stamp duty

	Earnings, Depreciation         float64
	Deposits, Debts, Saved         float64 // carried into the period, and their balance at its end
	SavingsCarried, HousingCarried float64 // by those who survive it

	Owners, Young, YoungOwners, Old, OldOwners float64
	Landlords, Geared, LandlordTax             float64

	Debtors                   float64
	LoanToValue, DebtToIncome float64 // summed over debtors

	AtTop     float64 // mass that picks the top of the savings grid
	Insolvent float64 // mass that can afford no choice
}

func (t *Totals) fields() [29]*float64 {
	return [...]*float64{
		&t.Mass, &t.HousingHeld, &t.HousingDemand, &t.Buyers, &t.HousingBought, &t.RentalDemand, &t.RentalSupply, &t.Consumption,
		&t.BuyingCosts, &t.Earnings, &t.Depreciation, &t.Deposits, &t.Debts, &t.Saved, &t.SavingsCarried, &t.HousingCarried,
		&t.Owners, &t.Young, &t.YoungOwners, &t.Old, &t.OldOwners, &t.Landlords, &t.Geared, &t.LandlordTax,
		&t.Debtors, &t.LoanToValue, &t.DebtToIncome, &t.AtTop, &t.Insolvent,
	}
}

// Add adds a multiple of other totals.
func (t *Totals) Add(weight float64, other Totals) {
	from := other.fields()
	for i, to := range t.fields() {
		*to += weight * *from[i]
	}
	for line, amount := range other.Payments {
		t.Payments[line] += weight * amount
	}
}

// ExcessRentalDemand is equation B.2.
func (p *Parameters) ExcessRentalDemand(t Totals) float64 {
	excess := t.RentalDemand - t.RentalSupply
	if p.RentalClearing == "chosen" {
		excess += t.HousingHeld - t.HousingDemand
	}
	return excess
}

// A Date is the economy in one period, which may be a steady state.
type Date struct {
	Prices
	Totals
	Supply float64 // of housing
}

// Balance is equations B.1 and B.2, as shares of a stock of housing, with the government's accounts and households' books.
func (p *Parameters) Balance(d Date, stock float64) economy.Balance {
	excess := []float64{(d.HousingDemand - d.Supply) / stock, p.ExcessRentalDemand(d.Totals) / stock}
	b := economy.Balance{Excess: excess, Accounts: d.Accounts()}
	b.Brought.Add("savings", d.Deposits-d.Debts)
	b.Brought.Add("houses", d.HousingHeld)
	b.Carried.Add("savings", d.SavingsCarried)
	b.Carried.Add("houses", d.HousingCarried)

	sold := d.HousingHeld + d.HousingBought - d.HousingDemand
	b.Flows.Add("earnings", d.Earnings)
	b.Flows.Add("interest", p.InterestRate*(d.Deposits-d.Debts)-p.MortgagePremium*d.Debts)
	b.Flows.Add("net_rent", d.Rent*(d.RentalSupply-d.RentalDemand))
	b.Flows.Add("consumption", -d.Consumption)
	b.Flows.Add("depreciation", -d.Depreciation)
	b.Flows.Add("landlords_costs", -p.LandlordFixedCost*d.Landlords)
	b.Flows.Add("selling_costs", -p.SellingCost*d.House*sold)
	b.Flows.Add("buying_costs", d.Payments[StampDuty]-d.BuyingCosts) // those that are not revenue
	b.Flows.Add("net_purchases", -d.House*(d.HousingDemand-d.HousingHeld))
	b.Flows.Add("net_saving", d.Deposits-d.Debts-d.Saved)
	return b
}

// Levels are the rows of Table 6 that need no baseline, and the two sides of each market.
func (p *Parameters) Levels(d Date) (s economy.Summary) {
	s.Add("price", d.House)
	s.Add("rent", d.Rent)
	s.Add("mean_home_value", d.House*(d.HousingDemand-d.RentalSupply)/d.Owners)
	s.Add("mean_rent_paid", d.Rent*d.RentalDemand/(d.Mass-d.Owners))
	s.Add("price_rent_ratio", YearsPerPeriod*d.House/d.Rent)
	s.Add("ownership_rate", d.Owners/d.Mass)
	s.Add("ownership_under_35", d.YoungOwners/d.Young)
	s.Add("ownership_65_plus", d.OldOwners/d.Old)
	s.Add("landlord_rate", d.Landlords/d.Mass)
	s.Add("negatively_geared_share", d.Geared/d.Landlords)
	s.Add("mean_ltv", d.LoanToValue/d.Debtors)
	s.Add("mean_dti", d.DebtToIncome/d.Debtors)
	s.Add("rental_share_pct", 100*d.RentalDemand/d.HousingDemand)
	s.Add("landlord_mean_tax", d.LandlordTax/d.Landlords)
	s.Add("transfer", p.Transfer+p.RentalAssistance)
	s.Add("tax_scale", p.TaxScale)
	s.Add("net_revenue", d.NetRevenue())
	s.Add("housing_demand", d.HousingDemand)
	s.Add("rental_demand", d.RentalDemand)
	s.Add("rental_supply", d.RentalSupply)
	s.Add("housing_stock", d.Supply)
	s.Add("purchase_rate", d.Buyers/d.Mass)
	s.Add("buying_costs", d.BuyingCosts)
	s.Add("stamp_duty", d.Payments[StampDuty])
	s.Add("taxes", d.Taxes())
	s.Add("consumption", d.Consumption)
	return s
}
