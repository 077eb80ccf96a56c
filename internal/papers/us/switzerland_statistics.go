package us

// Describe returns the numbers of the thesis's Table 7.
func (p SwissParameters) Describe(s Snapshot) []Statistic {
	all, list := s.Population, s.markets()
	means := func(prefix string, group Group, measures []namedMeasure) {
		for _, m := range measures {
			list = append(list, Statistic{prefix + m.name, all.Mean(group, m.measure)})
		}
	}
	ofAnyone := []namedMeasure{
		{"mean_deposits", (*Household).Deposits},
		{"mean_consumption", consumption},
		{"mean_utility", func(h *Household) float64 { return h.Utility }},
	}
	ofOwners := append([]namedMeasure{
		{"mean_mortgage", (*Household).Mortgage},
		{"mean_net_deposits", position},
		{"mean_imputed_rent", func(h *Household) float64 { return h.ImputedRent }},
		{"mean_mortgage_interest", claimedInterest},
	}, ofAnyone...)

	means("", Everyone, ofOwners)
	list = append(list, Statistic{"mean_taxes", all.Mean(Everyone, tax)})
	for _, owners := range []struct {
		prefix string
		group  Group
	}{{"owners_", (*Household).Owns}, {"occupiers_", (*Household).Occupies}, {"landlords_", (*Household).Lets}} {
		means(owners.prefix, owners.group, ofOwners)
		list = append(list,
			// Every unit of housing has the same price and rent.
			Statistic{owners.prefix + "median_value_to_rent", s.Prices.House / s.Prices.Rent},
			Statistic{owners.prefix + "median_ltv", all.Median(owners.group, s.loanToValue)})
	}
	means("renters_", (*Household).Rents, ofAnyone)
	return append(list, Statistic{"renters_mean_rent_paid", s.Prices.Rent * all.Mean((*Household).Rents, shelter)})
}

type namedMeasure struct {
	name    string
	measure Measure
}
