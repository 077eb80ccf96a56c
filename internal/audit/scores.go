package audit

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"

	"tenure/internal/audit/provenance"
	"tenure/internal/audit/scorecard"
	"tenure/internal/render"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/internal/study/userfile"
	"tenure/pipeline"
)

var (
	assessKind    = pipeline.NewKind("audit.assess", writeCard)
	scorecardKind = pipeline.NewKind(provenance.ScorecardKind, writeScorecard)
)

// An assessment is what the stage STUDY/scorecard judges, and on what evidence.
type assessment struct {
	Study, Paper string
	// Whole also lists the published numbers of tables that the study does not make.
	Whole       bool
	Exhibits    []string
	Unavailable []study.Unavailable
	Changes     []study.Cells
	Claims      []study.Claim
	Features    []study.Feature
	Experiments []study.Experiment
	Checks      []string
}

// planAssessment makes the stage that judges a study, if it has anything to set beside its paper.
func planAssessment(s *study.Study, about subject) (pipeline.Stage, bool) {
	a := assessment{
		Study: s.Name, Paper: Published(s), Whole: about.IsPaper, Unavailable: about.Unavailable,
		Changes: s.Model.Changes, Claims: s.Model.Claims, Features: s.Model.Features,
		Checks: slices.Sorted(slices.Values(s.Checks)),
	}
	source, _ := s.Data.Lookup(a.Paper)
	inputs := pipeline.Inputs{a.Paper: pipeline.File(a.Paper, cmp.Or(source.Status, pipeline.Published))}
	for _, e := range about.Exhibits {
		var layouts []string
		if e.Table && (scorecard.Covers(e.ID) || e.ID == study.ErrorBars && len(a.Claims) > 0) {
			layouts = append(layouts, exhibit.TableLayout)
		}
		if e.Figure && slices.ContainsFunc(a.Features, func(f study.Feature) bool { return f.Points.Exhibit == e.ID }) {
			layouts = append(layouts, exhibit.FigureLayout)
		}
		if layouts != nil {
			a.Exhibits = append(a.Exhibits, e.ID)
			inputs[s.Stage(e.ID)] = pipeline.From(s.Stage(e.ID), layouts...)
		}
	}
	for _, e := range s.Experiments {
		if scorecard.Covers(e.Exhibit) && slices.Contains(a.Exhibits, e.Exhibit) {
			a.Experiments = append(a.Experiments, e)
			inputs[e.Stage] = pipeline.From(e.Stage, exhibit.TableLayout)
		}
	}
	for _, check := range a.Checks {
		inputs["check "+check] = pipeline.From(check, study.ContradictionsName)
	}
	stage := assessKind.Stage(scorecard.Stage(s.Name), a, inputs)
	stage.AllowsMissing = true
	return stage, a.Paper != "" && (a.Whole || slices.ContainsFunc(a.Exhibits, scorecard.Covers))
}

func writeCard(ctx context.Context, task *pipeline.Task, a assessment) error {
	warnOfMissing(task)
	ours, err := a.readResults(task)
	if err != nil {
		return err
	}
	file, err := task.Open(a.Paper)
	if err != nil {
		return err
	}
	defer file.Close()
	published, err := scorecard.Read(ctx, userfile.Of(file))
	if err != nil {
		return err
	}
	if !a.Whole {
		published = slices.DeleteFunc(published, func(p scorecard.Published) bool { return ours.Tables[p.Exhibit] == nil })
	}
	evidence, err := a.readEvidence(task)
	if err != nil {
		return err
	}
	evidence.ErrorBars = ours.Tables[study.ErrorBars]
	paper := scorecard.Paper{Numbers: published, Changes: a.Changes, Claims: a.Claims, Features: a.Features}
	card, warnings := scorecard.Assess(a.Study, paper, ours, evidence)
	for _, warning := range warnings {
		task.Warn("%s", warning)
	}
	content, err := json.Marshal(card)
	if err != nil {
		return err
	}
	return task.Write(scorecard.CardName, content)
}

// readResults stands an empty table, with the reason, in the place of an exhibit that was not made.
func (a assessment) readResults(task *pipeline.Task) (scorecard.Results, error) {
	ours := scorecard.Results{Tables: map[string]*render.Table{}, Figures: map[string]*render.Figure{}}
	for _, missing := range a.Unavailable {
		ours.Tables[missing.ID] = &render.Table{Reason: missing.Reason}
	}
	for _, id := range a.Exhibits {
		table, figure, err := exhibit.Read(task, a.Study+"/"+id)
		if err != nil {
			return ours, err
		}
		ours.Tables[id], ours.Figures[id] = table, figure
	}
	for _, failed := range failedExhibits(task, a.Study) {
		ours.Tables[failed.ID] = &render.Table{Reason: failed.Reason}
	}
	return ours, nil
}

func (a assessment) readEvidence(task *pipeline.Task) (evidence scorecard.Evidence, err error) {
	for _, e := range a.Experiments {
		if !task.Has(e.Stage, "") {
			continue
		}
		table, _, err := exhibit.Read(task, e.Stage)
		if err != nil {
			return evidence, err
		}
		evidence.Trials = append(evidence.Trials, scorecard.Trial{Experiment: e, Table: table})
	}
	for _, check := range a.Checks {
		if !task.Has("check "+check, "") {
			continue
		}
		found, err := artifact.Read[study.Contradiction](task, "check "+check, study.ContradictionsName)
		if err != nil {
			return evidence, err
		}
		for _, c := range found {
			evidence.Contradictions = append(evidence.Contradictions, scorecard.Contradiction{Contradiction: c, Stage: check})
		}
	}
	return evidence, nil
}

func readCard(task *pipeline.Task, study string) (card scorecard.Card, err error) {
	content, err := task.Read(scorecard.Stage(study), scorecard.CardName)
	if err != nil {
		return card, err
	}
	err = json.Unmarshal(content, &card)
	return card, err
}

// writeScorecard takes the title of each paper's study, by name.
func writeScorecard(_ context.Context, task *pipeline.Task, titles map[string]string) error {
	warnOfMissing(task)
	var all scorecard.Card
	for _, name := range slices.Sorted(maps.Keys(titles)) {
		if !task.Has(scorecard.Stage(name), "") {
			continue
		}
		card, err := readCard(task, name)
		if err != nil {
			return err
		}
		all.Add(card)
	}
	chart := scorecard.Chart(all.Findings, titles)
	svg, errSVG := chart.SVG()
	pdf, errPDF := chart.PDF()
	png, errPNG := chart.PNG()
	return errors.Join(errSVG, errPDF, errPNG,
		task.Write("scorecard", scorecard.CSV(all.Scores)),
		task.Write("claims", scorecard.ClaimsCSV(all.Findings)),
		task.Write("features", scorecard.FeaturesCSV(all.Features)),
		task.Write("experiments", scorecard.ExperimentsCSV(all.Trials)),
		task.Write("svg", svg), task.Write("pdf", pdf), task.Write("png", png))
}
