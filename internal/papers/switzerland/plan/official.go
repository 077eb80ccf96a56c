package plan

import (
	"tenure/internal/param"
	"tenure/internal/study"
	"tenure/internal/study/housing"
)

// official are the real counterparts of the baseline's main amounts.
var official = []study.Official{
	{Row: *housing.MeanRent(param.MoneyPerPeriod, "month"), Value: 1370},
	{
		Row: housing.Owners("ownership_rate", param.Share), Value: 36.2, Fitted: true,
		Source: "Federal Statistical Office, 2020, as in the thesis's Table 6",
	},
	{
		Row: study.Row{Key: "mean_mortgage", Label: "All mortgages", Unit: param.Money, National: true}, Value: 1_150_000,
		Source: "Swiss National Bank, 2022, at second hand: US$1.25 trillion, at an assumed 0.92 francs",
	},
	{Row: housing.Tax("wealth_tax", "Wealth tax"), Value: 7000, Source: "Press reports of 2016, rounded"},
	{Row: housing.Tax("property_tax", "Property tax"), Value: 1500},
}
