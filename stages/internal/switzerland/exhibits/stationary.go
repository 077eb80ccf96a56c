package exhibits

import (
	"context"
	"math"
	"slices"

	"tenure/internal/render"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
	"tenure/stages/internal/us/columns"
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

// Fit is the parameters of Table6.
type Fit struct{ Estimated bool }

// Table6 sets the baseline beside official statistics.
var Table6 = exhibit.NewTable("switzerland.table-6", func(_ context.Context, task *pipeline.Task, p Fit) (*render.Table, error) {
	baseline, err := artifact.ReadSummary(task, study.Baseline)
	if err != nil {
		return nil, err
	}
	targets, err := columns.Targets(task)
	if err != nil {
		return nil, err
	}
	t := render.NewTable("Validation")
	t.Column("data", "Data").As(render.Input).Skip("Not in the study's targets file.")
	if model := t.Column("model", "Model"); p.Estimated {
		model.As(render.Fitted)
	}
	for _, row := range []struct {
		key, label, moment string
		scale              float64
		digits             int
	}{
		{"ownership_rate_pct", "Ownership rate, %", "ownership_rate", 100, 1},
		{"median_value_to_rent", "Median value to rent", "owners_median_value_to_rent", 1, 2},
		{"median_ltv", "Owners' median loan to value", "owners_median_ltv", 1, 4},
	} {
		t.Row(row.key, row.label).Digits(row.digits)
		if target := targets.Get(row.moment); !math.IsNaN(target) {
			t.Set(row.key, "data", row.scale*target)
		}
		t.Set(row.key, "model", row.scale*baseline.Get(row.moment)).Because(unprinted)
	}
	t.Note(unprinted)
	return t, nil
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
