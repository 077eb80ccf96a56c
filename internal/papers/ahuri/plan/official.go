package plan

import (
	"tenure/internal/study"
	"tenure/internal/study/housing"
)

// official are the real counterparts of the baseline's main amounts.
var official = []study.Official{
	{Row: housing.Tax("income_tax", "Income tax and levies"), Value: 77_000},
	{Row: housing.Tax("stamp_duty", "Stamp duty"), Value: 5300},
	{Row: housing.Tax("property_tax", "Council rates and charges"), Value: 6400},
}
