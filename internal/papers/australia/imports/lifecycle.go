// Package imports reads the Australian study's data files: the life cycle, the income
// process, and the household survey and tax returns that give its targets and data series.
package imports

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"tenure/internal/papers/australia"
	"tenure/internal/study/artifact"
	"tenure/internal/study/userfile"
	"tenure/internal/table/datafile"
	"tenure/pipeline"
)

// LifeCycle reads the file of incomes and survival by age.
var LifeCycle = pipeline.NewKind("australia.lifecycle", func(ctx context.Context, task *pipeline.Task, read datafile.Settings) error {
	ages, err := userfile.Parse(ctx, task, "file", func(file datafile.File) ([]australia.Age, error) {
		ages, err := datafile.Rows[australia.Age](ctx, file, read)
		if err != nil {
			return nil, err
		}
		slices.SortFunc(ages, func(a, b australia.Age) int { return cmp.Compare(a.Age, b.Age) })
		if err := australia.LifeCycle(ages).Validate(); err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name, err)
		}
		return ages, nil
	})
	if err != nil {
		return err
	}
	return artifact.Write(task, australia.LifeCycleName, ages)
})
