package evidence

import (
	"fmt"
	"slices"

	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/steps/scenarios"
	"tenure/internal/steps/solve"
	"tenure/internal/study"
	"tenure/pipeline"
)

// Events solves the changes of policy that outside findings measured. They are not
// among the study's scenarios, so they need no settings and get no exhibits of their own.
type Events[P economy.Parameters] struct{ plan scenarios.Plan[P] }

// NewEvents starts from a plan whose solvers have been added.
func NewEvents[P economy.Parameters](plan *scenarios.Plan[P]) *Events[P] {
	e := &Events[P]{*plan}
	e.plan.Scenarios = slices.Clone(plan.Scenarios)
	return e
}

// An Event is a scenario that the code defines.
type Event struct {
	Name string
	// From is the scenario or earlier event that it changes; by default the baseline.
	From string
	Set  economy.Summary
	// Economy makes it an economy in its own right, and not a reform of From.
	Economy bool
}

// Add plans an event, and returns the name by which later events and Stage know it.
func (e *Events[P]) Add(event Event) (string, error) {
	if event.From == "" {
		event.From = study.Baseline
	}
	from, ok := e.plan.Scenario(event.From)
	if !ok {
		return "", fmt.Errorf("the study has no scenario %s", event.From)
	}
	c := study.Scenario[P]{Parameters: from.Parameters}
	c.Case = study.Case{Name: ID + "/" + event.Name, Changed: slices.Clone(from.Changed), MaxSolves: from.MaxSolves}
	for _, setting := range event.Set {
		if err := param.Set(&c.Parameters, setting.Name, setting.Value); err != nil {
			return "", err
		}
		c.Changed = append(c.Changed, setting.Name)
	}
	setup, inputs := e.plan.Setup(c)
	if !event.Economy {
		c.Baseline = from.Name
		inputs[solve.BaselineInput] = pipeline.From(e.plan.Steady(from.Name))
	}
	stage := solve.Steady[P]{Setup: setup, MaxSolves: c.MaxSolves}
	e.plan.Scenarios = append(e.plan.Scenarios, c)
	e.plan.AddHeavy(e.plan.Kinds.Steady.Stage(e.plan.Steady(c.Name), stage, inputs))
	return c.Name, nil
}

// Stage names the steady state of an event or a scenario, on the grid that the study uses for its reforms.
func (e *Events[P]) Stage(name string) string {
	return e.plan.SteadyOn(name, e.plan.Scenarios[0].Grid)
}
