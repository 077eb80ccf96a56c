// Package plan turns the settings of a study of Australia's 2026 Act into stages.
package plan

import (
	model "tenure/internal/papers/australia2026"
	"tenure/internal/param"
	"tenure/internal/study"
	"tenure/internal/study/housing"
)

// Model is `model = "australia-2026"`.
var Model = study.Model{
	Name:        "australia-2026",
	Citation:    "Tax Reform No. 1 Act 2026 (No. 49), as others summarise it, in a model that extends Cho, Li and Uren (2022)",
	Question:    "What does Australia's 2026 Act on negative gearing and capital gains do to prices, rents, ownership and revenue?",
	MainExhibit: "provisions",
	Plan:        plan,
	Welfare:     "A newborn's gain is that of a new household's whole life under the reform. In per cent, gains are shares of goods and housing together",
	Rows:        rows(),
	Law:         "The law before the 2026 Act",
	Notes:       housing.Notes,
	Others:      []study.Row{housing.Estates},
	Official:    official,
	Governments: []study.Government{
		{Key: "federal", Label: "the Commonwealth", Lines: []string{"income_tax", "gains_tax", "rental_assistance", "transfer"}},
		{Key: "state", Label: "the states", Lines: []string{"stamp_duty", "land_tax", "first_home_grant", "first_home_duty_relief"}},
	},
	Featured: "enacted",
	Policies: policies,
	Labels:   labels(),
	Limits:   limits,
}

// rows puts the rent under other assumptions just below the study's own.
func rows() []study.Row {
	list := []study.Row{
		{Key: "price", Label: housing.Price, Concept: study.Price, Quote: housing.MeanHome(param.Currency), Unit: "index", Digits: 4, Headline: true, Far: 0.1},
		{Key: "rent", Label: housing.Rent, Concept: study.Rent, Quote: meanRent, Unit: "cents a year for a dollar of housing", Digits: 3, Headline: true},
	}
	for _, other := range model.OtherLetting {
		list = append(list, study.Row{
			Key: other.Level(), Label: "Approximate rent with " + other.Label,
			Quote: meanRent, Unit: list[1].Unit, Digits: 3, Optional: true,
		})
	}
	return append(list, []study.Row{
		{Key: "housing_stock", Label: "Housing per household, at the baseline's price", Unit: param.Currency},
		{Key: "ownership_rate", Label: housing.Ownership, Concept: study.Ownership, Unit: param.Share, Digits: 3, Headline: true, Far: 0.1},
		{Key: "landlord_rate", Label: housing.Landlords, Unit: param.Share, Digits: 3, Headline: true},
		{Key: "negatively_geared_share", Label: housing.NegativelyGeared, Unit: param.Share, Digits: 3},
		{Key: "purchase_rate", Label: "Households that buy in a year", Unit: param.Share, Digits: 4},
		{Key: "carried_losses_bn", Label: "Losses carried forward", Unit: "$ billion", Digits: 1},
		{Key: "lost_letting_rent_bn", Label: "Economic rent that landlords lose as less is let", Unit: "$ billion a year", Digits: 1},
		{Key: "revenue_change_bn", Label: "Change in net revenue, leaving out any transfer", Unprinted: true, Unit: "$ billion a year", Digits: 1, Effect: true, Headline: true},
		{Key: "cev_pct", Label: housing.Welfare, Concept: study.Welfare, Unit: param.Percent, Digits: 2, Effect: true, Headline: true},
	}...)
}

func labels() map[string]string {
	words := map[string]string{
		"gains_tax":               "Tax on landlords' capital gains",
		"first_home_grant":        "First-home grant",
		"transfer":                "Transfer to every household",
		"rental_assistance":       "Rent assistance",
		"first_home_duty_relief":  "Duty relief for first buyers",
		"taste_for_owning":        "Taste for owning",
		"renters_relative_income": "Renters' earnings over the mean",
		"discount_cost_bn":        "Cost of the discount on gains, $ billion a year",
		"starting_income_third":   "Third of starting earnings",
		"owner_occupiers":         "Owner-occupiers",
		"gross_yield":             "Yearly rent over house value",
		"interest_to_rent":        "Landlords' interest over their rent",
		"losses_to_rent":          "Rental losses over all rent received",
		"mortgagor_share":         "Owners with a mortgage",
		"rent_to_income":          "Rent over renters' earnings",
	}
	for _, band := range model.AgeBands {
		words["ownership_"+band.Key] = "Owners, aged " + band.Label
		words["mortgagors_"+band.Key] = "Households with a mortgage, aged " + band.Label
		words["landlords_"+band.Key] = "Landlords, aged " + band.Label
	}
	return words
}

// policies are the names that people use.
var policies = map[string]string{
	"loss_deductibility":         "Negative gearing",
	"down_payment":               "Minimum deposit",
	"max_debt_to_income":         "Debt-to-income limit",
	"tax_scale":                  "Income tax rates",
	"transfer":                   "Payment to every household",
	"land_tax":                   "Land tax",
	"gains_discount":             "CGT discount",
	"gains_indexation":           "Indexation of gains",
	"minimum_gains_tax":          "Minimum tax on gains",
	"new_dwelling_exemption":     "Exemption for new dwellings",
	"stamp_duty":                 "Stamp duty",
	"first_home_grant":           "First-home grant",
	"first_home_duty_relief":     "Stamp duty relief for first buyers",
	"first_home_duty_relief_cap": "Cap on the price relieved of duty",
	"rental_assistance":          "Rent assistance",
	"loss_cap_aud":               "Cap on negative gearing",
	"extra_housing":              "More homes",
	"investor_max_ltv":           "Loan-to-value limit for investors",
}
