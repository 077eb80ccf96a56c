// Package reform gives any scenario of any model a comparison table, winners
// and losers, and figures, from the artifacts that all models write.
package reform

import (
	"slices"

	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// subject is what the exhibits say of the reform that they show.
type subject struct {
	Scenario, Title         string
	Baseline, BaselineTitle string
	Balance                 string
	Rows                    []study.Row
	Welfare                 string // what a gain measures
	When                    string // added to the title of winners and losers
}

// Plan adds exhibits for each reform that none of the paper's exhibits shows,
// or that asks for them.
func Plan(s *study.Study) {
	shown := shownStages(s)
	for _, c := range s.Cases {
		steady, transition := s.Steady(c.Name), s.Transition(c.Name)
		moves := c.Transition != nil && s.Has(transition)
		if c.Name == study.Baseline || !s.Has(steady) || !c.Report && shown[steady] && (!moves || shown[transition]) {
			continue
		}
		about := subject{Scenario: c.Name, Title: c.Title, Baseline: study.Baseline, Balance: c.Balance, Rows: s.Model.Rows, Welfare: s.Model.Welfare}
		if c.Baseline != "" {
			about.Baseline = c.Baseline
		}
		baseline, _ := s.Case(about.Baseline)
		about.BaselineTitle = baseline.Title
		id := "reform-" + c.Name
		comparison.Add(s, id, about, pipeline.Inputs{
			"baseline": pipeline.From(s.Steady(about.Baseline), artifact.SummaryName),
			"reform":   pipeline.From(steady, artifact.SummaryName),
		})
		if c.Baseline != "" {
			winners.Add(s, id+"-winners", about, pipeline.Inputs{"reform": pipeline.From(steady, artifact.WelfareName)})
		}
		if moves {
			about.Welfare, about.When = "Gain of households alive when the reform is announced", " on the way"
			winners.Add(s, id+"-living", about, pipeline.Inputs{"reform": pipeline.From(transition, artifact.WelfareName)})
			pathFigure.Add(s, id+"-path", about, pipeline.Inputs{"reform": pipeline.From(transition, artifact.PathName)})
		}
	}
}

// shownStages are those from which an output follows.
func shownStages(s *study.Study) map[string]bool {
	shown := map[string]bool{}
	var show func(name string)
	show = func(name string) {
		i := slices.IndexFunc(s.Stages, func(stage pipeline.Stage) bool { return stage.Name == name })
		if i >= 0 && !shown[name] {
			shown[name] = true
			for _, needed := range s.Stages[i].Needs() {
				show(needed)
			}
		}
	}
	for _, stage := range s.Stages {
		if len(stage.Outputs) > 0 {
			show(stage.Name)
		}
	}
	return shown
}
