package switzerland

import (
	"tenure/internal/economy"
	"tenure/internal/papers/us"
)

type household = us.Household

// Statistics returns the numbers of the thesis's Table 7.
func (p Parameters) Statistics(s us.Snapshot) (list economy.Summary) {
	all := s.Population
	ofAnyone := func(prefix string, group us.Group) {
		list.Add(prefix+"mean_deposits", all.Mean(group, (*household).Deposits))
		list.Add(prefix+"mean_consumption", all.Mean(group, func(h *household) float64 { return h.Consumption }))
		list.Add(prefix+"mean_utility", all.Mean(group, func(h *household) float64 { return p.Utility(h.Consumption, h.Shelter) }))
	}
	ofOwners := func(prefix string, group us.Group) {
		list.Add(prefix+"mean_mortgage", all.Mean(group, (*household).Mortgage))
		list.Add(prefix+"mean_net_deposits", all.Mean(group, func(h *household) float64 { return h.Position }))
		list.Add(prefix+"mean_imputed_rent", all.Mean(group, func(h *household) float64 { return h.ImputedRent }))
		list.Add(prefix+"mean_mortgage_interest", all.Mean(group, func(h *household) float64 { return h.DeductibleInterest }))
		ofAnyone(prefix, group)
	}

	ofOwners("", us.Everyone)
	list.Add("mean_taxes", all.Mean(us.Everyone, (*household).Assessed))
	for _, owners := range []struct {
		prefix string
		group  us.Group
	}{{"owners_", (*household).Owns}, {"occupiers_", (*household).Occupies}, {"landlords_", (*household).Lets}} {
		ofOwners(owners.prefix, owners.group)
		list.Add(owners.prefix+"median_value_to_rent", s.Prices.House/s.Prices.Rent) // the same for every unit of housing
		counted := func(h *household) bool { return owners.group(h) && (h.InDebt() || p.MedianLTVAmong != "debtors") }
		list.Add(owners.prefix+"median_ltv", all.Median(counted, s.LoanToValue))
	}
	atLimit := func(h *household) bool { return h.Owns() && h.Mortgage() > 0.99*p.Collateral(s.Prices)*h.House }
	list.Add("owners_at_limit_share", all.Share(atLimit)/all.Share((*household).Owns))
	list.Add("households_in_debt_share", all.Share((*household).InDebt))
	ofAnyone("renters_", (*household).Rents)
	list.Add("renters_mean_rent_paid", all.Mean((*household).Rents, func(h *household) float64 { return s.Prices.Rent * h.Shelter }))
	return list
}

// Tables implements us.Country.
func (Parameters) Tables(us.Snapshot) economy.Tables { return nil }
