// Package scenarios plans the solver stages of a US or Swiss study.
package scenarios

import (
	"maps"
	"slices"

	"tenure/internal/papers/us"
	"tenure/internal/papers/us/solve"
	"tenure/internal/param"
	"tenure/internal/steps/calibrate"
	"tenure/internal/steps/calibrate/setup"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// Welfare describes the gains of a steady state, for study.Model.
const Welfare = "Gains in lifetime consumption; the living keep their houses and debts, and prices jump at once to the new steady state"

// A Country is what distinguishes one study's solver stages from the other's.
type Country[P us.Parameters] struct {
	Kinds   solve.Kinds[P]
	Levers  []string // that a scenario may balance by
	Moments []string // that a calibration may aim at
}

// A Plan is a study whose solver stages have been added.
type Plan[P us.Parameters] struct {
	*study.Study
	Parameters P
	// Estimated names the parameters that the study calibrates.
	Estimated []string
	Targets   pipeline.Input

	estimates pipeline.Inputs // empty without a calibration
	economies map[string]solve.Economy[P]
}

// Add adds the calibration, if there is one, and every scenario's steady state and transition.
func (c Country[P]) Add(s *study.Study, parameters P, calibration setup.Settings) (*Plan[P], error) {
	all, err := study.Scenarios[P](s, c.Levers...)
	if err != nil {
		return nil, err
	}
	targets, err := setup.Targets(s, calibration, c.Moments)
	if err != nil {
		return nil, err
	}
	p := &Plan[P]{
		Study: s, Parameters: parameters, Estimated: calibration.Parameters, Targets: pipeline.From(targets),
		estimates: pipeline.Inputs{}, economies: map[string]solve.Economy[P]{},
	}
	if calibration.Active() {
		search, err := setup.Search(s, "calibrate", calibration, parameters, c.Moments)
		if err != nil {
			return nil, err
		}
		p.estimates[calibrate.EstimatesInput] = setup.Add(s, c.Kinds.Calibration.Stage(s.Stage("calibration"),
			solve.Calibration[P]{Parameters: parameters, Search: search}, pipeline.Inputs{calibrate.TargetsInput: p.Targets}))
	}
	for _, scenario := range all {
		p.addScenario(c.Kinds, scenario)
	}
	s.FixedPrices = study.FixedPrices{Names: []string{"price", "rent"}, Stage: func(name, scenario string, prices []float64) pipeline.Stage {
		economy := p.economies[scenario]
		economy.Solved = nil
		return c.Kinds.AtPrices.Stage(name, solve.AtPrices[P]{Economy: economy, Price: prices[0], Rent: prices[1]}, p.WithEstimates(nil))
	}}
	return p, nil
}

func (p *Plan[P]) addScenario(kinds solve.Kinds[P], c study.Scenario[P]) {
	economy := solve.Economy[P]{Parameters: c.Parameters}
	for _, name := range p.Estimated {
		if slices.Contains(c.Changed, name) {
			economy.Keep = append(economy.Keep, name)
		}
	}
	inputs, baseline := p.WithEstimates(nil), p.economies[c.Baseline]
	if c.Baseline != "" {
		inputs[solve.BaselineInput] = pipeline.From(p.Steady(c.Baseline), artifact.SummaryName, solve.LivingName)
	}
	// A reform of a balanced economy starts from the lever's balancing value, unless it sets another.
	for _, lever := range baseline.Solved {
		was, _ := param.Get(baseline.Parameters, lever)
		if is, _ := param.Get(c.Parameters, lever); is == was {
			economy.Solved = append(economy.Solved, lever)
		}
	}
	newTastes := c.Baseline != "" && !c.Parameters.Common().SameTastes(baseline.Parameters.Common())
	p.AddHeavy(kinds.Steady.Stage(p.Steady(c.Name), solve.Steady[P]{Economy: economy, Balance: c.Balance, NewTastes: newTastes}, inputs))

	if c.Balance != "" {
		economy.Solved = append(slices.Clone(economy.Solved), c.Balance)
	}
	p.economies[c.Name] = economy
	if c.Transition != nil {
		p.AddHeavy(kinds.Transition.Stage(p.Transition(c.Name),
			solve.Transition[P]{Baseline: baseline, Reform: economy, Timing: *c.Transition},
			p.WithEstimates(pipeline.Inputs{solve.BaselineInput: p.Summary(c.Baseline), solve.ReformInput: p.Summary(c.Name)})))
	}
}

// WithEstimates returns inputs, with the calibration's estimates if there are any.
func (p *Plan[P]) WithEstimates(inputs pipeline.Inputs) pipeline.Inputs {
	all := maps.Clone(p.estimates)
	maps.Copy(all, inputs)
	return all
}

// Summary is a scenario's summary, as an input.
func (p *Plan[P]) Summary(scenario string) pipeline.Input {
	return pipeline.From(p.Steady(scenario), artifact.SummaryName)
}

// ParametersOf returns a scenario's parameters, and whether the study has the scenario.
func (p *Plan[P]) ParametersOf(scenario string) (P, bool) {
	economy, ok := p.economies[scenario]
	return economy.Parameters, ok
}

// Summaries returns the scenarios' summaries, as inputs under their own names.
// If the study lacks one of them it skips the exhibit and returns false.
func (p *Plan[P]) Summaries(exhibit string, scenarios ...string) (pipeline.Inputs, bool) {
	inputs := pipeline.Inputs{}
	for _, scenario := range scenarios {
		if !p.Has(p.Steady(scenario)) {
			p.Skip(exhibit, "The study has no scenario "+scenario+".")
			return nil, false
		}
		inputs[scenario] = p.Summary(scenario)
	}
	return inputs, true
}
