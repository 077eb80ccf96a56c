// Package render describes tables and figures as plain data and writes them
// as CSV, Markdown, LaTeX, HTML, SVG, PNG and PDF.
//
// A [Table] or [Figure] survives JSON, and every writer gives the same bytes
// for the same value. All labels are plain Unicode text (write β, not \beta):
// each writer escapes them for its own format. The only markup is for
// subscripts and superscripts: "τ_{LL}", "R^{2}". Figures are drawn by gonum/plot.
//
//	t := render.NewTable("Steady states without negative gearing")
//	t.Column("baseline", "Baseline")
//	t.Column("lump_sum", "Lump sum").In("Reforms").Against("baseline")
//	t.Section("Prices")
//	t.Row("price", "House price").Digits(3).Values(3.139, 3.092)
//	t.Row("welfare_pct", "Welfare gain, %").Digits(2)
//	t.Set("welfare_pct", "lump_sum", 0.41)
//
//	f := render.NewFigure("Ownership by age")
//	p := f.Panel("Owners", "Age", "Share of households")
//	p.Line("model", "Model", ages, shares)
//	p.Points("data", "Data", surveyAges, surveyShares)
package render
