package fit

import (
	"cmp"
	"context"
	"errors"

	"tenure/internal/econ/income"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// ShockSD names the standard deviation of persistent shocks, for a model that takes that in place of their variance.
const ShockSD = "income_shock_sd"

// ParametersKind converts the input "estimate" to periods of so many years. It writes
// ProcessName as numbers named by income.Keys and ShockSD, and their covariance.
var ParametersKind = pipeline.NewKind("panel.parameters", func(_ context.Context, task *pipeline.Task, years int) error {
	annual, errProcess := ReadProcess(task, "estimate")
	covariance, errCovariance := ReadCovariance(task, "estimate")
	if err := cmp.Or(errProcess, errCovariance); err != nil {
		return err
	}
	convert := func(annual income.Process) (parameters artifact.Summary) {
		process := annual.Every(years)
		for i, key := range income.Keys {
			parameters.Add(key, process.Values()[i])
		}
		parameters.Add(ShockSD, process.InnovationSD())
		return parameters
	}
	return errors.Join(
		artifact.Write(task, ProcessName, convert(annual)),
		artifact.Write(task, artifact.CovarianceName, Converted(annual, covariance, convert)),
	)
})
