package australia

import "tenure/internal/econ/residents"

// A State is a point of the state space, as grid indices counted from zero.
// The savings grid moves with the price, so equal states of two economies hold
// equal deposits, or debts that are equal shares of the price.
type State struct {
	Age, Income, Shock, House, Saving int
}

// A Household is one occupied state, with what it chooses.
type Household struct {
	State State
	Mass  float64
	Years int // age at the start of the period
	Position
	Budget
	HouseValue  float64 // p·h₋₁
	Consumption float64
	NextSaving  float64
	NextHouse   float64
	Value       float64 // V(x), equation 12

	// Grid indices of the choices; DwellingIndex is into Parameters.Dwellings.
	NextSavingIndex, NextHouseIndex, DwellingIndex int
}

// Owner reports whether the household came into the period with a house.
func (h *Household) Owner() bool { return h.House > 0 }

// Landlord reports whether it lets part of that house.
func (h *Household) Landlord() bool { return h.Let() > 0 }

// Tenures do not overlap.
var Tenures = []string{residents.Renters, residents.OwnerOccupiers, residents.Landlords}

// Tenure is an index into Tenures.
func (h *Household) Tenure() int {
	switch {
	case h.Landlord():
		return 2
	case h.Owner():
		return 1
	}
	return 0
}

// Geared reports whether it lets at a loss.
func (h *Household) Geared() bool { return h.NetRentalIncome < 0 }

// Debt is its mortgage.
func (h *Household) Debt() float64 { return max(-h.Saving, 0) }

// Wealth is its net worth before the house shock.
func (h *Household) Wealth() float64 { return h.Saving + h.HouseValue }

// Spending is its consumption of goods, and its dwelling at the market rent.
func (h *Household) Spending(at Prices) float64 { return h.Consumption + at.Rent*h.Dwelling }
