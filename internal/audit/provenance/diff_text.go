package provenance

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"tenure/pipeline"
)

// WriteText writes the whole difference, with at most limit numbers
// a stage, those that moved most. A limit of 0 means all.
func (d *Difference) WriteText(w io.Writer, limit int) {
	fmt.Fprintf(w, "From run %d to run %d\n", d.From, d.To)
	if d.isEmpty() {
		fmt.Fprintln(w, "Nothing changed.")
	}
	if len(d.Causes) > 0 {
		fmt.Fprintln(w, "\nWhat changed")
	}
	for i, cause := range d.Causes {
		fmt.Fprintf(w, "  [%d] %s\n      in %s\n", i+1, cause.text(), someOf(cause.Stages))
	}
	for _, sample := range d.Samples {
		fmt.Fprintf(w, "  %s\n", sample.words())
	}
	d.writeSentences(w)
	d.writeEstimates(w)
	d.writeHeadlines(w)
	if len(d.Sentences)+len(d.Estimates)+len(d.Headlines) > 0 {
		fmt.Fprintln(w, "\nEverything that moved, stage by stage")
	}
	unmoved := slices.Clone(d.Unmoved)
	for _, m := range d.Moved {
		m.Numbers = slices.DeleteFunc(slices.Clone(m.Numbers), func(move Move) bool { return move.diagnostic })
		if len(m.Numbers)+len(m.Other) == 0 {
			unmoved = append(unmoved, m.Stage)
			continue
		}
		m.writeText(w, limit)
	}
	for _, list := range append(d.stageLists(unmoved), stageList{"Out of date, and not compared", d.OutOfDate}) {
		if len(list.stages) > 0 {
			fmt.Fprintf(w, "\n%s: %s\n", list.heading, someOf(list.stages))
		}
	}
}

func (d *Difference) isEmpty() bool {
	return len(d.Causes)+len(d.Moved)+len(d.Added)+len(d.Removed)+len(d.Unmoved)+len(d.OutOfDate) == 0
}

type stageList struct {
	heading string
	stages  []string
}

func (d *Difference) stageLists(unmoved []string) []stageList {
	lists := []stageList{{"New", d.Added}, {"Gone", d.Removed}, {"Ran again to the same numbers", unmoved}}
	return slices.DeleteFunc(lists, func(list stageList) bool { return len(list.stages) == 0 })
}

func (c Cause) text() string {
	if c.Part == forced {
		return "nothing that Tenure tracks: run again, it gave another result, as after an update of an installed program"
	}
	if c.Replaces == "" {
		return c.Change.String()
	}
	return fmt.Sprintf("file %s (%s) replaces %s (%s)", c.Name, pipeline.Hash(c.To).Short(), c.Replaces, pipeline.Hash(c.From).Short())
}

func (d *Difference) writeEstimates(w io.Writer) {
	list := byStage{heading: "Estimates that moved"}
	for _, e := range d.Estimates {
		from, to := e.show()
		spread := "no standard error"
		if e.StandardError != nil {
			spread = "standard error " + showNumber(e.StandardError, 2)
		}
		if e.TotalStandardError != nil {
			spread = "total standard error " + showNumber(e.TotalStandardError, 2)
		}
		list.add(e.Stage, e.Row, from, "→ "+to+e.inPoints(), spread, e.words(1))
	}
	list.write(w)
}

func (d *Difference) writeHeadlines(w io.Writer) {
	list := byStage{heading: "Headline results that moved"}
	var needed []string
	for _, h := range d.Headlines {
		switch {
		case h.Column == "":
			from, to := h.show()
			list.add(h.Stage, h.Row, from, "→ "+to+h.percent())
		case h.Error == nil:
			list.add(h.heading(), h.label, "effect "+h.from, "→ "+h.to, h.words(h.scale))
		default:
			list.add(h.Stage, h.label, "effect "+h.from, "→ "+h.to, "numerical error "+h.error, h.words(h.scale))
		}
		if h.JudgedBy != "" && !slices.Contains(needed, h.JudgedBy) {
			needed = append(needed, h.JudgedBy)
		}
	}
	list.write(w)
	if needed != nil {
		fmt.Fprintf(w, "  To judge the effects: tenure run %s\n", strings.Join(needed, " "))
	}
}

