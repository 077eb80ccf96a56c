package provenance

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A line of the screen is an estimate or a headline.
type line struct {
	stage, label, from, to, verdict string
	rank                            int // the lower, the more worth showing
}

var ranks = map[Verdict]int{Moved: 0, Unknown: 1, Sampling: 2, Noise: 3}

// WriteScreen writes what matters most, within so many columns and lines.
func (d *Difference) WriteScreen(w io.Writer, width, height int) {
	top := []string{fmt.Sprintf("From run %d to run %d", d.From, d.To)}
	if d.isEmpty() {
		top = append(top, "Nothing changed.")
	}
	var causes, samples []string
	for i, cause := range d.Causes {
		causes = append(causes, fmt.Sprintf("  [%d] %s", i+1, cause.text()))
	}
	for _, sample := range d.Samples {
		samples = append(samples, "  "+sample.words())
	}
	top = slices.Concat(top, atMost(3, causes), atMost(2, samples))
	bottom := d.closingLines(width)
	headlines, estimates := d.headlineLines(), d.estimateLines()
	room := height - 1 - len(top) - len(bottom) // the prompt takes a line
	var middle []string
	if len(headlines)+len(estimates) == 0 {
		middle = atMost(room, d.stageLines())
	} else {
		const leastForEstimates = 5
		heading := "Effects"
		if !d.hasEffects() {
			heading = "Headlines"
		}
		middle = section(heading, headlines, room-min(leastForEstimates, 3*len(estimates)), width)
		middle = append(middle, section("Estimates", estimates, room-len(middle), width)...)
	}
	for _, text := range slices.Concat(top, middle, bottom) {
		fmt.Fprintln(w, cut(text, width))
	}
}

func (d *Difference) hasEffects() bool {
	return slices.ContainsFunc(d.Headlines, func(h Headline) bool { return h.Column != "" })
}

// headlineLines leaves out levels if there are effects.
func (d *Difference) headlineLines() (lines []line) {
	hasEffects := d.hasEffects()
	for _, h := range d.Headlines {
		if h.Column == "" && hasEffects {
			continue
		}
		from, to := h.showScaled(h.scale)
		lines = append(lines, line{h.heading(), h.label, from, to, h.brief(h.scale), ranks[h.Verdict]})
	}
	return lines
}

func (d *Difference) estimateLines() (lines []line) {
	for _, e := range d.Estimates {
		label, scale := e.Row, 1.0
		if e.points > 0 {
			label, scale = label+", %", e.points
		}
		from, to := e.showScaled(scale)
		lines = append(lines, line{e.Stage, label, from, to, e.brief(scale), ranks[e.Verdict]})
	}
	return lines
}

func (d *Difference) stageLines() (lines []string) {
	for _, m := range d.Moved {
		lines = append(lines, m.Stage+": "+m.summary())
	}
	for _, list := range d.stageLists(d.Unmoved) {
		lines = append(lines, list.heading+": "+someOf(list.stages))
	}
	return lines
}

// section tallies the verdicts, and then shows as many lines as fit, those that moved first.
func section(heading string, lines []line, room, width int) []string {
	if len(lines) == 0 {
		return nil
	}
	counts := make([]int, len(ranks))
	order := make([]int, len(lines))
	for i, l := range lines {
		counts[l.rank]++
		order[i] = i
	}
	tally := []string{"none really moved"}
	if counts[ranks[Moved]] > 0 {
		tally[0] = fmt.Sprintf("%d really moved", counts[ranks[Moved]])
	} else if counts[ranks[Unknown]] > 0 {
		tally = nil
	}
	for rank, words := range []string{1: "not judged in full", 2: "within sampling error", 3: "within noise"} {
		if words != "" && counts[rank] > 0 {
			tally = append(tally, fmt.Sprintf("%d %s", counts[rank], words))
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(lines[a].rank, lines[b].rank) })
	var body []string
	for shown := min(len(lines), max(room, 0)); ; shown-- {
		var kept []line
		for _, i := range slices.Sorted(slices.Values(order[:shown])) {
			kept = append(kept, lines[i])
		}
		if body = aligned(kept, width); shown > 0 && shown < len(lines) {
			body = append(body, fmt.Sprintf("    and %d more", len(lines)-shown))
		}
		if shown == 0 || 2+len(body) <= room {
			break
		}
	}
	return append([]string{"", heading + ": " + strings.Join(tally, "; ")}, body...)
}

