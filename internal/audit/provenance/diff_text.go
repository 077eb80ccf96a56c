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
)

// WriteText writes the difference for a terminal, with at most limit numbers
// a stage, those that moved most. A limit of 0 means all.
func (d *Difference) WriteText(w io.Writer, limit int) {
	fmt.Fprintf(w, "From run %d to run %d\n", d.From, d.To)
	if len(d.Causes)+len(d.Moved)+len(d.Added)+len(d.Removed)+len(d.Unmoved) == 0 {
		fmt.Fprintln(w, "Nothing changed.")
	}
	if len(d.Causes) > 0 {
		fmt.Fprintln(w, "\nWhat changed")
	}
	for i, cause := range d.Causes {
		fmt.Fprintf(w, "  [%d] %s\n      in %s\n", i+1, cause.Change, someOf(cause.Stages))
	}
	for _, m := range d.Moved {
		m.writeText(w, limit)
	}
	for _, list := range []struct {
		heading string
		stages  []string
	}{{"New", d.Added}, {"Gone", d.Removed}, {"Ran again to the same numbers", d.Unmoved}} {
		if len(list.stages) > 0 {
			fmt.Fprintf(w, "\n%s: %s\n", list.heading, someOf(list.stages))
		}
	}
}

func someOf(stages []string) string {
	const shown = 4
	if len(stages) <= shown+1 {
		return strings.Join(stages, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(stages[:shown], ", "), len(stages)-shown)
}

func (m Movement) writeText(w io.Writer, limit int) {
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
	fmt.Fprintf(w, "\n%s: %s\n", m.Stage, what)
	shown := m.Numbers
	if limit > 0 && len(shown) > limit {
		shown = slices.SortedStableFunc(slices.Values(shown), func(a, b Move) int { return cmp.Compare(b.size(), a.size()) })[:limit]
	}
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, move := range shown {
		digits := 5
		for digits < 17 && showNumber(move.From, digits) == showNumber(move.To, digits) {
			digits++
		}
		fmt.Fprintf(columns, "  %s\t%s\t→ %s%s\n", strings.TrimSpace(move.Row+" "+move.Column), showNumber(move.From, digits), showNumber(move.To, digits), move.percent())
	}
	columns.Flush()
	if hidden := len(m.Numbers) - len(shown); hidden > 0 {
		fmt.Fprintf(w, "  and %d that moved less\n", hidden)
	}
}

// size is the move as a share of the larger value.
func (m Move) size() float64 {
	if m.From == nil || m.To == nil {
		return 1
	}
	return math.Abs(*m.To-*m.From) / max(math.Abs(*m.From), math.Abs(*m.To))
}

func (m Move) percent() string {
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
