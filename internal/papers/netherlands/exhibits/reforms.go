package exhibits

import (
	"context"
	"fmt"

	model "tenure/internal/papers/netherlands"
	"tenure/internal/papers/netherlands/solver"
	"tenure/internal/render"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// A Financing is a reform column of Tables 3 and 4. Its key names the input.
type Financing struct {
	Key, group, label string
	lever             string // the row that the column solves for
}

// Financings are in the tables' order.
var Financings = []Financing{
	{"unfunded", "", "Unfunded", ""},
	{"property_tax_fixed_price", "Property tax", "Prices fixed", "property_tax_rate_pct"},
	{"property_tax", "Property tax", "Prices clear", "property_tax_rate_pct"},
	{"income_tax_fixed_price", "Income tax", "Prices fixed", "tax_level"},
	{"income_tax", "Income tax", "Prices clear", "tax_level"},
}

// A Reform is what Tables 3 and 4 differ in.
type Reform struct {
	Title string
	// Doubt is the likely cause of a gap to the paper in prices and welfare.
	Doubt string
}

// ReformTable is Table 3 or 4, from the input "baseline" and whichever Financings are inputs.
var ReformTable = exhibit.NewTable("netherlands.reform-table", func(_ context.Context, task *pipeline.Task, r Reform) (*render.Table, error) {
	t := render.NewTable(r.Title)
	t.Column("baseline", "Baseline")
	columns := []Financing{{Key: "baseline"}}
	for _, f := range Financings {
		if task.Has(f.Key, "") {
			t.Column(f.Key, f.label).In(f.group).Against("baseline")
			columns = append(columns, f)
		} else {
			t.Reason = "The study lacks the scenarios of the paper's other columns."
		}
	}
	rows := []struct {
		key, label string
		digits     int
		isChange   bool
	}{
		{"property_tax_rate_pct", "Property tax rate, %", 3, false},
		{"tax_level", "Income tax level τ0", 4, false},
		{"income_tax_revenue_pct", "Change in income tax revenue, %", 1, true},
		{"price_change_pct", "Change in the house price, %", 2, true},
		{"owner_to_owner_pct", "Owner-to-owner moves, %", 2, false},
		{"ownership_rate_pct", "Ownership rate, %", 1, false},
		{"cev_pct", "Newborns' gain, % of consumption", 3, true},
		{"cev_eur", "Newborns' gain, €", 0, true},
	}
	for _, row := range rows {
		t.Row(row.key, row.label).Digits(row.digits)
	}
	for _, c := range columns {
		key := c.Key
		summary, err := artifact.ReadSummary(task, key)
		if err != nil {
			return nil, err
		}
		for _, row := range rows {
			if row.isChange && key == "baseline" {
				continue
			}
			cell := t.Set(row.key, key, summary.Get(row.key))
			isLever := row.key == "property_tax_rate_pct" || row.key == "tax_level"
			switch {
			case isLever && row.key != c.lever:
				cell.As(render.Input).Because("This column leaves the rate at the baseline's; a different figure in the paper is a misprint.")
			case key == "baseline":
				cell.As(fitted(task)).Because(unprintedProfiles)
			case row.isChange:
				cell.Because(r.Doubt)
			default:
				cell.Because(unprintedProfiles)
			}
		}
	}
	t.Note("A lower τ0 is a higher income tax. Income tax revenue also moves with mortgage interest, which is deductible. " +
		"The gain in euros is the percentage of a newborn's lifetime consumption, discounted at the real interest rate.")
	return t, nil
})

// ByGroup is a figure of newborns by education, income and wealth.
type ByGroup struct {
	Title string
	Taxes bool // draw lifetime taxes rather than welfare
}

// GroupFigure is Figures 6 to 9 and 11. It has a row of panels for each of the
// inputs "property_tax" and "income_tax".
var GroupFigure = exhibit.NewFigure("netherlands.group-figure", func(_ context.Context, task *pipeline.Task, p ByGroup) (*render.Figure, error) {
	f := render.NewFigure(p.Title)
	f.Columns, f.SharedY = 2, true
	label, value := "Gain, % of consumption", func(g solver.Group) float64 { return g.GainPct }
	if p.Taxes {
		label, value = "Change in lifetime taxes, €1,000", func(g solver.Group) float64 { return g.TaxChange }
	}
	for _, financing := range [][2]string{{"property_tax", "Property tax"}, {"income_tax", "Income tax"}} {
		if !task.Has(financing[0], "") {
			continue
		}
		groups, err := artifact.Read[solver.Group](task, financing[0], solver.GroupsName)
		if err != nil {
			return nil, err
		}
		for _, education := range model.Educations {
			panel := f.Panel(fmt.Sprintf("%s, %s education", financing[1], education), "Initial income state", label).MarkY(0, "")
			for _, band := range solver.WealthBands {
				var x, y []float64
				for _, g := range groups {
					if g.Education == education.String() && g.Wealth == band.Key {
						x, y = append(x, float64(g.IncomeNode)), append(y, value(g))
					}
				}
				panel.Line(band.Key, band.Label, x, y)
			}
		}
	}
	f.Note("Each line is a band of initial wealth, and each panel names the tax that replaces the revenue. Most newborns are in the middle income states.")
	return f, nil
})
