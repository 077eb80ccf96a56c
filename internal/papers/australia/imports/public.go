package imports

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"tenure/internal/papers/australia/census"
	"tenure/internal/study/artifact"
	"tenure/internal/study/userfile"
	"tenure/internal/table/datafile"
	"tenure/pipeline"
)

// A publicRow is a statistic from a published table, or one that Survey wrote from public records.
type publicRow struct {
	Place     datafile.Place
	Statistic string   `col:"statistic" choices:"ownership_rate,landlord_rate,owner_mean_ltv,landlord_mean_ltv,median_rent_to_income,median_owner_cost_to_income,indebted_share_of_owners,negatively_geared_share,mean_net_rent"`
	By        string   `col:"by" choices:"age,income,wealth,years"`
	Group     string   `col:"group"`
	Value     *float64 `col:"value"`
	Records   int      `col:"records" optional:"true"`
	Source    string   `col:"source"`
}

// Validate checks the source, the value and the group.
func (r publicRow) Validate() error {
	by := census.Grouping(r.By)
	_, isBand := census.MiddleAge(r.Group)
	switch {
	case r.Source == "":
		return errors.New("each row needs a source with its year, which labels the series")
	case r.Value != nil && !(math.Abs(*r.Value) <= 2):
		return fmt.Errorf("the value %g is too large: write a share as a fraction, such as 0.37", *r.Value)
	case by == census.ByYears && !isBand:
		return fmt.Errorf("the group %q is not an age or a band of ages, such as 25-34 or 75+", r.Group)
	case by != census.ByYears && !slices.Contains(by.Labels(), r.label()):
		return fmt.Errorf("the group %q is not one of %s; for other bands of age, write years in the column by", r.Group, strings.Join(by.Labels(), ", "))
	}
	return nil
}

// label spells the group as the figures do.
func (r publicRow) label() string { return strings.ReplaceAll(r.Group, "-", "–") }

// Public reads the series that figures draw beside the model. It takes the names of its file inputs.
var Public = pipeline.NewKind("australia.public-series", func(ctx context.Context, task *pipeline.Task, files []string) error {
	var points census.Profiles
	seen := map[census.Point]bool{}
	for _, input := range files {
		all, err := userfile.Rows[publicRow](ctx, task, input, datafile.Settings{})
		if err != nil {
			return err
		}
		for _, row := range all {
			point := census.Point{Statistic: row.Statistic, By: row.By, Group: row.label(), Source: row.Source}
			if seen[point] {
				return &pipeline.InputError{Err: row.Place.Errorf("group", "%s gives %s for the group %s twice", row.Source, row.Statistic, row.Group)}
			}
			seen[point] = true
			point.Value, point.Records = math.NaN(), row.Records
			if row.Value != nil {
				point.Value = *row.Value
			}
			points = append(points, point)
		}
	}
	return artifact.Write(task, census.ProfilesName, points)
})
