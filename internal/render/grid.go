package render

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
)

// NotComputed stands in a cell that has a reason in place of a number.
const NotComputed = "n.c."

// Grid is a table laid out for readers: what Markdown, LaTeX and HTML share.
type Grid struct {
	Title, Stub string
	Groups      []Group // nil if no column is in one
	Columns     []GridColumn
	Rows        []GridRow
	Notes       []string // the table's own, then flags, reasons and cautions
}

// Group is a header over Span neighbouring columns.
type Group struct {
	Label string
	Span  int
}

// GridColumn is a column's header.
type GridColumn struct {
	Label, Group string
	Words        bool // it holds mostly text, and aligns left
}

// GridRow is a row, with the heading of the section that it opens, if any.
type GridRow struct {
	Label, Section string
	Rule           bool // it follows a section without opening another
	Cells          []GridCell
}

// GridCell is a cell as shown.
type GridCell struct {
	Row, Column string // keys in the table
	Text        string
	Number      bool
	Words       bool // its column aligns left
	Reason      string
	Aside       Aside
}

// Aside is a second, smaller line in an HTML cell.
type Aside struct {
	Text, Class, Tooltip string
}

// printed is the table without the rows and columns that are data only.
func (t *Table) printed() *Table {
	shown := *t
	shown.Rows = slices.DeleteFunc(slices.Clone(t.Rows), func(r *Row) bool { return r.Unprinted })
	shown.Columns = slices.DeleteFunc(slices.Clone(t.Columns), func(c *Column) bool { return c.Unprinted })
	return &shown
}

// Grid lays the table out.
func (t *Table) Grid() (*Grid, error) {
	if err := t.Validate(); err != nil {
		return nil, err
	}
	t = t.printed()
	g := &Grid{Title: t.Title, Stub: t.Stub, Notes: slices.Clone(t.Notes)}
	for _, c := range t.Columns {
		g.Columns = append(g.Columns, GridColumn{c.Label, c.Group, t.mostlyWords(c.Key)})
	}
	g.Groups = groupsOf(g.Columns)
	var reasons []string
	if t.Reason != "" {
		reasons = append(reasons, t.Reason)
	}
	section := ""
	for _, r := range t.Rows {
		row := GridRow{Label: r.Label}
		if r.Group != section {
			section = r.Group
			row.Section, row.Rule = section, section == ""
		}
		for i, c := range t.Columns {
			cell := t.show(r, c)
			cell.Row, cell.Column, cell.Words = r.Key, c.Key, g.Columns[i].Words
			if cell.Reason != "" && !slices.Contains(reasons, cell.Reason) {
				reasons = append(reasons, cell.Reason)
			}
			if own := t.Cells[r.Key][c.Key]; own != nil && own.Flag.Meaning != "" {
				if note := own.Flag.Symbol + " " + own.Flag.Meaning; !slices.Contains(g.Notes, note) {
					g.Notes = append(g.Notes, note)
				}
			}
			row.Cells = append(row.Cells, cell)
		}
		g.Rows = append(g.Rows, row)
	}
	for _, reason := range reasons {
		if len(t.Rows) == 0 {
			g.Notes = append(g.Notes, notComputedNote(reason))
		} else {
			g.Notes = append(g.Notes, "Not computed ("+NotComputed+"): "+sentence(reason))
		}
	}
	g.Notes = append(g.Notes, Cautions(t.Marks)...)
	if g.sparse() {
		g.list()
	}
	return g, nil
}

// Cell finds a cell by the table's keys. It is nil if the grid does not show it.
func (g *Grid) Cell(row, column string) *GridCell {
	for _, r := range g.Rows {
		for i, c := range r.Cells {
			if c.Row == row && c.Column == column {
				return &r.Cells[i]
			}
		}
	}
	return nil
}

// sparse reports whether under a third of a wide grid is filled, as when each
// row is a number from a paper's prose with a case of its own.
func (g *Grid) sparse() bool {
	filled := 0
	for _, r := range g.Rows {
		for _, c := range r.Cells {
			if c.Text != "" {
				filled++
			}
		}
	}
	return len(g.Columns) >= 4 && filled > 0 && 3*filled < len(g.Rows)*len(g.Columns)
}

// list gives each filled cell a row, with its column's heading beside it.
func (g *Grid) list() {
	var rows []GridRow
	for _, r := range g.Rows {
		next := GridRow{Label: r.Label, Section: r.Section, Rule: r.Rule}
		for i, c := range r.Cells {
			if c.Text == "" {
				continue
			}
			c.Words = false
			next.Cells = []GridCell{{Text: g.Columns[i].heading(), Words: true}, c}
			rows = append(rows, next)
			next = GridRow{}
		}
		if blank(r.Cells) {
			next.Cells = make([]GridCell, 2)
			rows = append(rows, next)
		}
	}
	g.Rows, g.Groups = rows, nil
	g.Columns = []GridColumn{{Label: "Case", Words: true}, {Label: "Value"}}
}

// heading is the column's label after that of its group.
func (c GridColumn) heading() string {
	if c.Group == "" {
		return c.Label
	}
	return strings.TrimSuffix(c.Group+": "+c.Label, ": ")
}

func (t *Table) show(r *Row, c *Column) GridCell {
	cell := cmp.Or(t.Cells[r.Key][c.Key], &Cell{Reason: cmp.Or(r.Reason, c.Reason)})
	switch {
	case cell.Number != nil && cell.Text == "":
		return GridCell{Text: cmp.Or(cell.Format, r.Format, c.Format, t.Format).Show(*cell.Number) + cell.Flag.Symbol, Number: true}
	case cell.Reason != "":
		return GridCell{Text: NotComputed, Reason: cell.Reason}
	}
	return GridCell{Text: cell.Text + cell.Flag.Symbol, Number: cell.showsDigits()}
}

// showsDigits reports whether a number is shown as another, such as in other units.
func (c *Cell) showsDigits() bool {
	return c.Number != nil && !strings.ContainsFunc(c.Text, unicode.IsLetter)
}

func (t *Table) mostlyWords(column string) bool {
	lead := 0
	for _, r := range t.Rows {
		if c := t.Cells[r.Key][column]; c != nil && c.Text != "" && !c.showsDigits() {
			lead++
		} else if c != nil {
			lead--
		}
	}
	return lead > 0
}

func groupsOf(columns []GridColumn) (groups []Group) {
	if !slices.ContainsFunc(columns, func(c GridColumn) bool { return c.Group != "" }) {
		return nil
	}
	for _, c := range columns {
		if n := len(groups); n > 0 && groups[n-1].Label == c.Group {
			groups[n-1].Span++
		} else {
			groups = append(groups, Group{c.Group, 1})
		}
	}
	return groups
}

func notComputedNote(reason string) string { return "Not computed: " + sentence(reason) }

func sentence(text string) string { return strings.TrimSuffix(text, ".") + "." }

const (
	syntheticNote  = "Rests on synthetic data, which stand in for a restricted survey."
	restrictedNote = "Computed from restricted data: check the provider's disclosure rules before sharing."
)

// Cautions are the notes for the two marks that limit what a reader may do with
// an exhibit. Nearly every exhibit has the other marks, so they tell nothing.
func Cautions(marks []string) (notes []string) {
	if slices.Contains(marks, "synthetic") {
		notes = append(notes, syntheticNote)
	}
	if slices.Contains(marks, "restricted") {
		notes = append(notes, restrictedNote)
	}
	return notes
}
