package ustoday

import (
	"tenure/internal/econ/stats"
	"tenure/internal/economy"
	"tenure/internal/papers/us"
)

// Statistics are the model's counterparts of the survey's moments that a snapshot's Markets lack, and the share who itemise.
// The survey asks about the home alone, so a landlord's let space and its part of the mortgage are left out.
func (p Parameters) Statistics(s us.Snapshot) (list economy.Summary) {
	all, owners, debtors := s.Population, (*us.Household).Owns, (*us.Household).InDebt
	rentShare := func(h *us.Household) float64 { return s.Prices.Rent * h.Shelter / h.Income }
	valueToIncome := func(h *us.Household) float64 { return s.Prices.House * h.Shelter / h.Income }
	homeLoan := func(h *us.Household) float64 { return h.Mortgage() * h.Shelter / h.House }

	list.Add("renters_median_rent_share", middle(all, (*us.Household).Rents, rentShare))
	list.Add("median_value_to_income", middle(all, owners, valueToIncome))
	list.Add("median_loan_to_value", middle(all, debtors, s.LoanToValue))
	list.Add("mean_mortgage_to_median_income", all.Mean(debtors, homeLoan)) // the unit of money stands for the median income
	list.Add("mean_mortgage", all.Mean(debtors, (*us.Household).Mortgage))
	list.Add("itemiser_share", all.Mean(us.Everyone, func(h *us.Household) float64 { return h.Itemises }))
	return list
}

// middle is the mean of a group's middle fifth. It stands for the median, which jumps when there are few wages and sizes.
func middle(all us.Population, group us.Group, measure us.Measure) float64 {
	values, masses := all.Columns(group, measure)
	return stats.Mean(values, stats.Groups(values, masses, 5)[2])
}

// Tables implements us.Country.
func (p Parameters) Tables(s us.Snapshot) economy.Tables {
	return economy.Tables{economy.NewTable(FilersName, filersOf(s.Population))}
}
