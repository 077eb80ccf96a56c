package plan

import (
	"tenure/internal/param"
	"tenure/internal/study"
	"tenure/internal/study/housing"
)

const occupancy = "ABS Housing Occupancy and Costs, 2019-20, "

var meanRent = &study.Row{Key: "mean_rent", Label: "Mean tenancy", Unit: param.MoneyPerPeriod, Every: "week"}

// official are the real counterparts of the baseline's main amounts.
var official = []study.Official{
	{Row: *housing.MeanHome(param.Currency), Value: 1_000_000, Source: "ABS, June 2025, all dwellings, rounded and at second hand"},
	{Row: *meanRent, Value: 415, Source: occupancy + "Table 1.1, private landlords"},
	{Row: housing.Owners("ownership_rate", param.Share), Value: 66.2, Source: occupancy + "Table 1.3", Fitted: true},
	{Row: housing.Tax("income_tax", "Income tax"), Value: 340_000},
	{Row: housing.Tax("stamp_duty", "Stamp duty"), Value: 30_000},
}
