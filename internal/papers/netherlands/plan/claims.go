package plan

import "tenure/internal/study"

// claims are the paper's main findings.
var claims = []study.Claim{
	{
		Text:    "Abolishing the transfer tax makes owners move more often",
		Exhibit: "table-3", Row: "owner_to_owner_pct", Column: "property_tax", Against: "baseline", InPercent: true, Unit: "%",
		Headline: "abolition_property_tax.owner_to_owner_pct",
	},
	{
		Text:    "New households gain from abolition if the property tax replaces the revenue",
		Exhibit: "table-3", Row: "cev_pct", Column: "property_tax", Unit: "%",
		Headline: "abolition_property_tax.cev_pct",
	},
	{
		Text:    "They lose if the income tax replaces it",
		Exhibit: "table-3", Row: "cev_pct", Column: "income_tax", Unit: "%",
		Headline: "abolition_income_tax.cev_pct",
	},
	{
		Text:    "They also gain from exempting young first-time buyers, paid for by the property tax",
		Exhibit: "table-4", Row: "cev_pct", Column: "property_tax", Unit: "%",
		Headline: "exemption_property_tax.cev_pct",
	},
	{
		Text:    "An unfunded exemption raises house prices",
		Exhibit: "table-4", Row: "price_change_pct", Column: "unfunded", Unit: "%",
		Headline: "exemption_unfunded.price",
	},
}

// changes are the printed numbers that are effects as they stand.
var changes = []study.Cells{
	{Row: "cev_*"}, {Row: "income_tax_revenue_pct"}, {Row: "price_change_pct"},
}
