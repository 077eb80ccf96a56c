package stages

import (
	"maps"
	"slices"
	"strings"

	"tenure/internal/audit"
	"tenure/internal/audit/scorecard"
	"tenure/internal/steps/reform"
	"tenure/internal/study"
	"tenure/pipeline"
)

// A Scope is what a run covers as a whole, and so has something to say about at its end.
type Scope struct {
	Studies []StudyScope
	// ToOpen are the stages whose files a reader should open first.
	ToOpen []string
	// Added are stages to run besides the targets.
	Added []string
}

// A StudyScope says where a study's results are.
type StudyScope struct {
	Name string
	// Card is the stage that sets it beside its paper, if any does.
	Card string
	// Reforms are the scenarios that have a table of effects, and Headlines its main rows.
	Reforms   []string
	Headlines []study.Row
	NotMade   []NotMade
}

// ScopeOf returns the scope of a run of some targets, as they were typed. With none, it is the whole project.
func (p *Project) ScopeOf(targets ...string) (scope Scope) {
	papers := p.papers()
	for _, s := range inModelOrder(p.studies) {
		isPaper := slices.Contains(papers, s)
		switch {
		case slices.Contains(targets, s.Name) || isPaper && slices.Contains(targets, papersTarget):
		case len(targets) == 0 && (isPaper || len(papers) == 0): // a variant would count its paper's findings twice
		default:
			continue
		}
		scope.Studies = append(scope.Studies, scopeOf(s))
	}
	if len(targets) == 0 {
		scope.ToOpen = p.root.Get("documents").Keys()
	}
	if len(targets) == 0 || len(scope.Studies) > 0 {
		scope.ToOpen = append(scope.ToOpen, audit.ReportStage)
	}
	return scope
}

func scopeOf(s *study.Study) StudyScope {
	scope := StudyScope{Name: s.Name, Card: scorecard.Stage(s.Name)}
	for _, c := range s.Cases {
		if c.Baseline != "" && s.Has(s.Stage(reform.ID(c.Name))) {
			scope.Reforms, scope.Headlines = append(scope.Reforms, c.Name), s.Headlines(c)
		}
	}
	for _, missing := range s.Unavailable {
		scope.NotMade = append(scope.NotMade, NotMade{s.Stage(missing.ID), missing.Reason})
	}
	return scope
}

// AddReports is ScopeOf, but adds a report and a scorecard for each target that is a study, and for "papers".
func (p *Project) AddReports(targets ...string) Scope {
	scope := p.ScopeOf(targets...)
	scope.ToOpen = nil
	var parts []audit.Part
	if papers := p.papers(); len(papers) > 0 && slices.Contains(targets, papersTarget) {
		parts = append(parts, audit.PlanPrinted(papersTarget, inModelOrder(papers), printedExhibit.MatchString))
	}
	for _, s := range p.studies {
		if slices.Contains(targets, s.Name) {
			parts = append(parts, audit.PlanStudy(s))
		}
	}
	for _, part := range parts {
		if slices.ContainsFunc(part.Stages, p.clashes) {
			scope.Studies = slices.DeleteFunc(scope.Studies, func(s StudyScope) bool { return !slices.Contains(targets, s.Name) })
			continue
		}
		p.stages = append(p.stages, part.Stages...)
		scope.ToOpen = append(scope.ToOpen, part.Report)
		for _, stage := range part.Stages {
			scope.Added = append(scope.Added, stage.Name)
		}
		for i, s := range scope.Studies {
			if card, ok := part.Cards[s.Name]; ok {
				scope.Studies[i].Card = card
			}
		}
	}
	return scope
}

// clashes reports whether one of the project's stages has that stage's name, or writes where it would.
func (p *Project) clashes(added pipeline.Stage) bool {
	files := slices.Collect(maps.Values(added.Outputs))
	return slices.ContainsFunc(p.stages, func(stage pipeline.Stage) bool {
		for _, output := range stage.Outputs {
			if slices.ContainsFunc(files, func(file string) bool { return strings.HasPrefix(file+"/", strings.TrimSuffix(output, "/")+"/") }) {
				return true
			}
		}
		return stage.Name == added.Name
	})
}
