package scorecard

import (
	"cmp"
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

// A Diagnosis is what the evidence says of a difference. At most one of its parts is set.
type Diagnosis struct {
	Cause Cause
	// Sensitivity is an experiment that reaches the paper's number, but does too little for the rest of its table.
	Sensitivity Cause
}

// Evidence is the cause, or else the sensitivity.
func (d Diagnosis) Evidence() Cause { return cmp.Or(d.Cause, d.Sensitivity) }

// unexplained is said of a difference that has no Cause.
const unexplained = "Unexplained."

// CauseNames are the kinds of cause in words, in the order in which they are tried.
var CauseNames = []struct{ Kind, Name string }{
	{study.ByReading, "another reading of the paper"},
	{study.ByPrices, "the paper's own prices"},
	{study.ByUnprinted, "inputs that the paper does not print"},
	{study.ByInconsistency, "a contradiction within the paper"},
}

// leastGapCut is the share of a table's mean gap that an experiment must remove to be a cause
// of any number in it. Any change moves some numbers onto the paper's, by chance.
const leastGapCut = 0.25

// A TrialVerdict says how much nearer to the paper's an experiment brings a whole table.
type TrialVerdict struct {
	Study string
	study.Experiment
	GapCut float64 // as a share of the mean gap; negative if it widens it
}

// IsCause reports whether the experiment may explain the table's numbers.
func (t TrialVerdict) IsCause() bool { return t.GapCut >= leastGapCut }

// An aim gives the number that experiments are to reach.
type aim func(Score) Published

func asPrinted(s Score) Published { return s.Published }

// mirrored is a false number, as far from ours as the paper's but on the other side.
// The causes that are found for it are those that chance gives.
func mirrored(s Score) Published {
	s.Printed = fmt.Sprintf("%.*f", s.Decimals(), 2*s.Reproduced-s.Value())
	return s.Published
}

// An inquiry seeks the causes of a study's differences from an aim.
type inquiry struct {
	scores         []Score
	aim            aim
	trials         []weighedTrial
	contradictions []Contradiction
}

type weighedTrial struct {
	Trial
	gapCut float64
}

func (e Evidence) inquire(scores []Score, aim aim) inquiry {
	in := inquiry{scores: scores, aim: aim, contradictions: e.Contradictions}
	for _, trial := range e.Trials {
		in.trials = append(in.trials, weighedTrial{trial, in.gapCut(trial)})
	}
	return in
}

// gapCut compares the mean gaps of the numbers that both the study and the trial compute.
func (in inquiry) gapCut(trial Trial) float64 {
	var before, after float64
	for _, s := range in.scores {
		if s.Exhibit != trial.Exhibit || s.Verdict == NotComputed || s.Basis == render.Input {
			continue
		}
		if value, ok := in.quantity(s).under(trial); ok {
			before += math.Abs(in.aim(s).gapTo(s.Reproduced))
			after += math.Abs(in.aim(s).gapTo(value))
		}
	}
	if before == 0 {
		return 0
	}
	return 1 - after/before
}

// A quantity is something that the paper prints and a table gives: one cell, or the change between two.
type quantity struct {
	cells           []cell // in one exhibit
	of              func(*render.Table) (float64, bool)
	published, ours float64
	aim             float64 // the published number, unless it is mirrored
	lastDigit       float64 // one unit of the last printed digit
	matches         func(float64) bool
	show            func(float64) string
}

func (in inquiry) quantity(s Score) quantity {
	aim := in.aim(s).Value()
	return quantity{
		cells: []cell{s.cell()}, published: s.Value(), ours: s.Reproduced, aim: aim, lastDigit: unit(s.Decimals()),
		of:      func(t *render.Table) (float64, bool) { return t.Number(s.Row, s.Column) },
		matches: func(v float64) bool { return agrees(aim, v, unit(s.Decimals())) },
		show:    render.Digits(s.Decimals() + 1).Show,
	}
}

// under is the quantity in a trial, unless the trial was given it, as one at the paper's prices is given the price.
func (q quantity) under(trial Trial) (float64, bool) {
	at := q.cells[0]
	if trial.Exhibit != at.exhibit {
		return 0, false
	}
	value, ok := q.of(trial.Table)
	givenAsPrice := trial.Cause == study.ByPrices && math.Abs(value-q.published) <= 1e-9*math.Abs(q.published)
	return value, ok && !givenAsPrice && trial.Table.BasisOf(at.row, at.column) != render.Input
}

// explainAll diagnoses each score that differs. The evidence on a number serves wherever the paper prints it with the same digits.
func (in inquiry) explainAll() []Diagnosis {
	result := func(s Score) [2]string { return [2]string{cmp.Or(s.RepeatOf, s.cell().String()), s.Printed} }
	found := make([]Diagnosis, len(in.scores))
	causes := map[[2]string]Cause{}
	for i, s := range in.scores {
		if s.Verdict == Differs {
			found[i] = in.explain(in.quantity(s))
			causes[result(s)] = cmp.Or(causes[result(s)], found[i].Cause)
		}
	}
	for i, s := range in.scores {
		if shared := causes[result(s)]; s.Verdict == Differs && found[i].Cause.Kind == "" && shared.Kind != "" {
			found[i] = Diagnosis{Cause: shared}
		}
	}
	return found
}

// explain gives the first cause that the evidence shows, in the order of CauseNames, and then of the cut in the table's gap.
func (in inquiry) explain(q quantity) Diagnosis {
	var reaching []weighedTrial
	bestFirst := func(a, b weighedTrial) int { return cmp.Compare(b.gapCut, a.gapCut) }
	for _, kind := range CauseNames {
		for _, trial := range slices.SortedStableFunc(slices.Values(in.trials), bestFirst) {
			if trial.Cause == kind.Kind && q.reachedBy(trial.Trial) {
				reaching = append(reaching, trial)
			}
		}
	}
	for _, trial := range reaching {
		if trial.gapCut >= leastGapCut {
			return Diagnosis{Cause: q.shownBy(trial, "%s. That cuts the table's mean gap by %s.")}
		}
	}
	for _, c := range in.contradictions {
		if slices.Contains(q.cells, cell{c.Exhibit, c.Row, c.Column}) {
			finding := "The paper's own numbers contradict each other: " + c.Finding
			return Diagnosis{Cause: Cause{Kind: study.ByInconsistency, Stage: c.Stage, Finding: finding}}
		}
	}
	if len(reaching) == 0 {
		return Diagnosis{}
	}
	best := slices.MinFunc(reaching, bestFirst)
	if best.gapCut < 0 {
		return Diagnosis{Sensitivity: q.shownBy(best, "%s. So it is sensitive to that, but the table's mean gap grows by %s.")}
	}
	return Diagnosis{Sensitivity: q.shownBy(best, "%s. So it is sensitive to that, but the table's mean gap falls by only %s.")}
}

// reachedBy asks of a variant of unprinted inputs that it go at least as far as the aim, since values between its own
// and the study's are as likely. That allows for the paper's rounding, but not for the 5% of a match.
func (q quantity) reachedBy(trial Trial) bool {
	value, ok := q.under(trial)
	switch {
	case !ok:
		return false
	case trial.Cause != study.ByUnprinted:
		return q.matches(value)
	case q.aim < q.ours:
		return value < q.ours && value <= q.aim+q.lastDigit/2
	}
	return value > q.ours && value >= q.aim-q.lastDigit/2
}

// shownBy fills a sentence with what the trial gives, and with its change in the mean gap.
func (q quantity) shownBy(trial weighedTrial, sentence string) Cause {
	value, _ := q.under(trial.Trial)
	gives := fmt.Sprintf("It is %s, which matches, in the experiment “%s”", q.show(value), trial.Title)
	if trial.Cause == study.ByUnprinted {
		gives = fmt.Sprintf("The paper's number lies between ours and the %s of the variant “%s”", q.show(value), trial.Title)
	}
	finding := fmt.Sprintf(sentence, gives, fmt.Sprintf("%.0f%%", math.Trunc(100*math.Abs(trial.gapCut)*rounding)))
	return Cause{Kind: trial.Cause, Stage: trial.Stage, Finding: finding, Row: q.cells[0].row, Column: q.cells[0].column}
}
