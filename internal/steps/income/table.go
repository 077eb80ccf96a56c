package income

import (
	"cmp"
	"errors"
	"maps"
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
	// YearsPerPeriod is by default the model's.
	YearsPerPeriod int `toml:"years_per_period" range:"[1,100]" optional:"true"`
	// Sets gives the estimate that each parameter takes. Without it, those take one that are named as it is.
	Sets map[string]string `toml:"sets"`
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

// taken checks which parameters take which estimates.
func (t Table) taken(s *study.Study, parameters []param.Value, units param.Units) (fit.Taken, error) {
	taken := fit.Taken{Sets: maps.Clone(t.Sets), YearsPerPeriod: cmp.Or(t.YearsPerPeriod, int(units.YearsPerPeriod))}
	var estimates, reals []string
	for _, v := range parameters {
		if v.Value.CanFloat() {
			reals = append(reals, v.Name)
		}
	}
	namesakes := map[string]string{}
	for _, estimate := range fit.Estimates(income.Process{}) {
		estimates = append(estimates, estimate.Name)
		if slices.Contains(reals, estimate.Name) {
			namesakes[estimate.Name] = estimate.Name
		}
	}
	if taken.Sets == nil {
		taken.Sets = namesakes
	}
	known := "; there are " + strings.Join(estimates, ", ")
	switch {
	case len(taken.Sets) == 0:
		return taken, s.Errorf("income", `say which parameters take the panel's estimates, such as sets = { rho = "income_persistence" }%s`, known)
	case t.YearsPerPeriod == 0 && float64(taken.YearsPerPeriod) != units.YearsPerPeriod:
		return taken, s.Errorf("income", "a yearly panel gives a process only for periods of whole years; "+
			"set years_per_period = 1 here to take the yearly one, and convert it in the model")
	}
	for _, name := range slices.Sorted(maps.Keys(taken.Sets)) {
		switch estimate := taken.Sets[name]; {
		case !slices.Contains(reals, name):
			return taken, s.Errorf("income.sets."+name, "the model has no real number %q%s", name, param.Hint(name, reals))
		case !slices.Contains(estimates, estimate):
			return taken, s.Errorf("income.sets."+name, "no estimate %q%s", estimate, cmp.Or(param.Hint(estimate, estimates), known))
		}
	}
	return taken, nil
}

// Plan adds the stages from the panel to the model's parameters, and their exhibits. It returns the solvers' solve.IncomeInput.
func (t Table) Plan(s *study.Study) (pipeline.Input, error) {
	parameters, units := s.Solvers.Parameters(study.Baseline)
	taken, err := t.taken(s, parameters, units)
	if err != nil {
		return pipeline.Input{}, err
	}
	s.FromPanel = slices.Sorted(maps.Keys(taken.Sets))
	panel := t.Import(s)
	AddSampleTable(s, panel)
	how := fit.Estimate{
		FirstAge: t.FirstAge, ConsecutiveYears: t.ConsecutiveYears, Specification: t.Process,
		EqualWeights: t.EqualWeights, Bootstrap: t.Bootstrap, Seed: t.Seed,
	}
	AddProcesses(s, panel, how)
	estimate := s.Add(fit.EstimateKind.Stage(s.Stage("income/estimate"), how, pipeline.Inputs{"panel": panel}))
	inputs := pipeline.Inputs{"estimate": pipeline.From(estimate, fit.ProcessName, artifact.CovarianceName)}
	return pipeline.From(s.Add(fit.ParametersKind.Stage(s.Stage("income/model"), taken, inputs)), fit.ProcessName), nil
}