// aligned puts lines in columns under their stages, and shortens the labels to fit.
func aligned(lines []line, width int) (texts []string) {
	var labels, froms, tos, verdicts int
	for _, l := range lines {
		labels, froms = max(labels, length(l.label)), max(froms, length(l.from))
		tos, verdicts = max(tos, length(l.to)), max(verdicts, length(l.verdict))
	}
	const spaces, shortestLabel = 11, 12
	labels = min(labels, max(width-spaces-froms-tos-verdicts, shortestLabel))
	for i, l := range lines {
		if i == 0 || l.stage != lines[i-1].stage {
			texts = append(texts, "  "+l.stage)
		}
		texts = append(texts, fmt.Sprintf("    %-*s  %*s → %-*s  %s", labels, cutName(l.label, labels), froms, l.from, tos, l.to, l.verdict))
	}
	return texts
}

func (d *Difference) closingLines(width int) (lines []string) {
	if n := len(d.Sentences); n > 0 {
		flipped := len(slices.DeleteFunc(slices.Clone(d.Sentences), func(s Sentence) bool { return !s.SignChanged }))
		lines = append(lines, fmt.Sprintf("Documents: numbers changed in %s, and a sign in %d of them", Count(n, "sentence"), flipped))
		lines = append(lines, "  “"+d.Sentences[0].Text+"”")
	}
	if i := slices.IndexFunc(d.Headlines, func(h Headline) bool { return h.JudgedBy != "" }); i >= 0 {
		advice := []string{"To judge the effects:", "tenure run " + d.Headlines[i].JudgedBy}
		if whole := strings.Join(advice, " "); length(whole) <= width {
			advice = []string{whole}
		}
		lines = append(lines, advice...)
	}
	if len(d.OutOfDate) > 0 {
		lines = append(lines, "Out of date, and not compared: "+someOf(d.OutOfDate))
	}
	numbers := 0
	for _, m := range d.Moved {
		numbers += len(m.Numbers)
	}
	if numbers > 0 {
		lines = append(lines, fmt.Sprintf("`tenure diff --all` lists %s in %s.", Count(numbers, "number"), Count(len(d.Moved), "stage")))
	}
	if lines != nil {
		lines = append([]string{""}, lines...)
	}
	return lines
}

func atMost(n int, lines []string) []string {
	if len(lines) <= n || n < 1 {
		return lines[:min(len(lines), max(n, 0))]
	}
	return append(lines[:n-1:n-1], fmt.Sprintf("  and %d more", len(lines)-n+1))
}

func length(text string) int { return len([]rune(text)) }

func cut(text string, width int) string {
	if length(text) <= width {
		return text
	}
	return string([]rune(text)[:max(width-1, 0)]) + "…"
}

// cutName shortens a label, and keeps the unit after its last comma.
func cutName(label string, width int) string {
	if at := strings.LastIndex(label, ", "); at > 0 && length(label[at:]) < width-4 {
		return cut(label[:at], width-length(label[at:])) + label[at:]
	}
	return cut(label, width)
}

// showScaled writes both numbers to three digits, or to as many as five if that tells them apart.
func (m Move) showScaled(scale float64) (from, to string) {
	show := func(x *float64, digits int) string {
		if x == nil {
			return showNumber(nil, 0)
		}
		return showRounded(*x*scale, digits)
	}
	digits := 3
	for digits < 5 && show(m.From, digits) == show(m.To, digits) {
		digits++
	}
	return show(m.From, digits), show(m.To, digits)
}

// showRounded gives so many significant digits, with an exponent only for a very small number.
func showRounded(x float64, digits int) string {
	if x == 0 || math.Abs(x) < 1e-5 {
		return strconv.FormatFloat(x, 'g', min(digits, 2), 64)
	}
	return strconv.FormatFloat(x, 'f', max(digits-1-int(math.Floor(math.Log10(math.Abs(x)))), 0), 64)
}
