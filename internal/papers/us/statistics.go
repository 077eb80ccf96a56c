package us

import "tenure/internal/economy"

// A Snapshot is an economy in one year.
type Snapshot struct {
	Prices     Prices
	Stock      float64 // of housing, per household
	Population Population
}

// Markets lists the statistics that mean the same in every country.
func (s Snapshot) Markets() (list economy.Summary) {
	p := s.Population
	owned, occupied := p.Mean(Everyone, house), p.Mean(Everyone, shelter)
	list.Add("price", s.Prices.House)
	list.Add("rent", s.Prices.Rent)
	list.Add("price_rent_ratio", s.Prices.House/s.Prices.Rent)
	list.Add("ownership_rate", p.Share((*Household).Owns))
	list.Add("renter_share", p.Share((*Household).Rents))
	list.Add("owner_occupier_share", p.Share((*Household).Occupies))
	list.Add("landlord_rate", p.Share((*Household).Lets))
	list.Add("owners_in_debt_share", p.Share((*Household).InDebt)/p.Share((*Household).Owns))
	list.Add("mean_home_value", s.Prices.House*p.Mean((*Household).Owns, shelter))
	list.Add("mean_rent_paid", s.Prices.Rent*p.Mean((*Household).Rents, shelter))
	list.Add("housing_supply", s.Stock)
	list.Add("housing_demand", owned)
	list.Add("rental_demand", p.Mean(Everyone, func(h *Household) float64 { return max(h.Shelter-h.House, 0) }))
	list.Add("rental_supply", p.Mean(Everyone, func(h *Household) float64 { return max(h.House-h.Shelter, 0) }))
	list.Fill(economy.Diagnostic("housing_residual", (owned-s.Stock)/s.Stock))
	list.Fill(economy.Diagnostic("rental_residual", (occupied-owned)/s.Stock))
	list.Add("income_tax_revenue", p.Mean(Everyone, func(h *Household) float64 { return h.Taxes[IncomeTax] - h.Taxes[Credit] }))
	list.Add("property_tax_revenue", p.Mean(Everyone, func(h *Household) float64 { return h.Taxes[PropertyTax] }))
	list.Add("revenue", p.Mean(Everyone, (*Household).Total))
	return list
}

// LoanToValue is an owner's mortgage over the value of all that it owns.
func (s Snapshot) LoanToValue(h *Household) float64 { return h.Mortgage() / (s.Prices.House * h.House) }

func house(h *Household) float64   { return h.House }
func shelter(h *Household) float64 { return h.Shelter }
