package plan

import (
	"tenure/internal/param"
	"tenure/internal/study"
	"tenure/internal/study/housing"
)

const survey2022 = "Computed from the Survey of Consumer Finances, 2022"

// official are the real counterparts of the baseline's main amounts.
var official = []study.Official{
	{Row: *housing.MeanHome(param.Money), Value: 471_100, Source: survey2022},
	{Row: *housing.MeanRent(param.MoneyPerPeriod, "month"), Value: 1207, Source: survey2022},
	{Row: study.Row{Key: "mean_mortgage", Label: "Mean mortgage of those in debt", Unit: param.Money}, Value: 212_500, Source: survey2022},
	{Row: housing.Owners("ownership_rate", param.Share), Value: 66.1, Source: survey2022, Fitted: true},
}
