package render

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A Printed is a cell as its reader sees it, without its flag.
type Printed struct {
	Text   string
	Reason string // why the cell is empty, if the table says
	Flag   Flag

	// IsNumber tells a number from words, even from words such as "yes" that stand for one.
	IsNumber bool
	// Value is the number in the unit in which it is printed. It is unrounded unless Rounded is set.
	Value float64
	// Rounded marks a cell that is printed in other units than it holds, and does not say which.
	Rounded bool
	// Format gives Value the digits that Text has, and Suffix is what follows them, such as " a year" or " ± 0.1".
	Format Format
	Suffix string
}

// Printed returns a cell as it is shown, or as it would be if its row or column is data only.
func (t *Table) Printed(row, column string) Printed {
	r, c := t.Headings(row, column)
	cell := cmp.Or(t.Cells[row][column], &Cell{Reason: cmp.Or(r.Reason, c.Reason, t.Reason)})
	if cell.Number != nil && cell.Text == "" {
		p := cmp.Or(cell.Format, r.Format, c.Format, t.Format).Print(*cell.Number)
		p.Flag = cell.Flag
		return p
	}
	p := Printed{Text: cell.Text, Reason: cell.Reason, Flag: cell.Flag}
	shown := parsePrinted(cell.Text)
	if cell.Number == nil || !shown.IsNumber {
		return p
	}
	p.IsNumber, p.Value, p.Format, p.Suffix = true, *cell.Number*cmp.Or(cell.Scale, 1), shown.Format, shown.Suffix
	if math.Abs(p.Value-shown.Value) > lastPlace(shown.Value, shown.Format) {
		p.Value, p.Rounded = shown.Value, true
	}
	return p
}

// Print is [Format.Show] with what else there is to know of a printed number.
func (f Format) Print(v float64) Printed {
	p := Printed{Text: f.Show(v), IsNumber: true, Value: v, Format: f}
	if !f.Fixed && !f.Exponent {
		p.Format = parsePrinted(p.Text).Format
		p.Format.Year = f.Year
	}
	return p
}

// Sign is that of a printed number: 0 if all its digits are.
func (p Printed) Sign() int { return cmp.Compare(parsePrinted(p.Text).Value, 0) }

var printedNumber = regexp.MustCompile(`^([-−+]?)([A-Z]{0,3}[$€£¥]|[A-Z]{3}[ \x{a0}]|)(\d[\d,]*(?:\.(\d+))?(e[-+]?\d+)?)([% ].*)?$`)

// parsePrinted reads a number back from its text.
func parsePrinted(text string) Printed {
	parts := printedNumber.FindStringSubmatch(text)
	if parts == nil {
		return Printed{Text: text}
	}
	value, err := strconv.ParseFloat(strings.ReplaceAll(parts[3], ",", ""), 64)
	if parts[1] == "-" || parts[1] == "−" {
		value = -value
	}
	format := Format{Fixed: true, Digits: len(parts[4]), Currency: parts[2], Exponent: parts[5] != ""}
	return Printed{Text: text, IsNumber: err == nil, Value: value, Rounded: true, Format: format, Suffix: parts[6]}
}

// lastPlace is the most by which rounding can have moved a number: 1,700 may be rounded to hundreds.
func lastPlace(shown float64, format Format) float64 {
	place := math.Pow10(-format.Digits)
	switch {
	case format.Exponent:
		return place * math.Abs(shown)
	case format.Digits > 0:
		return place
	case shown == 0:
		return math.Inf(1)
	}
	for math.Mod(shown, 10*place) == 0 {
		place *= 10
	}
	return place
}
