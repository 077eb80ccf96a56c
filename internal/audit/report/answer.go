package report

import (
	"slices"

	"tenure/internal/study"
)

// An answer is what a study without a paper finds, read from its table of error bars.
type answer struct {
	Assumptions int
	Parts       []answerPart
	Notes       []string
}

// An answerPart is the effects whose sign holds under every assumption, or those whose sign does not.
type answerPart struct {
	Holds   bool
	Effects []rangedEffect
}

type rangedEffect struct{ Reform, Result, Main, Low, High string }

// Answer is empty for a study without error bars.
func (v *studyView) Answer() (a answer) {
	i := slices.IndexFunc(v.Exhibits, func(e Exhibit) bool { return e.ID == study.ErrorBars && e.Table != nil })
	if i < 0 {
		return a
	}
	errorBars := v.Exhibits[i].Table
	parts := [2]answerPart{{Holds: true}, {Holds: false}}
	for _, entry := range errorBars.Entries() {
		if entry.Column != "sign_holds" {
			continue
		}
		row, _ := errorBars.Headings(entry.Row, entry.Column)
		shown := func(column string) string { return errorBars.Printed(entry.Row, column).Text }
		part := &parts[0]
		if entry.Value == 0 {
			part = &parts[1]
		}
		part.Effects = append(part.Effects, rangedEffect{row.Group, row.Label, shown("main"), shown("low"), shown("high")})
	}
	for _, part := range parts {
		if part.Effects != nil {
			a.Parts = append(a.Parts, part)
		}
	}
	if len(errorBars.Notes) > 0 {
		a.Notes = errorBars.Notes[1:] // the first explains columns that the card lacks
	}
	const ownColumns = 4 // the study as configured, the two ends of the range, and the verdict
	a.Assumptions = len(errorBars.Columns) - ownColumns
	return a
}
