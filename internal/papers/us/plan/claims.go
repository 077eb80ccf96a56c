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
