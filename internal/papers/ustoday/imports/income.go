package imports

import (
	"cmp"
	"context"
	"slices"

	"tenure/internal/steps/income/fit"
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