// byStage is a section of aligned lines, each under its stage's name.
type byStage struct {
	heading, stage string
	text           strings.Builder
}

func (b *byStage) add(stage string, cells ...string) {
	if stage != b.stage {
		b.stage = stage
		fmt.Fprintf(&b.text, "  %s\n", stage)
	}
	fmt.Fprintf(&b.text, "    %s\n", strings.Join(cells, "\t"))
}

func (b *byStage) write(w io.Writer) {
	if b.stage == "" {
		return
	}
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(columns, "\n%s\n%s", b.heading, &b.text)
	columns.Flush()
}

func someOf(stages []string) string {
	const shown = 4
	if len(stages) <= shown+1 {
		return strings.Join(stages, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(stages[:shown], ", "), len(stages)-shown)
}

func (m Movement) summary() string {
	what := Count(len(m.Numbers), "number") + " moved"
	if len(m.Numbers) == 0 {
		what = strings.Join(m.Other, ", ") + " changed"
	}
	for i, cause := range m.Causes {
		if i == 0 {
			what += ", by"
		}
		what += fmt.Sprintf(" [%d]", cause+1)
	}
	if m.CaughtUp {
		what += " (it was out of date before, so earlier changes moved it too)"
	}
	return what
}

func (m Movement) writeText(w io.Writer, limit int) {
	fmt.Fprintf(w, "\n%s: %s\n", m.Stage, m.summary())
	shown := m.Numbers
	if limit > 0 && len(shown) > limit {
		shown = slices.SortedStableFunc(slices.Values(shown), func(a, b Move) int { return cmp.Compare(b.size(), a.size()) })[:limit]
	}
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, move := range shown {
		from, to := move.show()
		fmt.Fprintf(columns, "  %s\t%s\t→ %s%s\n", strings.TrimSpace(move.Row+" "+move.Column), from, to, move.percent())
	}
	columns.Flush()
	if hidden := len(m.Numbers) - len(shown); hidden > 0 {
		fmt.Fprintf(w, "  and %d that moved less\n", hidden)
	}
}

// show writes both numbers, with enough digits to tell them apart.
func (m Move) show() (from, to string) {
	digits := 5
	for digits < 17 && showNumber(m.From, digits) == showNumber(m.To, digits) {
		digits++
	}
	return showNumber(m.From, digits), showNumber(m.To, digits)
}

// size is the move as a share of the larger value.
func (m Move) size() float64 {
	if m.From == nil || m.To == nil {
		return 1
	}
	return math.Abs(*m.To-*m.From) / max(math.Abs(*m.From), math.Abs(*m.To))
}

// inPoints is empty for a number that is no rate.
func (m Move) inPoints() string {
	if m.From == nil || m.To == nil || m.points == 0 {
		return ""
	}
	return fmt.Sprintf(" (%+.3g points)", (*m.To-*m.From)*m.points)
}

// percent gives the move of a rate in points instead.
func (m Move) percent() string {
	if points := m.inPoints(); points != "" {
		return "\t" + strings.Trim(points, " ()")
	}
	if m.From == nil || m.To == nil || *m.From == 0 {
		return ""
	}
	change := 100 * (*m.To - *m.From) / math.Abs(*m.From)
	if math.Abs(change) >= 100 {
		return fmt.Sprintf("\t%+.0f%%", change)
	}
	return fmt.Sprintf("\t%+.3g%%", change)
}

func showNumber(v *float64, digits int) string {
	if v == nil {
		return "none"
	}
	return strconv.FormatFloat(*v, 'g', digits, 64)
}
