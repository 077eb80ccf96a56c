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

	IncomeTax, LandTax, Transfers, Assistance float64
	BuyingCosts, StampDuty                    float64 // paid, and counted as revenue

	Owners, Young, YoungOwners, Old, OldOwners float64
	Landlords, Geared, LandlordTax             float64

	Debtors                   float64
	LoanToValue, DebtToIncome float64 // summed over debtors

	AtTop     float64 // mass that picks the top of the savings grid
	Insolvent float64 // mass that can afford no choice
}

func (t *Totals) fields() [27]*float64 {
	return [...]*float64{
		&t.Mass, &t.HousingHeld, &t.HousingDemand, &t.Buyers, &t.HousingBought, &t.RentalDemand, &t.RentalSupply, &t.Consumption,
		&t.IncomeTax, &t.LandTax, &t.Transfers, &t.Assistance, &t.BuyingCosts, &t.StampDuty,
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

// Balance is equations B.1 and B.2, as shares of a stock of housing, and the government's accounts.
func (p *Parameters) Balance(d Date, stock float64) economy.Balance {
	excess := []float64{(d.HousingDemand - d.Supply) / stock, p.ExcessRentalDemand(d.Totals) / stock}
	return economy.Balance{Excess: excess, Accounts: d.Accounts()}
}

// Levels are the rows of Table 6 that need no baseline, and the two sides of each market.
func (p *Parameters) Levels(d Date) (s economy.Summary) {
	s.Add("price", d.House)
	s.Add("rent", d.Rent)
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
	s.Add("stamp_duty", d.StampDuty)
	s.Add("taxes", d.Taxes())
	s.Add("consumption", d.Consumption)
	return s
}
