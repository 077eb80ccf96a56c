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

// features are what the paper's text says of its figures.
var features = []study.Feature{
	{
		Text: "Owners' moves rise and then fall with age", Shape: study.Hump,
		Points: study.Cells{Exhibit: "figure-3", Column: "owner_to_owner"},
	},
	{
		Text: "With forced moves, keeping the same size is the commonest move", Shape: study.Peak, At: "moving_shock/1.00",
		Points: study.Cells{Exhibit: "figure-4", Row: "moving_shock/*"},
	},
	{
		Text: "Without the shock, keeping the same size is the rarest move", Shape: study.Trough, At: "no_shock/1.00",
		Points: study.Cells{Exhibit: "figure-4", Row: "no_shock/*"},
	},
	{
		Text: "A higher transfer tax makes owners move less", Shape: study.Falling,
		Points: study.Cells{Exhibit: "figure-5", Column: "owner_mobility_pct"},
	},
	{
		Text: "With the property tax, the highest incomes lose from abolition", Shape: study.Negative,
		Points: study.Cells{Exhibit: "figure-6", Row: "property_tax_*/7"},
	},
	{
		Text: "With the property tax, no one else loses from abolition", Shape: study.Positive,
		Points: study.Cells{Exhibit: "figure-6", Row: "property_tax_*/[1-6]"},
	},
	{
		Text: "With the property tax, the lowest incomes lose from the exemption", Shape: study.Negative,
		Points: study.Cells{Exhibit: "figure-7", Row: "property_tax_*/[12]"},
	},
	{
		Text: "The highest incomes gain from the exemption", Shape: study.Positive,
		Points: study.Cells{Exhibit: "figure-7", Row: "property_tax_*/[67]"},
	},
	{
		Text: "Abolition raises the lifetime taxes of the highest incomes", Shape: study.Positive,
		Points: study.Cells{Exhibit: "figure-8", Row: "property_tax_*/7"},
	},
}
