package plan

import "tenure/internal/study"

// claims are the paper's main findings.
var claims = []study.Claim{
	{
		Text:    "A credit for low rents cuts the effective tax rate on the cheapest quarter of properties",
		Exhibit: "table-7", Row: "rent_q1", Column: "tax_credit", Against: "no_writeoff", Unit: "points", Times: 100,
	},
	{
		Text:    "A higher write-off cuts that rate too, by much less",
		Exhibit: "table-7", Row: "rent_q1", Column: "writeoff_4", Against: "no_writeoff", Unit: "points", Times: 100,
	},
	{
		Text:    "The credit does more when prices rise in real terms",
		Exhibit: "table-8", Row: "rent_q1", Column: "tax_credit", Against: "no_writeoff", Unit: "points", Times: 100,
	},
	{
		Text:    "Most owners of dearer properties would switch to low-rent ones for the credit",
		Exhibit: "text", Row: "switching_share_pct", Column: "gain_0", Unit: "%",
	},
}
