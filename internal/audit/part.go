package audit

import (
	"maps"
	"slices"

	"tenure/internal/audit/scorecard"
	"tenure/internal/study"
	"tenure/pipeline"
)

// The stages that Plan makes for the whole project.
const (
	ScorecardStage = "audit/scorecard"
	ReportStage    = "audit/report"
)

// A Part is the audit of a run that makes only some of the project.
type Part struct {
	Stages []pipeline.Stage
	// Report is the stage that writes its page. Cards gives, by study, the stage that holds the study's card.
	Report string
	Cards  map[string]string
}

// PlanStudy makes a report of one study, and a scorecard if it has a paper.
func PlanStudy(s *study.Study) Part {
	return planPart(s.Name, []*study.Study{s}, "This report covers the study "+s.Name+" alone.", false)
}

// PlanPrinted makes a report and a scorecard of the exhibits that the papers print, without the experiments, which cost far more.
func PlanPrinted(name string, studies []*study.Study, isPrinted func(id string) bool) Part {
	var reduced []*study.Study
	for _, s := range studies {
		part := *s
		part.Exhibits, part.Experiments, part.Checks, part.Unavailable = nil, nil, nil, slices.Clone(s.Unavailable)
		for _, e := range s.Exhibits {
			switch {
			case isPrinted(e.ID) || slices.ContainsFunc(s.Model.Claims, func(c study.Claim) bool { return c.Exhibit == e.ID }):
				part.Exhibits = append(part.Exhibits, e)
			case e.ID == "text":
				part.Skip(e.ID, "The numbers in the paper's prose are made by a run of the whole study.")
			}
		}
		reduced = append(reduced, &part)
	}
	const scope = "This report covers only the tables and figures that the papers print. " +
		"No experiment or variant has been run for it, so no difference has a cause yet, and no finding a range."
	return planPart(name, reduced, scope, true)
}

// planPart gives Plan's stages names and files of their own, so that a part never replaces the whole project's report.
func planPart(name string, studies []*study.Study, scope string, ownCards bool) Part {
	prefix, folder := "audit/"+name+"/", "outputs/reports/"+name
	part := Part{Report: prefix + "report", Cards: map[string]string{}}
	renamed := map[string]string{ScorecardStage: prefix + "scorecard", ReportStage: part.Report}
	planned := plan(studies, scope)
	for _, s := range studies {
		card := scorecard.Stage(s.Name)
		if !slices.ContainsFunc(planned, func(stage pipeline.Stage) bool { return stage.Name == card }) {
			continue
		}
		part.Cards[s.Name] = card
		if ownCards {
			renamed[card], part.Cards[s.Name] = prefix+card, prefix+card
		}
	}
	for _, stage := range planned {
		switch {
		case renamed[stage.Name] == "" || stage.Name == ScorecardStage && len(stage.Inputs) == 0:
			continue
		case stage.Name == ScorecardStage:
			stage.Outputs = map[string]string{"scorecard": folder + "-scorecard.csv", "claims": folder + "-claims.csv"}
		case stage.Name == ReportStage:
			stage.Outputs = map[string]string{"html": folder + ".html"}
		}
		stage.Name, stage.Inputs = renamed[stage.Name], maps.Clone(stage.Inputs)
		for key, input := range stage.Inputs {
			if to, ok := renamed[input.Stage]; ok {
				input.Stage = to
				stage.Inputs[key] = input
			}
		}
		part.Stages = append(part.Stages, stage)
	}
	return part
}
