package us

import (
	"tenure/internal/econ/stats"
	"tenure/internal/economy"
)

// Statistics returns the numbers of Tables 4 to 10 and section 5.1.
func (p Parameters) Statistics(s Snapshot) (list economy.Summary) {
	all, owners := s.Population, (*Household).Owns
	value := func(h *Household) float64 { return s.Prices.House * h.House }
	overIncome := func(group Group, measure Measure) float64 {
		return all.Mean(group, func(h *Household) float64 { return measure(h) / h.Income })
	}
	// Those whose deposits and unused credit come to less than two months' income.
	constrained := func(h *Household) bool { return h.Position+p.Collateral(s.Prices)*h.House < h.Income/6 }
	mortgage := all.Mean((*Household).InDebt, (*Household).Mortgage)

	list.Add("housing_expenditure_share", p.expenditureShare(s))
	list.Add("median_value_to_wage", all.Median(owners, func(h *Household) float64 { return value(h) / h.Wage }))
	list.Add("mean_mortgage", mortgage)
	list.Add("mean_mortgage_interest", p.MortgageRate()*mortgage)
	list.Add("mean_net_deposits", all.Mean(Everyone, position))
	list.Add("mean_consumption", all.Mean(Everyone, consumption))
	list.Add("owner_ltv", all.Mean(owners, s.LoanToValue))
	list.Add("owner_value_to_income", overIncome(owners, value))
	list.Add("owner_loan_to_income", overIncome(owners, (*Household).Mortgage))
	list.Add("owner_net_worth_to_income", overIncome(owners, func(h *Household) float64 { return h.Position + value(h) }))
	list.Add("liquidity_constrained_pct", 100*all.Share(constrained))
	list.Add("mean_income_tax_rate", overIncome(Everyone, (*Household).Assessed))
	list.Add("mean_federal_tax_rate", overIncome(Everyone, func(h *Household) float64 { return h.Assessed() + h.Taxes[PayrollTax] }))
	for i, quartiles := range all.MeansByQuantile(4, wage, shelter, house) {
		name := []string{"shelter", "housing"}[i]
		list.Add(name+"_bottom_25", quartiles[0])
		list.Add(name+"_middle_50", (quartiles[1]+quartiles[2])/2)
		list.Add(name+"_top_25", quartiles[3])
	}
	return list
}

// expenditureShare is the ratio of rent, paid or imputed, to the wage (section 4.5).
func (p Parameters) expenditureShare(s Snapshot) float64 {
	all, ratio := s.Population, func(h *Household) float64 { return s.Prices.Rent * h.Shelter / h.Wage }
	switch p.ExpenditureShare {
	case "renters_median":
		return all.Median((*Household).Rents, ratio)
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

// QuintilesName is the table of Quintile rows.
const QuintilesName = "quintiles"

// Tables implements Country.
func (p Parameters) Tables(s Snapshot) economy.Tables {
	return economy.Tables{economy.NewTable(QuintilesName, p.quintiles(s.Population))}
}

// quintiles describes the five income groups, poorest first.
func (p Parameters) quintiles(all Population) []Quintile {
	means := all.MeansByQuantile(5, income,
		func(h *Household) float64 { return h.Assessed() / h.Income },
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

func wage(h *Household) float64               { return h.Wage }
func income(h *Household) float64             { return h.Income }
func consumption(h *Household) float64        { return h.Consumption }
func position(h *Household) float64           { return h.Position }
func claimedInterest(h *Household) float64    { return h.Itemises * h.DeductibleInterest }
func claimedPropertyTax(h *Household) float64 { return h.Itemises * h.DeductiblePropertyTax }
