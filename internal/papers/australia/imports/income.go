package imports

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"tenure/internal/econ/income"
	"tenure/internal/papers/australia"
	"tenure/internal/steps/income/fit"
	"tenure/internal/steps/solve"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// Income converts annual estimates to the model's periods.
var Income = pipeline.NewKind("australia.income", func(_ context.Context, task *pipeline.Task, _ struct{}) error {
	ages, errAges := artifact.Read[australia.Age](task, australia.LifeCycleName, australia.LifeCycleName)
	annual, errProcess := fit.ReadProcess(task, "estimate")
	profile, errProfile := fit.ReadProfile(task, "estimate")
	covariance, errCovariance := fit.ReadCovariance(task, "estimate")
	if err := cmp.Or(errAges, errProcess, errProfile, errCovariance); err != nil {
		return err
	}
	process := annual.Every(australia.YearsPerPeriod)
	if !(process.Persistence >= 0 && process.Persistence < 1) {
		return fmt.Errorf("the panel gives income a persistence of %.4g a period, and the model needs one in [0,1)", process.Persistence)
	}
	var assumed []float64
	for _, age := range ages {
		assumed = append(assumed, age.Income)
	}
	incomes, err := profile.Reshape(assumed, ages[0].Age, australia.YearsPerPeriod)
	if err != nil {
		return err
	}
	for i := range ages {
		ages[i].Income = incomes[i]
	}
	return errors.Join(
		artifact.Write(task, australia.LifeCycleName, ages),
		artifact.Write(task, solve.IncomeName, incomeParameters(annual)),
		artifact.Write(task, artifact.CovarianceName, fit.Converted(annual, covariance, incomeParameters)),
	)
})

func incomeParameters(annual income.Process) (parameters artifact.Summary) {
	process := annual.Every(australia.YearsPerPeriod)
	parameters.Add("income_persistence", process.Persistence)
	parameters.Add("income_shock_sd", process.InnovationSD())
	return parameters
}
