// Package imports reads a file of calibration targets. It stands apart
// from the planner, which imports the exhibits, so that an edit to a chart imports nothing again.
package imports

import (
	"context"
	"math"
	"slices"

	"tenure/internal/param"
	"tenure/internal/steps/calibrate"
	"tenure/internal/study/artifact"
	"tenure/internal/study/userfile"
	"tenure/internal/table/datafile"
	"tenure/pipeline"
)

// Settings say how to read the file, and which moments it may name.
type Settings struct {
	Read    datafile.Settings `toml:"read"`
	Moments []string          `toml:"moments"`
}

type targetRow struct {
	Place    datafile.Place
	Moment   string   `col:"moment"`
	Value    float64  `col:"value"`
	Weight   *float64 `col:"weight" range:"[0,inf)" optional:"true"`
	Scale    float64  `col:"scale" range:"[0,inf)" optional:"true"`
	Variance *float64 `col:"variance" range:"[0,inf)" optional:"true"`
}

// Targets checks the file and writes its targets.
var Targets = pipeline.NewKind("calibration-targets", func(ctx context.Context, task *pipeline.Task, p Settings) error {
	targets, err := userfile.Parse(ctx, task, "file", func(file datafile.File) ([]calibrate.Target, error) {
		return parseTargets(ctx, file, p)
	})
	if err != nil {
		return err
	}
	return artifact.Write(task, calibrate.TargetsName, targets)
})

// parseTargets returns targets in the model's order, so that sorting the file changes nothing.
func parseTargets(ctx context.Context, file datafile.File, p Settings) ([]calibrate.Target, error) {
	rows, err := datafile.Rows[targetRow](ctx, file, p.Read)
	if err != nil {
		return nil, err
	}
	var targets []calibrate.Target
	for i, row := range rows {
		if !slices.Contains(p.Moments, row.Moment) {
			return nil, row.Place.Errorf("moment", "the model has no moment %q%s", row.Moment, param.Hint(row.Moment, p.Moments))
		}
		if first := slices.IndexFunc(rows, func(other targetRow) bool { return other.Moment == row.Moment }); first < i {
			return nil, row.Place.Errorf("moment", "%s already has a target, in %s %d", row.Moment, row.Place.Unit, rows[first].Place.Row)
		}
		target := calibrate.Target{Moment: row.Moment, Value: row.Value, Weight: 1, Scale: row.Scale, Variance: math.NaN()}
		if row.Weight != nil {
			target.Weight = *row.Weight
		}
		if row.Variance != nil {
			target.Variance = *row.Variance
		}
		if err := target.ForSearch().Validate(); err != nil {
			return nil, row.Place.Errorf("value", "%w", err)
		}
		targets = append(targets, target)
	}
	slices.SortFunc(targets, func(a, b calibrate.Target) int {
		return slices.Index(p.Moments, a.Moment) - slices.Index(p.Moments, b.Moment)
	})
	return targets, nil
}
