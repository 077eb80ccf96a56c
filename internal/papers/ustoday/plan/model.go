// Package plan plans the study of the United States today.
package plan

import (
	"slices"

	usplan "tenure/internal/papers/us/plan"
	"tenure/internal/papers/ustoday/survey"
	"tenure/internal/param"
	"tenure/internal/steps/reform"
	"tenure/internal/study"
	"tenure/internal/study/housing"
)

// Model is the US model under recent tax law, fitted to public microdata.
var Model = study.Model{
	Name:        "us-today",
	Citation:    "The model of Sommer and Sullivan (2013), under the federal tax law of 2017 to 2026, fitted to the Survey of Consumer Finances and the National Longitudinal Survey of Youth 1979",
	Question:    "What would ending the mortgage interest deduction do under the tax law of 2026?",
	MainExhibit: reform.ID(repeal),
	Plan:        planStudy,
	Rows: []study.Row{
		{Key: "price", Label: housing.Price, Concept: study.Price, Quote: housing.MeanHome(param.Money), Digits: 3, Unit: param.Money, Headline: true, Far: 0.2},
		{Key: "rent", Label: housing.Rent, Concept: study.Rent, Quote: housing.MeanRent(param.MoneyPerPeriod, "month"), Digits: 4, Unit: param.MoneyPerPeriod, Headline: true},
		{Key: "price_rent_ratio", Label: housing.PriceToRent, Digits: 2},
		{Key: "ownership_rate", Label: housing.Ownership, Concept: study.Ownership, Digits: 3, Unit: param.Share, Headline: true, Far: 0.15},
		{Key: "landlord_rate", Label: housing.Landlords, Digits: 3, Unit: param.Share, Headline: true},
		{Key: "owners_in_debt_share", Label: housing.Mortgagors, Digits: 3, Unit: param.Share},
		{Key: "mean_mortgage", Label: "Mean mortgage of those in debt", Digits: 3, Unit: param.Money},
		{Key: "renters_median_rent_share", Label: "Renters' median rent over income", Digits: 3, Unit: param.Share},
		{Key: "median_value_to_income", Label: "Owners' median home value over income", Digits: 2},
		{Key: "itemiser_share", Label: "Families who itemise deductions", Digits: 3, Unit: param.Share, Headline: true},
		{Key: "newborn_gain_pct", Label: housing.Welfare, Concept: study.Welfare, Headline: true, Digits: 2, Unit: param.Percent, Effect: true},
	},
	Welfare:     usplan.Welfare,
	Law:         "The law of 2017",
	Notes:       usplan.Notes(),
	Others:      []study.Row{housing.Estates},
	Official:    official,
	Governments: usplan.Governments,
	Featured:    repeal,
	Policies:    policies,
	Labels:      labels(),
	Limits: slices.Concat([]study.Limit{
		{
			Text: "Mortgages in the model are about half their true size, so it understates any revenue that depends on mortgage interest.",
		},
		{
			Parameters: []string{"interest_deductibility", "property_tax_deductibility", "property_tax_rate", "imputed_rent_share", "salt_cap"},
			Text: "Who gains depends on how much owners care about the value of their estates, which is assumed. " +
				"If they care little, cheaper houses make them better off.",
		},
		{
			Parameters: []string{"interest_deductibility", "landlord_interest_deductibility"},
			Text:       "The effect on ownership depends on how landlords divide their debt between home and let property.",
			Remedy:     "to see how much, add error_bars = true to the scenario",
		},
		{
			Parameters: []string{"state_tax_share", "other_deduction_share", "deduction_bands"}, Uncounted: true,
			Text: "State income tax and other itemised spending are deducted but never paid, so they are in neither households' budgets nor revenue.",
		},
		{
			Parameters: []string{"income_tax", "joint_income_tax", "standard_deduction", "joint_standard_deduction", "personal_exemption"},
			Text:       "The model has no children, tax credits or alternative minimum tax, so its revenue is not a budget estimate for a reform of income tax.",
		},
	}, usplan.Limits),
}

func labels() map[string]string {
	labels := usplan.Labels()
	for _, moment := range survey.Moments {
		labels[moment.Key] = moment.Label
	}
	return labels
}

var policies = usplan.Policies(map[string]string{
	"interest_credit":            "Mortgage interest credit",
	"owner_credit":               "Homeowners' credit",
	"refundable_interest_credit": "Refundable mortgage interest credit",
	"deduction_rate_cap":         "Cap on the deduction's rate",
	"salt_cap":                   "SALT cap",
})
