package render

import (
	"fmt"
	"math"
	"slices"
)

// Basis says how far a number is the model's own work.
type Basis string

// The bases, from the most to the least telling when a number matches.
const (
	Predicted Basis = "predicted" // computed, and not aimed at
	Fitted    Basis = "fitted"    // a calibration target, or a parameter chosen to hit one
	Synthetic Basis = "synthetic" // rests on a synthetic stand-in for restricted data
	Input     Basis = "input"     // copied from the paper or true by construction
)

// Bases lists every basis, the most telling first.
var Bases = []Basis{Predicted, Fitted, Synthetic, Input}

// Format says how a number is shown to readers. CSV keeps full precision.
// The zero Format defers to the next level, and in the end to about four
// significant digits.
type Format struct {
	Fixed    bool   `json:"fixed,omitempty"` // show exactly Digits decimals
	Digits   int    `json:"digits,omitempty"`
	Currency string `json:"currency,omitempty"` // a symbol before the digits, such as "$"
	Year     bool   `json:"year,omitempty"`     // no separator of thousands
	Exponent bool   `json:"exponent,omitempty"` // as in 1.2e-7, with Digits decimals before the exponent
}

// Digits is the format with n decimals.
func Digits(n int) Format { return Format{Fixed: true, Digits: n} }

// Money is the format of an amount of a currency, such as −$1,250.
func Money(symbol string, digits int) Format {
	return Format{Fixed: true, Digits: digits, Currency: symbol}
}

// Year is the format of a calendar year.
var Year = Format{Fixed: true, Year: true}

// Table is a grid of cells addressed by row and column key.
type Table struct {
	Title   string                      `json:"title"`
	Stub    string                      `json:"stub,omitempty"` // heading of the row labels
	Columns []*Column                   `json:"columns"`
	Rows    []*Row                      `json:"rows"`
	Cells   map[string]map[string]*Cell `json:"cells"` // by row key, then column key
	Notes   []string                    `json:"notes,omitempty"`
	Marks   []string                    `json:"marks,omitempty"` // status of the inputs, such as "synthetic"
	Basis   Basis                       `json:"basis,omitempty"` // see BasisOf
	Format  Format                      `json:"format,omitzero"`
	Reason  string                      `json:"reason,omitempty"` // why numbers the table lacks are not computed
	Label   string                      `json:"-"`                // by which a LaTeX document refers to the table

	section string
}

// Heading is a row or a column.
type Heading struct {
	Key       string `json:"key"`
	Label     string `json:"label"`
	Group     string `json:"group,omitempty"` // a header over neighbouring columns, or a section of rows
	Format    Format `json:"format,omitzero"`
	Basis     Basis  `json:"basis,omitempty"`
	Baseline  string `json:"baseline,omitempty"`  // key of the row or column this one is a change from
	Reason    string `json:"reason,omitempty"`    // why its empty cells are not computed
	Unprinted bool   `json:"unprinted,omitempty"` // see DataOnly
}

// DataOnly keeps a row or column in the CSV and Parquet files, and out of what is printed.
func (h *Heading) DataOnly() { h.Unprinted = true }

// Column is a column's heading.
type Column struct{ Heading }

// Row is a row's heading.
type Row struct {
	Heading
	table *Table
}

// Cell holds a number, text, or the reason why it is not computed.
type Cell struct {
	Number *float64 `json:"number,omitempty"`
	Text   string   `json:"text,omitempty"`  // beside a number, it is shown in the number's place
	Scale  float64  `json:"scale,omitempty"` // see Times
	Flag   Flag     `json:"flag,omitzero"`
	Reason string   `json:"reason,omitempty"`
	Basis  Basis    `json:"basis,omitempty"`
	Format Format   `json:"format,omitzero"`
	Remark string   `json:"remark,omitempty"` // for the scorecard: the likely cause, should it differ
}

// Flag is a symbol after a cell's value, which a note under the table explains.
type Flag struct {
	Symbol  string `json:"symbol"`
	Meaning string `json:"meaning,omitempty"`
}

// NewTable returns an empty table.
func NewTable(title string) *Table { return &Table{Title: title} }

// Column adds a column.
func (t *Table) Column(key, label string) *Column {
	c := &Column{Heading{Key: key, Label: label}}
	t.Columns = append(t.Columns, c)
	return c
}

// Section puts the rows added from now on under a heading; "" ends it.
func (t *Table) Section(heading string) { t.section = heading }

// Row adds a row.
func (t *Table) Row(key, label string) *Row {
	r := &Row{Heading{Key: key, Label: label, Group: t.section}, t}
	t.Rows = append(t.Rows, r)
	return r
}

// Note adds a note under the table.
func (t *Table) Note(note string) { t.Notes = append(t.Notes, note) }

// Set puts a number in a cell. NaN and infinities, such as the mean of an
// empty group, are recorded as not computed.
func (t *Table) Set(row, column string, v float64) *Cell {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return t.Skip(row, column, "undefined in this solution")
	}
	if v == 0 {
		v = 0 // drops the sign of a negative zero
	}
	return t.put(row, column, &Cell{Number: &v})
}

// SetText puts words in a cell.
func (t *Table) SetText(row, column, text string) *Cell {
	return t.put(row, column, &Cell{Text: text})
}

