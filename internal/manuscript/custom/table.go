package custom

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"tenure/internal/render"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

var fromExhibit = exhibit.NewBoth("exhibits.own", func(_ context.Context, task *pipeline.Task, d design) (*render.Table, *render.Figure, error) {
	source, figure, err := exhibit.Read(task, sourceInput)
	if err != nil {
		return nil, nil, err
	}
	if figure != nil && !d.reshapes() {
		d.caption(&figure.Title, &figure.Notes)
		if source == nil {
			return nil, figure, nil
		}
		t, _, err := d.build(source)
		return t, figure, err
	}
	if source == nil {
		source = exhibit.AsTable(figure)
	}
	return d.build(source)
})

func (d design) caption(title *string, notes *[]string) {
	*title = cmp.Or(d.Title, *title, d.Name)
	if d.Notes != nil {
		*notes = *d.Notes
	}
}

// build makes the table, and the chart if there is one.
func (d design) build(source *render.Table) (*render.Table, *render.Figure, error) {
	t := &render.Table{Title: source.Title, Stub: source.Stub, Notes: source.Notes, Reason: source.Reason}
	d.caption(&t.Title, &t.Notes)
	if d.RowHeading != nil {
		t.Stub = *d.RowHeading
	}
	rows, err := d.choose("row", d.Rows, source.RowHeadings())
	if err != nil {
		return nil, nil, d.fault("rows", err)
	}
	columns, err := d.choose("column", d.Columns, source.ColumnHeadings())
	if err != nil {
		return nil, nil, d.fault("columns", err)
	}
	for _, column := range columns {
		t.Column(column.Name, "").Heading = column.heading
	}
	for _, row := range rows {
		t.Row(row.Name, "").Heading = row.heading
		for _, column := range columns {
			if err := d.copyCell(t, source, row.line, column.line); err != nil {
				return nil, nil, d.fault("from", fmt.Errorf("row %s, column %s of %s %w", row.Name, column.Name, d.From, err))
			}
		}
	}
	if d.Chart == "" {
		return t, nil, nil
	}
	f, err := d.draw(t)
	if err != nil {
		return nil, nil, d.fault("chart", err)
	}
	return t, f, nil
}

// chosen is a row or column with the heading that it gets.
type chosen struct {
	line
	heading render.Heading
}

// choose takes the listed rows or columns, or all that the source prints if none is listed.
func (d design) choose(what string, lines []line, headings []render.Heading) (all []chosen, err error) {
	if len(lines) == 0 {
		for _, h := range headings {
			if !h.Unprinted {
				lines = append(lines, line{Name: h.Key})
			}
		}
	}
	for _, l := range lines {
		h, err := exhibit.FindHeading(d.From, what, l.Name, headings)
		if err != nil {
			return nil, err
		}
		l.Name, h.Baseline, h.Unprinted = h.Key, "", false
		if l.Label != nil {
			h.Label = *l.Label
		} else if l.Percent && !strings.Contains(h.Label, "%") {
			h.Label += ", %"
		}
		if l.Group != nil {
			h.Group = *l.Group
		}
		all = append(all, chosen{l, h})
	}
	return all, nil
}

// copyCell stores a number in the unit in which it is printed, so that the CSV file, the table and the chart agree.
func (d design) copyCell(t, source *render.Table, row, column line) error {
	original := source.Cells[row.Name][column.Name]
	if original == nil {
		return nil
	}
	digits := cmp.Or(row.Digits, column.Digits)
	if digits == nil && !source.Printed(row.Name, column.Name).Format.Year {
		digits = d.Digits
	}
	printed, err := exhibit.Restyle(source, row.Name, column.Name, digits, row.Percent || column.Percent)
	if err != nil {
		return err
	}
	cell := t.SetText(row.Name, column.Name, "")
	*cell = *original
	if printed.IsNumber {
		cell.Number, cell.Format, cell.Scale, cell.Text = &printed.Value, printed.Format, 0, ""
		if printed.Format.Show(printed.Value) != printed.Text { // it has a suffix, or is rounded to tens or more
			cell.Text = printed.Text
		}
	}
	return nil
}
