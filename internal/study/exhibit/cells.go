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
	unit := cmp.Or(unitIn(c.Label), unitIn(c.Group), unitIn(r.Label), unitIn(r.Group))
	return strings.HasPrefix(unit, "%") || strings.HasSuffix(unit, "points") || strings.HasPrefix(unit, "per cent") ||
		strings.Contains(r.Label+c.Label, "(%)") || strings.HasSuffix(row, "_pct") || strings.HasSuffix(column, "_pct")
}
