package plan

import (
	"slices"

	"tenure/internal/economy"
	usplan "tenure/internal/papers/us/plan"
	"tenure/internal/param"
	"tenure/internal/study"
	"tenure/internal/study/housing"
)

// Model is the Swiss model.
var Model = study.Model{
	Name:        "switzerland",
	Citation:    "Estermann (2022), Implications of Swiss Tax Policy for House Prices, Rents, and Homeownership",
	Question:    "Does the tax on owners' imputed rent keep Swiss homeownership low, and what would ending it and the mortgage interest deduction do?",
	MainExhibit: "table-7",
	Claims:      claims,
	Features:    features,
	Plan:        planStudy,
	Rows: []study.Row{
		{Key: "price", Label: housing.Price, Concept: study.Price, Quote: housing.MeanHome(param.Money), Unit: param.Money, Digits: 3, Headline: true, Far: 0.25},
		{Key: "rent", Label: housing.Rent, Concept: study.Rent, Quote: housing.MeanRent(param.MoneyPerPeriod, "month"), Unit: param.MoneyPerPeriod, Digits: 3, Headline: true},
		{Key: "ownership_rate", Label: housing.Ownership, Concept: study.Ownership, Unit: param.Share, Digits: 3, Headline: true, Far: 0.5},
		{Key: "landlord_rate", Label: housing.Landlords, Unit: param.Share, Digits: 3, Headline: true},
		{Key: "owners_at_limit_share", Label: "Homeowners who borrow up to the limit", Unit: param.Share, Digits: 3},
		{Key: "mean_mortgage", Label: "Mean mortgage", Unit: param.Money, Digits: 3, Headline: true},
		{Key: "mean_deposits", Label: "Mean deposits", Unit: param.Money, Digits: 3},
		{Key: "mean_net_deposits", Label: "Mean deposits less mortgage", Unit: param.Money, Digits: 3, Headline: true},
		{Key: "mean_consumption", Label: "Mean consumption", Unit: param.MoneyPerPeriod, Digits: 3},
		{Key: "mean_utility", Label: "Mean utility in a year", Digits: 3},
		{Key: "mean_imputed_rent", Label: "Mean imputed rent taxed", Unit: param.MoneyPerPeriod, Digits: 3},
		{Key: "mean_mortgage_interest", Label: "Mean interest deducted on own home", Unit: param.MoneyPerPeriod, Digits: 3},
		{Key: "mean_taxes", Label: "Mean income and wealth tax", Unit: param.MoneyPerPeriod, Digits: 3},
		{Key: "housing_supply", Label: housing.Stock, Unit: "units a household", Digits: 3},
		{Key: "newborn_gain_pct", Label: housing.Welfare, Concept: study.Welfare, Unit: param.Percent, Digits: 2, Effect: true, Headline: true},
		{Key: "income_tax_shift", Label: "Points added to income tax rates", Optional: true, Unit: param.Share, Digits: 4, Effect: true},
	},
	Welfare:  usplan.Welfare,
	Law:      "The tax law of 2022 in Zurich, with imputed rent taxed",
	Notes:    usplan.Notes(),
	Others:   []study.Row{housing.Estates},
	Official: official,
	Policies: policies,
	Labels:   labels(),
	Limits: slices.Concat(usplan.Limits, []study.Limit{
		{
			Parameters: []string{"down_payment"}, Severity: economy.Grave,
			Text: "Few owners borrow up to the limit in this calibration, and there is no test of affordability, so the limit hardly binds and the model cannot judge rules on equity.",
		},
		{
			Parameters: []string{"maintenance_deductibility"},
			Text:       "The thesis's owners deduct no maintenance, though Swiss owners do. That deduction is added to the model, which was not fitted again with it.",
		},
		{
			Parameters: []string{"interest_rate", "mortgage_spread", "imputed_rent_share", "interest_deductibility"}, Severity: economy.Grave,
			Text: "Households here owe far less than Swiss ones, and repay as rates rise, so revenue is no budget estimate. " +
				"At a mortgage rate of 6%, ending imputed rent and the deduction loses revenue here, where the official estimate is a gain.",
		},
	}),
}

func labels() map[string]string {
	words := usplan.Labels()
	words["owners_median_value_to_rent"] = "Price over rent"
	words["owners_median_ltv"] = "Median loan to value"
	words["owners_in_debt_share"] = "Homeowners with a mortgage"
	return words
}

var policies = usplan.Policies(map[string]string{
	"maintenance_deductibility":        "Maintenance deduction",
	"income_tax_multipliers.cantonal":  "Cantonal income tax",
	"income_tax_multipliers.municipal": "Municipal income tax",
	"income_tax_multipliers.church":    "Church income tax",
	"wealth_tax_multipliers.cantonal":  "Cantonal wealth tax",
	"wealth_tax_multipliers.municipal": "Municipal wealth tax",
	"wealth_tax_multipliers.church":    "Church wealth tax",
})
