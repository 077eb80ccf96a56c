package plan

import (
	"tenure/internal/economy"
	"tenure/internal/study"
)

var limits = []study.Limit{
	{
		Parameters: []string{"gains_discount", "gains_indexation", "minimum_gains_tax", "new_dwelling_discount"},
		Text: "the model charges capital gains tax each year at its expected value, and only on let housing, so no one delays a sale to avoid it. " +
			"Revenue in the first years of a transition is therefore not a budget estimate. The result also depends on the assumed real growth",
	},
	{
		Parameters: []string{"loss_deductibility", "loss_cap_aud", "gains_discount", "gains_indexation", "minimum_gains_tax"},
		Severity:   economy.Grave,
		Text: "the effect on rent rests on an assumed elasticity of letting, and others expect far less. The Grattan Institute forecasts " +
			"that halving the discount on gains adds under $1 a week and takes 1% off prices; " +
			"as shipped, this model adds $10, or $4 to $19 over that assumption, and leaves prices alone",
	},
	{
		Parameters: []string{"supply_elasticity"},
		Text:       "an elasticity only turns the supply curve about the baseline, so on its own it changes nothing",
		Remedy:     "for more homes, set extra_housing",
	},
	{
		Parameters: []string{"letting_elasticity"},
		Text:       "the cost of letting is zero in the baseline, so its elasticity changes nothing on its own",
	},
	{
		Parameters: []string{"extra_housing"},
		Text:       "the extra homes come at no cost to the government, and no gain to builders or to the owners of land is counted",
	},
	{
		Parameters: []string{"rental_assistance"},
		Text:       "every renter gets the assistance, with no means test, and on top of what is paid today",
	},
	{
		Parameters: []string{"new_dwelling_exemption", "new_dwelling_share"},
		Text:       "new dwellings are a fixed share of every landlord's housing, so investors cannot switch to them to keep the exemption",
	},
	{
		Parameters: []string{"first_home_grant", "first_home_duty_relief", "grant_age_limit"},
		Text:       "any young renter who buys counts as a first buyer, since the model does not remember who has owned before",
	},
	{
		Parameters: []string{"stamp_duty", "land_tax"},
		Text:       "a landlord who buys or sells here trades all its housing and pays duty on it all, and no one moves for work or family; the land tax falls on buildings too",
	},
	{
		Parameters: []string{"investor_max_ltv", "down_payment", "max_debt_to_income"},
		Text:       "lending limits bind on existing loans as well as new ones, and with no default or crises the model shows only their costs",
	},
	{
		Parameters: []string{"tax_scale", "tax_schedule"},
		Text:       "no one works more or less when income tax changes",
	},
}
