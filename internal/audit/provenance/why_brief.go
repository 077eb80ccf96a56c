package provenance

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"tenure/internal/render"
	"tenure/internal/steps/reform"
)

// WriteBrief writes the answer, and the first few of the files and stages behind it.
func (e *Explanation) WriteBrief(w io.Writer) {
	if e.Number != nil {
		e.Number.writeText(w, e.Target)
	}
	e.writeState(w)
	var files, stages, warnings []string
	// The files that limit what a reader may do with the result come first.
	limits := func(f File) int { return len(render.Cautions([]string{string(f.Mark)})) }
	for _, file := range slices.SortedStableFunc(slices.Values(e.Data), func(a, b File) int { return limits(b) - limits(a) }) {
		files = append(files, fmt.Sprintf("%s  %s", file.Path, file.Mark))
	}
	var chain []Step
	for _, s := range slices.Backward(e.Stages) {
		chain = append(chain, Step{Entry: s.Entry, Record: s.Record})
	}
	parameters := Abridge(chain)
	for _, s := range e.Stages {
		stages = append(stages, s.Stage+parameters[s.Stage].brief())
		for _, warning := range s.Warnings {
			warnings = append(warnings, s.Stage+": "+warning)
		}
	}
	writeSome(w, "Warnings", 1, warnings)
	writeSome(w, "Data", 4, files)
	writeSome(w, "Stages, the result first", 8, stages)
	fmt.Fprintln(w)
}

// WriteBrief writes the first of the numbers that a document quotes.
func (e *DocumentExplanation) WriteBrief(w io.Writer) {
	e.writeState(w)
	var quoted []string
	for _, q := range e.Quotations {
		quoted = append(quoted, fmt.Sprintf("%s:%d  %s  %s", q.File, q.Line, q.Printed, cellName(q)))
	}
	writeSome(w, "It quotes "+Count(len(quoted), "number"), 12, quoted)
	fmt.Fprintln(w, "\n`tenure why EXHIBIT ROW COLUMN` traces a number.")
}

func (e *Explanation) writeState(w io.Writer) {
	if e.Current {
		fmt.Fprintf(w, "%s is current.\n", e.Target)
	} else {
		fmt.Fprintf(w, "%s is out of date. What follows is how it was last made.\n", e.Target)
	}
	if len(e.Marks) > 0 {
		fmt.Fprintf(w, "Its inputs are %s.\n", joinMarks(e.Marks))
	}
	writeSome(w, "Changed since", 2, e.Stale)
}

// brief says how a step's parameters differ from those of the step that it is like.
func (p Parameters) brief() string {
	const most = 3
	var changed []string
	for _, setting := range p.Settings {
		if !reform.IsLayout(setting.Name) {
			changed = append(changed, setting.Name+" = "+setting.Value)
		}
	}
	if p.Like == "" || len(changed) == 0 {
		return ""
	}
	if len(changed) > most {
		changed = append(changed[:most], fmt.Sprintf("and %d more", len(changed)-most))
	}
	return "\n    as " + p.Like + ", but " + strings.Join(changed, ", ")
}

func writeSome(w io.Writer, heading string, most int, lines []string) {
	if len(lines) > 0 {
		fmt.Fprintf(w, "\n%s\n", heading)
	}
	for _, line := range lines[:min(len(lines), most)] {
		fmt.Fprintf(w, "  %s\n", line)
	}
	if len(lines) > most {
		fmt.Fprintf(w, "  and %d more\n", len(lines)-most)
	}
}
