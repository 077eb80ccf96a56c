package render

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// A table is fitted to the text block of an A4 page in LaTeX's article class,
// the narrowest in common use. First its labels are wrapped ever more tightly,
// at 9 points and then at 8. If it is still too wide, its columns are divided
// among blocks, stacked one above the other, that each repeat the row labels.
// Sizes are estimated from the font's widths, so no LaTeX is needed to write it.
const (
	latexWidth   = 343 // of 345 points
	latexHeight  = 570 // of 598
	smallestType = 8
)

// A setting is a size of type, and the widths at which text is wrapped.
type setting struct {
	size, gap             float64 // the gap is on each side of a column
	stub, words, headings float64
}

var settings = []setting{
	{9, 6, 230, 220, 70}, {9, 5, 205, 190, 56}, {9, 5, 180, 170, 56}, {9, 4, 150, 130, 44},
	{8, 6, 230, 220, 70}, {8, 4, 205, 190, 50}, {8, 4, 180, 170, 50}, {8, 4, 150, 130, 40},
	{8, 3.5, 125, 110, 0}, {8, 4, 120, 52, 0}, {8, 3, 105, 90, 0}, {8, 3, 85, 70, 0},
}

// stackedSetting is for a table that no setting fits in one block.
var stackedSetting = setting{smallestType, 3.5, 115, 100, 36}

func (s setting) leading() float64 { return 1.2 * s.size }

// A block is some of a table's columns, with each text broken into lines.
type block struct {
	setting
	widths  []float64 // of the row labels, then of each column
	left    []bool    // which of those align left
	groups  []blockGroup
	heading [][]string
	rows    []blockRow
	bare    bool // it is for other programs to read too
}

type blockGroup struct {
	lines []string
	span  int
}

type blockRow struct {
	section []string
	spaced  bool
	cells   [][]string
}

// hangingIndent sets the later lines of a row's label in, in ems.
const hangingIndent = 0.8

// fit lays the table out, within the height if it can.
func (g *Grid) fit(height float64) (blocks []*block) {
	if whole := g.bestBlock(settings, 0, len(g.Columns), height); whole != nil {
		return []*block{whole}
	}
	// The fewest blocks, made as even as they can be.
	ends := g.stack(latexWidth)
	for width := latexWidth - 10.0; width > latexWidth/2; width -= 10 {
		narrower := g.stack(width)
		if len(narrower) > len(ends) {
			break
		}
		ends = narrower
	}
	small := slices.DeleteFunc(slices.Clone(settings), func(s setting) bool { return s.size > smallestType })
	from := 0
	for _, to := range ends {
		blocks = append(blocks, cmp.Or(g.bestBlock(small, from, to, height), g.block(stackedSetting, from, to)))
		from = to
	}
	return blocks
}

// bestBlock takes the first setting that is narrow enough, unless a later one
// is much shorter or alone fits the height. It is nil if none is narrow enough.
func (g *Grid) bestBlock(among []setting, from, to int, height float64) (best *block) {
	for _, s := range among {
		b := g.block(s, from, to)
		if b.width() > latexWidth {
			continue
		}
		if best == nil || b.height() < 0.8*best.height() || (b.height() <= height && height < best.height()) {
			best = b
		}
	}
	return best
}

// stack fills blocks from the left, and returns the column before which each
// ends. It divides a group of columns only if that alone is too wide.
func (g *Grid) stack(width float64) (ends []int) {
	for from := 0; from < len(g.Columns); {
		to := from + 1
		for to < len(g.Columns) && g.block(stackedSetting, from, to+1).width() <= width {
			to++
		}
		if to < len(g.Columns) && g.Columns[to].Group != "" {
			start := to
			for start > from && g.Columns[start-1].Group == g.Columns[to].Group {
				start--
			}
			if start > from {
				to = start
			}
		}
		ends = append(ends, to)
		from = to
	}
	return ends
}

