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
