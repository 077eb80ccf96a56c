package exhibit

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"tenure/internal/render"
)

// A Number is one row of an exhibit's "parquet" artifact. Its labels are
// columns, not metadata, since most programs that read Parquet drop metadata.
type Number struct {
	Row         string  `col:"row" doc:"The row's key, as in the CSV"`
	Column      string  `col:"column" doc:"The column's key, as in the CSV"`
	Value       float64 `col:"value"`
	Unit        string  `col:"unit" doc:"Of value, where the exhibit states one"`
	RowLabel    string  `col:"row_label"`
	RowGroup    string  `col:"row_group" doc:"A table's section, or a figure's panel"`
	ColumnLabel string  `col:"column_label"`
	ColumnGroup string  `col:"column_group" doc:"A heading over several columns, or the label of a figure's value axis"`
	Title       string  `col:"title"`
}

const modelUnits = "in the model's units"

// unitWords starts the last part of a label such as "Ownership, % of households".
var unitWords = regexp.MustCompile(`^(%|[A-Z]{0,2}\$|€|(CHF|EUR|USD|AUD|percentage points|points|dollars|euros|francs|years|weeks|periods|share|per)\b|baseline = 1|` + modelUnits + `)`)

// unitIn returns the unit that a label ends with, if any.
func unitIn(label string) string {
	parts := strings.Split(label, ", ")
	for i, part := range parts {
		if unitWords.MatchString(part) {
			return strings.Join(parts[i:], ", ")
		}
	}
	return ""
}

// storedUnit is the unit of numbers that are printed, in the given unit, so many times as large.
// Files keep a share that is printed in per cent, since programs already read them.
func storedUnit(printed string, factor float64) string {
	const rounding = 1.6
	near := func(target float64) bool { return target/rounding < factor && factor < target*rounding }
	rest, isPercent := strings.CutPrefix(printed, "%")
	switch {
	case factor == 0 || near(1):
		return printed
	case near(100) && isPercent:
		return "share" + rest
	case near(100) && strings.HasSuffix(printed, "points"):
		return "share"
	}
	return modelUnits
}

var printedDigits = strings.NewReplacer(",", "", "−", "-")

func tableNumbers(t *render.Table) (numbers []Number) {
	// The largest number under a heading shows best how that heading's numbers are scaled.
	type scale struct{ largest, factor float64 }
	type heading struct {
		isRow bool
		key   string
	}
	scales := map[heading]scale{}
	var headings []heading // the one that gives each number its unit
	for _, e := range t.Entries() {
		row, column := t.Headings(e.Row, e.Column)
		cell := t.Cells[e.Row][e.Column]
		h, unit := heading{false, e.Column}, cmp.Or(unitIn(column.Label), unitIn(column.Group))
		if unit == "" {
			h, unit = heading{true, e.Row}, cmp.Or(unitIn(row.Label), unitIn(row.Group))
		}
		if currency := cmp.Or(cell.Format, row.Format, column.Format, t.Format).Currency; currency != "" && !strings.Contains(unit, strings.TrimSpace(currency)) {
			unit = strings.TrimSpace(currency)
		}
		if printed, err := strconv.ParseFloat(printedDigits.Replace(cell.Text), 64); err == nil && math.Abs(e.Value) > scales[h].largest && !strings.HasSuffix(e.Column, "error") {
			scales[h] = scale{math.Abs(e.Value), printed / e.Value}
		}
		headings = append(headings, h)
		numbers = append(numbers, Number{e.Row, e.Column, e.Value, unit, row.Label, row.Group, column.Label, column.Group, t.Title})
	}
	for i, h := range headings {
		if numbers[i].Unit != "" {
			numbers[i].Unit = storedUnit(numbers[i].Unit, scales[h].factor)
		}
	}
	return numbers
}

func figureNumbers(f *render.Figure) (numbers []Number) {
	for _, e := range f.Entries() {
		numbers = append(numbers, Number{Row: e.Row, Column: e.Column, Value: e.Value, Title: f.Title})
	}
	rest := numbers[len(f.Data):] // entries come series by series
	for _, p := range f.Panels {
		labelData(numbers[:len(f.Data)], p)
		for _, s := range p.Series {
			alone := *p
			alone.Series = []*render.Series{s}
			entries := (&render.Figure{Panels: []*render.Panel{&alone}}).Entries()
			for i, e := range entries {
				n := &rest[i]
				n.RowLabel, n.RowGroup = strings.TrimPrefix(p.XLabel+": "+e.Row, ": "), p.Title
				n.ColumnLabel, n.ColumnGroup = s.Label, p.YLabel
				n.Unit = cmp.Or(unitIn(p.YLabel), unitIn(s.Label), unitIn(p.Title))
			}
			rest = rest[len(entries):]
		}
	}
	return numbers
}

// labelData labels the numbers that a figure keeps beside a panel's points, which they follow in order.
func labelData(numbers []Number, p *render.Panel) {
	var own []*Number
	for i := range numbers {
		if strings.HasPrefix(numbers[i].Row, p.Key+"/") {
			own = append(own, &numbers[i])
		}
	}
	factor := 0.0
	if i := slices.IndexFunc(own, func(n *Number) bool { return n.Value != 0 }); i >= 0 && len(p.Series) > 0 && i < len(p.Series[0].Y) {
		factor = p.Series[0].Y[i] / own[i].Value
	}
	for _, n := range own {
		n.RowLabel, n.RowGroup = "Period "+strings.TrimPrefix(n.Row, p.Key+"/"), p.Title
		n.Unit = storedUnit(unitIn(p.YLabel), factor)
	}
}
