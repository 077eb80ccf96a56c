package stages

import (
	"maps"
	"slices"

	"tenure/internal/audit/provenance"
	"tenure/internal/steps/reform"
	"tenure/internal/study"
)

// Contents are the names in a project.
type Contents struct {
	Studies []StudyContents `json:"studies"`
	// Exhibits, Documents and Stages are the project's own.
	Exhibits  []string `json:"exhibits,omitempty"`
	Documents []string `json:"documents,omitempty"`
	Stages    []string `json:"stages,omitempty"`
}

// StudyContents are the names in a study. Those of its exhibits follow the study's and a slash.
type StudyContents struct {
	Name      string     `json:"name"`
	Title     string     `json:"title"`
	Scenarios []Scenario `json:"scenarios"`
	Exhibits  []string   `json:"exhibits"`
	// OnRequest are the exhibits that are made only when named, with NAME for a scenario.
	OnRequest []string  `json:"on_request,omitempty"`
	NotMade   []NotMade `json:"not_made,omitempty"`
}

// A Scenario is one that a study declares, or its baseline.
type Scenario struct {
	Name  string `json:"name"`
	Title string `json:"title"`
}

// NotMade is an exhibit that cannot be made as the project is set up.
type NotMade struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
}

// Contents lists the project's names.
func (p *Project) Contents() Contents {
	contents := Contents{Studies: []StudyContents{}, Documents: p.root.Get("documents").Keys(), Stages: p.root.Get("stages").Keys()}
	for _, s := range p.studies {
		contents.Studies = append(contents.Studies, contentsOf(s))
	}
	if own := p.ownExhibits; own != nil {
		for _, e := range own.Exhibits {
			contents.Exhibits = append(contents.Exhibits, own.Stage(e.ID))
		}
	}
	return contents
}

func contentsOf(s *study.Study) StudyContents {
	contents := StudyContents{Name: s.Name, Title: s.Title, Exhibits: []string{}}
	for _, c := range declaredCases(s) {
		contents.Scenarios = append(contents.Scenarios, Scenario{c.Name, c.Title})
	}
	for _, e := range s.Exhibits {
		contents.Exhibits = append(contents.Exhibits, e.ID)
	}
	slices.SortFunc(contents.Exhibits, provenance.Natural)
	if len(contents.Scenarios) > 1 {
		for _, suffix := range slices.Sorted(maps.Keys(onRequest)) {
			contents.OnRequest = append(contents.OnRequest, reform.ID("NAME")+suffix)
		}
	}
	for _, missing := range s.Unavailable {
		contents.NotMade = append(contents.NotMade, NotMade{missing.ID, missing.Reason})
	}
	return contents
}

// declaredCases leaves out the scenarios that a study adds to test its model.
func declaredCases(s *study.Study) []study.Case {
	isAdded := func(c study.Case) bool { return c.Name != study.Baseline && s.Settings.Get("scenarios", c.Name) == nil }
	return slices.DeleteFunc(slices.Clone(s.Cases), isAdded)
}

// TargetNames lists the studies, the stages, and the exhibits that are made on request.
func (p *Project) TargetNames() (names []string) {
	if len(p.papers()) > 0 {
		names = append(names, papersTarget)
	}
	for _, stage := range p.Stages() {
		names = append(names, stage.Name)
	}
	for _, s := range p.studies {
		names = append(names, s.Name)
		for _, c := range declaredCases(s) {
			for suffix := range onRequest {
				if c.Against != "" {
					names = append(names, s.Stage(reform.ID(c.Name)+suffix))
				}
			}
		}
	}
	return names
}
