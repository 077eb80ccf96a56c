package audit

import (
	"cmp"
	"context"
	"encoding/json"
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
	Tables      []string
	Unavailable []study.Unavailable
	Claims      []study.Claim
	Experiments []study.Experiment
	Checks      []string
}

// planAssessment makes the stage that judges a study, if it has anything to set beside its paper.
func planAssessment(s *study.Study, about subject) (pipeline.Stage, bool) {
	a := assessment{
		Study: s.Name, Paper: Published(s), Whole: about.IsPaper, Unavailable: about.Unavailable,
		Claims: s.Model.Claims, Checks: slices.Sorted(slices.Values(s.Checks)),
	}
	source, _ := s.Data.Lookup(a.Paper)
	inputs := pipeline.Inputs{a.Paper: pipeline.File(a.Paper, cmp.Or(source.Status, pipeline.Published))}
	for _, e := range about.Exhibits {
		if e.Table && scorecard.Covers(e.ID) {
			a.Tables = append(a.Tables, e.ID)
			inputs[s.Stage(e.ID)] = pipeline.From(s.Stage(e.ID), exhibit.TableLayout)
		}
	}
	for _, e := range s.Experiments {
		if slices.Contains(a.Tables, e.Exhibit) {
			a.Experiments = append(a.Experiments, e)
			inputs[e.Stage] = pipeline.From(e.Stage, exhibit.TableLayout)
		}
	}
	for _, check := range a.Checks {
		inputs["check "+check] = pipeline.From(check, study.ContradictionsName)
	}
	stage := assessKind.Stage(scorecard.Stage(s.Name), a, inputs)
	stage.AllowsMissing = true
	return stage, a.Paper != "" && (a.Whole || len(a.Tables) > 0)
}

func writeCard(ctx context.Context, task *pipeline.Task, a assessment) error {
	warnOfMissing(task)
	tables := map[string]*render.Table{}
	for _, missing := range a.Unavailable {
		tables[missing.ID] = &render.Table{Reason: missing.Reason}
	}
	for _, id := range a.Tables {
		table, _, err := exhibit.Read(task, a.Study+"/"+id)
		if err != nil {
			return err
		}
		tables[id] = table
	}
	for _, failed := range failedExhibits(task, a.Study) {
		tables[failed.ID] = &render.Table{Reason: failed.Reason}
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
		published = slices.DeleteFunc(published, func(p scorecard.Published) bool { return tables[p.Exhibit] == nil })
	}
	evidence, err := a.readEvidence(task)
	if err != nil {
		return err
	}
	card, warnings := scorecard.Assess(a.Study, published, tables, a.Claims, evidence)
	for _, warning := range warnings {
		task.Warn("%s", warning)
	}
	content, err := json.Marshal(card)
	if err != nil {
		return err
	}
	return task.Write(scorecard.CardName, content)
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

func writeScorecard(_ context.Context, task *pipeline.Task, papers []string) error {
	warnOfMissing(task)
	var all scorecard.Card
	for _, name := range papers {
		if !task.Has(scorecard.Stage(name), "") {
			continue
		}
		card, err := readCard(task, name)
		if err != nil {
			return err
		}
		all.Scores = append(all.Scores, card.Scores...)
		all.Findings = append(all.Findings, card.Findings...)
	}
	if err := task.Write("claims", scorecard.ClaimsCSV(all.Findings)); err != nil {
		return err
	}
	return task.Write("scorecard", scorecard.CSV(all.Scores))
}
