package plan

import (
	"tenure/internal/param"
	"tenure/internal/study"
	"tenure/internal/study/housing"
)

// official are the real counterparts of the baseline's main amounts.
var official = []study.Official{
	{Row: *housing.MeanHome(param.Money), Value: 260_000},
	{Row: *housing.MeanRent(param.MoneyPerPeriod, "month"), Value: 840},
	{Row: housing.Owners("ownership_rate", param.Share), Value: 65, Source: "Census Bureau, 1970-1996, as in the paper's Table 4", Fitted: true},
	{Row: housing.Tax("income_tax", "Income tax"), Value: 915_000},
}
