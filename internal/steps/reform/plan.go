// Package reform gives any scenario of any model its effects with their errors, its
// budget, its winners and losers and its path, from the artifacts that the steps write.
package reform

import (
	"maps"
	"slices"

	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// The inputs of the exhibits, besides those of EffectInputs.
const (
	gainsInput  = "gains"
	livingInput = "living"
	pathInput   = "path"
)

// ID is that of a scenario's main exhibit. The others add to it.
func ID(scenario string) string { return "reform-" + scenario }

// Plan adds the check of the baseline, and exhibits for each reform that none of
// the paper's exhibits shows, or that asks for them.
func Plan(s *study.Study) {
	shown := shownStages(s)
	for _, c := range s.Cases {
		moves := c.Transition != nil
		if c.Name != study.Baseline && (c.Report || !shown[s.Steady(c.Name)] || moves && !shown[s.Transition(c.Name)]) {
			add(s, c)
		}
	}
	addBaselineCheck(s)
}

func add(s *study.Study, c study.Case) {
	about, id := Describe(s, c), ID(c.Name)
	with := func(more pipeline.Inputs) pipeline.Inputs {
		maps.Copy(more, EffectInputs(s, c, ""))
		maps.Copy(more, CalibratedInput(s, c))
		return more
	}
	comparison.Add(s, id, about, with(pipeline.Inputs{}))
	static := pipeline.Inputs{}
	if !about.Economy && s.Model.Welfare != "" {
		gains := pipeline.Inputs{gainsInput: pipeline.From(s.Solvers.SteadyOn(c.Name, c.Grid), artifact.WelfareName)}
		if stage, ok := s.Solvers.Welfare(c.Name, c.Grid); ok {
			gains[livingInput], static[livingInput] = pipeline.From(stage, artifact.WelfareName), pipeline.From(stage, artifact.StaticName)
		}
		winners.Add(s, id+"-winners", about, with(gains))
	}
	budget.Add(s, id+"-budget", about, with(static))
	if c.Transition != nil {
		about.Timing = c.Transition
		stage := s.Solvers.TransitionOn(c.Name, c.Grid)
		if s.Model.Welfare != "" {
			winners.Add(s, id+"-living", about, with(pipeline.Inputs{pathInput: pipeline.From(stage, artifact.WelfareName, artifact.PathName, artifact.CaveatsName)}))
		}
		pathFigure.Add(s, id+"-path", about, with(pipeline.Inputs{pathInput: pipeline.From(stage, artifact.PathName, artifact.CaveatsName)}))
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
