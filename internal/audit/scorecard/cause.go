package scorecard

import (
	"fmt"
	"math"
	"slices"

	"tenure/internal/render"
	"tenure/internal/study"
)

// A Cause is why a number differs from the paper's, as an experiment has shown.
type Cause struct {
	Kind    string // study.ByReading and the like; "" if none has been shown
	Stage   string // which holds the evidence
	Finding string // what it found, with the figures
	// Row and Column are the cell of the stage's table that shows it. A check has no table.
	Row, Column string
}

// unexplained is said of a difference that has no Cause.
const unexplained = "Unexplained."

// CauseNames are the kinds of cause in words, in the order in which they are tried.
var CauseNames = []struct{ Kind, Name string }{
	{study.ByReading, "another reading of the paper"},
	{study.ByPrices, "the paper's own prices"},
	{study.ByUnprinted, "inputs that the paper does not print"},
	{study.ByInconsistency, "a contradiction within the paper"},
}

// Evidence is what a study's experiments and checks found.
type Evidence struct {
	Trials         []Trial
	Contradictions []Contradiction
}

// A Trial is an experiment with the table that it made.
type Trial struct {
	study.Experiment
	Table *render.Table
}

// A Contradiction is a check's finding, with the stage that made it.
type Contradiction struct {
	study.Contradiction
	Stage string
}

// targetSlack is how far a variant's mean gap to the fitted numbers may exceed
// the study's own. One that ignored the targets could reach any number.
const targetSlack = Tolerance / 2

// admit drops the variants of unprinted inputs that may not explain a difference, and says why.
func (e Evidence) admit(scores []Score) (admitted Evidence, objections []string) {
	var variants, refused []string
	for _, trial := range e.Trials {
		if trial.Cause == study.ByUnprinted && !slices.Contains(variants, trial.Name) {
			variants = append(variants, trial.Name)
		}
	}
	for _, name := range variants {
		if objection := e.missesTargets(name, scores); objection != "" {
			refused = append(refused, name)
			objections = append(objections, fmt.Sprintf("variant %s is not used to explain differences from the paper: %s", name, objection))
		}
	}
	e.Trials = slices.DeleteFunc(slices.Clone(e.Trials), func(t Trial) bool {
		return t.Cause == study.ByUnprinted && slices.Contains(refused, t.Name)
	})
	return e, objections
}

// missesTargets is "" for a variant that keeps the paper's fitted levels about as well as the study does.
func (e Evidence) missesTargets(variant string, scores []Score) string {
	var own, varied, compared float64
	targets := 0
	for _, s := range scores {
		if s.Basis != render.Fitted || s.Verdict == NotComputed || s.Change != nil {
			continue
		}
		targets++
		for _, trial := range e.Trials {
			if trial.Cause != study.ByUnprinted || trial.Name != variant || trial.Exhibit != s.Exhibit {
				continue
			}
			// A reform's effect may be marked fitted, but it is no baseline target.
			_, column := trial.Table.Headings(s.Row, s.Column)
			if value, ok := trial.Table.Number(s.Row, s.Column); ok && column.Baseline == "" {
				own += math.Abs(s.Gap())
				varied += math.Abs(s.gapTo(value))
				compared++
			}
		}
	}
	switch {
	case targets > 0 && compared == 0:
		return "no table with the paper's targets is made under it, so add one to robustness.explains"
	case compared > 0 && (varied-own)/compared > targetSlack:
		return fmt.Sprintf("it misses the paper's targets by %.1f%% on average, where the study misses them by %.1f%%", 100*varied/compared, 100*own/compared)
	}
	return ""
}

// A quantity is something that the paper prints and a table gives: one cell, or the change between two.
type quantity struct {
	cells           []cell // in one exhibit
	of              func(*render.Table) (float64, bool)
	published, ours float64
	lastDigit       float64 // one unit of the last printed digit
	matches         func(float64) bool
	show            func(float64) string
}

func (s Score) quantity() quantity {
	return quantity{
		cells: []cell{s.cell()}, published: s.Value(), ours: s.Reproduced, lastDigit: unit(s.Decimals()),
		of:      func(t *render.Table) (float64, bool) { return t.Number(s.Row, s.Column) },
		matches: func(v float64) bool { return agrees(s.Value(), v, unit(s.Decimals())) },
		show:    render.Digits(s.Decimals() + 1).Show,
	}
}

// explain gives the first cause that the evidence shows, in the order of CauseNames.
func (e Evidence) explain(q quantity) Cause {
	for _, kind := range []string{study.ByReading, study.ByPrices} {
		for _, trial := range e.trials(kind, q) {
			if value, ok := q.of(trial.Table); ok && q.matches(value) && !q.imposed(trial, value) {
				return q.shownBy(trial, fmt.Sprintf("It is %s, which matches, in the experiment “%s”.", q.show(value), trial.Title))
			}
		}
	}
	if r, _ := e.rangeOf(q); r.cause(q).Kind != "" {
		return r.cause(q)
	}
	for _, c := range e.Contradictions {
		if slices.Contains(q.cells, cell{c.Exhibit, c.Row, c.Column}) {
			return Cause{Kind: study.ByInconsistency, Stage: c.Stage, Finding: "The paper's own numbers contradict each other: " + c.Finding}
		}
	}
	return Cause{}
}

func (q quantity) shownBy(trial Trial, finding string) Cause {
	return Cause{Kind: trial.Cause, Stage: trial.Stage, Finding: finding, Row: q.cells[0].row, Column: q.cells[0].column}
}

func (e Evidence) trials(kind string, q quantity) []Trial {
	return slices.DeleteFunc(slices.Clone(e.Trials), func(t Trial) bool { return t.Cause != kind || t.Exhibit != q.cells[0].exhibit })
}

// imposed reports whether an experiment was given the number, as one at the paper's prices is given the price.
func (q quantity) imposed(trial Trial, value float64) bool {
	at := q.cells[0]
	givenAsPrice := trial.Cause == study.ByPrices && math.Abs(value-q.published) <= 1e-9*math.Abs(q.published)
	return givenAsPrice || trial.Table.BasisOf(at.row, at.column) == render.Input
}

// A variation is the range of a quantity over the study and its variants of unprinted inputs.
type variation struct {
	low, high       float64
	lowest, highest Trial // zero where the study itself is the end
}

func (e Evidence) rangeOf(q quantity) (r variation, found bool) {
	r.low, r.high = q.ours, q.ours
	for _, trial := range e.trials(study.ByUnprinted, q) {
		value, ok := q.of(trial.Table)
		if !ok || q.imposed(trial, value) {
			continue
		}
		found = true
		if value < r.low {
			r.low, r.lowest = value, trial
		}
		if value > r.high {
			r.high, r.highest = value, trial
		}
	}
	return r, found
}

// cause is zero unless a variant reaches the paper's number. That allows for
// the paper's rounding, but not for the 5% of a match.
func (r variation) cause(q quantity) Cause {
	end, value := r.highest, r.high
	if q.published < q.ours {
		end, value = r.lowest, r.low
	}
	if end.Stage == "" || q.published < r.low-q.lastDigit/2 || q.published > r.high+q.lastDigit/2 {
		return Cause{}
	}
	return q.shownBy(end, fmt.Sprintf(
		"The paper's number lies within the range over inputs that it does not print, %s to %s. It is %s in the variant “%s”.",
		q.show(r.low), q.show(r.high), q.show(value), end.Title))
}
