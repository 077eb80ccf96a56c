package income

import (
	"errors"
	"slices"
	"strings"

	"tenure/internal/econ/income"
	"tenure/internal/param"
	"tenure/internal/steps/income/fit"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// A Table is the `income` table of a study whose model has no estimator of its own.
type Table struct {
	Source
	ConsecutiveYears int    `toml:"consecutive_years" range:"[1,100]" default:"1"`
	EqualWeights     bool   `toml:"equal_weights" optional:"true"`
	Bootstrap        int    `toml:"bootstrap" range:"[0,100000]" default:"200"`
	Seed             uint64 `toml:"seed" optional:"true"`
	YearsPerPeriod   int    `toml:"years_per_period" range:"[1,100]" default:"1"`
}

// Validate reports settings that contradict each other.
func (t Table) Validate() error {
	switch {
	case len(t.Panel) == 0:
		return errors.New("panel must name the files of an income panel")
	case t.Bootstrap == 1:
		return errors.New("bootstrap must be 0, or at least 2")
	}
	return t.Source.Validate()
}

// Plan adds the stages from the panel to the model's parameters, and their exhibits. It returns the solvers' solve.IncomeInput.
func (t Table) Plan(s *study.Study, parameters []param.Value) (pipeline.Input, error) {
	names := append(income.Keys[:], fit.ShockSD)
	if !slices.ContainsFunc(parameters, func(v param.Value) bool { return slices.Contains(names, v.Name) }) {
		return pipeline.Input{}, s.Errorf("income", "no parameter would take the panel's estimates; name one %s", strings.Join(names, " or "))
	}
	panel := t.Import(s)
	AddSampleTable(s, panel)
	how := fit.Estimate{
		FirstAge: t.FirstAge, ConsecutiveYears: t.ConsecutiveYears, Specification: t.Process,
		EqualWeights: t.EqualWeights, Bootstrap: t.Bootstrap, Seed: t.Seed,
	}
	AddProcesses(s, panel, how)
	estimate := s.Add(fit.EstimateKind.Stage(s.Stage("income/estimate"), how, pipeline.Inputs{"panel": panel}))
	inputs := pipeline.Inputs{"estimate": pipeline.From(estimate, fit.ProcessName, artifact.CovarianceName)}
	return pipeline.From(s.Add(fit.ParametersKind.Stage(s.Stage("income/model"), t.YearsPerPeriod, inputs)), fit.ProcessName), nil
}
