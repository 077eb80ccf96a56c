package custom

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"unicode/utf8"

	"tenure/internal/render"
)

// Beyond these, a chart could not be read.
const mostSeries, mostPanels, mostBars = 16, 12, 200

// draw has the rows along the axis, a series for each column of numbers, and a panel for each section of rows.
func (d design) draw(t *render.Table) (*render.Figure, error) {
	columns := slices.DeleteFunc(t.ColumnHeadings(), func(c render.Heading) bool {
		return !slices.ContainsFunc(t.Rows, func(r *render.Row) bool { return t.Printed(r.Key, c.Key).IsNumber })
	})
	sections := sectionsOf(t, columns)
	switch {
	case len(columns) == 0:
		return nil, fmt.Errorf("the chosen rows and columns of %s hold no number to draw", d.From)
	case len(columns) > mostSeries:
		return nil, fmt.Errorf("%d columns are too many to draw; choose at most %d with the key columns", len(columns), mostSeries)
	case len(sections) > mostPanels:
		return nil, fmt.Errorf("%d sections are too many to draw; choose rows from at most %d", len(sections), mostPanels)
	case d.Chart == "bars" && len(t.Rows) > mostBars:
		return nil, fmt.Errorf("%d rows are too many for bars; choose at most %d, or draw lines", len(t.Rows), mostBars)
	}
	f := &render.Figure{Title: t.Title, Notes: t.Notes}
	for _, rows := range sections {
		panel := f.Panel(rows[0].Group, t.Stub, d.YLabel)
		x := d.placeRows(panel, rows)
		for _, column := range columns {
			label := column.Label
			if column.Group != "" {
				label = column.Group + ": " + label
			}
			if len(columns) == 1 {
				panel.YLabel, label = cmp.Or(d.YLabel, label), ""
			}
			if y := valuesOf(t, rows, column); d.Chart == "bars" {
				panel.Bars(column.Key, label, y)
			} else {
				panel.Line(column.Key, label, x, y)
			}
		}
	}
	return f, nil
}

// sectionsOf groups the rows by their section, and leaves out those that hold only words.
func sectionsOf(t *render.Table, columns []render.Heading) (sections [][]render.Heading) {
	for _, row := range t.RowHeadings() {
		var words, numbers bool
		for _, column := range columns {
			cell := t.Printed(row.Key, column.Key)
			words, numbers = words || cell.Text != "", numbers || cell.IsNumber
		}
		if words && !numbers {
			continue
		}
		i := slices.IndexFunc(sections, func(rows []render.Heading) bool { return rows[0].Group == row.Group })
		if i < 0 {
			i, sections = len(sections), append(sections, nil)
		}
		sections[i] = append(sections[i], row)
	}
	return sections
}

// placeRows returns the rows' places along a line's axis, and sorts them, if their labels are all numbers.
// Otherwise it makes them the panel's categories.
func (d design) placeRows(panel *render.Panel, rows []render.Heading) (x []float64) {
	place := func(row render.Heading) float64 {
		if v, err := strconv.ParseFloat(row.Label, 64); err == nil && !math.IsInf(v, 0) {
			return v
		}
		return math.NaN()
	}
	if d.Chart == "lines" && !slices.ContainsFunc(rows, func(row render.Heading) bool { return math.IsNaN(place(row)) }) {
		slices.SortStableFunc(rows, func(a, b render.Heading) int { return cmp.Compare(place(a), place(b)) })
		for _, row := range rows {
			x = append(x, place(row))
		}
		return x
	}
	const longLabel = 14
	for _, row := range rows {
		panel.Categories = append(panel.Categories, row.Label)
		if d.Chart == "bars" && utf8.RuneCountInString(row.Label) > longLabel {
			panel.Sideways()
		}
	}
	return nil
}

func valuesOf(t *render.Table, rows []render.Heading, column render.Heading) []float64 {
	values := make([]float64, len(rows))
	for i, row := range rows {
		values[i] = math.NaN()
		if cell := t.Printed(row.Key, column.Key); cell.IsNumber {
			values[i] = cell.Value
		}
	}
	return values
}
