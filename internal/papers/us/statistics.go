package us

// A Snapshot is an economy in one year.
type Snapshot struct {
	Prices     Prices
	Stock      float64 // of housing, per household
	Population Population
}

// A Statistic is a named number. Names are the row keys of the papers' tables.
type Statistic struct {
	Name  string
	Value float64
}

// Revenue is the sum of all taxes, per household.
func (s Snapshot) Revenue() float64 {
	return s.Population.Mean(Everyone, func(h *Household) float64 { return h.Tax + h.Payroll + h.PropertyTax })
}

// Residuals returns excess demand for houses and for rented shelter, as shares of the stock.
func (s Snapshot) Residuals() (housing, rental float64) {
	owned, occupied := s.Population.Mean(Everyone, house), s.Population.Mean(Everyone, shelter)
	return (owned - s.Stock) / s.Stock, (occupied - owned) / s.Stock
}

// markets lists the statistics that mean the same in both countries.
func (s Snapshot) markets() []Statistic {
	p := s.Population
	housing, rental := s.Residuals()
	return []Statistic{
		{"price", s.Prices.House},
		{"rent", s.Prices.Rent},
		{"price_rent_ratio", s.Prices.House / s.Prices.Rent},
		{"ownership_rate", p.Share((*Household).Owns)},
		{"renter_share", p.Share((*Household).Rents)},
		{"owner_occupier_share", p.Share((*Household).Occupies)},
		{"landlord_rate", p.Share((*Household).Lets)},
		{"owners_in_debt_share", p.Share((*Household).InDebt) / p.Share((*Household).Owns)},
		{"housing_supply", s.Stock},
		{"housing_demand", p.Mean(Everyone, house)},
		{"rental_demand", p.Mean(Everyone, func(h *Household) float64 { return max(h.Shelter-h.House, 0) })},
		{"rental_supply", p.Mean(Everyone, func(h *Household) float64 { return max(h.House-h.Shelter, 0) })},
		{"housing_residual", housing},
		{"rental_residual", rental},
		{"property_tax_revenue", p.Mean(Everyone, func(h *Household) float64 { return h.PropertyTax })},
		{"revenue", s.Revenue()},
	}
}

func (s Snapshot) loanToValue(h *Household) float64 { return h.Mortgage() / (s.Prices.House * h.House) }

func house(h *Household) float64       { return h.House }
func shelter(h *Household) float64     { return h.Shelter }
func wage(h *Household) float64        { return h.Wage }
func income(h *Household) float64      { return h.Income }
func tax(h *Household) float64         { return h.Tax }
func consumption(h *Household) float64 { return h.Consumption }
func position(h *Household) float64    { return h.Position }
func claimedInterest(h *Household) float64 {
	interest, _ := h.Claimed()
	return interest
}
func claimedPropertyTax(h *Household) float64 {
	_, propertyTax := h.Claimed()
	return propertyTax
}
