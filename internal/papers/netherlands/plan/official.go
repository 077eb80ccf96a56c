package plan

import (
	"tenure/internal/param"
	"tenure/internal/study"
	"tenure/internal/study/housing"
)

// official are the real counterparts of the baseline's main amounts.
var official = []study.Official{
	{Row: *housing.MeanHome(param.Money), Value: 308_000},
	{Row: *housing.MeanRent(param.MoneyPerPeriod, "month"), Value: 620},
	{Row: housing.Owners("ownership_rate_pct", param.Percent), Value: 69.7, Source: "The paper's Table 2, from a household survey", Fitted: true},
	{Row: housing.Tax("transfer_tax", "Transfer tax on owner-occupiers"), Value: 1400},
}
