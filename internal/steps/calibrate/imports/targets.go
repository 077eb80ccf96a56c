// Package imports reads a file of calibration targets. It stands apart
// from the planner, which imports the exhibits, so that an edit to a chart imports nothing again.
package imports

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"tenure/internal/param"
	"tenure/internal/steps/calibrate"
	"tenure/internal/study/artifact"
	"tenure/internal/study/userfile"
	"tenure/internal/table/datafile"
	"tenure/pipeline"
)

// Settings say how to read the file, and which moments it may name: any, if none is listed.
type Settings struct {
	Read    datafile.Settings `toml:"read"`
	Moments []string          `toml:"moments"`
	// Shares are the moments that the model declares as fractions of one.
	Shares []string `toml:"shares"`
}

type targetRow struct {
	Place    datafile.Place
	Moment   string   `col:"moment"`
	Value    float64  `col:"value"`
	Weight   *float64 `col:"weight" range:"[0,inf)" optional:"true"`
	Scale    float64  `col:"scale" range:"[0,inf)" optional:"true"`
	Variance *float64 `col:"variance" range:"[0,inf)" optional:"true"`
	// StandardError stands in for a variance that is not given.
	StandardError *float64 `col:"standard_error" range:"[0,inf)" optional:"true"`
}

// Targets checks the file and writes its targets.
var Targets = pipeline.NewKind("calibration-targets", func(ctx context.Context, task *pipeline.Task, p Settings) error {
	targets, err := userfile.Parse(ctx, task, "file", func(file datafile.File) ([]calibrate.Target, error) {
		return parseTargets(ctx, file, p)
	})
	if err != nil {
		return err
	}
	for _, target := range targets {
		if doubt := p.doubtUnit(target); doubt != "" {
			task.Warn("the target %s is %g, %s", target.Moment, target.Value, doubt)
		}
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
		if len(p.Moments) > 0 && !slices.Contains(p.Moments, row.Moment) {
			return nil, row.Place.Errorf("moment", "the model has no moment %q%s", row.Moment, param.Hint(row.Moment, p.Moments))
		}
		if first := slices.IndexFunc(rows, func(other targetRow) bool { return other.Moment == row.Moment }); first < i {
			return nil, row.Place.Errorf("moment", "%s already has a target, in %s %d", row.Moment, row.Place.Unit, rows[first].Place.Row)
		}
		target := calibrate.Target{Moment: row.Moment, Value: row.Value, Weight: 1, Scale: row.Scale, Variance: math.NaN()}
		if row.Weight != nil {
			target.Weight = *row.Weight
		}
		if row.StandardError != nil {
			target.Variance = *row.StandardError * *row.StandardError
		}
		if row.Variance != nil {
			if rounding := 0.2 * *row.Variance; math.Abs(target.Variance-*row.Variance) > rounding {
				return nil, row.Place.Errorf("variance", "%g is not the square of the standard error, %g; give one of them", *row.Variance, *row.StandardError)
			}
			target.Variance = *row.Variance
		}
		if err := target.ForSearch().Validate(); err != nil {
			return nil, row.Place.Errorf("value", "%w", err)
		}
		targets = append(targets, target)
	}
	slices.SortFunc(targets, func(a, b calibrate.Target) int {
		return cmp.Or(slices.Index(p.Moments, a.Moment)-slices.Index(p.Moments, b.Moment), strings.Compare(a.Moment, b.Moment))
	})
	return targets, nil
}

// doubtUnit tells a percentage that is given for a fraction, and the reverse. A moment's declaration decides, or else the end of its name.
func (p Settings) doubtUnit(t calibrate.Target) string {
	isShare := slices.Contains(p.Shares, t.Moment) || strings.HasSuffix(t.Moment, "_rate") || strings.HasSuffix(t.Moment, "_share")
	switch {
	case isShare && t.Value > 1:
		return fmt.Sprintf("above 1, though it is a fraction; for %[1]g%% write %.6g", t.Value, t.Value/100)
	case strings.HasSuffix(t.Moment, "_pct") && t.Value > 0 && t.Value < 1:
		return fmt.Sprintf("which means %[1]g%%; for %.6[2]g%% write %.6[2]g", t.Value, 100*t.Value)
	}
	return ""
}
