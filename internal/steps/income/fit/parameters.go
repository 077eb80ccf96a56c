package fit

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"tenure/internal/econ/income"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// Estimates lists what a model's parameter can take from a process.
func Estimates(p income.Process) (estimates artifact.Summary) {
	for i, value := range p.Values() {
		estimates.Add(income.Keys[i], value)
	}
	estimates.Add("income_shock_sd", p.InnovationSD())
	estimates.Add("stationary_sd", math.Sqrt(p.PersistentVariance/(1-p.Persistence*p.Persistence)))
	estimates.Add("initial_sd", math.Sqrt(p.InitialVariance))
	estimates.Add("transitory_sd", math.Sqrt(p.TransitoryVariance))
	return estimates
}

// Taken says what a model takes from a process.
type Taken struct {
	// Sets gives, for each parameter, one of the Estimates.
	Sets           map[string]string `toml:"sets"`
	YearsPerPeriod int               `toml:"years_per_period"`
}

func (t Taken) parameters(annual income.Process) (parameters artifact.Summary) {
	estimates := Estimates(annual.Every(t.YearsPerPeriod))
	for _, name := range slices.Sorted(maps.Keys(t.Sets)) {
		parameters.Add(name, estimates.Get(t.Sets[name]))
	}
	return parameters
}

// ParametersKind turns the input "estimate" into a model's parameters. It writes them as ProcessName, with their covariance.
var ParametersKind = pipeline.NewKind("panel.parameters", func(_ context.Context, task *pipeline.Task, t Taken) error {
	annual, errProcess := ReadProcess(task, "estimate")
	covariance, errCovariance := ReadCovariance(task, "estimate")
	if err := cmp.Or(errProcess, errCovariance); err != nil {
		return err
	}
	parameters := t.parameters(annual)
	if slices.ContainsFunc(parameters, func(n artifact.Number) bool { return math.IsNaN(n.Value) || math.IsInf(n.Value, 0) }) {
		return &pipeline.InputError{Err: errors.New("the panel's persistence is 1 or more, so the process has no stationary_sd; take income_shock_sd instead")}
	}
	return errors.Join(
		artifact.Write(task, ProcessName, parameters),
		artifact.Write(task, artifact.CovarianceName, Converted(annual, covariance, t.parameters)),
	)
})
