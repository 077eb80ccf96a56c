package plan

import "tenure/internal/study"

// claims are the paper's main findings.
var claims = []study.Claim{
	{
		Text:    "Ending negative gearing lowers house prices",
		Exhibit: "table-6", Row: "price", Column: "lump_sum", Against: "baseline", InPercent: true, Unit: "%",
		Headline: "lump_sum.price",
	},
	{
		Text:    "It raises rents",
		Exhibit: "table-6", Row: "rent", Column: "lump_sum", Against: "baseline", InPercent: true, Unit: "%",
		Headline: "lump_sum.rent",
	},
	{
		Text:    "It raises home ownership",
		Exhibit: "table-6", Row: "ownership_rate", Column: "lump_sum", Against: "baseline", Times: 100, Unit: " points",
		Headline: "lump_sum.ownership_rate",
	},
	{
		Text:    "New households gain if the revenue is paid out equally to all",
		Exhibit: "table-6", Row: "cev_pct", Column: "lump_sum", Unit: "%",
		Headline: "lump_sum.cev_pct",
	},
	{
		Text:    "New households gain if the revenue is paid to renters",
		Exhibit: "table-6", Row: "cev_pct", Column: "rental_assistance", Unit: "%",
		Headline: "rental_assistance.cev_pct",
	},
}

// changes are the printed numbers that are effects as they stand.
var changes = []study.Cells{
	{Row: "*cev*"}, {Row: "aggregate_welfare_pct"}, {Row: "rent_long_run_change_pct"},
	{Exhibit: "table-c-1"}, {Exhibit: "table-c-2"},
	{Exhibit: "table-8", Column: "*_pct"}, {Exhibit: "table-c-4", Column: "*_pct"},
}
