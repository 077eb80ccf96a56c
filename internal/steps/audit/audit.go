// Package audit has the stages that span all studies: the scorecard and the report.
package audit

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"tenure/internal/audit/provenance"
	"tenure/internal/audit/report"
	"tenure/internal/audit/scorecard"
	"tenure/internal/render"
	"tenure/internal/study"
	"tenure/internal/study/exhibit"
	"tenure/internal/study/userfile"
	"tenure/pipeline"
)

// subject is what the two stages know of a study.
type subject struct {
	Name, Title, Citation string
	Paper                 string // the input that holds its published numbers, if any
	Status                study.Status
	Exhibits              []study.Exhibit
	Unavailable           []study.Unavailable
}

type contents struct {
	Studies []subject
	Sources map[string]string // of data files, by path
}

var (
	scorecardKind = pipeline.NewKind(provenance.ScorecardKind, writeScorecard)
	reportKind    = pipeline.NewKind(provenance.ReportKind, writeReport)
)

// Published is the project's file of the numbers that a study's paper prints, or "".
func Published(s *study.Study) string {
	file := scorecard.File(s.Model.Name)
	if _, err := os.Stat(filepath.Join(s.Data.Dir, file)); err != nil {
		return ""
	}
	return file
}

// Plan makes the stages audit/scorecard and audit/report. The scorecard judges only the
// studies named after their model, so that each published number counts once.
func Plan(studies []*study.Study) []pipeline.Stage {
	if len(studies) == 0 {
		return nil
	}
	var scored []subject
	all := contents{Sources: map[string]string{}}
	scoredInputs, allInputs := pipeline.Inputs{}, pipeline.Inputs{}
	for _, s := range studies {
		about := describe(s)
		all.Studies = append(all.Studies, about)
		about.declare(allInputs, s)
		if about.isPaper() {
			tables := subject{Name: about.Name, Paper: about.Paper, Unavailable: about.Unavailable}
			for _, e := range about.Exhibits {
				if e.Table && scorecard.Covers(e.ID) {
					tables.Exhibits = append(tables.Exhibits, study.Exhibit{ID: e.ID, Table: true})
				}
			}
			scored = append(scored, tables)
			tables.declare(scoredInputs, s)
		}
		for _, stage := range s.Stages {
			for _, input := range stage.Inputs {
				if source, _ := s.Data.Lookup(input.Path); source.Source != "" {
					all.Sources[input.Path] = source.Source
				}
			}
		}
	}
	card, page := scorecardKind.Stage("audit/scorecard", scored, scoredInputs), reportKind.Stage("audit/report", all, allInputs)
	card.Outputs = map[string]string{"scorecard": "outputs/scorecard.csv"}
	page.Outputs, page.SeesLineage = map[string]string{"html": "outputs/report.html"}, true
	card.AllowsMissing, page.AllowsMissing = true, true
	return []pipeline.Stage{card, page}
}

// describe sorts every list, since the order of declaration is no part of a key.
func describe(s *study.Study) subject {
	status, _ := s.Status() // planning has checked it
	for _, names := range [][]string{status.Public, status.Assumed, status.Fitted} {
		slices.Sort(names)
	}
	return subject{
		Name: s.Name, Title: s.Title, Citation: s.Model.Citation, Paper: Published(s), Status: status,
		Exhibits:    slices.SortedFunc(slices.Values(s.Exhibits), func(a, b study.Exhibit) int { return provenance.Natural(a.ID, b.ID) }),
		Unavailable: slices.SortedFunc(slices.Values(s.Unavailable), func(a, b study.Unavailable) int { return provenance.Natural(a.ID, b.ID) }),
	}
}

func (s subject) isPaper() bool { return s.Paper == scorecard.File(s.Name) }

func (s subject) declare(inputs pipeline.Inputs, from *study.Study) {
	if s.Paper != "" {
		source, _ := from.Data.Lookup(s.Paper)
		inputs[s.Paper] = pipeline.File(s.Paper, cmp.Or(source.Status, pipeline.Published))
	}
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

// read loads the study's exhibits and judges them.
func (s subject) read(ctx context.Context, task *pipeline.Task) (report.Study, error) {
	section := report.Study{
		Name: s.Name, Title: s.Title, Citation: s.Citation, Variant: !s.isPaper(),
		Public: s.Status.Public, Assumed: s.Status.Assumed, Fitted: s.Status.Fitted,
	}
	tables := map[string]*render.Table{}
	failed := s.failedExhibits(task)
	for _, missing := range slices.Concat(s.Unavailable, failed) {
		tables[missing.ID] = &render.Table{Reason: missing.Reason}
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
		tables[e.ID], section.Exhibits = table, append(section.Exhibits, report.Exhibit{ID: e.ID, Table: table, Figure: figure})
	}
	if s.Paper == "" {
		return section, nil
	}
	file, err := task.Open(s.Paper)
	if err != nil {
		return section, err
	}
	defer file.Close()
	published, err := scorecard.Read(ctx, userfile.Of(file))
	section.Scores = scorecard.Judge(s.Name, published, tables)
	return section, err
}

// failedExhibits lists the study's exhibits that the run could not make.
func (s subject) failedExhibits(task *pipeline.Task) (failed []study.Unavailable) {
	for _, missing := range task.Missing() {
		if id, ours := strings.CutPrefix(missing.Input, s.Name+"/"); ours {
			failed = append(failed, study.Unavailable{ID: id, Reason: "It is missing because the stage " + missing.Cause + " failed."})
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

func writeScorecard(ctx context.Context, task *pipeline.Task, studies []subject) error {
	warnOfMissing(task)
	var scores []scorecard.Score
	for _, s := range studies {
		section, err := s.read(ctx, task)
		if err != nil {
			return err
		}
		scores = append(scores, section.Scores...)
	}
	return task.Write("scorecard", scorecard.CSV(scores))
}

func writeReport(ctx context.Context, task *pipeline.Task, c contents) error {
	warnOfMissing(task)
	page := report.Report{Graph: provenance.New(task.Lineage()), Sources: c.Sources}
	for _, s := range c.Studies {
		section, err := s.read(ctx, task)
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
