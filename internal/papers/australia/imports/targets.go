package imports

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"tenure/internal/steps/calibrate"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// The inputs of Retarget.
const (
	FileInput     = "file"
	MeasuredInput = "measured"
)

// Retarget gives the targets file's moments the values and variances that
// Survey found. The file still says which moments count, and how much.
var Retarget = pipeline.NewKind("australia.survey-targets", func(_ context.Context, task *pipeline.Task, _ struct{}) error {
	targets, fileErr := artifact.Read[calibrate.Target](task, FileInput, calibrate.TargetsName)
	measured, measuredErr := artifact.Read[calibrate.Target](task, MeasuredInput, calibrate.TargetsName)
	pairs, pairsErr := artifact.Read[calibrate.Pair](task, MeasuredInput, calibrate.CovarianceName)
	if err := errors.Join(fileErr, measuredErr, pairsErr); err != nil {
		return err
	}
	for _, m := range measured {
		if i := slices.IndexFunc(targets, func(t calibrate.Target) bool { return t.Moment == m.Moment }); i >= 0 {
			targets[i].Value, targets[i].Variance = m.Value, m.Variance
			if err := targets[i].ForSearch().Validate(); err != nil {
				return &pipeline.InputError{Err: fmt.Errorf("as measured on the survey files, %w in the targets file", err)}
			}
		}
	}
	return errors.Join(artifact.Write(task, calibrate.TargetsName, targets), artifact.Write(task, calibrate.CovarianceName, pairs))
})
