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

// features are what the paper's text says of its figures.
var features = []study.Feature{
	{
		Text: "Ownership peaks between 61 and 70", Shape: study.Peak, At: "owners_by_age/61–70",
		Points: study.Cells{Exhibit: "figure-4", Row: "owners_by_age/*", Column: "model"},
	},
	{
		Text: "Ownership rises with wealth", Shape: study.EndsHigher,
		Points: study.Cells{Exhibit: "figure-4", Row: "owners_by_wealth/*", Column: "model"},
	},
	{
		Text: "The share of landlords rises with wealth", Shape: study.EndsHigher,
		Points: study.Cells{Exhibit: "figure-4", Row: "landlords_by_wealth/*", Column: "model"},
	},
	{
		Text: "Fewer landlords are negatively geared as they age", Shape: study.EndsLower,
		Points: study.Cells{Exhibit: "figure-6", Row: "negatively_geared_by_age/*", Column: "model"},
	},
	{
		Text: "More landlords are negatively geared at higher incomes", Shape: study.EndsHigher,
		Points: study.Cells{Exhibit: "figure-6", Row: "negatively_geared_by_income/*", Column: "model"},
	},
	{
		Text: "With the lump sum, negative gearing falls most among the youngest", Shape: study.Trough, Less: "baseline", At: "by_age/21–30",
		Points: study.Cells{Exhibit: "figure-8", Row: "by_age/*", Column: "lump_sum"},
	},
	{
		Text: "With the lump sum, negative gearing falls most in the top fifth of incomes", Shape: study.Trough, Less: "baseline", At: "by_income/5",
		Points: study.Cells{Exhibit: "figure-8", Row: "by_income/*", Column: "lump_sum"},
	},
	{
		Text: "The policy alone benefits every new household", Shape: study.Positive,
		Points: study.Cells{Exhibit: "figure-9", Column: "direct"},
	},
	{
		Text: "The change in prices alone hurts the poorest most", Shape: study.Trough, At: "lump_sum/1",
		Points: study.Cells{Exhibit: "figure-9", Row: "lump_sum/*", Column: "price"},
	},
	{
		Text: "The premium on housing risk rises with income", Shape: study.Rising,
		Points: study.Cells{Exhibit: "figure-10", Row: "housing_risk/*", Column: "baseline"},
	},
	{
		Text: "The lump-sum reform raises the premium on housing risk", Shape: study.Positive, Less: "baseline",
		Points: study.Cells{Exhibit: "figure-10", Row: "housing_risk/*", Column: "lump_sum"},
	},
	{
		Text: "Rental assistance lowers the premium on income risk", Shape: study.Negative, Less: "baseline",
		Points: study.Cells{Exhibit: "figure-10", Row: "income_risk/*", Column: "rental_assistance"},
	},
	{
		Text: "Both reforms raise renters' cost of living", Shape: study.Positive,
		Points: study.Cells{Exhibit: "figure-11", Row: "renters_*/*", Column: "expenditure"},
	},
	{
		Text: "The lump-sum reform lowers owners' cost of living", Shape: study.Negative,
		Points: study.Cells{Exhibit: "figure-11", Row: "owners_lump_sum/*", Column: "expenditure"},
	},
	{
		Text: "Rent overshoots its new level", Shape: study.EndsLower, From: "rent/0",
		Points: study.Cells{Exhibit: "figure-12", Row: "rent/*"},
	},
	{
		Text: "Later cohorts gain more from the lump sum", Shape: study.EndsHigher,
		Points: study.Cells{Exhibit: "figure-13", Row: "lump_sum/*", Column: "future"},
	},
	{
		Text: "Later cohorts gain more from rental assistance", Shape: study.EndsHigher,
		Points: study.Cells{Exhibit: "figure-13", Row: "rental_assistance/*", Column: "future"},
	},
	{
		Text: "Every living cohort gains from rental assistance", Shape: study.Positive,
		Points: study.Cells{Exhibit: "figure-13", Row: "rental_assistance/*", Column: "living"},
	},
	{
		Text: "With the lump sum, the youngest landlords lose most", Shape: study.Trough, At: "lump_sum_by_age/21–30",
		Points: study.Cells{Exhibit: "figure-14", Row: "lump_sum_by_age/*", Column: "landlords"},
	},
	{
		Text: "Richer landlords fare worse than poorer ones", Shape: study.EndsLower,
		Points: study.Cells{Exhibit: "figure-14", Row: "lump_sum_by_income/*", Column: "landlords"},
	},
	{
		Text: "Fewer owners are in debt as they age", Shape: study.EndsLower,
		Points: study.Cells{Exhibit: "figure-c-2", Row: "in_debt_by_age/*", Column: "model"},
	},
	{
		Text: "Net rental income rises with age", Shape: study.EndsHigher,
		Points: study.Cells{Exhibit: "figure-c-3", Row: "net_rent_by_age/*", Column: "model"},
	},
	{
		Text: "Net rental income falls with income", Shape: study.EndsLower,
		Points: study.Cells{Exhibit: "figure-c-3", Row: "net_rent_by_income/*", Column: "model"},
	},
	{
		Text: "Rental assistance raises the share of landlords in the wealthiest fifth", Shape: study.Positive, Less: "baseline",
		Points: study.Cells{Exhibit: "figure-c-4", Row: "landlords_by_wealth/5", Column: "rental_assistance"},
	},
}
