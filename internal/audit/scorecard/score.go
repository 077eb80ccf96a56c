// Package scorecard sets each number that a paper prints beside ours, judges the reforms' effects,
// the paper's main claims and its figures, and names the cause of a difference where an experiment shows one.
package scorecard

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"tenure/internal/render"
)

// A Verdict compares our number with the paper's.
type Verdict string

// The verdicts. WrongSign is given only to a change from the baseline.
const (
	Match       Verdict = "match"
	Differs     Verdict = "differs"
	WrongSign   Verdict = "wrong_sign"
	NotComputed Verdict = "not_computed"
)

// Tolerance is the share of a published number by which a match may miss it.
const Tolerance = 0.05

// A Score judges one published number.
type Score struct {
	Study string
	Published
	Reproduced float64 // unless the verdict is NotComputed
	Verdict    Verdict
	Basis      render.Basis
	Reason     string  // why it is not computed
	Guess      string  // at why it differs, which no experiment backs
	RepeatOf   string  // EXHIBIT/ROW/COLUMN, if the paper prints the same result there
	Change     *Change // for a reform whose baseline is published and computed
	// The rest is set by [Assess].
	Effect *Effect
	Diagnosis
	CauseIfMirrored string // the kind of cause that it would get if every gap were on the other side
}

// A Change judges a reform's effect: its number less the baseline's.
type Change struct {
	Baseline              string // key of the column or row
	Published, Reproduced float64
	Decimals              int
	Verdict               Verdict
}

// Judge scores a study's published numbers against its tables, by exhibit.
func Judge(study string, published []Published, tables map[string]*render.Table) []Score {
	scores := make([]Score, len(published))
	for i, p := range published {
		scores[i] = judgeLevel(study, p, tables[p.Exhibit])
	}
	for i, s := range scores {
		if s.Verdict != NotComputed {
			scores[i].Change = judgeChange(s, tables[s.Exhibit], scores)
		}
	}
	markRepeats(scores)
	return scores
}

func judgeLevel(study string, p Published, t *render.Table) Score {
	s := Score{Study: study, Published: p, Verdict: NotComputed, Basis: render.Predicted}
	if t == nil {
		s.Reason = "no stage of the study makes this table"
		return s
	}
	s.Basis = t.BasisOf(p.Row, p.Column)
	c := cmp.Or(t.Cells[p.Row][p.Column], &render.Cell{})
	if c.Number == nil {
		row, column := t.Headings(p.Row, p.Column)
		s.Reason = cmp.Or(c.Reason, row.Reason, column.Reason, t.Reason, "the table has no such number")
		return s
	}
	s.Reproduced, s.Verdict = *c.Number, Match
	if !agrees(p.Value(), s.Reproduced, unit(p.Decimals())) {
		s.Verdict, s.Guess = Differs, c.Remark
	}
	return s
}

// agrees allows 5%, or one unit of the last printed digit.
func agrees(published, reproduced, lastDigit float64) bool {
	return math.Abs(reproduced-published) <= max(Tolerance*math.Abs(published), lastDigit)*rounding
}

const rounding = 1 + 1e-9 // 0.3 − 0.2 is one unit, though not in binary

func judgeChange(s Score, t *render.Table, all []Score) *Change {
	row, column := t.Headings(s.Row, s.Column)
	at := s.cell()
	switch {
	case column.Baseline != "" && column.Baseline != s.Column:
		at.column = column.Baseline
	case row.Baseline != "" && row.Baseline != s.Row:
		at.row = row.Baseline
	default:
		return nil
	}
	ours, computed := t.Number(at.row, at.column)
	theirs, printed := publishedBaseline(at, ours, all)
	if !computed || !printed {
		return nil
	}
	scale := math.Pow10(max(s.Decimals(), theirs.Decimals()))
	c := &Change{
		Baseline:   cmp.Or(column.Baseline, row.Baseline),
		Published:  math.Round((s.Value()-theirs.Value())*scale) / scale,
		Reproduced: s.Reproduced - ours,
		Decimals:   max(s.Decimals(), theirs.Decimals()),
		Verdict:    Differs,
	}
	if agrees(c.Published, c.Reproduced, unit(min(s.Decimals(), theirs.Decimals()))) {
		c.Verdict = Match
	} else if c.Published*c.Reproduced < 0 {
		c.Verdict = WrongSign
	}
	return c
}

// publishedBaseline finds the paper's baseline for a cell. A paper often prints
// it in one table only, so another table's serves if ours is the same in both.
func publishedBaseline(at cell, ours float64, all []Score) (found Published, ok bool) {
	for _, s := range all {
		if s.cell() == at {
			return s.Published, true
		}
		if !ok && s.Row == at.row && s.Column == at.column && s.Verdict != NotComputed && s.Reproduced == ours {
			found, ok = s.Published, true
		}
	}
	return found, ok
}

// Gap is our number less the paper's, as a share of the paper's or, if that is
// larger, of the size at which the last printed digit is 5%.
func (s Score) Gap() float64 { return s.gapTo(s.Reproduced) }

func (p Published) gapTo(ours float64) float64 {
	return (ours - p.Value()) / max(math.Abs(p.Value()), unit(p.Decimals())/Tolerance)
}

// Explanation says in words why the number differs or is not computed.
func (s Score) Explanation() string {
	switch {
	case s.Verdict != Differs:
		return s.Reason
	case s.Cause.Kind != "":
		return s.Cause.Finding
	case s.Sensitivity.Kind != "":
		return unexplained + " " + s.Sensitivity.Finding
	case s.Guess != "":
		return unexplained + " A guess: " + s.Guess
	}
	return unexplained
}

func (c Change) String() string {
	text := fmt.Sprintf("%s from %s, where the paper has %s (%s)", Signed(c.Reproduced, c.Decimals), c.Baseline,
		Signed(c.Published, c.Decimals), strings.ReplaceAll(string(c.Verdict), "_", " "))
	if c.Verdict == Differs && c.Published != 0 {
		text += fmt.Sprintf(": %.2f times as large", c.Reproduced/c.Published)
	}
	return text
}

// Signed shows a change with its sign, and with more decimals if those given would hide it.
func Signed(change float64, decimals int) string {
	return fmt.Sprintf("%+.*f", visibleDecimals(change, decimals), change)
}

func visibleDecimals(change float64, decimals int) int {
	for extra := 0; extra < 3 && change != 0 && math.Abs(change) < unit(decimals)/2; extra++ {
		decimals++
	}
	return decimals
}
