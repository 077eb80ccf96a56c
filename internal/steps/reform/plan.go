// Package reform gives any scenario of any model its effects with their errors, its
// budget, its winners and losers and its path, from the artifacts that the steps write.
package reform

import (
	"maps"

	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// The inputs of the exhibits, besides those of EffectInputs.
const (
	gainsInput     = "gains"
	livingInput    = "living"
	pathInput      = "path"
	splitInput     = "split"
	pathSplitInput = "path split"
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
			Add(s, c)
		}
	}
	addBaselineCheck(s)
}

// Add adds a scenario's exhibits, unless the study has them.
func Add(s *study.Study, c study.Case) {
	about, id := Describe(s, c), ID(c.Name)
	if s.Has(s.Stage(id)) {
		return
	}
	with := func(more ...pipeline.Inputs) pipeline.Inputs {
		inputs := EffectInputs(s, c, "")
		for _, others := range append(more, CalibratedInput(s, c)) {
			maps.Copy(inputs, others)
		}
		return inputs
	}
	comparison.Add(s, id, about, with(LeverInput(s, c)))
	hasGains := !about.Economy && s.Model.Welfare != ""
	var compared, path, pathGains pipeline.Inputs
	if !about.Economy {
		if stage, ok := s.Solvers.Welfare(c.Name, c.Grid); ok {
			compared = pipeline.Inputs{livingInput: pipeline.From(stage, artifact.WelfareName, artifact.StaticName)}
		}
	}
	if c.Transition != nil {
		path = PathInput(s, c)
		if hasGains {
			split := s.Solvers.Split(c.Name, c.Grid, path[pathInput].Stage)
			pathGains = pipeline.Inputs{pathInput: path[pathInput], pathSplitInput: pipeline.From(split)}
		}
	}
	if hasGains {
		born := pipeline.Inputs{gainsInput: pipeline.From(s.Solvers.SteadyOn(c.Name, c.Grid), artifact.WelfareName)}
		if len(s.Solvers.Prices()) > 0 || c.Balance != "" {
			born[splitInput] = pipeline.From(s.Solvers.Split(c.Name, c.Grid, ""))
		}
		winners.Add(s, id+"-winners", winnersSubject{about, false}, with(born, compared, pathGains))
	}
	budget.Add(s, id+"-budget", about, with(compared))
	if c.Transition == nil {
		return
	}
	if hasGains {
		winners.Add(s, id+"-living", winnersSubject{about, true}, with(compared, pathGains, LeverInput(s, c)))
	}
	pathFigure.Add(s, id+"-path", about, with(path))
	budgetPath.Add(s, id+"-budget-years", about, with(path))
}

// PathInput is a scenario's transition.
func PathInput(s *study.Study, c study.Case) pipeline.Inputs {
	stage := s.Solvers.TransitionOn(c.Name, c.Grid)
	return pipeline.Inputs{pathInput: pipeline.From(stage, artifact.WelfareName, artifact.ReplacedName, artifact.PathName, artifact.CaveatsName)}
}

// LeverInput is what [Subject.BeforeLever] needs, if the scenario has a lever.
func LeverInput(s *study.Study, c study.Case) pipeline.Inputs {
	if c.Balance == "" {
		return nil
	}
	return pipeline.Inputs{splitInput: pipeline.From(s.Solvers.Split(c.Name, c.Grid, ""), artifact.SummaryName)}
}

// shownStages are those from which an output follows.
func shownStages(s *study.Study) map[string]bool {
	shown := map[string]bool{}
	var show func(name string)
	show = func(name string) {
		if stage, found := s.Find(name); found && !shown[name] {
			shown[name] = true
			for _, needed := range stage.Needs() {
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
