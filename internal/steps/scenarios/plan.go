// Package scenarios plans the solver stages of a study, for any model.
package scenarios

import (
	"encoding/json"
	"maps"
	"slices"

	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/steps/calibrate"
	"tenure/internal/steps/calibrate/setup"
	"tenure/internal/steps/solve"
	"tenure/internal/steps/transition"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// A Plan is a study with its scenarios.
type Plan[P economy.Parameters] struct {
	*study.Study
	Kinds *solve.Kinds[P]
	// Scenarios has the baseline first, and each after the one it is compared with.
	Scenarios []study.Scenario[P]
	// Inputs are what every solver reads: the model's data, and any estimates.
	Inputs pipeline.Inputs
	// Adjust, if set, may change what one scenario's solvers are given.
	Adjust func(study.Scenario[P], *solve.Setup[P], pipeline.Inputs)

	refinedPaths map[string]string // by scenario
}

// New reads a study's scenarios. Fill in the Inputs, then call AddSolvers.
func New[P economy.Parameters](s *study.Study, kinds *solve.Kinds[P], baseline P) (*Plan[P], error) {
	p := &Plan[P]{Study: s, Kinds: kinds, Scenarios: []study.Scenario[P]{{Parameters: baseline}}, Inputs: pipeline.Inputs{}}
	p.refinedPaths = map[string]string{}
	var err error
	p.Scenarios, err = study.Scenarios(s, baseline, p.Levers()...)
	s.Solvers = p
	return p, err
}

// Calibrate imports the targets and, if the settings list parameters, estimates them
// for all scenarios. It returns the targets as an input.
func (p *Plan[P]) Calibrate(settings setup.Settings, moments []string) (pipeline.Input, error) {
	stage, err := setup.Targets(p.Study, settings, moments)
	if err != nil {
		return pipeline.Input{}, err
	}
	return pipeline.From(stage), p.CalibrateTo(pipeline.From(stage), settings, moments)
}

// CalibrateTo is Calibrate for targets that a stage of the paper's own supplies.
func (p *Plan[P]) CalibrateTo(targets pipeline.Input, settings setup.Settings, moments []string) error {
	if !settings.Active() {
		return nil
	}
	search, err := setup.Search(p.Study, "calibrate", settings, p.Scenarios[0].Parameters, moments)
	if err != nil {
		return err
	}
	start, inputs := p.Setup(p.Scenarios[0])
	inputs[calibrate.TargetsInput] = targets
	p.Inputs[calibrate.EstimatesInput] = setup.Add(p.Study, p.Kinds.Calibration.Stage(p.Stage("calibration"), solve.Calibration[P]{Setup: start, Search: search}, inputs))
	return nil
}

// AddSolvers adds every scenario's steady state and transition, on the study's own grid.
func (p *Plan[P]) AddSolvers() error {
	for _, c := range p.Scenarios {
		stage, inputs := p.steady(c, economy.Paper)
		if err := p.hold(c, &stage); err != nil {
			return err
		}
		if c.Baseline != "" {
			inputs[solve.BaselineInput] = pipeline.From(p.Steady(c.Baseline))
		}
		p.addSolver(p.Kinds.Steady.Stage(p.Steady(c.Name), stage, inputs))
		if c.Transition == nil {
			continue
		}
		at := "scenarios." + c.Name + ".transition"
		if p.abilities().Mover == nil {
			return p.Errorf(at, "this model has no time, so it has no transition")
		}
		baseline, _ := p.Scenario(c.Baseline)
		if err := transition.Check(baseline.Parameters, c.Parameters); err != nil {
			return p.Errorf(at, "%w", err)
		}
		p.AddHeavy(p.transition(c, p.Transition(c.Name), p.Steady))
	}
	return nil
}

// addSolver keeps a model that clears no market off the cluster, since it is quick.
func (p *Plan[P]) addSolver(stage pipeline.Stage) string {
	stage.Heavy = len(p.Prices()) > 0
	return p.Add(stage)
}

// hold applies the study's `prices` table to a scenario.
func (p *Plan[P]) hold(c study.Scenario[P], stage *solve.Steady[P]) (err error) {
	if c.Held == nil {
		return nil
	}
	prices := maps.Clone(c.Held)
	if value, ok := prices[c.Balance]; ok {
		delete(prices, c.Balance)
		stage.Balance, stage.Revenue, stage.Keep = "", 0, append(slices.Clone(stage.Keep), c.Balance)
		err = param.Set(&stage.Parameters, c.Balance, value)
	}
	if err == nil {
		stage.Prices, err = p.OrderPrices(prices)
	}
	if err != nil {
		return p.Errorf("prices."+c.Name, "%w", err)
	}
	return nil
}

// Scenario finds one of the study's scenarios.
func (p *Plan[P]) Scenario(name string) (study.Scenario[P], bool) {
	i := p.CaseIndex(name)
	if name != "" && (i < 0 || i >= len(p.Scenarios) || p.Scenarios[i].Name != name) { // a planner may have made its own list
		i = slices.IndexFunc(p.Scenarios, func(c study.Scenario[P]) bool { return c.Name == name })
	}
	if i < 0 {
		return study.Scenario[P]{}, false
	}
	return p.Scenarios[i], true
}

// Setup is a scenario as [solve.Kinds.Economy] takes it, with the inputs that go with it.
func (p *Plan[P]) Setup(c study.Scenario[P]) (solve.Setup[P], pipeline.Inputs) {
	setup, inputs := solve.Setup[P]{Parameters: c.Parameters}, maps.Clone(p.Inputs)
	if p.Adjust != nil {
		p.Adjust(c, &setup, inputs)
	}
	param.ZeroRole(&setup.Parameters, param.PathOnly)
	_, income := inputs[solve.IncomeInput]
	if _, calibrated := inputs[calibrate.EstimatesInput]; setup.Keep == nil && (income || calibrated) {
		setup.Keep = c.Changed
	}
	return setup, inputs
}

func (p *Plan[P]) steady(c study.Scenario[P], grid economy.Accuracy) (solve.Steady[P], pipeline.Inputs) {
	setup, inputs := p.Setup(c)
	if grid != economy.Paper {
		setup.Parameters = p.abilities().Refiner.Refine(setup.Parameters, grid)
	}
	return solve.Steady[P]{Setup: setup, Balance: c.Balance, Revenue: c.Revenue, Inherited: p.inheritedLevers(c), MaxSolves: c.MaxSolves}, inputs
}

// inheritedLevers are those that balanced the budget of a reform which c builds on, and that c leaves alone.
func (p *Plan[P]) inheritedLevers(c study.Scenario[P]) (levers []string) {
	for earlier, ok := p.Scenario(c.Baseline); ok; earlier, ok = p.Scenario(earlier.Baseline) {
		if earlier.Balance == "" || slices.Contains(levers, earlier.Balance) {
			continue
		}
		if _, moved := p.sets(c, earlier.Balance); !moved {
			levers = append(levers, earlier.Balance)
		}
	}
	return levers
}

// sets returns a lever's value in a reform, and whether its baseline has another.
func (p *Plan[P]) sets(c study.Scenario[P], lever string) (float64, bool) {
	baseline, _ := p.Scenario(c.Baseline)
	was, _ := param.Get(baseline.Parameters, lever)
	is, _ := param.Get(c.Parameters, lever)
	return is, is != was
}

func pathOf[P economy.Parameters](c study.Scenario[P]) solve.Transition {
	stage := solve.Transition{Timing: *c.Transition, Settings: map[string]string{}, HoldsLever: c.Revenue != 0}
	for _, v := range param.Values(&c.Parameters) {
		if v.Role == param.PathOnly {
			text, _ := json.Marshal(v.Value.Interface()) // decoded from TOML, and finite
			stage.Settings[v.Name] = string(text)
		}
	}
	return stage
}

func (p *Plan[P]) transition(c study.Scenario[P], name string, steady func(scenario string) string) pipeline.Stage {
	return p.Kinds.Transition.Stage(name, pathOf(c), pipeline.Inputs{
		solve.BaselineInput: pipeline.From(steady(c.Baseline)),
		solve.ReformInput:   pipeline.From(steady(c.Name)),
	})
}

// AtPrices makes a stage that solves a scenario's households, as an economy in its own right, and clears no market.
func (p *Plan[P]) AtPrices(name string, c study.Scenario[P], prices []float64) pipeline.Stage {
	setup, inputs := p.Setup(c)
	return p.Kinds.Steady.Stage(name, solve.Steady[P]{Setup: setup, Prices: prices}, inputs)
}

// Solution is the whole of a scenario's steady state, as an input for steady.Read.
func (p *Plan[P]) Solution(scenario string) pipeline.Input { return pipeline.From(p.Steady(scenario)) }

// Summary is a scenario's summary, as an input.
func (p *Plan[P]) Summary(scenario string) pipeline.Input {
	return pipeline.From(p.Steady(scenario), artifact.SummaryName)
}

// Summaries returns the scenarios' summaries, as inputs under their own names.
// If the study lacks one of them it skips the exhibit and returns false.
func (p *Plan[P]) Summaries(exhibit string, scenarios ...string) (pipeline.Inputs, bool) {
	inputs := pipeline.Inputs{}
	for _, scenario := range scenarios {
		if _, ok := p.Scenario(scenario); !ok {
			p.Skip(exhibit, "The study has no scenario "+scenario+".")
			return nil, false
		}
		inputs[scenario] = p.Summary(scenario)
	}
	return inputs, true
}
