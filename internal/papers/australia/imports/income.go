package imports

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	model "tenure/internal/papers/australia"
	"tenure/internal/papers/australia/solve"
	"tenure/internal/steps/income/fit"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// Income converts annual estimates to the model's periods.
var Income = pipeline.NewKind("australia.income", func(_ context.Context, task *pipeline.Task, _ struct{}) error {
	ages, errAges := artifact.Read[solve.Age](task, solve.LifeCycleInput, solve.LifeCycleName)
	annual, errProcess := fit.ReadProcess(task, "estimate")
	profile, errProfile := fit.ReadProfile(task, "estimate")
	if err := cmp.Or(errAges, errProcess, errProfile); err != nil {
		return err
	}
	process := annual.Every(model.YearsPerPeriod)
	if !(process.Persistence >= 0 && process.Persistence < 1) {
		return fmt.Errorf("the panel gives income a persistence of %.4g a period, and the model needs one in [0,1)", process.Persistence)
	}
	life := solve.LifeCycle(ages)
	incomes, err := profile.Reshape(life.Income, life.FirstAge, model.YearsPerPeriod)
	if err != nil {
		return err
	}
	for i := range ages {
		ages[i].Income = incomes[i]
	}
	var parameters artifact.Summary
	parameters.Add("income_persistence", process.Persistence)
	parameters.Add("income_shock_sd", process.InnovationSD())
	return errors.Join(artifact.Write(task, solve.LifeCycleName, ages), artifact.Write(task, solve.IncomeName, parameters))
})
