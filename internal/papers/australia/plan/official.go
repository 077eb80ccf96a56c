package plan

import (
	"tenure/internal/param"
	"tenure/internal/study"
	"tenure/internal/study/housing"
)

const occupancy = "ABS Housing Occupancy and Costs, 2013-14, "

// official are the real counterparts of the baseline's main amounts.
var official = []study.Official{
	{Row: *housing.MeanHome(param.Money), Value: 554_800, Source: "ABS 6416.0, June 2014, all dwellings"},
	{Row: *housing.MeanRent(param.MoneyPerPeriod, "week"), Value: 414, Source: occupancy + "Table 1.1, private landlords, in dollars of 2019-20"},
	{Row: housing.Owners("ownership_rate", param.Share), Value: 67.2, Source: occupancy + "Table 1.3", Fitted: true},
	{Row: housing.Tax("income_tax", "Income tax"), Value: 170_000, Source: "ABS 5506.0, 2013-14"},
	{
		Row:   study.Row{Key: "buying_costs", Label: "Stamp duty", Unit: param.MoneyPerPeriod, National: true},
		Value: 16_000, Source: "Derived from ABS 5506.0, 2013-14, all property",
	},
}
