package terminal

import (
	"slices"
	"strings"

	"github.com/jedib0t/go-pretty/v6/text"

	"tenure/internal/render"
)

const (
	gap = 2
	// Labels and words are wrapped down to these widths before a table is split.
	leastLabel, leastWords = 22, 14
	shortHeading           = 10
	mostHeadingLines       = 4
)

// A column holds one cell for each row of a grid.
type column struct {
	heading, group string
	cells          []string
	left           bool
	width          int
}

// Table lays a grid out with its title and notes. Headings and labels are wrapped, and
// columns that still do not fit follow in further blocks, each with the rows' labels.
func Table(g *render.Grid, width int) string {
	var parts []string
	if g.Title != "" {
		parts = append(parts, paragraph(g.Title, width))
	}
	if len(g.Rows) > 0 {
		labels, columns := columnsOf(g, width)
		for _, block := range split(columns, width-labels.width) {
			parts = append(parts, draw(g.Rows, widen(append([]column{labels}, block...), width)))
		}
	}
	for _, note := range g.Notes {
		parts = append(parts, paragraph(note, width))
	}
	return strings.Join(parts, "\n")
}

// NewGrid starts a grid whose first heading stands over the rows' labels. Its columns align left if they hold words.
func NewGrid(words bool, headings ...string) *render.Grid {
	g := &render.Grid{Stub: headings[0]}
	for _, heading := range headings[1:] {
		g.Columns = append(g.Columns, render.GridColumn{Label: heading, Words: words})
	}
	return g
}

// Row is a row of a grid made by NewGrid.
func Row(label string, cells ...string) render.GridRow {
	row := render.GridRow{Label: label}
	for _, cell := range cells {
		row.Cells = append(row.Cells, render.GridCell{Text: cell})
	}
	return row
}

// Plain spells a label's subscripts and superscripts out, and drops its control characters.
func Plain(label string) string {
	var out strings.Builder
	for _, run := range render.Runs(label) {
		switch {
		case run.Subscript:
			out.WriteByte('_')
		case run.Superscript:
			out.WriteByte('^')
		}
		out.WriteString(run.Text)
	}
	return out.String()
}

func paragraph(words string, width int) string {
	return strings.Join(Wrap(Plain(words), width), "\n") + "\n"
}

// columnsOf gives each column the least width at which it still reads well.
func columnsOf(g *render.Grid, width int) (labels column, columns []column) {
	labels = column{heading: Plain(g.Stub), left: true}
	for _, row := range g.Rows {
		labels.cells = append(labels.cells, Plain(row.Label))
	}
	labels.width = min(labels.least(leastLabel), width/3)
	for i, heading := range g.Columns {
		c := column{heading: Plain(heading.Label), group: Plain(heading.Group), left: heading.Words}
		for _, row := range g.Rows {
			c.cells = append(c.cells, Plain(row.Cells[i].Text))
		}
		c.width = c.least(leastWords)
		columns = append(columns, c)
	}
	for _, group := range groups(columns) {
		for i := 0; span(group) < headingWidth(group[0].group); i++ {
			group[i%len(group)].width++
		}
	}
	for i := range columns {
		columns[i].width = min(columns[i].width, width-labels.width-gap)
	}
	return labels, columns
}

func (c column) least(wrapped int) int {
	width := max(headingWidth(c.heading), 1)
	for _, cell := range c.cells {
		width = max(width, widest(strings.Fields(cell)), min(Width(cell), wrapped))
	}
	return width
}

func headingWidth(heading string) int {
	width := widest(strings.Fields(heading))
	for len(Wrap(heading, width)) > mostHeadingLines {
		width++
	}
	return width
}

// groups cuts columns into the runs that share a heading. A column without one is a run of its own.
func groups(columns []column) (runs [][]column) {
	start := 0
	for i, c := range columns {
		if i+1 == len(columns) || c.group == "" || columns[i+1].group != c.group {
			runs = append(runs, columns[start:i+1])
			start = i + 1
		}
	}
	return runs
}

func span(columns []column) int {
	width := -gap
	for _, c := range columns {
		width += c.width + gap
	}
	return width
}