// block lays out the columns from one index up to another.
func (g *Grid) block(s setting, from, to int) *block {
	measure := latexRuler(s.size)
	b := &block{setting: s, widths: make([]float64, 1+to-from), left: []bool{true}}
	section, spaced := "", false
	var sections []string
	for _, r := range g.Rows {
		if r.Section != "" || r.Rule {
			section, spaced = r.Section, true
		}
		if to-from < len(g.Columns) && blank(r.Cells[from:to]) && (from > 0 || !blank(r.Cells)) {
			continue // another block has its cells
		}
		row := blockRow{spaced: spaced, cells: [][]string{measure.wrap(tie(r.Label), s.stub)}}
		for _, c := range r.Cells[from:to] {
			if c.Number {
				c.Text = Typeset(c.Text)
			}
			row.cells = append(row.cells, measure.wrap(c.Text, max(s.words, measure.wholeWords(c.Text))))
		}
		for i, lines := range row.cells {
			b.widths[i] = max(b.widths[i], measure.widest(lines))
		}
		if label := row.cells[0]; len(label) > 1 {
			b.widths[0] = max(b.widths[0], measure.widest(label[1:])+hangingIndent*s.size)
		}
		b.rows, sections = append(b.rows, row), append(sections, section)
		section, spaced = "", false
	}
	b.heading = [][]string{b.wrapHeading(g.Stub, 0, 1)}
	for i, c := range g.Columns[from:to] {
		b.left = append(b.left, c.Words)
		b.heading = append(b.heading, b.wrapHeading(c.Label, 1+i, 1))
	}
	first := 1
	for _, group := range groupsOf(g.Columns[from:to]) {
		b.groups = append(b.groups, blockGroup{b.wrapHeading(group.Label, first, group.Span), group.Span})
		first += group.Span
	}
	for i, section := range sections {
		b.rows[i].section = measure.wrap(section, max(b.width(), 200)/1.06) // italics are a little wider
	}
	return b
}

// unbroken finds the phrases that are hard to read across two lines, such as "ε = 2" and "$ a year".
var unbroken = regexp.MustCompile(` = | ±|(?:[$€%] )?\ba (?:year|week)\b|[$€] [bm]illion|\(\d\d?\) `)

// tie joins the words of those phrases with spaces at which no line breaks.
func tie(text string) string {
	return unbroken.ReplaceAllStringFunc(text, func(phrase string) string { return strings.ReplaceAll(phrase, " ", "\u00a0") })
}

// longestWord is the width beyond which a word is broken.
const longestWord = 100

// wholeWords is the least width at which no word of a text is broken.
func (measure ruler) wholeWords(text string) float64 {
	return min(measure.widest(measure.wrapAtSpaces(text, 0)), longestWord)
}

func blank(cells []GridCell) bool {
	return !slices.ContainsFunc(cells, func(c GridCell) bool { return c.Text != "" })
}

// wrapHeading wraps a heading over some columns, and widens them as little as it can.
func (b *block) wrapHeading(heading string, first, span int) []string {
	const mostLines = 5
	measure := latexRuler(b.size)
	heading = tie(heading)
	room := b.spanWidth(first, span)
	width := max(room, b.headings, measure.wholeWords(heading))
	for len(measure.wrap(heading, width)) > mostLines && width < longestWord {
		width += 5
	}
	lines := measure.wrap(heading, width)
	b.widths[first+span-1] += max(measure.widest(lines)-room, 0) // as TeX does
	return lines
}

func (b *block) spanWidth(first, span int) float64 {
	width := 2 * b.gap * float64(span-1)
	for _, w := range b.widths[first : first+span] {
		width += w
	}
	return width
}

func (b *block) width() float64 { return b.spanWidth(0, len(b.widths)) }

func tallest(cells [][]string) (lines int) {
	for _, cell := range cells {
		lines = max(lines, len(cell))
	}
	return max(lines, 1)
}

// headHeight is that of the headings, the rules and the space below the block.
func (b *block) headHeight() float64 {
	height := 20 + float64(tallest(b.heading))*b.leading()
	if b.groups != nil {
		lines := 1
		for _, group := range b.groups {
			lines = max(lines, len(group.lines))
		}
		height += 5 + float64(lines)*b.leading()
	}
	return height
}

func (b *block) rowHeight(r blockRow) float64 {
	height := float64(len(r.section)+tallest(r.cells)) * b.leading()
	if r.spaced {
		height += 5
	}
	return height
}

func (b *block) height() float64 {
	height := b.headHeight()
	for _, r := range b.rows {
		height += b.rowHeight(r)
	}
	return height
}
