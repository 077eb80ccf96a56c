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

const unprinted = "The thesis prints no wages, tax tariffs, house sizes or lifetimes, so these are assumed."

// ofHouseholds are the means that Table 7 gives for everyone and for each kind of owner.
var ofHouseholds = []study.Row{
	{Key: "mean_mortgage", Label: "Mean mortgage", Digits: 3, Headline: true},
	{Key: "mean_deposits", Label: "Mean deposits", Digits: 3},
	{Key: "mean_net_deposits", Label: "Mean net deposits", Digits: 3, Headline: true},
	{Key: "mean_consumption", Label: "Mean consumption", Digits: 3},
	{Key: "mean_utility", Label: "Mean utility in a year", Digits: 3},
	{Key: "mean_imputed_rent", Label: "Mean imputed rent taxed", Digits: 3},
	{Key: "mean_mortgage_interest", Label: "Mean interest deducted on own home", Digits: 3},
}

// Rows are those that Tables 7 to 9 give for all households.
func Rows() []study.Row {
	return slices.Concat([]study.Row{
		{Key: "price", Label: "House price", Digits: 3, Headline: true},
		{Key: "rent", Label: "Rent", Digits: 3, Headline: true},
		{Key: "ownership_rate", Label: "Ownership rate", Digits: 3, Headline: true},
		{Key: "landlord_rate", Label: "Landlord rate", Digits: 3, Headline: true},
	}, ofHouseholds, []study.Row{{Key: "mean_taxes", Label: "Mean income and wealth tax", Digits: 3}})
}

// Table6 sets the baseline beside official statistics.
var Table6 = exhibit.NewTable("switzerland.table-6", func(_ context.Context, task *pipeline.Task, fit columns.Fit) (*render.Table, error) {
	t, err := fit.Table(task, "Validation", []columns.Moment{
		{Key: "ownership_rate_pct", Label: "Ownership rate, %", Name: "ownership_rate", Scale: 100, Digits: 1, Cause: unprinted},
		{Key: "median_value_to_rent", Label: "Median value to rent", Name: "owners_median_value_to_rent", Scale: 1, Digits: 2, Cause: unprinted},
		{Key: "median_ltv", Label: "Owners' median loan to value", Name: "owners_median_ltv", Scale: 1, Digits: 4, Cause: unprinted},
	})
	t.Note(unprinted)
	return t, err
})

// Stationary is the parameters of StationaryTable.
type Stationary struct {
	Title    string
	Columns  []columns.Column
	ByTenure bool
}

// StationaryTable is any of Tables 7 to 9.
var StationaryTable = exhibit.NewTable("switzerland.stationary", func(_ context.Context, task *pipeline.Task, p Stationary) (*render.Table, error) {
	t, summaries, err := columns.Start(task, p.Title, p.Columns)
	if err != nil {
		return nil, err
	}
	t.Format = render.Digits(3)
	t.Note(unprinted + " Compare signs with the thesis, not levels. Money is in mean yearly wages.")
	add := func(section, prefix string, rows ...study.Row) {
		t.Section(section)
		for _, row := range rows {
			key := prefix + row.Key
			t.Row(key, row.Label)
			for i, c := range p.Columns {
				value := summaries[i].Get(key)
				cell := t.Set(key, c.Key, value).Because(unprinted)
				if value == 0 && (row.Key == "mean_imputed_rent" || row.Key == "mean_mortgage_interest") {
					cell.As(render.Input) // the reform abolishes it
				}
			}
		}
	}
	if !p.ByTenure {
		add("", "", Rows()...)
		return t, nil
	}
	add("All households", "", Rows()...)
	ofOwners := slices.Concat(ofHouseholds, []study.Row{
		{Key: "median_value_to_rent", Label: "Median value to rent"},
		{Key: "median_ltv", Label: "Median loan to value"},
	})
	add("Homeowners", "owners_", ofOwners...)
	add("Owner-occupiers", "occupiers_", ofOwners...)
	add("Landlords", "landlords_", ofOwners...)
	add("Renters", "renters_", ofHouseholds[1], ofHouseholds[3], ofHouseholds[4], study.Row{Key: "mean_rent_paid", Label: "Mean rent paid"})
	return t, nil
})
