package plan

import "tenure/internal/study"

// claims are the paper's main findings.
var claims = []study.Claim{
	{
		Text:    "Ending the mortgage interest deduction lowers house prices",
		Exhibit: "table-5", Row: "price", Column: "experiment", Against: study.Baseline, InPercent: true, Unit: "%",
		Headline: "no_mortgage_deduction.price",
	},
	{
		Text:    "It lowers the share who rent, so more households own",
		Exhibit: "table-5", Row: "renter_share", Column: "experiment", Against: study.Baseline, Unit: " points", Times: 100,
		Headline: "no_mortgage_deduction.ownership_rate",
	},
	{
		Text:    "It raises new households' lifetime utility",
		Exhibit: "table-5", Row: "welfare_pct", Column: "experiment", Unit: "%",
		Headline: "no_mortgage_deduction.welfare_pct",
	},
	{
		Text:    "Ending the property tax deduction also lowers house prices",
		Exhibit: "table-6", Row: "price", Column: "experiment", Against: study.Baseline, InPercent: true, Unit: "%",
		Headline: "no_property_tax_deduction.price",
	},
	{
		Text:    "Halving landlords' depreciation allowance lowers the share who rent",
		Exhibit: "table-8", Row: "renter_share", Column: "experiment", Against: study.Baseline, Unit: " points", Times: 100,
		Headline: "half_depreciation.ownership_rate",
	},
}

// features are what the paper's text says of its figures.
var features = []study.Feature{
	{
		Text: "The lowest incomes pay less tax than Gouveia and Strauss estimate", Shape: study.Negative, Less: "gouveia_strauss",
		Points: study.Cells{Exhibit: "figure-1", Row: "[12]", Column: "model"},
	},
	{
		Text: "The top fifth gets the largest share of the interest deduction", Shape: study.Peak, At: "5",
		Points: study.Cells{Exhibit: "figure-2", Column: "mortgage_interest"},
	},
	{
		Text: "Repeal lowers the price at every interest rate", Shape: study.Negative, Less: "baseline",
		Points: study.Cells{Exhibit: "figure-3", Row: "price/*", Column: "no_mortgage_deduction"},
	},
	{
		Text: "Repeal raises ownership at every rate", Shape: study.Positive, Less: "baseline",
		Points: study.Cells{Exhibit: "figure-3", Row: "ownership_rate/*", Column: "no_mortgage_deduction"},
	},
	{
		Text: "Repeal moves the price by about as much at every interest rate", Shape: study.Even, Less: "baseline",
		Points: study.Cells{Exhibit: "figure-3", Row: "price/*", Column: "no_mortgage_deduction"},
	},
	{
		Text: "Repeal moves ownership by about as much at every interest rate", Shape: study.Even, Less: "baseline",
		Points: study.Cells{Exhibit: "figure-3", Row: "ownership_rate/*", Column: "no_mortgage_deduction"},
	},
}
