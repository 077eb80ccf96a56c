// Package brief puts a reform's answer on one page: a headline, its main results with
// their ranges over assumptions, who pays, any outside figure, and the gravest caveats.
package brief

import (
	"maps"

	"tenure/internal/economy"
	"tenure/internal/steps/compare"
	"tenure/internal/steps/reform"
	"tenure/internal/study"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// A Depth is how much of the answer a brief waits for.
type Depth string

// The depths, each of which ends the ID of its brief.
const (
	Quick Depth = "-brief-quick" // the study's own grid, and no one's gains
	Own   Depth = "-brief-own"   // the accurate answer under the study's own assumptions
	Full  Depth = "-brief"
)

// FragmentName is the artifact that holds a brief without the page around it.
const FragmentName = "fragment"

const winnersInput = "winners"

type subject struct {
	Reform          reform.Subject
	Study, Scenario string
	Depth           Depth
	Assumptions     compare.Assumptions
	// Findings is the text of the study's file of outside findings.
	Findings string
}

var kind = pipeline.NewKind("reform.brief", writeBrief)

// Add adds a scenario's brief, with all that it needs, and returns the name of its stage.
func Add(s *study.Study, plan compare.Planner, c study.Case, depth Depth) (string, error) {
	name := s.Stage(reform.ID(c.Name) + string(depth))
	if s.Has(name) {
		return name, nil
	}
	if depth == Quick {
		c.Grid = economy.Paper
	}
	about := subject{Reform: reform.Describe(s, c), Study: s.Title, Scenario: c.Name, Depth: depth, Findings: s.Findings}
	inputs := reform.EffectInputs(s, c, "")
	maps.Copy(inputs, reform.CalibratedInput(s, c))
	if depth != Quick {
		reform.Add(s, c)
		maps.Copy(inputs, reform.LeverInput(s, c))
		if winners := s.Stage(reform.ID(c.Name) + "-winners"); s.Has(winners) {
			inputs[winnersInput] = pipeline.From(winners, exhibit.TableLayout, reform.OutlineName)
		}
	}
	if c.Transition != nil && (depth != Quick || about.Reform.IsTemporary()) {
		maps.Copy(inputs, reform.PathInput(s, c))
	}
	if depth == Full && !about.Reform.IsTemporary() {
		grid := economy.Paper
		if c.ErrorBars {
			grid = c.Grid
		}
		assumptions, varied, err := compare.AssumptionsOf(s, plan, c, grid)
		if err != nil {
			return "", err
		}
		about.Assumptions = assumptions
		maps.Copy(inputs, varied)
	}
	stage := kind.Stage(name, about, inputs)
	stage.SeesMarks = true
	if depth == Full {
		stage.Outputs = map[string]string{"html": "outputs/" + name + ".html", "csv": "outputs/" + name + ".csv"}
	}
	return s.Add(stage), nil
}
