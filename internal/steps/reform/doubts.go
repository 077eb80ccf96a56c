package reform

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"tenure/internal/economy"
	"tenure/internal/render"
	"tenure/internal/steps/steady"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

const calibratedInput = "calibrated"

// CalibratedInput is the study's baseline on a scenario's grid, which ReportDoubts needs.
func CalibratedInput(s *study.Study, c study.Case) pipeline.Inputs {
	return pipeline.Inputs{calibratedInput: pipeline.From(s.Solvers.SteadyOn(study.Baseline, c.Grid), artifact.SummaryName)}
}

// A Shown is one scenario's effects in a table.
type Shown struct {
	Effects
	// Name tells it from the table's others.
	Name string
	Rows []study.Row
}

// ReportDoubts warns of the model's limits, of results far from the calibration, and of headline
// effects that are smaller than their errors. It notes them under the table, with the solvers' caveats.
func ReportDoubts(task *pipeline.Task, t *render.Table, limits []string, scenarios ...Shown) error {
	calibrated, err := artifact.ReadSummary(task, calibratedInput)
	if err != nil {
		return err
	}
	// each lists the scenarios' doubts. One that all share is given once, and the others with their scenario's name.
	each := func(of func(Shown) []string) (texts []string) {
		for _, s := range scenarios {
			for _, text := range of(s) {
				if slices.ContainsFunc(scenarios, func(other Shown) bool { return !slices.Contains(of(other), text) }) {
					text = s.Name + ": " + text
				}
				if !slices.Contains(texts, text) {
					texts = append(texts, text)
				}
			}
		}
		return texts
	}
	far := each(func(s Shown) []string { return s.farFrom(calibrated) })
	for _, doubt := range slices.Concat(limits, far, each(Shown.unresolved)) {
		task.Warn("%s", doubt)
	}
	NoteDoubts(t, limits, far, each(func(s Shown) []string { return findings(s.Caveats) }))
	return nil
}

func (s Shown) farFrom(calibrated artifact.Summary) (texts []string) {
	for _, row := range s.Rows {
		if is, was := s.Of(row).Reform, calibrated.Get(row.Key); row.Far > 0 && math.Abs(is/was-1) > row.Far {
			d := DisplayOf(row, s.Units)
			texts = append(texts, fmt.Sprintf("this is far from the economy that the model was fitted to (%s: %s, against %s), so trust the direction more than the size", d.Label(), d.Level(is), d.Level(was)))
		}
	}
	return texts
}

func (s Shown) unresolved() []string {
	rows := slices.Clone(s.Rows)
	if math.IsNaN(s.after.numbers.Get(steady.LeverValue)) { // a lever holds revenue still on purpose
		rows = append(rows, RevenueRow(s.Units))
	}
	var names []string
	for _, row := range rows {
		if row.Headline && s.Of(row).Unresolved() {
			names = append(names, DisplayOf(row, s.Units).Name)
		}
	}
	if names == nil {
		return nil
	}
	return []string{"these effects are smaller than their numerical error, so their signs are in doubt: " + strings.Join(names, "; ")}
}

func findings(caveats economy.Caveats) (texts []string) {
	for _, caveat := range caveats {
		texts = append(texts, caveat.Finding)
	}
	return texts
}

// NoteDoubts prints warnings under a table.
func NoteDoubts(t *render.Table, doubts ...[]string) {
	for _, doubt := range slices.Concat(doubts...) {
		t.Note(sentence(doubt))
	}
}
