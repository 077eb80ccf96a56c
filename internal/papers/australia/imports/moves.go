package imports

import (
	"context"
	"math"

	"tenure/internal/study/artifact"
	"tenure/internal/table/datafile"
	"tenure/pipeline"
)

type moveRow struct {
	Place  datafile.Place
	Moment string  `col:"moment" choices:"owner_to_owner,renter_to_owner,owner_to_renter,renter_to_renter,landlord_persistence,negatively_geared_persistence,ownership_duration_years"`
	Value  float64 `col:"value" range:"[0,100]"`
}

// Moves imports the data of Table 5 from FileInput, as a summary.
var Moves = pipeline.NewKind("australia.moves", func(ctx context.Context, task *pipeline.Task, read datafile.Settings) error {
	all, _, err := rows[moveRow](ctx, task, FileInput, read)
	var moves artifact.Summary
	for _, row := range all {
		switch {
		case err != nil:
		case !math.IsNaN(moves.Get(row.Moment)):
			err = row.Place.Errorf("moment", "%s is listed twice", row.Moment)
		case row.Value > 1 && row.Moment != "ownership_duration_years":
			err = row.Place.Errorf("value", "%s is %g, and must be a share from 0 to 1", row.Moment, row.Value)
		}
		moves.Add(row.Moment, row.Value)
	}
	if err != nil {
		return &pipeline.InputError{Err: err}
	}
	return artifact.WriteSummary(task, moves)
})