// SetYesNo shows "yes" or "no" in a cell whose number is 1 or 0.
func (t *Table) SetYesNo(row, column string, yes bool) *Cell {
	if yes {
		return t.Set(row, column, 1).ShowAs("yes")
	}
	return t.Set(row, column, 0).ShowAs("no")
}

// Skip records why a cell is not computed.
func (t *Table) Skip(row, column, reason string) *Cell {
	return t.put(row, column, &Cell{Reason: reason})
}

func (t *Table) put(row, column string, c *Cell) *Cell {
	if t.Cells == nil {
		t.Cells = map[string]map[string]*Cell{}
	}
	if t.Cells[row] == nil {
		t.Cells[row] = map[string]*Cell{}
	}
	t.Cells[row][column] = c
	return c
}

// In puts the column under a header that it shares with its neighbours.
func (c *Column) In(group string) *Column { c.Group = group; return c }

// Against names the baseline column, so that the scorecard also judges this
// column's change from it. It is for columns of levels, not of changes.
func (c *Column) Against(baseline string) *Column { c.Baseline = baseline; return c }

// As sets the basis of the column's numbers.
func (c *Column) As(b Basis) *Column { c.Basis = b; return c }

// Digits sets the decimals shown where neither cell nor row does.
func (c *Column) Digits(n int) *Column { c.Format = Digits(n); return c }

// Money shows the column's numbers as amounts of a currency.
func (c *Column) Money(symbol string, digits int) *Column { c.Format = Money(symbol, digits); return c }

// Skip records why the column's empty cells are not computed.
func (c *Column) Skip(reason string) *Column { c.Reason = reason; return c }

// Against names the baseline row, as [Column.Against] does for columns.
func (r *Row) Against(baseline string) *Row { r.Baseline = baseline; return r }

// As sets the basis of the row's numbers.
func (r *Row) As(b Basis) *Row { r.Basis = b; return r }

// Digits sets the decimals shown in the row.
func (r *Row) Digits(n int) *Row { r.Format = Digits(n); return r }

// Money shows the row's numbers as amounts of a currency.
func (r *Row) Money(symbol string, digits int) *Row { r.Format = Money(symbol, digits); return r }

// Skip records why the row's empty cells are not computed.
func (r *Row) Skip(reason string) *Row { r.Reason = reason; return r }

// Values fills a row made by [Table.Row] from the left. A value beyond the
// last column makes the table invalid.
func (r *Row) Values(values ...float64) *Row {
	for i, v := range values {
		column := fmt.Sprintf("number %d", i+1)
		if i < len(r.table.Columns) {
			column = r.table.Columns[i].Key
		}
		r.table.Set(r.Key, column, v)
	}
	return r
}

// As sets the cell's basis, which overrides its row's and its column's.
func (c *Cell) As(b Basis) *Cell { c.Basis = b; return c }

// Digits sets the decimals shown in the cell.
func (c *Cell) Digits(n int) *Cell { c.Format = Digits(n); return c }

// Money shows the cell's number as an amount of a currency.
func (c *Cell) Money(symbol string, digits int) *Cell { c.Format = Money(symbol, digits); return c }

// ShowAs shows words in place of the cell's number, which the CSV keeps.
func (c *Cell) ShowAs(words string) *Cell { c.Text = words; return c }

// Times says that the cell's text shows its number in other units, so many times as large.
// A document needs that to quote the number with other digits, and a workbook to hold it.
func (c *Cell) Times(scale float64) *Cell {
	if scale != 1 {
		c.Scale = scale
	}
	return c
}

// Flagged puts a symbol such as † after the cell's value, and its meaning
// among the table's notes, once.
func (c *Cell) Flagged(symbol, meaning string) *Cell { c.Flag = Flag{symbol, meaning}; return c }

// Because gives the scorecard the likely cause of a gap to the paper.
func (c *Cell) Because(remark string) *Cell { c.Remark = remark; return c }

// Number returns the number in a cell, if it holds one.
func (t *Table) Number(row, column string) (float64, bool) {
	if c := t.Cells[row][column]; c != nil && c.Number != nil {
		return *c.Number, true
	}
	return 0, false
}

// Headings returns a cell's row and column; one that is absent is zero.
func (t *Table) Headings(row, column string) (r, c Heading) {
	if i := slices.IndexFunc(t.Rows, func(r *Row) bool { return r.Key == row }); i >= 0 {
		r = t.Rows[i].Heading
	}
	if i := slices.IndexFunc(t.Columns, func(c *Column) bool { return c.Key == column }); i >= 0 {
		c = t.Columns[i].Heading
	}
	return r, c
}

// BasisOf returns a cell's own basis, or else the less telling of its row's
// and its column's, or else the table's. With none set, it is Synthetic in a
// table marked synthetic, and Predicted in any other.
func (t *Table) BasisOf(row, column string) Basis {
	if c := t.Cells[row][column]; c != nil && c.Basis != "" {
		return c.Basis
	}
	r, c := t.Headings(row, column)
	if i := max(slices.Index(Bases, r.Basis), slices.Index(Bases, c.Basis)); i >= 0 {
		return Bases[i]
	}
	if t.Basis != "" {
		return t.Basis
	}
	if slices.Contains(t.Marks, string(Synthetic)) {
		return Synthetic
	}
	return Predicted
}
