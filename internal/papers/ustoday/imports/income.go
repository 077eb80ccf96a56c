package imports

import (
	"cmp"
	"context"
	"math"
	"slices"

	"tenure/internal/econ/income"
	"tenure/internal/steps/income/fit"
	"tenure/internal/steps/solve"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// EstimateInput is the stage that estimates the income process.
const EstimateInput = "estimate"

// The panel's statistics besides income.Keys.
const (
	People       = "people"
	Observations = "observations"
)

// Income makes statistics of the EstimateInput. Its other inputs are the panel's files, for their hashes.
var Income = pipeline.NewKind("us-today.income", func(_ context.Context, task *pipeline.Task, _ struct{}) error {
	process, errProcess := fit.ReadProcess(task, EstimateInput)
	standardErrors, errErrors := artifact.ReadOne[income.Process](task, EstimateInput, fit.ErrorsName)
	size, errSize := artifact.ReadOne[fit.Size](task, EstimateInput, fit.SizeName)
	if err := cmp.Or(errProcess, errErrors, errSize); err != nil {
		return err
	}
	var statistics Statistics
	for i, key := range income.Keys {
		statistics.add(key, "", process.Values()[i])
	}
	statistics.add(People, "", float64(size.People))
	statistics.add(Observations, "", float64(size.Observations))
	for i, standardError := range standardErrors.Values() {
		if !math.IsNaN(standardError) {
			statistics.add(income.Keys[i], income.Keys[i], standardError*standardError)
		}
	}
	return statistics.write(task, slices.DeleteFunc(task.Inputs(), func(input string) bool { return input == EstimateInput })...)
})

// WageProcess gives the solvers the persistent part of the panel's process.
var WageProcess = pipeline.NewKind("us-today.wage-process", func(_ context.Context, task *pipeline.Task, _ struct{}) error {
	statistics, err := Read(task)
	if err != nil {
		return err
	}
	var process artifact.Summary
	process.Add("wage_persistence", statistics.Value("income_persistence"))
	process.Add("wage_innovation_sd", math.Sqrt(statistics.Value("persistent_variance")))
	return artifact.Write(task, solve.IncomeName, process)
})
