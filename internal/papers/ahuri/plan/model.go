package plan

import (
	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/study"
)

const millionsAYear param.Unit = "$m a year"

// Model is the study of Wood, Flatau and Watson (2002).
var Model = study.Model{
	Name:     "ahuri",
	Citation: "Wood, Flatau and Watson (2002)",
	Plan:     planStudy,
	Welfare:  "Gains are yearly, at unchanged rents and prices. In per cent they are shares of gross income, taken as at least $10,000",
	Rows: []study.Row{
		{Key: "rent_q1", Label: "Effective tax rate, lowest quartile of rents", Unit: param.Share, Digits: 3, Headline: true},
		{Key: "rent_q2", Label: "Effective tax rate, second quartile", Unit: param.Share, Digits: 3},
		{Key: "rent_q3", Label: "Effective tax rate, third quartile", Unit: param.Share, Digits: 3},
		{Key: "rent_q4", Label: "Effective tax rate, highest quartile", Unit: param.Share, Digits: 3},
		{Key: "all", Label: "Effective tax rate, eligible properties", Unit: param.Share, Digits: 3, Headline: true},
		{Key: "at_pole", Label: "Eligible properties excluded from those rates"},
		{Key: "full_sample", Label: "Effective tax rate, all properties", Unit: param.Share, Digits: 3},
		{Key: "full_sample_at_pole", Label: "Properties excluded from that rate"},
		{Key: "reservation_rate_pct", Label: "Reservation rental rate, eligible properties", Unit: param.Percent, Digits: 2},
		{Key: "mean_mtr_pct", Label: "Their owners' implicit marginal tax rate", Unit: param.Percent, Digits: 1},
		{Key: "tax_rates_held", Label: "Owners whose marginal rate is at a limit, number"},
		{Key: "bid_rate_pct", Label: "Households' bid rental rate", Unit: param.Percent, Digits: 2},
		{Key: "renting_cheaper_pct", Label: "Households for whom renting is cheaper", Unit: param.Percent, Digits: 1, Headline: true},
		{Key: "affordable_pct", Label: "Households that can afford the rent", Unit: param.Percent, Digits: 1},
		{Key: "cheaper_and_affordable_pct", Label: "Households for whom it is cheaper and affordable", Unit: param.Percent, Digits: 1},
		{Key: "relief_cost_aud_m", Label: "Cost of write-offs and credits, after recapture", Unit: millionsAYear, Digits: 1, Headline: true},
		{Key: "land_tax_aud_m", Label: "Land tax", Unit: millionsAYear, Digits: 1},
		{Key: "stamp_duty_aud_m", Label: "Stamp duty", Unit: millionsAYear, Digits: 1},
		{Key: "capital_gains_tax_aud_m", Label: "Capital gains tax", Unit: millionsAYear, Digits: 1},
		{Key: "landlords_net_tax_aud_m", Label: "Landlords' income tax less benefits", Unit: millionsAYear},
		{Key: "households_net_tax_aud_m", Label: "Households' income tax less benefits", Unit: millionsAYear},
		{Key: "landlords_gain_aud", Label: "Landlords' mean gain", Concept: study.Welfare, Unit: param.CurrencyPerYear, Effect: true, Headline: true},
		{Key: "landlords_gaining_pct", Label: "Landlords who gain", Unit: param.Percent, Digits: 1, Effect: true},
		{Key: "households_gain_aud", Label: "Households' mean gain, apart from rental property", Unit: param.CurrencyPerYear, Effect: true},
		{Key: "households_gaining_pct", Label: "Households that gain, apart from rental property", Unit: param.Percent, Digits: 1, Effect: true},
	},
	Law:      "The tax and benefit law of 2000-01",
	Official: official,
	Governments: []study.Government{
		{Key: "federal", Label: "the Commonwealth", Lines: []string{"income_tax", "rental_income_tax", "capital_gains_tax", "benefits", "writeoffs", "rent_credit"}},
		{Key: "state", Label: "the states", Lines: []string{"stamp_duty", "land_tax"}},
		{Key: "local", Label: "councils", Lines: []string{"property_tax"}},
	},
	Policies: policies,
	Labels: map[string]string{
		"income_tax":           "Income tax and levies",
		"rental_income_tax":    "Tax on net rents",
		"property_tax":         "Council rates and charges",
		"benefits":             "Pensions, allowances and family benefit",
		"writeoffs":            "Building write-offs",
		"rent_credit":          "Credit for low rents",
		"landlords by tenure":  "Tenure of their own home",
		"landlords by income":  "Income",
		"households by income": "Income",
		"households by tenure": "Tenure",
		"households":           "Households, leaving out rental property",
		"mortgaged":            "Owners with a mortgage",
		"outright":             "Outright owners",
		"owner_occupiers":      "Owner-occupiers",
		"renter":               "Renters",
	},
	Limits: []study.Limit{
		{
			Parameters: []string{"policy", "stamp_duty", "stamp_duty_scale", "land_tax", "land_tax_scale", "taxable_gain_share"}, Severity: economy.Grave,
			Text: "Rents, prices, tenures and holding periods do not respond in this model, so whoever pays a tax bears it, and tenants are not affected by a tax on landlords.",
		},
		{
			Parameters: []string{"land_tax", "land_tax_scale"},
			Text:       "Land tax falls on landlords only, so the model cannot cost a land tax on owners' own homes.",
		},
		{
			Parameters: []string{"income_tax", "tax_transfer_change", "family_benefit"},
			Text:       "No one works or saves differently in this model, and it has no rent assistance.",
		},
		{
			Parameters: []string{"law_date"},
			Text:       "The date picks rows of the tax and benefit table only. The income tax scale, incomes and house values stay as they are.",
		},
	},
	Question:    "How heavily are Australian landlords taxed, and would a tax credit do more for low-rent housing than a higher building write-off?",
	MainExhibit: "table-7",
	Claims:      claims,
}

// policies are the names that people use.
var policies = map[string]string{
	"taxable_gain_share":   "Capital gains tax",
	"stamp_duty_scale":     "Stamp duty",
	"land_tax_scale":       "Land tax",
	"policy.writeoff_rate": "Building write-off",
	"policy.credit_rate":   "Low-rent tax credit",
}
