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
	HousingDemand              float64 // houses carried out of the period
	RentalDemand, RentalSupply float64
	Consumption                float64

	IncomeTax, Transfers, Assistance float64

	Owners, Young, YoungOwners, Old, OldOwners float64
	Landlords, Geared, LandlordTax             float64

	Debtors                   float64
	LoanToValue, DebtToIncome float64 // summed over debtors

	AtTop     float64 // mass that picks the top of the savings grid
	Insolvent float64 // mass that can afford no choice
}

func (t *Totals) fields() [21]*float64 {
	return [...]*float64{
		&t.Mass, &t.HousingDemand, &t.RentalDemand, &t.RentalSupply, &t.Consumption, &t.IncomeTax, &t.Transfers, &t.Assistance,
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

// SetFlatPayments fills in the taxes and benefits that follow from the other totals.
func (p *Parameters) SetFlatPayments(t *Totals) {
	t.Transfers = p.Transfer * t.Mass
	t.Assistance = p.RentalAssistance * (t.Mass - t.Owners)
}

// ExcessRentalDemand is equation B.2.
func (t Totals) ExcessRentalDemand() float64 { return t.RentalDemand - t.RentalSupply }

// NetRevenue is what revenue-neutral reforms hold constant.
func (t Totals) NetRevenue() float64 { return t.IncomeTax - t.Transfers - t.Assistance }

// A Date is the economy in one period, which may be a steady state.
type Date struct {
	Prices
	Totals
	Supply float64 // of housing
}

// Balance is equations B.1 and B.2, as shares of a stock of housing, and the government's accounts.
func (p *Parameters) Balance(d Date, stock float64) economy.Balance {
	b := economy.Balance{Excess: []float64{(d.HousingDemand - d.Supply) / stock, d.ExcessRentalDemand() / stock}}
	b.Accounts.Add("income_tax", d.IncomeTax)
	b.Accounts.Add("transfer", -d.Transfers)
	b.Accounts.Add("rental_assistance", -d.Assistance)
	return b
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
	s.Add("taxes", d.IncomeTax)
	s.Add("consumption", d.Consumption)
	return s
}
