package scenarios

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/steps/solve"
	"tenure/internal/steps/steady"
	"tenure/internal/study"
	"tenure/pipeline"
)

// The methods of study.Solvers. Each adds its stages on first use.

// Prices implements study.Solvers.
func (p *Plan[P]) Prices() (names []string) {
	for _, m := range p.declared().Markets {
		if !m.Unlisted {
			names = append(names, m.Price)
		}
	}
	return names
}

// Levers implements study.Solvers.
func (p *Plan[P]) Levers() (names []string) {
	for _, lever := range p.declared().Levers {
		names = append(names, lever.Name)
	}
	return names
}

func (p *Plan[P]) declared() economy.Declaration {
	return p.Kinds.Model.Declare(economy.Case[P]{Parameters: p.Scenarios[0].Parameters})
}

func (p *Plan[P]) abilities() economy.Abilities[P] {
	return p.Kinds.Model.Abilities(p.Scenarios[0].Parameters)
}

// OrderPrices implements study.Solvers.
func (p *Plan[P]) OrderPrices(prices map[string]float64) ([]float64, error) {
	names, markets := p.Prices(), p.declared().Markets
	if len(names) == 0 {
		return nil, errors.New("its model has no prices to fix")
	}
	for _, name := range slices.Sorted(maps.Keys(prices)) {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("no price %q; give %s", name, strings.Join(names, " and "))
		}
	}
	ordered := make([]float64, len(names))
	for i, name := range names {
		price, given := prices[name]
		finite := given && !math.IsNaN(price) && !math.IsInf(price, 0)
		switch {
		case markets[i].Signed && !finite:
			return nil, fmt.Errorf("give a number for %s", name)
		case !markets[i].Signed && !(finite && price > 0):
			return nil, fmt.Errorf("give a positive number for %s", name)
		}
		ordered[i] = price
	}
	return ordered, nil
}

// Parameters implements study.Solvers.
func (p *Plan[P]) Parameters(scenario string) ([]param.Value, param.Units) {
	c, _ := p.Scenario(scenario)
	return param.Values(&c.Parameters), c.Parameters.Units()
}

// Changed implements study.Solvers.
func (p *Plan[P]) Changed(from, to string) []param.Value {
	before, _ := p.Scenario(from)
	after, _ := p.Scenario(to)
	return param.Changed(before.Parameters, after.Parameters)
}

// At implements study.Solvers.
func (p *Plan[P]) At(name, scenario string, prices []float64, grid economy.Accuracy) pipeline.Stage {
	c, _ := p.Scenario(scenario)
	if refiner := p.abilities().Refiner; refiner != nil && grid != economy.Paper {
		c.Parameters = refiner.Refine(c.Parameters, grid)
	}
	setup, inputs := p.Setup(c)
	return p.Kinds.Steady.Stage(name, solve.Steady[P]{Setup: setup, Prices: prices, LevelsOnly: true}, inputs)
}

var gridFolders = map[economy.Accuracy]string{economy.Accurate: "accurate/", economy.Finer: "finer/"}

// Refines implements study.Solvers.
func (p *Plan[P]) Refines() bool { return p.abilities().Refiner != nil }

// SteadyOn implements study.Solvers.
func (p *Plan[P]) SteadyOn(scenario string, grid economy.Accuracy) string {
	if grid == economy.Paper || !p.Refines() {
		return p.Steady(scenario)
	}
	name := p.Stage(gridFolders[grid] + "steady/" + scenario)
	if !p.Has(name) {
		stage, inputs := p.refined(scenario, grid)
		p.addSolver(p.Kinds.Steady.Stage(name, stage, inputs))
	}
	return name
}

// refined is a steady state that starts from the solution on the next coarser grid.
func (p *Plan[P]) refined(scenario string, grid economy.Accuracy) (solve.Steady[P], pipeline.Inputs) {
	c, _ := p.Scenario(scenario)
	stage, inputs := p.steady(c, grid)
	_ = p.hold(c, &stage) // AddSolvers has checked it
	inputs[solve.GuessInput] = pipeline.From(p.SteadyOn(c.Name, grid-1))
	if c.Baseline != "" {
		inputs[solve.BaselineInput] = pipeline.From(p.SteadyOn(c.Baseline, grid))
		inputs[solve.GuessBaselineInput] = pipeline.From(p.SteadyOn(c.Baseline, grid-1))
	}
	return stage, inputs
}

