package datafile

import (
	"math"
	"slices"
	"sort"
	"strconv"
	"unicode/utf8"
)

// A Kind says how a column's cells are wanted.
type Kind int

const (
	// Number refuses text that is neither a number nor a missing value.
	Number Kind = iota
	// Text trims each cell, and spells stored numbers out.
	Text
	// AsStored keeps what the file holds: numbers or text, and the codes that
	// SPSS declares missing. Cells of a text file or a workbook stay text, but
	// a text file's columns of numbers are spelled plainly, as Number would read them.
	AsStored
	// Year is Number, but also reads a financial year such as 2001-02, as its first year.
	Year
)

// A Request asks for one column. Names match whatever their case and spacing.
type Request struct {
	Name     string
	Kind     Kind
	Optional bool
}

// A Frame holds the columns read from a file.
type Frame struct {
	Rows int
	// Columns are in the order asked for. An absent optional column is nil.
	Columns []*Column
	// GuessedEncoding says that some text was not UTF-8, and was taken for Windows-1252.
	GuessedEncoding bool

	file  File
	unit  string
	jumps []jump
}

// A jump records that rows from this one on are numbered from line.
type jump struct{ row, line int }

// Place says where a row, counted from 0, stands in the file.
func (f *Frame) Place(row int) Place {
	line := row + 1
	if i := sort.Search(len(f.jumps), func(i int) bool { return f.jumps[i].row > row }); i > 0 {
		line = f.jumps[i-1].line + row - f.jumps[i-1].row
	}
	return Place{File: f.file.Name, Unit: f.unit, Row: line}
}

// WarnOfGuessedEncoding warns of the first text that another code page would spell differently.
func (f *Frame) WarnOfGuessedEncoding() {
	for _, c := range f.Columns {
		if c == nil || !f.GuessedEncoding {
			continue
		}
		if code := slices.IndexFunc(c.Levels, func(level string) bool { return utf8.RuneCountInString(level) < len(level) }); code >= 0 {
			f.file.warn(f.Place(slices.Index(c.Codes, int32(code))), c.Name, "%s was read as Windows-1252; if that misspells it, the setting encoding decides", quote(c.Levels[code]))
			return
		}
	}
}

// A Column holds either numbers or text.
type Column struct {
	Name        string // as the file spells it
	Description string
	IsText      bool

	// Numbers are NaN where missing.
	Numbers []float64
	// Codes index Levels, the distinct texts in order of appearance, and are -1 where missing.
	Codes  []int32
	Levels []string

	// Labels are Stata's or SPSS's value labels, by the value spelled out.
	Labels map[string]string

	// percentRows are the rows whose numbers the file shows in percent. They hold shares.
	percentRows []int
	// choices are the Levels as a field's choices tag spells them, or empty where it has none such.
	choices []string
}

// Missing reports whether a cell is missing.
func (c *Column) Missing(row int) bool {
	if c.IsText {
		return c.Codes[row] < 0
	}
	return math.IsNaN(c.Numbers[row])
}

// Text spells a cell out. A missing one is empty, or .a to .z for Stata's extended codes.
func (c *Column) Text(row int) string {
	switch {
	case !c.IsText:
		return FormatNumber(c.Numbers[row])
	case c.Codes[row] < 0:
		return ""
	}
	return c.Levels[c.Codes[row]]
}

// Label is the cell's value label if it has one, or else its text.
func (c *Column) Label(row int) string {
	text := c.Text(row)
	if label, ok := c.Labels[text]; ok {
		return label
	}
	return text
}

// FormatNumber spells a number as columns of text do, in the fewest digits that read back to it.
func FormatNumber(v float64) string { return string(appendNumber(nil, v)) }

func appendNumber(text []byte, v float64) []byte {
	switch size := math.Abs(v); {
	case math.IsNaN(v):
		if bits := math.Float64bits(v); bits&^0xff == taggedNaN && byte(bits) != 0 {
			return append(text, '.', byte(bits))
		}
		return text
	case v == 0:
		return append(text, '0')
	case size < 1e-6 || size >= 1e21:
		return strconv.AppendFloat(text, v, 'g', -1, 64)
	}
	return strconv.AppendFloat(text, v, 'f', -1, 64)
}

// taggedNaN carries the letter of an extended missing code in its last byte.
const taggedNaN = 0x7ff8_0000_0000_0100
