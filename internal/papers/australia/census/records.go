// Package census defines the statistics by which the Australian model is held
// against data. Survey records and the model's distribution both become a
// Population, so each statistic is written once for the two sides.
package census

// A Household is a record of a household survey, or a state of the model.
// Flows are yearly, and all amounts are in one unit of money.
type Household struct {
	Weight float64
	Age    int
	Income float64 // gross, without rent or interest received
	Wealth float64 // net of debt

	HomeValue      float64 // of the dwelling lived in; 0 for a renter
	InvestedValue  float64 // of dwellings let to others
	HomeDebt       float64
	InvestmentDebt float64

	RentPaid     float64
	HomeInterest float64 // paid on HomeDebt
}

// Owner reports whether the household owns its dwelling.
func (h *Household) Owner() bool { return h.HomeValue > 0 }

// Landlord reports whether the household lets a dwelling.
func (h *Household) Landlord() bool { return h.InvestedValue > 0 }

// Debt is all debt secured on housing.
func (h *Household) Debt() float64 { return h.HomeDebt + h.InvestmentDebt }

// LoanToValue is housing debt over the value of all dwellings owned.
func (h *Household) LoanToValue() float64 { return h.Debt() / (h.HomeValue + h.InvestedValue) }

func (h *Household) mortgaged() bool { return h.Debt() > 0 && (h.Owner() || h.Landlord()) }

func (h *Household) paysRent() bool { return !h.Owner() && h.RentPaid > 0 }

// A Return is the rental schedule of a landlord's tax return. Amounts are yearly.
type Return struct {
	Weight float64
	Age    int
	Income float64 // from sources other than rent

	Rent         float64 // received, with any taxable capital gain
	Interest     float64
	CapitalWorks float64 // depreciation of the building
	Other        float64
}

// Expenses is the sum of the deductions.
func (r *Return) Expenses() float64 { return r.Interest + r.CapitalWorks + r.Other }

// NetRent is rent less expenses.
func (r *Return) NetRent() float64 { return r.Rent - r.Expenses() }

// Geared reports whether the landlord is negatively geared: makes a rental loss.
func (r *Return) Geared() bool { return r.NetRent() < 0 }

// A Population is households and landlords' returns. Either may be empty, and
// the statistics that need it are then NaN.
type Population struct {
	Households []Household
	Returns    []Return

	MedianIncome float64 // yearly; the unit of the statistics that are amounts of money
	Depreciation float64 // yearly rate imputed to owners' dwellings
	// Interpolate makes medians move smoothly. Over the model's nine house sizes
	// a plain median jumps by a quarter, which no search could follow.
	Interpolate bool
	// MinCellSize is the fewest records behind a statistic; one with fewer is NaN. It is for restricted data.
	MinCellSize int
}
