package reform

import (
	"cmp"
	"fmt"
	"math"
	"slices"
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
	livedInput       = "lived"
)

func solvedInput(s *study.Study, scenario string, grid economy.Accuracy) pipeline.Input {
	return pipeline.From(s.Solvers.SteadyOn(scenario, grid),
		artifact.SummaryName, artifact.AccountsName, artifact.UnitsName, artifact.CaveatsName, steady.ParametersName)
}

// SolvedInputs adds the stages that solve a scenario and its baseline on a grid. It returns them for ReadEffects.
func SolvedInputs(s *study.Study, c study.Case, grid economy.Accuracy, prefix string) pipeline.Inputs {
	inputs := pipeline.Inputs{prefix + afterInput: solvedInput(s, c.Name, grid)}
	if c.Against != "" {
		inputs[prefix+beforeInput] = solvedInput(s, c.Against, grid)
	}
	if c.Transition != nil && slices.ContainsFunc(s.Model.Rows, func(row study.Row) bool { return row.Living }) {
		inputs[prefix+livedInput] = pipeline.From(s.Solvers.TransitionOn(c.Name, grid), artifact.SummaryName, artifact.CaveatsName)
	}
	return inputs
}

// EffectInputs is SolvedInputs on the scenario's own grid, with the stages that estimate the error.
func EffectInputs(s *study.Study, c study.Case, prefix string) pipeline.Inputs {
	inputs := SolvedInputs(s, c, c.Grid, prefix)
	if c.Grid != economy.Accurate || !s.Solvers.Refines() {
		return inputs
	}
	inputs[prefix+finerAfterInput] = pipeline.From(s.Solvers.Error(c.Name))
	if c.Against != "" {
		inputs[prefix+finerBeforeInput] = pipeline.From(s.Solvers.SteadyOn(c.Against, economy.Finer), artifact.SummaryName, artifact.AccountsName)
	}
	return inputs
}

// Effects are a scenario's numbers beside its baseline's. The accounts are among them, after steady.AccountPrefix.
type Effects struct {
	Units   param.Units
	Caveats economy.Caveats
	// Estimated is set if the numerical error was.
	Estimated bool
	// Withheld, if not empty, says why the scenario's numbers are no answer. Its effects are then NaN.
	Withheld string

	before, after                       solved
	finerBefore, finerAfter, resolution artifact.Summary
	lived                               artifact.Summary // the path's, if a row needs it
}

type solved struct {
	numbers, accounts, parameters artifact.Summary
}

// HasEffects reports whether a stage has such inputs under a prefix.
func HasEffects(task *pipeline.Task, prefix string) bool { return task.Has(prefix+afterInput, "") }

// ReadEffects reads the inputs that EffectInputs or SolvedInputs made. It fails if the model did not produce one of the rows.
func ReadEffects(task *pipeline.Task, prefix string, rows ...study.Row) (e Effects, err error) {
	before, errBefore := readSolved(task, prefix+beforeInput)
	after, errAfter := readSolved(task, prefix+afterInput)
	finerBefore, errFiner := readSolved(task, prefix+finerBeforeInput)
	units, errUnits := artifact.ReadOne[param.Units](task, prefix+afterInput, artifact.UnitsName)
	caveats, errCaveats := artifact.ReadCaveats(task, prefix+beforeInput, prefix+afterInput, prefix+livedInput)
	if err := cmp.Or(errBefore, errAfter, errFiner, errUnits, errCaveats); err != nil {
		return e, err
	}
	e = Effects{Units: units, Caveats: caveats, before: before, after: after, finerBefore: finerBefore.numbers}
	e.Estimated = task.Has(prefix+finerAfterInput, "")
	if e.Estimated {
		finer, err := artifact.Read[artifact.Finer](task, prefix+finerAfterInput, artifact.FinerName)
		if err != nil {
			return e, err
		}
		for _, row := range finer {
			e.finerAfter.Add(row.Name, row.Value)
			e.resolution.Add(row.Name, row.Resolution)
		}
	}
	e.Withheld = e.vanishing(rows)
	if task.Has(prefix+livedInput, "") {
		e.lived, err = artifact.ReadSummary(task, prefix+livedInput)
	}
	return e, cmp.Or(err, e.checkProduced(rows))
}

