package plan

import "tenure/internal/study"

// claims are the paper's main findings.
var claims = []study.Claim{
	{
		Text:    "Ending the tax on imputed rent raises homeownership",
		Exhibit: "table-7", Row: "ownership_rate", Column: "no_irt", Against: study.Baseline, Unit: " points", Times: 100,
		Headline: "no_irt.ownership_rate",
	},
	{
		Text:    "It raises house prices",
		Exhibit: "table-7", Row: "price", Column: "no_irt", Against: study.Baseline, InPercent: true, Unit: "%",
		Headline: "no_irt.price",
	},
	{
		Text:    "It raises rents",
		Exhibit: "table-7", Row: "rent", Column: "no_irt", Against: study.Baseline, InPercent: true, Unit: "%",
		Headline: "no_irt.rent",
	},
	{
		Text:    "Ending the mortgage interest deduction lowers homeownership",
		Exhibit: "table-7", Row: "ownership_rate", Column: "no_mid", Against: study.Baseline, Unit: " points", Times: 100,
		Headline: "no_mid.ownership_rate",
	},
	{
		Text:    "Ending both raises homeownership",
		Exhibit: "table-7", Row: "ownership_rate", Column: "no_mid_irt", Against: study.Baseline, Unit: " points", Times: 100,
		Headline: "no_mid_irt.ownership_rate",
	},
}

// features are what the paper's text says of its figures.
var features = []study.Feature{
	{
		Text: "Without the tax on imputed rent, the price overshoots its new level", Shape: study.EndsLower, From: "price/2",
		Points: study.Cells{Exhibit: "figure-1", Row: "price/*", Column: "no_irt"},
	},
	{
		Text: "Without the tax on imputed rent, the rent overshoots its new level", Shape: study.EndsLower, From: "rent/2",
		Points: study.Cells{Exhibit: "figure-1", Row: "rent/*", Column: "no_irt"},
	},
	{
		Text: "The price-rent ratio spikes in the first year", Shape: study.Peak, At: "price_rent_ratio/2",
		Points: study.Cells{Exhibit: "figure-1", Row: "price_rent_ratio/*", Column: "no_irt"},
	},
	{
		Text: "Ownership goes on rising after the first year", Shape: study.EndsHigher, From: "ownership_rate/2",
		Points: study.Cells{Exhibit: "figure-1", Row: "ownership_rate/*", Column: "no_irt"},
	},
	{
		Text: "More households are in debt", Shape: study.EndsHigher,
		Points: study.Cells{Exhibit: "figure-1", Row: "households_in_debt_share/*", Column: "no_irt"},
	},
	{
		Text: "Deposits less mortgages fall", Shape: study.EndsLower,
		Points: study.Cells{Exhibit: "figure-1", Row: "mean_net_deposits/*", Column: "no_irt"},
	},
}
