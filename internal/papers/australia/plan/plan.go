// Package plan plans the study of Cho, Li and Uren (2022).
package plan

import (
	"maps"

	model "tenure/internal/papers/australia"
	"tenure/internal/papers/australia/exhibits"
	"tenure/internal/papers/australia/measure"
	"tenure/internal/papers/australia/solve"
	"tenure/internal/papers/australia/transition"
	"tenure/internal/steps/income"
	"tenure/internal/study"
	"tenure/internal/table/datafile"
	"tenure/pipeline"
)

// Model is the value "australia" of a study's `model` key.
var Model = study.Model{
	Name:     "australia",
	Citation: "Cho, Li and Uren (2022), Investment Housing Tax Concessions and Welfare: Evidence from Australia",
	Plan:     planStudy,
	Rows:     exhibits.Rows,
	Welfare:  "Newborns' consumption-equivalent gain",
}

type settings struct {
	dataSettings
	Parameters model.Parameters `toml:"parameters"`
	Income     income.Income    `toml:"income"`
	LifeCycle  struct {
		File string            `toml:"file"`
		Read datafile.Settings `toml:"read" optional:"true"`
	} `toml:"lifecycle"`
}

type scenario = study.Scenario[model.Parameters]

// A planner adds one study's stages.
type planner struct {
	*study.Study
	settings  settings
	scenarios []scenario
	// sources are the inputs from which solve.Setup builds an economy.
	sources pipeline.Inputs
	// targets is the stage that supplies them.
	targets      string
	calibrations []calibration
}

func planStudy(s *study.Study) (err error) {
	p := &planner{Study: s, sources: pipeline.Inputs{}}
	if err := s.Decode(&p.settings); err != nil {
		return err
	}
	var levers []string
	for _, lever := range model.Levers {
		levers = append(levers, string(lever))
	}
	if p.scenarios, err = study.Scenarios[model.Parameters](s, levers...); err != nil {
		return err
	}
	p.planLifeCycle()
	p.planIncome()
	if err := p.planCalibrations(); err != nil {
		return err
	}
	for _, c := range p.scenarios {
		p.planScenario(c)
	}
	s.FixedPrices = study.FixedPrices{Names: []string{"price", "rent"}, Stage: p.atPrices}
	p.planDataExhibits()
	p.planFitExhibits()
	p.planSteadyExhibits()
	p.planWelfareExhibits()
	p.planNoShockExhibits()
	p.planTransitionExhibits()
	return nil
}

// setup is a scenario as the solver stages take it, with the inputs that go with it.
func (p *planner) setup(c scenario) (solve.Setup, pipeline.Inputs) {
	transition.Take(&c.Parameters)
	setup, inputs := solve.Setup{Parameters: c.Parameters}, maps.Clone(p.sources)
	if len(inputs) > 1 { // more than the life cycle, so there are estimates
		setup.Keep = c.Changed
	}
	p.useEstimates(c, &setup, inputs)
	return setup, inputs
}

func (p *planner) planScenario(c scenario) {
	setup, inputs := p.setup(c)
	if c.Baseline != "" {
		inputs[solve.BaselineInput] = solve.Solution(p.Steady(c.Baseline))
	}
	p.AddHeavy(solve.SteadyKind.Stage(p.Steady(c.Name), solve.Steady{Setup: setup, Balance: c.Balance}, inputs))
	if c.Transition == nil {
		return
	}
	settings := transition.Take(&c.Parameters)
	settings.Timing = *c.Transition
	p.AddHeavy(transition.Kind.Stage(p.Transition(c.Name), settings, pipeline.Inputs{
		solve.BaselineInput:    solve.Solution(p.Steady(c.Baseline)),
		transition.ReformInput: solve.Solution(p.Steady(c.Name)),
	}))
}

func (p *planner) atPrices(name, scenario string, prices []float64) pipeline.Stage {
	c, _ := p.scenario(scenario)
	setup, inputs := p.setup(c)
	return solve.AtKind.Stage(name, solve.At{Setup: setup, Price: prices[0], Rent: prices[1]}, inputs)
}

func (p *planner) scenario(name string) (scenario, bool) {
	for _, c := range p.scenarios {
		if c.Name == name {
			return c, true
		}
	}
	return scenario{}, false
}

// profiles is a scenario's statistics by age, income and wealth, planned on first use.
func (p *planner) profiles(scenario string) pipeline.Input {
	name := p.Stage("profiles/" + scenario)
	if !p.Has(name) {
		p.Add(measure.Profiles.Stage(name, struct{}{}, pipeline.Inputs{measure.SteadyInput: solve.Solution(p.Steady(scenario))}))
	}
	return pipeline.From(name)
}
