package us

import "tenure/internal/econ/stats"

// Describe returns the numbers of Tables 4 to 10 and section 5.1.
func (p USParameters) Describe(s Snapshot) []Statistic {
	all, owners := s.Population, (*Household).Owns
	value := func(h *Household) float64 { return s.Prices.House * h.House }
	overIncome := func(group Group, measure Measure) float64 {
		return all.Mean(group, func(h *Household) float64 { return measure(h) / h.Income })
	}
	// Those whose deposits and unused credit come to less than two months' income.
	constrained := func(h *Household) bool { return h.Position+p.collateral(s.Prices)*h.House < h.Income/6 }
	mortgage := all.Mean((*Household).InDebt, (*Household).Mortgage)

	list := append(s.markets(), []Statistic{
		{"housing_expenditure_share", p.expenditureShare(s)},
		{"median_value_to_wage", all.Median(owners, func(h *Household) float64 { return value(h) / h.Wage })},
		{"mean_mortgage", mortgage},
		{"mean_mortgage_interest", p.MortgageRate() * mortgage},
		{"mean_net_deposits", all.Mean(Everyone, position)},
		{"mean_consumption", all.Mean(Everyone, consumption)},
		{"income_tax_revenue", all.Mean(Everyone, tax)},
		{"owner_ltv", all.Mean(owners, s.loanToValue)},
		{"owner_value_to_income", overIncome(owners, value)},
		{"owner_loan_to_income", overIncome(owners, (*Household).Mortgage)},
		{"owner_net_worth_to_income", overIncome(owners, func(h *Household) float64 { return h.Position + value(h) })},
		{"liquidity_constrained_pct", 100 * all.Share(constrained)},
		{"mean_income_tax_rate", overIncome(Everyone, tax)},
		{"mean_federal_tax_rate", overIncome(Everyone, func(h *Household) float64 { return h.Tax + h.Payroll })},
	}...)
	for i, quartiles := range all.MeansByQuantile(4, wage, shelter, house) {
		name := []string{"shelter", "housing"}[i]
		list = append(list,
			Statistic{name + "_bottom_25", quartiles[0]},
			Statistic{name + "_middle_50", (quartiles[1] + quartiles[2]) / 2},
			Statistic{name + "_top_25", quartiles[3]})
	}
	return list
}

// expenditureShare is the ratio of rent, paid or imputed, to the wage (section 4.5).
func (p USParameters) expenditureShare(s Snapshot) float64 {
	all, ratio := s.Population, func(h *Household) float64 { return s.Prices.Rent * h.Shelter / h.Wage }
	switch p.ExpenditureShare {
	case "renters":
		return all.Mean((*Household).Rents, ratio)
	case "ratio_of_means":
		return s.Prices.Rent * all.Mean(Everyone, shelter) / all.Mean(Everyone, wage)
	}
	return all.Mean(Everyone, ratio)
}

// A Quintile describes a fifth of households, ranked by income (Figures 1 and 2).
type Quintile struct {
	TaxRate            float64 `col:"tax_rate" doc:"mean of households' average income tax rates"`
	GouveiaStraussRate float64 `col:"gouveia_strauss_rate"`
	// The quintile's shares of all that owners deduct for their own dwellings.
	InterestShare    float64 `col:"interest_share"`
	PropertyTaxShare float64 `col:"property_tax_share"`
	CombinedShare    float64 `col:"combined_share"`
}

// Quintiles describes the five income groups, poorest first.
func (p USParameters) Quintiles(all Population) []Quintile {
	means := all.MeansByQuantile(5, income,
		func(h *Household) float64 { return h.Tax / h.Income },
		func(h *Household) float64 { return GouveiaStrauss(h.Income * p.CurrencyPerUnit) },
		claimedInterest, claimedPropertyTax)
	interest, propertyTax := stats.Sum(means[2]), stats.Sum(means[3])
	quintiles := make([]Quintile, 5)
	for i := range quintiles {
		quintiles[i] = Quintile{
			TaxRate: means[0][i], GouveiaStraussRate: means[1][i],
			InterestShare: means[2][i] / interest, PropertyTaxShare: means[3][i] / propertyTax,
			CombinedShare: (means[2][i] + means[3][i]) / (interest + propertyTax),
		}
	}
	return quintiles
}
