// Package audit has the stages that judge each study against its paper, and
// those that span all studies: the scorecard and the report.
package audit

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"tenure/internal/audit/provenance"
	"tenure/internal/audit/report"
	"tenure/internal/audit/scorecard"
	"tenure/internal/study"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// subject is what the report knows of a study.
type subject struct {
	Name, Title, Citation string
	Question, MainExhibit string
	IsPaper               bool // it is named after its model, and the project has the paper's numbers
	IsOriginal            bool // there are no such numbers
	IsOwn                 bool // it has no model, and only holds the project's own exhibits
	Status                study.Status
	Exhibits              []study.Exhibit
	Unavailable           []study.Unavailable
}

type contents struct {
	Studies []subject
	Sources map[string]string // of data files, by path
	Scope   string            // what a report of part of the project leaves out
}

var reportKind = pipeline.NewKind(provenance.ReportKind, writeReport)

// Published is the project's file of the numbers that a study's paper prints, or "".
func Published(s *study.Study) string {
	file := scorecard.File(s.Model.Name)
	if _, err := os.Stat(filepath.Join(s.Data.Dir, file)); err != nil {
		return ""
	}
	return file
}

// Plan makes the stages STUDY/scorecard, audit/scorecard and audit/report, which
// shows the studies in the order given. audit/scorecard holds only the studies
// named after their model, so that each published number counts once.
func Plan(studies []*study.Study) []pipeline.Stage { return plan(studies, "") }

func plan(studies []*study.Study, scope string) (stages []pipeline.Stage) {
	if len(studies) == 0 {
		return nil
	}
	papers := map[string]string{}
	all := contents{Sources: map[string]string{}, Scope: scope}
	scoredInputs, allInputs := pipeline.Inputs{}, pipeline.Inputs{}
	for _, s := range studies {
		about := describe(s)
		judge, scored := planAssessment(s, about)
		if scored {
			stages = append(stages, judge)
			allInputs[judge.Name] = pipeline.From(judge.Name)
		}
		if about.IsPaper {
			papers[s.Name] = s.Title
			scoredInputs[judge.Name] = pipeline.From(judge.Name)
		}
		all.Studies = append(all.Studies, about)
		about.declare(allInputs, s)
		for _, stage := range s.Stages {
			for _, input := range stage.Inputs {
				if source, _ := s.Data.Lookup(input.Path); source.Source != "" {
					all.Sources[input.Path] = source.Source
				}
			}
		}
	}
	card, page := scorecardKind.Stage(ScorecardStage, papers, scoredInputs), reportKind.Stage(ReportStage, all, allInputs)
	card.Outputs = map[string]string{"scorecard": "outputs/scorecard.csv", "claims": "outputs/claims.csv"}
	if len(papers) > 0 {
		card.Outputs["features"], card.Outputs["experiments"] = "outputs/features.csv", "outputs/experiments.csv"
		for _, format := range []string{"svg", "pdf", "png"} {
			card.Outputs[format] = "figures/findings." + format
		}
	}
	page.Outputs, page.SeesLineage = map[string]string{"html": "outputs/report.html"}, true
	card.AllowsMissing, page.AllowsMissing = true, true
	return append(stages, card, page)
}

// describe sorts every list, since the order of declaration is no part of a key.
func describe(s *study.Study) subject {
	status, _ := s.Status() // planning has checked it
	for _, names := range [][]string{status.Public, status.Assumed, status.Fitted} {
		slices.Sort(names)
	}
	return subject{
		Name: s.Name, Title: s.Title, Citation: s.Model.Citation, Status: status,
		Question: s.Model.Question, MainExhibit: s.Model.MainExhibit, IsPaper: Published(s) == scorecard.File(s.Name),
		IsOriginal:  Published(s) == "",
		IsOwn:       s.Model.Name == "",
		Exhibits:    slices.SortedFunc(slices.Values(s.Exhibits), func(a, b study.Exhibit) int { return provenance.Natural(a.ID, b.ID) }),
		Unavailable: slices.SortedFunc(slices.Values(s.Unavailable), func(a, b study.Unavailable) int { return provenance.Natural(a.ID, b.ID) }),
	}
}

func (s subject) declare(inputs pipeline.Inputs, from *study.Study) {
	for _, e := range s.Exhibits {
		var layouts []string
		if e.Table {
			layouts = append(layouts, exhibit.TableLayout)
		}
		if e.Figure {
			layouts = append(layouts, exhibit.FigureLayout)
		}
		inputs[from.Stage(e.ID)] = pipeline.From(from.Stage(e.ID), layouts...)
	}
}

// read loads the study's exhibits and their scores.
func (s subject) read(task *pipeline.Task) (section report.Study, err error) {
	section = report.Study{
		Name: s.Name, Title: s.Title, Citation: s.Citation, Question: s.Question, MainExhibit: s.MainExhibit,
		Variant: !s.IsPaper && !s.IsOriginal, Original: s.IsOriginal, Own: s.IsOwn,
		Public: s.Status.Public, Assumed: s.Status.Assumed, Fitted: s.Status.Fitted,
	}
	section.Failed = failedExhibits(task, s.Name)
	for _, missing := range s.Unavailable {
		section.Unavailable = append(section.Unavailable, report.Unavailable(missing))
	}
	for _, e := range s.Exhibits {
		if !task.Has(s.Name+"/"+e.ID, "") {
			continue
		}
		table, figure, err := exhibit.Read(task, s.Name+"/"+e.ID)
		if err != nil {
			return section, err
		}
		section.Exhibits = append(section.Exhibits, report.Exhibit{ID: e.ID, Table: table, Figure: figure})
	}
	if task.Has(scorecard.Stage(s.Name), "") {
		section.Card, err = readCard(task, s.Name)
	}
	return section, err
}

// failedExhibits lists the study's exhibits that the run could not make.
func failedExhibits(task *pipeline.Task, name string) (failed []report.Unavailable) {
	for _, missing := range task.Missing() {
		if id, ours := strings.CutPrefix(missing.Input, name+"/"); ours {
			failed = append(failed, report.Unavailable{ID: id, Reason: "It is missing because the stage " + missing.Cause + " failed."})
		}
	}
	return failed
}

// warnOfMissing keeps a partial scorecard or report from passing for a whole one.
func warnOfMissing(task *pipeline.Task) {
	if missing := task.Missing(); len(missing) > 0 {
		task.Warn("made without %s whose stages failed, such as %s", provenance.Count(len(missing), "exhibit"), missing[0].Input)
	}
}

func writeReport(_ context.Context, task *pipeline.Task, c contents) error {
	warnOfMissing(task)
	page := report.Report{Graph: provenance.New(provenance.Shareable(task.Lineage())), Sources: c.Sources, Scope: c.Scope}
	for _, s := range c.Studies {
		section, err := s.read(task)
		if err != nil {
			return err
		}
		page.Studies = append(page.Studies, section)
	}
	html, err := page.HTML()
	if err != nil {
		return err
	}
	return task.Write("html", html)
}
