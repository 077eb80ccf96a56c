package exhibit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"tenure/internal/param"
	"tenure/internal/render"
)

// FindHeading finds a row or column, however its accents are encoded. The error has the nearest that there is.
func FindHeading(exhibit, what, key string, headings []render.Heading) (render.Heading, error) {
	var keys, labels []string
	composed := norm.NFC.String(key)
	for _, h := range headings {
		if norm.NFC.String(h.Key) == composed {
			return h, nil
		}
		keys, labels = append(keys, h.Key), append(labels, h.Label)
	}
	hint := param.Hint(key, keys)
	if i := slices.IndexFunc(labels, func(label string) bool { return strings.EqualFold(label, key) }); i >= 0 {
		hint = fmt.Sprintf("; did you mean %q?", keys[i])
	}
	const listed = 12
	if len(keys) > listed {
		keys = append(keys[:listed], fmt.Sprintf("and %d more", len(keys)-listed))
	}
	hint = cmp.Or(hint, "; it has "+cmp.Or(strings.Join(keys, ", "), "none"))
	return render.Heading{}, fmt.Errorf("%s has no %s %q%s", exhibit, what, key, hint)
}

// Restyle prints a cell with other digits, unless those are nil, or in per cent. Digits below
// zero round to tens, hundreds and so on. An error is the rest of a sentence about the cell.
func Restyle(t *render.Table, row, column string, digits *int, percent bool) (render.Printed, error) {
	cell := t.Printed(row, column)
	if percent && (labelledPercent(t, row, column) || strings.HasPrefix(cell.Suffix, "%")) {
		percent = false
	}
	if !cell.IsNumber || digits == nil && !percent {
		return cell, nil
	}
	value, format := cell.Value, cell.Format
	if percent {
		if format.Currency != "" {
			return cell, errors.New("is an amount of money, so it cannot be given in per cent")
		}
		value *= 100
		if !format.Exponent {
			format.Digits = max(format.Digits-2, 0)
		}
	}
	shown := value
	if digits != nil {
		if cell.Rounded && *digits > format.Digits {
			return cell, fmt.Errorf("is kept only as it is printed, %s, so it has no more digits", cell.Text)
		}
		if *digits < 0 {
			place := math.Pow10(-*digits)
			shown = math.Round(value/place) * place
		}
		format.Digits, format.Exponent = max(*digits, 0), false
	}
	if strings.Contains(cell.Suffix, "±") { // the error is known only to its printed digits
		cell.Suffix = ""
	}
	cell.Text, cell.Value, cell.Format = format.Show(shown)+cell.Suffix, value, format
	return cell, nil
}

// labelledPercent reports whether a table's labels say that it prints a cell in per cent, or in points of it.
func labelledPercent(t *render.Table, row, column string) bool {
	r, c := t.Headings(row, column)
	unit := cmp.Or(unitIn(c.Label), unitIn(c.Group), unitIn(r.Label), unitIn(r.Group), unitIn(t.Title))
	return strings.HasPrefix(unit, "%") || strings.HasSuffix(unit, "points") || strings.HasPrefix(unit, "per cent") ||
		strings.Contains(r.Label+c.Label, "(%)") || strings.HasSuffix(row, "_pct") || strings.HasSuffix(column, "_pct")
}

// AsTable sets a figure's numbers out in rows and columns, under the keys of its CSV file. Each panel is a section.
func AsTable(f *render.Figure) *render.Table {
	t := &render.Table{Title: f.Title, Notes: f.Notes, Marks: f.Marks, Reason: f.Reason}
	if len(f.Panels) > 0 && f.Data == nil && !slices.ContainsFunc(f.Panels, func(p *render.Panel) bool { return p.XLabel != f.Panels[0].XLabel }) {
		t.Stub = f.Panels[0].XLabel
	}
	columns := map[string]bool{}
	for i, n := range figureNumbers(f) {
		if t.Cells[n.Row] == nil {
			section := []string{n.RowGroup}
			if f.Data != nil && i >= len(f.Data) {
				section = append(section, "as drawn")
			}
			if unitIn(n.RowGroup) == "" {
				section = append(section, n.Unit)
			}
			t.Section(strings.Join(slices.DeleteFunc(section, func(part string) bool { return part == "" }), ", "))
			t.Row(n.Row, cmp.Or(pointName(f, n), n.Row))
		}
		if !columns[n.Column] {
			columns[n.Column] = true
			label := cmp.Or(n.ColumnLabel, n.Column)
			if strings.HasSuffix(n.Column, "_low") || strings.HasSuffix(n.Column, "_high") { // they share their series' label
				label = n.Column
			}
			t.Column(n.Column, label)
		}
		t.Set(n.Row, n.Column, n.Value)
	}
	return t
}

// pointName is a row's key without the panel's.
func pointName(f *render.Figure, n Number) string {
	name := strings.TrimPrefix(n.Row, "drawn/")
	if len(f.Panels) > 1 {
		_, name, _ = strings.Cut(name, "/")
	}
	return name
}
