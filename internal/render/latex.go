package render

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
)

// LaTeX writes a table float that needs booktabs and graphicx, and compiles
// with pdfLaTeX. Its type is at least 8 points on A4. A table too long for a
// page continues in further floats.
func (t *Table) LaTeX() ([]byte, error) {
	g, err := t.Grid()
	if err != nil {
		return nil, err
	}
	return append([]byte("% Needs \\usepackage{booktabs,graphicx}\n"), g.LaTeX(t.Label)...), nil
}

// LaTeX is [Table.LaTeX] for a table that is laid out already. The label may be empty.
func (g *Grid) LaTeX(label string) []byte {
	var out floats
	caption := `\caption{` + EscapeLaTeX(g.Title) + `}`
	if label != "" {
		caption += `\label{` + unsafeInLabel.ReplaceAllStringFunc(label, func(s string) string { return fmt.Sprintf("%x", s) }) + `}`
	}
	out.begin(caption, len(latexRuler(10).wrap("Table 100: "+g.Title, latexWidth)))
	if len(g.Rows) > 0 {
		notes := 0.0
		for _, note := range g.Notes {
			notes += noteHeight(note)
		}
		blocks := g.fit(out.room - notes)
		for i, b := range blocks {
			if i == len(blocks)-1 { // or the notes might have a page to themselves
				out.makeRoom(b.height() + notes)
			}
			out.addBlock(b)
		}
	}
	for _, note := range g.Notes {
		out.addNote(note)
	}
	out.WriteString("\\end{table}\n")
	return out.Bytes()
}

// Tabular writes the table as one bare tabular, which needs booktabs. No text is wrapped,
// since journals' converters and pandoc read no tabular inside another.
func (t *Table) Tabular() ([]byte, error) {
	g, err := t.Grid()
	if err != nil {
		return nil, err
	}
	const unwrapped = 1e9
	var out bytes.Buffer
	b := g.block(setting{size: 10, stub: unwrapped, words: unwrapped, headings: unwrapped}, 0, len(g.Columns))
	b.bare = true
	b.writeTabular(&out)
	out.WriteString("%\n") // or the line's end would be a space beside the table
	return out.Bytes(), nil
}

// LaTeXNotes writes the notes that belong under [Table.Tabular], a paragraph each.
func (t *Table) LaTeXNotes() ([]byte, error) {
	g, err := t.Grid()
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	for i, note := range g.Notes {
		if i > 0 {
			out.WriteString("\\endgraf\n") // a blank line would stop \caption and \textit
		}
		out.WriteString(EscapeLaTeX(note) + "\n")
	}
	return out.Bytes(), nil
}

var unsafeInLabel = regexp.MustCompile(`[^A-Za-z0-9:/._-]`)

// floats is a table's source, with the room left in its last float.
type floats struct {
	bytes.Buffer
	room  float64
	empty bool
}

func (f *floats) begin(caption string, lines int) {
	fmt.Fprintf(f, "\\begin{table}[htbp]\n\\centering\n%s\n\\smallskip\n", caption)
	f.room, f.empty = latexHeight-12*float64(lines), true
}

// makeRoom starts a new float, unless the last is empty or has room for a height.
func (f *floats) makeRoom(height float64) {
	if height > f.room && !f.empty {
		f.WriteString("\\end{table}\n")
		f.begin(`\tablename~\thetable\ (continued)\par`, 1)
	}
}

// reserve takes room for something that cannot be divided, in a new float if need be.
func (f *floats) reserve(height float64) {
	f.makeRoom(height)
	f.room -= height
	f.empty = false
}

// addBlock divides a block's rows among floats only if no float can hold them all.
func (f *floats) addBlock(b *block) {
	for rest := b.rows; len(rest) > 0; rest = rest[len(b.rows):] {
		room := latexHeight - 12.0
		if f.empty {
			room = f.room
		}
		b.rows = rest[:1]
		for height := b.height(); len(b.rows) < len(rest); b.rows = rest[:len(b.rows)+1] {
			if height += b.rowHeight(rest[len(b.rows)]); height > room {
				break
			}
		}
		if len(b.rows) < len(rest) {
			b.rows = rest[:goodBreak(rest, len(b.rows))]
		}
		f.reserve(b.height())
		fmt.Fprintf(f, "\\sbox0{%s\\setlength{\\tabcolsep}{%gpt}%%\n", fontSize(b.size), b.gap)
		b.writeTabular(&f.Buffer)
		f.WriteString(`}
\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi % shrinks only in a narrower column than A4's
\par\medskip
`)
	}
}

