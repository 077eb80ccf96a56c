package plan

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"

	process "tenure/internal/econ/income"
	"tenure/internal/param"
	"tenure/internal/program"
	"tenure/internal/steps/income"
	"tenure/internal/steps/income/fit"
	"tenure/internal/steps/solve"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// incomeSettings are a study's `income` table.
type incomeSettings struct {
	income.Source
	Bootstrap int    `toml:"bootstrap" range:"[2,100000]" default:"200"`
	Seed      uint64 `toml:"seed" optional:"true"`
	// Sets gives, for each parameter that the panel determines, the estimate that it takes.
	Sets map[string]string `toml:"sets"`
}

// estimatesOf lists what a parameter can take from a process.
func estimatesOf(p process.Process) (estimates artifact.Summary) {
	for i, value := range p.Values() {
		estimates.Add(process.Keys[i], value)
	}
	estimates.Add("innovation_sd", p.InnovationSD())
	estimates.Add("stationary_sd", math.Sqrt(p.PersistentVariance/(1-p.Persistence*p.Persistence)))
	estimates.Add("initial_sd", math.Sqrt(p.InitialVariance))
	estimates.Add("transitory_sd", math.Sqrt(p.TransitoryVariance))
	return estimates
}

// plan estimates the process, and returns the parameters that it sets.
func (in incomeSettings) plan(s *study.Study, p program.Parameters) (pipeline.Input, error) {
	taken := takenIncome{Sets: map[string]string{}, Years: int(p.Units().YearsPerPeriod)}
	var known []string
	for _, estimate := range estimatesOf(process.Process{}) {
		known = append(known, estimate.Name)
		if _, err := param.Get(p, estimate.Name); err == nil && in.Sets == nil {
			taken.Sets[estimate.Name] = estimate.Name
		}
	}
	maps.Copy(taken.Sets, in.Sets)
	switch {
	case len(in.Panel) == 0:
		return pipeline.Input{}, s.Errorf("income", `the key "panel" is missing`)
	case len(taken.Sets) == 0:
		return pipeline.Input{}, s.Errorf("income", `say which parameters take the estimates, such as sets = { rho = "income_persistence" }; there are %s`, strings.Join(known, ", "))
	case float64(taken.Years) != p.Units().YearsPerPeriod:
		return pipeline.Input{}, s.Errorf("income", "a yearly panel gives a process only for periods of whole years")
	}
	for _, name := range slices.Sorted(maps.Keys(taken.Sets)) {
		if _, err := param.Get(p, name); err != nil {
			return pipeline.Input{}, s.Errorf("income.sets."+name, "%w", err)
		}
		if estimate := taken.Sets[name]; !slices.Contains(known, estimate) {
			hint := cmp.Or(param.Hint(estimate, known), "; there are "+strings.Join(known, ", "))
			return pipeline.Input{}, s.Errorf("income.sets."+name, "no estimate %q%s", estimate, hint)
		}
		s.FromPanel = append(s.FromPanel, name)
	}
	panel := in.Import(s)
	how := fit.Estimate{FirstAge: in.FirstAge, ConsecutiveYears: 1, Specification: in.Process, Bootstrap: in.Bootstrap, Seed: in.Seed}
	income.AddSampleTable(s, panel)
	income.AddProcesses(s, panel, how)
	estimate := s.Add(fit.EstimateKind.Stage(s.Stage("income/estimate"), how, pipeline.Inputs{"panel": panel}))
	estimated := pipeline.Inputs{estimateInput: pipeline.From(estimate, fit.ProcessName, artifact.CovarianceName)}
	return pipeline.From(s.Add(incomeKind.Stage(s.Stage("income/model"), taken, estimated)), solve.IncomeName), nil
}

const estimateInput = "estimate"

type takenIncome struct {
	Sets  map[string]string `toml:"sets"`
	Years int               `toml:"years_per_period"`
}

func (t takenIncome) parameters(annual process.Process) (parameters artifact.Summary) {
	estimates := estimatesOf(annual.Every(t.Years))
	for _, name := range slices.Sorted(maps.Keys(t.Sets)) {
		parameters.Add(name, estimates.Get(t.Sets[name]))
	}
	return parameters
}

// incomeKind is not among program.Kinds, since it runs no program.
var incomeKind = pipeline.NewKind("panel.parameters", func(_ context.Context, task *pipeline.Task, t takenIncome) error {
	annual, errProcess := fit.ReadProcess(task, estimateInput)
	covariance, errCovariance := fit.ReadCovariance(task, estimateInput)
	if err := cmp.Or(errProcess, errCovariance); err != nil {
		return err
	}
	parameters := t.parameters(annual)
	if slices.ContainsFunc(parameters, func(n artifact.Number) bool { return math.IsNaN(n.Value) || math.IsInf(n.Value, 0) }) {
		return &pipeline.InputError{Err: errors.New("the panel's persistence is 1 or more, so the process has no stationary_sd; take innovation_sd instead")}
	}
	return errors.Join(
		artifact.Write(task, solve.IncomeName, parameters),
		artifact.Write(task, artifact.CovarianceName, fit.Converted(annual, covariance, t.parameters)),
	)
})
