package reform

import (
	"cmp"
	"math"
	"strconv"

	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/steps/steady"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// The inputs from which a scenario's effects are read, each after a prefix.
const (
	beforeInput      = "before"
	afterInput       = "after"
	finerBeforeInput = "finer before"
	finerAfterInput  = "finer after"
)

// Against names the scenario that a table compares a case with; "" for the baseline itself.
func Against(c study.Case) string {
	if c.Name == study.Baseline {
		return ""
	}
	return cmp.Or(c.Baseline, study.Baseline)
}

// EffectInputs adds the stages that solve a scenario and its baseline on the
// scenario's grid, and those that estimate the error. It returns them for ReadEffects.
func EffectInputs(s *study.Study, c study.Case, prefix string) pipeline.Inputs {
	solved := func(scenario string) pipeline.Input {
		return pipeline.From(s.Solvers.SteadyOn(scenario, c.Grid),
			artifact.SummaryName, artifact.AccountsName, artifact.UnitsName, artifact.CaveatsName, steady.ParametersName)
	}
	inputs := pipeline.Inputs{prefix + afterInput: solved(c.Name)}
	estimated := c.Grid == economy.Accurate && s.Solvers.Refines()
	if estimated {
		inputs[prefix+finerAfterInput] = pipeline.From(s.Solvers.Error(c.Name))
	}
	if baseline := Against(c); baseline != "" {
		inputs[prefix+beforeInput] = solved(baseline)
		if estimated {
			inputs[prefix+finerBeforeInput] = pipeline.From(s.Solvers.SteadyOn(baseline, economy.Finer), artifact.SummaryName, artifact.AccountsName)
		}
	}
	return inputs
}

// Effects are a scenario's numbers beside its baseline's. The accounts are among them, after steady.AccountPrefix.
type Effects struct {
	Units   param.Units
	Caveats economy.Caveats
	// Estimated is set if the numerical error was.
	Estimated bool

	before, after                       solved
	finerBefore, finerAfter, resolution artifact.Summary
}

type solved struct {
	numbers, accounts, parameters artifact.Summary
}

// ReadEffects reads the inputs that EffectInputs made.
func ReadEffects(task *pipeline.Task, prefix string) (e Effects, err error) {
	var errs [4]error
	var finerBefore solved
	e.before, errs[0] = readSolved(task, prefix+beforeInput)
	e.after, errs[1] = readSolved(task, prefix+afterInput)
	finerBefore, errs[2] = readSolved(task, prefix+finerBeforeInput)
	e.Units, errs[3] = artifact.ReadOne[param.Units](task, prefix+afterInput, artifact.UnitsName)
	if err := cmp.Or(errs[:]...); err != nil {
		return e, err
	}
	if e.Caveats, err = artifact.ReadCaveats(task, prefix+beforeInput, prefix+afterInput); err != nil {
		return e, err
	}
	if e.Estimated = task.Has(prefix+finerAfterInput, ""); !e.Estimated {
		return e, nil
	}
	rows, err := artifact.Read[artifact.Finer](task, prefix+finerAfterInput, artifact.FinerName)
	for _, row := range rows {
		e.finerAfter.Add(row.Name, row.Value)
		e.resolution.Add(row.Name, row.Resolution)
	}
	e.finerBefore = finerBefore.numbers
	return e, err
}

func readSolved(task *pipeline.Task, input string) (s solved, err error) {
	if !task.Has(input, "") {
		return s, nil
	}
	numbers, errNumbers := artifact.ReadSummary(task, input)
	accounts, errAccounts := artifact.Read[artifact.Number](task, input, artifact.AccountsName)
	s.numbers, s.accounts = numbers, accounts
	for _, line := range accounts {
		s.numbers.Add(steady.AccountPrefix+line.Name, line.Value)
	}
	var settings []steady.Setting
	if task.Has(input, steady.ParametersName) {
		settings, err = artifact.Read[steady.Setting](task, input, steady.ParametersName)
	}
	for _, setting := range settings {
		if x, err := strconv.ParseFloat(setting.Value, 64); err == nil {
			s.parameters.Add(setting.Name, x)
		}
	}
	return s, cmp.Or(errNumbers, errAccounts, err)
}

// An Effect is one number under a scenario. What does not apply is NaN.
type Effect struct {
	Baseline, Reform float64
	// Size is the change from the baseline or, where there is none to take, the number itself.
	Size float64
	// Error is the numerical error of Size.
	Error float64
}

// Unresolved reports whether the effect is too small for its sign to be trusted.
func (e Effect) Unresolved() bool { return e.Size != 0 && math.Abs(e.Size) < e.Error }

// remaining allows for the error of the finer grid itself, which is taken to be a third of the accurate grid's.
const remaining = 1.5

// Of returns a row's effect.
func (e Effects) Of(row study.Row) Effect {
	size := func(before, after artifact.Summary) (was, size float64) {
		switch was, is := before.Get(row.Key), after.Get(row.Key); {
		case row.Index && before != nil:
			return 1, is - 1
		case row.Effect || math.IsNaN(was):
			return math.NaN(), is
		default:
			return was, is - was
		}
	}
	effect := Effect{Reform: e.after.numbers.Get(row.Key), Error: math.NaN()}
	effect.Baseline, effect.Size = size(e.before.numbers, e.after.numbers)
	switch {
	case e.Estimated && e.finerAfter == nil: // an inert reform, which is exact
		effect.Error = 0
	case e.Estimated:
		_, finer := size(e.finerBefore, e.finerAfter)
		effect.Error = remaining*math.Abs(finer-effect.Size) + e.resolution.Get(row.Key)
	}
	return effect
}

// lever is the effect on the parameter that balances the budget.
func (e Effects) lever(name string) Effect {
	effect := e.Of(study.Row{Key: steady.LeverValue, Effect: true})
	effect.Baseline = e.before.parameters.Get(name)
	effect.Size = effect.Reform - effect.Baseline
	return effect
}
