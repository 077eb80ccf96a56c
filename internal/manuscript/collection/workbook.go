package collection

import (
	"context"
	"strings"

	"github.com/xuri/excelize/v2"

	"tenure/internal/audit/provenance"
	"tenure/internal/render"
	"tenure/pipeline"
)

var workbookKind = pipeline.NewKind(provenance.WorkbookKind, func(_ context.Context, task *pipeline.Task, c contents) error {
	items, err := c.read(task)
	if err != nil {
		return err
	}
	content, err := workbook(c.Title, items)
	if err != nil {
		return err
	}
	return task.Write("xlsx", content)
})

// No exhibit's name has a space, so these are free.
const contentsSheet, numbersSheet = "List of tables", "All numbers"

func workbook(title string, items []item) ([]byte, error) {
	b := &book{file: excelize.NewFile(), styles: map[look]int{}, names: map[string]bool{}}
	defer b.file.Close()
	b.check(b.file.SetSheetName(b.file.GetSheetName(0), contentsSheet))
	b.check(b.file.SetDocProps(&excelize.DocProperties{Creator: "Tenure", Title: title}))
	list := sheet{b, contentsSheet}
	list.text(1, 1, title, look{bold: true})
	list.widths(34, 100)
	for i, it := range items {
		row := 3 + i
		if it.table == nil {
			list.text(1, row, it.id, look{})
			list.text(2, row, "Not made. "+it.reason, look{})
			continue
		}
		s := b.addSheet(it.id)
		list.text(1, row, it.id, look{link: true})
		list.text(2, row, it.table.Title, look{})
		b.check(b.file.SetCellHyperLink(contentsSheet, address(1, row), "'"+s.name+"'!A1", "Location"))
		s.writeTable(it)
	}
	list.text(1, 4+len(items), numbersSheet, look{})
	list.text(2, 4+len(items), "The CSV files, one after another. They keep as shares some numbers that the tables give in per cent.", look{})
	b.addSheet(numbersSheet).writeNumbers(items)
	if b.err != nil {
		return nil, b.err
	}
	content, err := b.file.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	return content.Bytes(), nil
}

func (s sheet) writeTable(it item) {
	grid, err := it.table.Grid()
	if err != nil {
		s.check(err)
		return
	}
	title := grid.Title
	if name := printedName(it.id); name != "" {
		title = name + ": " + title
	}
	s.text(1, 1, title, look{bold: true})
	widths := columnWidths(grid)
	s.widths(widths...)
	row := s.writeHeadings(grid, 3, widths)
	s.check(s.file.SetPanes(s.name, &excelize.Panes{Freeze: true, YSplit: row - 1, TopLeftCell: address(1, row), ActivePane: "bottomLeft"}))
	for i, r := range grid.Rows {
		if r.Section != "" {
			s.text(1, row, r.Section, look{italic: true})
			row++
		}
		last := i == len(grid.Rows)-1
		s.text(1, row, r.Label, look{wrap: true, ruleBelow: last})
		for j, cell := range r.Cells {
			style := look{wrap: true, right: !cell.Words, ruleBelow: last}
			if printed := it.table.Printed(cell.Row, cell.Column); printed.IsNumber {
				style.format = numberFormat(printed)
				s.number(2+j, row, printed.Value, style)
			} else {
				s.text(2+j, row, cell.Text, style)
			}
		}
		row++
	}
	s.writeNotes(grid.Notes, row+1, widths)
}

// writeHeadings returns the row that follows them.
func (s sheet) writeHeadings(grid *render.Grid, row int, widths []float64) int {
	if grid.Groups != nil {
		s.text(1, row, "", look{ruleAbove: true})
		column, lines := 2, 1
		for _, group := range grid.Groups {
			for i := range group.Span {
				s.text(column+i, row, "", look{ruleAbove: true, ruleBelow: group.Label != ""})
			}
			s.text(column, row, group.Label, look{bold: true, wrap: true, centre: true, ruleAbove: true, ruleBelow: group.Label != ""})
			s.merge(column, group.Span, row)
			lines = max(lines, linesOf(group.Label, widths[column-1:column-1+group.Span]))
			column += group.Span
		}
		s.height(row, lines)
		row++
	}
	style := look{bold: true, wrap: true, ruleAbove: grid.Groups == nil, ruleBelow: true}
	s.text(1, row, grid.Stub, style)
	for i, column := range grid.Columns {
		style.right = !column.Words
		s.text(2+i, row, column.Label, style)
	}
	return row + 1
}

func (s sheet) writeNotes(notes []string, row int, widths []float64) {
	for i, note := range notes {
		s.text(1, row+i, note, look{wrap: true})
		s.merge(1, len(widths), row+i)
		s.height(row+i, linesOf(note, widths))
	}
}

func (s sheet) writeNumbers(items []item) {
	s.widths(34, 40, 30, 22)
	for i, heading := range []string{"exhibit", "row", "column", "value"} {
		s.text(1+i, 1, heading, look{bold: true, ruleBelow: true})
	}
	row := 2
	for _, it := range items {
		if it.table == nil {
			continue
		}
		for _, entry := range it.table.Entries() {
			for i, key := range []string{it.id, entry.Row, entry.Column} {
				s.check(s.file.SetCellStr(s.name, address(1+i, row), key))
			}
			s.number(4, row, entry.Value, look{})
			row++
		}
	}
}

// columnWidths are in characters: of the row labels, then of each column.
func columnWidths(grid *render.Grid) []float64 {
	const widestText, widestHeading, narrowest, padding = 50, 16, 9, 2
	widths := []float64{min(length(grid.Stub), widestText)}
	for _, column := range grid.Columns {
		widths = append(widths, min(length(column.Label), widestHeading))
	}
	for _, row := range grid.Rows {
		widths[0] = max(widths[0], min(length(row.Label), widestText))
		for i, cell := range row.Cells {
			widths[1+i] = max(widths[1+i], min(length(cell.Text), widestText))
		}
	}
	for i := range widths {
		widths[i] = max(widths[i], narrowest) + padding
	}
	return widths
}

// numberFormat shows a number with the digits, currency and flag of the printed table.
func numberFormat(p render.Printed) string {
	digits := "#,##0"
	if p.Format.Year || p.Format.Exponent {
		digits = "0"
	}
	if p.Format.Digits > 0 {
		digits += "." + strings.Repeat("0", p.Format.Digits)
	}
	if p.Format.Exponent {
		digits += "E+0"
	}
	return literal(p.Format.Currency) + digits + literal(p.Suffix+p.Flag.Symbol)
}

func literal(text string) string {
	if text == "" {
		return ""
	}
	return `"` + strings.ReplaceAll(text, `"`, "") + `"`
}
