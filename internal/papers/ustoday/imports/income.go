package imports

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"tenure/internal/econ/income"
	"tenure/internal/steps/income/fit"
	"tenure/internal/steps/solve"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// The stages that estimate the income process: the one that the model takes, and every specification.
const (
	EstimateInput  = "estimate"
	ProcessesInput = "processes"
)

// The panel's statistics besides fit.StatisticNames.
const (
	People       = "people"
	Observations = "observations"
)

// Income makes statistics of the EstimateInput and the ProcessesInput. Its other inputs are the panel's files, for their hashes.
var Income = pipeline.NewKind("us-today.income", func(_ context.Context, task *pipeline.Task, _ struct{}) error {
	processes, errProcesses := artifact.Read[fit.Statistic](task, ProcessesInput, fit.StatisticsName)
	size, errSize := artifact.ReadOne[fit.Size](task, EstimateInput, fit.SizeName)
	if err := cmp.Or(errProcesses, errSize); err != nil {
		return err
	}
	var statistics Statistics
	statistics.add(People, "", float64(size.People))
	statistics.add(Observations, "", float64(size.Observations))
	for _, s := range processes {
		statistics.add(s.Name, s.With, s.Value)
	}
	isStage := func(input string) bool { return input == EstimateInput || input == ProcessesInput }
	return statistics.write(task, slices.DeleteFunc(task.Inputs(), isStage)...)
})

// WageProcess writes the persistent part of one of the panel's processes as the model's parameters, with their covariance.
var WageProcess = pipeline.NewKind("us-today.wage-process", func(_ context.Context, task *pipeline.Task, s income.Specification) error {
	statistics, err := Read(task)
	if err != nil {
		return err
	}
	name := func(i int) string { return fit.StatisticName(s, income.Keys[i]) }
	var values [4]float64
	var covariance income.Covariance
	for i := range values {
		values[i] = statistics.Value(name(i))
		for j := range values {
			if c := statistics.Covariance(name(i), name(j)); !math.IsNaN(c) {
				covariance[i][j] = c
			}
		}
	}
	if covariance[0][0] > 0 && math.IsNaN(statistics.Covariance(name(0), name(1))) {
		task.Warn("the stored income statistics have no covariances, so sampling errors take the estimates as uncorrelated; " +
			"estimate them again from the panel, or copy the file from a new project")
	}
	process := income.ProcessOf(values)
	return errors.Join(
		artifact.Write(task, solve.IncomeName, wageParameters(process)),
		artifact.Write(task, artifact.CovarianceName, fit.Converted(process, covariance, wageParameters)),
	)
})

func wageParameters(p income.Process) (parameters artifact.Summary) {
	parameters.Add("wage_persistence", p.Persistence)
	parameters.Add("wage_innovation_sd", p.InnovationSD())
	return parameters
}