func readSolved(task *pipeline.Task, input string) (s solved, err error) {
	if !task.Has(input, "") {
		return s, nil
	}
	numbers, errNumbers := artifact.ReadSummary(task, input)
	accounts, errAccounts := artifact.Read[artifact.Number](task, input, artifact.AccountsName)
	s.numbers, s.accounts = numbers, accounts
	if len(accounts) == 0 {
		s.numbers = slices.DeleteFunc(numbers, func(n artifact.Number) bool { return n.Name == study.NationalRevenue })
	}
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

// checkProduced excuses optional rows, and gains that are withheld for a reason.
func (e Effects) checkProduced(rows []study.Row) error {
	var names []string
	for _, number := range e.after.numbers {
		names = append(names, number.Name)
	}
	noWelfare := slices.ContainsFunc(e.Caveats, func(c economy.Caveat) bool { return c.About == economy.AboutWelfare })
	for _, row := range rows {
		needed := []string{row.Key}
		switch {
		case row.Accounts != nil:
			needed = nil
		case row.Optional, noWelfare && (row.Effect || row.Concept == study.Welfare):
			continue
		case row.Quote != nil:
			needed = append(needed, row.Quote.Key)
		}
		for _, line := range row.Accounts {
			if line != study.AllAccounts {
				needed = append(needed, steady.AccountPrefix+line)
			}
		}
		for _, key := range needed {
			if !slices.Contains(names, key) {
				return fmt.Errorf("the result %q is declared, but the model did not produce it%s", key, param.Hint(key, names))
			}
		}
	}
	return nil
}

// vanishing says how a market vanishes, if one does: its owners, or the others, fall to under a twentieth of their number.
func (e Effects) vanishing(rows []study.Row) string {
	const remnant = 0.05
	row, ok := study.RowFor(rows, study.Ownership)
	if !ok || !row.Unit.IsRate() {
		return ""
	}
	effect, d := e.Of(row), e.Display(row)
	was, is := effect.Baseline*d.Factor, effect.Reform*d.Factor
	if is < remnant*was || 100-is < remnant*(100-was) {
		return fmt.Sprintf("no result is given, since a market vanishes: “%s” would go from %.1f%% to %.1f%%, "+
			"and the model says nothing of such an economy",
			d.Name, was, is)
	}
	return ""
}

// From takes the changes from another scenario of the same model, in place of the baseline.
func (e Effects) From(other Effects, rows []study.Row) Effects {
	e.before, e.finerBefore = other.after, other.finerAfter
	e.Withheld = e.vanishing(rows)
	return e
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

// times converts the effect to another unit.
func (e Effect) times(factor float64) Effect {
	return Effect{e.Baseline * factor, e.Reform * factor, e.Size * factor, e.Error * factor}
}

// inPercent is the effect as a percentage of the baseline, or NaN.
func (e Effect) inPercent() Effect {
	scale := 100 / math.Abs(e.Baseline)
	if e.Baseline == 0 {
		scale = math.NaN()
	}
	return Effect{e.Baseline, e.Reform, e.Size * scale, e.Error * scale}
}

// remaining allows for the error of the finer grid itself, which is taken to be a third of the accurate grid's.
const remaining = 1.5

// Of returns a row's effect.
func (e Effects) Of(row study.Row) Effect {
	size := func(before, after artifact.Summary) (was, size float64) {
		switch was, is := e.value(row, before), e.value(row, after); {
		case row.Index && before != nil:
			return 1, is - 1
		case row.Effect || math.IsNaN(was):
			return math.NaN(), is
		default:
			return was, is - was
		}
	}
	effect := Effect{Reform: e.value(row, e.after.numbers), Error: math.NaN()}
	effect.Baseline, effect.Size = size(e.before.numbers, e.after.numbers)
	switch {
	case e.Withheld != "":
		effect.Reform, effect.Size = math.NaN(), math.NaN()
	case row.Living && e.lived != nil:
		effect.Reform, effect.Size = e.lived.Get(row.Key), e.lived.Get(row.Key)
	case e.Estimated && e.finerAfter == nil: // an inert reform, which is exact
		effect.Error = 0
	case e.Estimated:
		_, finer := size(e.finerBefore, e.finerAfter)
		effect.Error = remaining*math.Abs(finer-effect.Size) + e.value(row, e.resolution)
	}
	return effect
}

// value finds a row among some numbers.
func (e Effects) value(row study.Row, numbers artifact.Summary) float64 {
	x := numbers.Get(row.Key)
	if row.Accounts != nil && len(e.after.accounts) > 0 {
		x = 0
		for _, line := range e.after.accounts {
			if row.Accounts[0] == study.AllAccounts || slices.Contains(row.Accounts, line.Name) {
				x += numbers.Get(steady.AccountPrefix + line.Name)
			}
		}
	}
	if row.National {
		return e.Units.Everyday(x, row.Unit) * e.Units.Households / 1e6
	}
	return x
}

// lever is the effect on the parameter that balances the budget.
func (e Effects) lever(name string) Effect {
	effect := e.Of(study.Row{Key: steady.LeverValue, Effect: true})
	effect.Baseline = e.before.parameters.Get(name)
	effect.Size = effect.Reform - effect.Baseline
	return effect
}
