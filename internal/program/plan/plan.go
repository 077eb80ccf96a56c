// Package plan plans a study whose model is the user's own program.
package plan

import (
	"maps"
	"slices"
	"time"

	"tenure/internal/program"
	"tenure/internal/steps/reform"
	"tenure/internal/steps/scenarios"
	"tenure/internal/steps/solve"
	"tenure/internal/study"
)

// Model is `model = "program"`.
var Model = study.Model{Name: "program", Own: true, Plan: planStudy}

func planStudy(s *study.Study) error {
	var set settings
	if err := s.Decode(&set); err != nil {
		return err
	}
	baseline, err := set.parameters(s)
	if err != nil {
		return err
	}
	if s.Model.Rows, err = set.Program.rows(s, baseline); err != nil {
		return err
	}
	if slices.Contains(set.Program.Answers, program.AnswersGains) {
		s.Model.Welfare = "Gains are those of the baseline's households."
	}
	set.Program.host(s, baseline.Spec.Launch)
	p, err := scenarios.New(s, program.Kinds, baseline)
	if err != nil {
		return err
	}
	if err := set.Program.checkScenarios(s); err != nil {
		return err
	}
	if set.Income != nil {
		if p.Inputs[solve.IncomeInput], err = set.Income.Plan(s); err != nil {
			return err
		}
	}
	if set.Calibrate.Active() {
		if _, err := p.Calibrate(set.Calibrate, nil); err != nil {
			return err
		}
	}
	if err := p.AddSolvers(); err != nil {
		return err
	}
	if first := slices.IndexFunc(s.Cases, func(c study.Case) bool { return c.Baseline != "" }); first >= 0 {
		s.Model.MainExhibit = reform.ID(s.Cases[first].Name)
	}
	s.Check = func() string { return addCheck(p, set.Calibrate.Parameters) }
	return set.Program.addTables(p)
}

// host tells the study what its solver stages run.
func (t programTable) host(s *study.Study, launch program.Launch) {
	s.Runs(study.Program{
		Command: launch.Command, Environment: launch.Environment, Files: slices.Concat(t.Files, slices.Sorted(maps.Values(launch.Templates))),
		Timeout: time.Duration(t.Timeout * float64(time.Second)), Exempt: !t.Isolate,
	}, program.Kinds.Owns)
}

func (t programTable) checkScenarios(s *study.Study) error {
	for i, c := range s.Cases {
		s.Cases[i].Report = true // there are no paper's exhibits to show it instead
		if c.Transition != nil && !slices.Contains(t.Answers, program.AnswersPath) {
			return s.Errorf("scenarios."+c.Name+".transition", `a transition needs a program that answers requests for paths: add "path" to program.answers once it does`)
		}
	}
	return t.checkRoles(s)
}
