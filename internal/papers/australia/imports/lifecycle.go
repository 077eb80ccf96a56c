// Package imports prepares the life cycle and the income process that the model takes. It stands apart
// from the planner, which imports the exhibits, so that an edit to a chart imports nothing again.
package imports

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	model "tenure/internal/papers/australia"
	"tenure/internal/papers/australia/solve"
	"tenure/internal/study/artifact"
	"tenure/internal/study/userfile"
	"tenure/internal/table/datafile"
	"tenure/pipeline"
)

// LifeCycle reads the file of incomes and survival by age.
var LifeCycle = pipeline.NewKind("australia.lifecycle", func(ctx context.Context, task *pipeline.Task, read datafile.Settings) error {
	ages, err := userfile.Parse(ctx, task, "file", func(file datafile.File) ([]solve.Age, error) {
		ages, err := datafile.Rows[solve.Age](ctx, file, read)
		if err != nil {
			return nil, err
		}
		if err := checkAges(ages); err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name, err)
		}
		return ages, nil
	})
	if err != nil {
		return err
	}
	return artifact.Write(task, solve.LifeCycleName, ages)
})

// checkAges sorts the rows, which must then be a period apart.
func checkAges(ages []solve.Age) error {
	slices.SortFunc(ages, func(a, b solve.Age) int { return cmp.Compare(a.Age, b.Age) })
	for i := 1; i < len(ages); i++ {
		if before, age := ages[i-1].Age, ages[i].Age; age != before+model.YearsPerPeriod {
			return fmt.Errorf("age %d follows age %d; the model needs one row for every %d years", age, before, model.YearsPerPeriod)
		}
	}
	return solve.LifeCycle(ages).Validate()
}