// split keeps a group in one block unless it is too wide for any.
func split(columns []column, room int) [][]column {
	blocks := [][]column{nil}
	add := func(more []column) {
		last := len(blocks) - 1
		if joined := slices.Concat(blocks[last], more); blocks[last] == nil || gap+span(joined) <= room {
			blocks[last] = joined
		} else {
			blocks = append(blocks, more)
		}
	}
	for _, group := range groups(columns) {
		if gap+span(group) <= room {
			add(group)
			continue
		}
		for i := range group {
			add(group[i : i+1])
		}
	}
	return blocks
}

// widen gives the spare room to short headings, then to the columns whose cells are wrapped most, and then to long headings.
func widen(columns []column, width int) []column {
	ofShortHeading := func(c column) int {
		if Width(c.heading) > shortHeading {
			return 0
		}
		return Width(c.heading)
	}
	ofCells := func(c column) int { return widest(c.cells) }
	ofHeading := func(c column) int { return min(Width(c.heading), max(leastWords, Width(c.heading)*2/3)) }
	for _, wanted := range []func(column) int{ofShortHeading, ofCells, ofHeading} {
		lacks := make([]int, len(columns))
		for i, c := range columns {
			lacks[i] = wanted(c) - c.width
		}
		for span(columns) < width && slices.Max(lacks) > 0 {
			i := slices.Index(lacks, slices.Max(lacks))
			columns[i].width++
			lacks[i]--
		}
	}
	return columns
}

// A box is a cell's lines, in their place across the screen.
type box struct {
	lines []string
	width int
	align text.Align
}

func (c column) box(words string) box {
	if c.left {
		return box{Wrap(words, c.width), c.width, text.AlignLeft}
	}
	return box{Wrap(words, c.width), c.width, text.AlignRight}
}

func draw(rows []render.GridRow, columns []column) string {
	var out strings.Builder
	var over, headings []box
	for _, group := range groups(columns) {
		b := box{width: span(group), align: text.AlignCenter}
		if group[0].group != "" {
			b.lines = append(Wrap(group[0].group, b.width), strings.Repeat("─", b.width))
		}
		over = append(over, b)
	}
	for _, c := range columns {
		headings = append(headings, c.box(c.heading))
	}
	writeBoxes(&out, over, text.VAlignBottom)
	writeBoxes(&out, headings, text.VAlignBottom)
	out.WriteString(strings.Repeat("─", span(columns)) + "\n")
	for i, row := range rows {
		if i > 0 && (row.Rule || row.Section != "") {
			out.WriteByte('\n')
		}
		if row.Section != "" {
			out.WriteString(paragraph(row.Section+":", span(columns)))
		}
		var cells []box
		for _, c := range columns {
			cells = append(cells, c.box(c.cells[i]))
		}
		label := columns[0].cells[i]
		cells[0].lines = hang(label, columns[0].width)
		if len(cells[0].lines) > 1 && !strings.Contains(label, " ") { // a name must stay whole, to be copied
			out.WriteString(paragraph(label, span(columns)))
			cells[0].lines = nil
		}
		writeBoxes(&out, cells, text.VAlignTop)
	}
	return out.String()
}

// hang indents all but the first line of a label, so that none is taken for a row of its own.
func hang(label string, width int) []string {
	lines := Wrap(label, width)
	if len(lines) == 1 {
		return lines
	}
	rest := strings.TrimPrefix(strings.Join(strings.Fields(label), " "), lines[0])
	lines = lines[:1]
	for _, line := range Wrap(rest, width-gap) {
		lines = append(lines, strings.Repeat(" ", gap)+line)
	}
	return lines
}

func writeBoxes(out *strings.Builder, boxes []box, align text.VAlign) {
	height := 0
	for _, b := range boxes {
		height = max(height, len(b.lines))
	}
	lines := make([]string, height)
	for _, b := range boxes {
		for i, line := range align.Apply(b.lines, height) {
			lines[i] += b.align.Apply(line, b.width) + strings.Repeat(" ", gap)
		}
	}
	for _, line := range lines {
		out.WriteString(strings.TrimRight(line, " ") + "\n")
	}
}