// GuessFor implements study.Solvers.
func (p *Plan[P]) GuessFor(c study.Case) pipeline.Inputs {
	own, ok := p.Scenario(c.Name)
	searches := func(c study.Case) bool { return c.Baseline != "" && c.Held == nil }
	if !ok || !searches(c) || !searches(own.Case) || own.Balance != c.Balance || len(p.Prices()) == 0 {
		return nil
	}
	return pipeline.Inputs{solve.GuessInput: p.Solution(own.Name), solve.GuessBaselineInput: p.Solution(own.Baseline)}
}

// Error implements study.Solvers.
func (p *Plan[P]) Error(scenario string) string {
	name := p.Stage("error/" + scenario)
	if !p.Has(name) {
		stage, inputs := p.refined(scenario, economy.Finer)
		inputs[solve.CoarseInput] = p.Solution(scenario)
		if c, _ := p.Scenario(scenario); c.Baseline != "" {
			inputs[solve.CoarseBaselineInput] = p.Solution(c.Baseline)
		}
		p.addSolver(p.Kinds.Error.Stage(name, stage, inputs))
	}
	return name
}

// Welfare implements study.Solvers.
func (p *Plan[P]) Welfare(scenario string, grid economy.Accuracy) (string, bool) {
	if p.abilities().Comparer == nil {
		return "", false
	}
	name := p.Stage(gridFolders[grid] + "welfare/" + scenario)
	if !p.Has(name) {
		c, _ := p.Scenario(scenario)
		p.addSolver(p.Kinds.Welfare.Stage(name, p.unbalanced(c), p.ends(c, grid)))
	}
	return name, true
}

func (p *Plan[P]) unbalanced(c study.Scenario[P]) (stage solve.Welfare) {
	if value, moved := p.sets(c, c.Balance); moved {
		stage.Unbalanced = &value
	}
	return stage
}

func (p *Plan[P]) ends(c study.Scenario[P], grid economy.Accuracy) pipeline.Inputs {
	return pipeline.Inputs{
		solve.BaselineInput: pipeline.From(p.SteadyOn(c.Baseline, grid)),
		solve.ReformInput:   pipeline.From(p.SteadyOn(c.Name, grid)),
	}
}

// Split implements study.Solvers.
func (p *Plan[P]) Split(scenario string, grid economy.Accuracy, path string) string {
	if !p.Refines() {
		grid = economy.Paper
	}
	c, _ := p.Scenario(scenario)
	name, stage, inputs := p.Stage(gridFolders[grid]+"split/"+scenario), solve.Split{Welfare: p.unbalanced(c)}, p.ends(c, grid)
	if !steady.StoresWhole[P]() {
		maps.Copy(inputs, p.Inputs)
	}
	if path != "" {
		name, stage.Path, inputs[solve.PathInput] = p.Stage(gridFolders[grid]+"path-split/"+scenario), new(pathOf(c)), pipeline.From(path)
	}
	if !p.Has(name) {
		p.addSolver(p.Kinds.Split.Stage(name, stage, inputs))
	}
	return name
}

// TransitionOn implements study.Solvers. A path is costly, so the one on the study's
// grid gives up its name to the accurate one, unless some stage needs it.
func (p *Plan[P]) TransitionOn(scenario string, grid economy.Accuracy) string {
	name := p.Transition(scenario)
	if grid == economy.Paper || !p.Refines() {
		return name
	}
	if planned, ok := p.refinedPaths[scenario]; ok {
		return planned
	}
	if p.IsNeeded(name) {
		name = p.Stage(gridFolders[grid] + "transition/" + scenario)
	}
	c, _ := p.Scenario(scenario)
	p.refinedPaths[scenario] = name
	return p.ReplaceHeavy(p.transition(c, name, func(scenario string) string { return p.SteadyOn(scenario, grid) }))
}
