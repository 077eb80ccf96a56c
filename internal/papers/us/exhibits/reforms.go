package exhibits

import (
	"context"
	"slices"

	"tenure/internal/papers/us/columns"
	"tenure/internal/render"
	"tenure/internal/study"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// Rows are those of the paper's reform tables.
var Rows = []study.Row{
	{Key: "price", Label: "House price", Digits: 3, Headline: true},
	{Key: "rent", Label: "Rent", Digits: 3, Headline: true},
	{Key: "price_rent_ratio", Label: "Price-rent ratio", Digits: 3, Headline: true},
	{Key: "ownership_rate", Label: "Homeowners", Digits: 3, Headline: true},
	{Key: "renter_share", Label: "Renters", Digits: 3},
	{Key: "owner_occupier_share", Label: "Owner-occupiers", Digits: 3},
	{Key: "landlord_rate", Label: "Landlords", Digits: 3, Headline: true},
	{Key: "median_value_to_wage", Label: "Median house value to wage", Digits: 3},
	{Key: "owners_in_debt_share", Label: "Share of homeowners in debt", Digits: 3},
	{Key: "mean_mortgage", Label: "Mean mortgage of those in debt", Digits: 3, Headline: true},
	{Key: "welfare_pct", Label: "Newborns' lifetime utility, % change", Digits: 3, Effect: true},
	{Key: "income_tax_revenue_pct", Label: "Income tax revenue, % change", Digits: 3, Effect: true},
	{Key: "property_tax_revenue_pct", Label: "Property tax revenue, % change", Digits: 3, Effect: true},
	{Key: "total_tax_revenue_pct", Label: "Both together, % change", Digits: 3, Effect: true},
}

// Reforms is the parameters of ReformTable. The first column is the baseline.
type Reforms struct {
	Title     string
	Columns   []columns.Column
	ByWage    bool // Table 7's layout
	Estimated bool
}

// ReformTable is any of Tables 5 to 10.
var ReformTable = exhibit.NewTable("us.reforms", func(_ context.Context, task *pipeline.Task, p Reforms) (*render.Table, error) {
	t, summaries, err := columns.Start(task, p.Title, p.Columns)
	if err != nil {
		return nil, err
	}
	t.Format = render.Digits(3)
	rows := Rows
	if p.ByWage {
		rows = rows[:4]
	}
	for _, row := range rows {
		t.Row(row.Key, row.Label)
		for i, c := range p.Columns {
			cell := t.Set(row.Key, c.Key, summaries[i].Get(row.Key)).Because(likelyCause(row.Key, c.Key))
			switch {
			case i == 0 && row.Effect:
				t.Set(row.Key, c.Key, 0).As(render.Input)
			case i == 0 && slices.Contains(fitted(p.Estimated), row.Key):
				cell.As(render.Fitted)
			case c.Key == "revenue_neutral" && row.Key == "total_tax_revenue_pct":
				cell.As(render.Input)
			}
		}
	}
	if !p.ByWage {
		t.Note("Tenures are shares of all households. Money is in median yearly wages.")
		return t, nil
	}
	for _, measure := range [][2]string{{"shelter", "Mean shelter, % change"}, {"housing", "Mean housing owned, % change"}} {
		t.Section(measure[1])
		for _, group := range [][2]string{{"_bottom_25", "Bottom 25% of wages"}, {"_middle_50", "Middle 50%"}, {"_top_25", "Top 25%"}} {
			level := measure[0] + group[0]
			t.Row(level+"_pct", group[1])
			t.Set(level+"_pct", p.Columns[0].Key, 0).As(render.Input)
			for i, c := range p.Columns[1:] {
				t.Set(level+"_pct", c.Key, 100*(summaries[i+1].Get(level)/summaries[0].Get(level)-1)).
					Because("The paper does not say how it divides seven wages into quartiles.")
			}
		}
	}
	t.Note("A wage that straddles a quartile's edge is shared between the groups in proportion.")
	return t, nil
})

// fitted lists the baseline's numbers that inputs were chosen or estimated to match.
func fitted(estimated bool) []string {
	if estimated {
		return []string{"ownership_rate", "renter_share", "owner_occupier_share", "landlord_rate", "owners_in_debt_share"}
	}
	return []string{"price", "median_value_to_wage"}
}

func likelyCause(row, column string) string {
	switch {
	case column == "smaller_stock" && (row == "property_tax_revenue_pct" || row == "total_tax_revenue_pct"):
		return "The paper's property tax follows the price alone, and leaves out the fall in the stock."
	case row == "median_value_to_wage":
		return "The median jumps between a few ratios of house size to wage."
	}
	return unprintedGrids
}