// goodBreak is how many rows to keep in a float that has room for so many. The next
// float starts with a section if that wastes under half of this one, or else with a labelled row.
func goodBreak(rows []blockRow, room int) int {
	for _, starts := range []func(blockRow) bool{
		func(r blockRow) bool { return r.spaced },
		func(r blockRow) bool { return len(r.cells[0]) > 0 },
	} {
		for kept := room; kept > room/2; kept-- {
			if starts(rows[kept]) {
				return kept
			}
		}
	}
	return room
}

func noteLines(note string) []string { return latexRuler(smallestType).wrap(tie(note), latexWidth) }

func noteHeight(note string) float64 { return float64(len(noteLines(note)))*1.2*smallestType + 1 }

func (f *floats) addNote(note string) {
	lines := noteLines(note)
	f.reserve(noteHeight(note))
	for i, line := range lines {
		lines[i] = EscapeLaTeX(line)
	}
	fmt.Fprintf(f, "{%s\\raggedright %s\\par}\n", fontSize(smallestType), strings.Join(lines, " "))
}

func fontSize(size float64) string {
	return fmt.Sprintf(`\fontsize{%g}{%.3g}\selectfont`, size, 1.2*size)
}

func (b *block) side(column int) string {
	if b.left[column] {
		return "l"
	}
	return "r"
}

// edge removes the space at a table's side. Pandoc cannot read it in a \multicolumn.
func (b *block) edge() string {
	if b.bare {
		return ""
	}
	return "@{}"
}

func (b *block) writeTabular(out *bytes.Buffer) {
	align := ""
	var heading []string
	for i, lines := range b.heading {
		align += b.side(i)
		heading = append(heading, latexLines(lines, "b", b.side(i), ""))
	}
	fmt.Fprintf(out, "\\begin{tabular}{%s}\n\\toprule\n", b.edge()+align+b.edge())
	b.writeGroups(out)
	fmt.Fprintf(out, "%s \\\\\n\\midrule\n", strings.Join(heading, " & "))
	for i, r := range b.rows {
		if i > 0 && r.spaced {
			out.WriteString("\\addlinespace\n")
		}
		for _, line := range r.section {
			fmt.Fprintf(out, "\\multicolumn{%d}{%s}{\\emph{%s}} \\\\\n", len(heading), b.edge()+"l"+b.edge(), EscapeLaTeX(line))
		}
		out.WriteString(latexLines(r.cells[0], "t", "l", fmt.Sprintf(`\hspace*{%gem}`, hangingIndent)))
		for j, lines := range r.cells[1:] {
			out.WriteString(" & " + latexLines(lines, "t", b.side(j+1), ""))
		}
		out.WriteString(" \\\\\n")
	}
	out.WriteString("\\bottomrule\n\\end{tabular}")
}

func (b *block) writeGroups(out *bytes.Buffer) {
	if b.groups == nil {
		return
	}
	rules, first := "", 2
	for i, group := range b.groups {
		align, trim := "c", "lr"
		if i == len(b.groups)-1 {
			align, trim = "c"+b.edge(), "l"
		}
		fmt.Fprintf(out, " & \\multicolumn{%d}{%s}{%s}", group.span, align, latexLines(group.lines, "b", "c", ""))
		if len(group.lines) > 0 {
			rules += fmt.Sprintf("\\cmidrule(%s){%d-%d}", trim, first, first+group.span-1)
		}
		first += group.span
	}
	if b.bare { // or pandoc would print the rules' arguments
		rules = `\unexpanded{` + rules + `}`
	}
	fmt.Fprintf(out, " \\\\\n%s\n", rules)
}

// latexLines sets lines one above another in a cell, the later ones after an indent.
func latexLines(lines []string, anchor, side, indent string) string {
	escaped := make([]string, len(lines))
	for i, line := range lines {
		escaped[i] = EscapeLaTeX(line)
	}
	if len(lines) < 2 {
		return strings.Join(escaped, "")
	}
	return fmt.Sprintf(`\begin{tabular}[%s]{@{}%s@{}}%s\end{tabular}`, anchor, side, strings.Join(escaped, `\\`+indent))
}
