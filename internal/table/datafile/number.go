package datafile

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A mark is a decimal mark, or 0 where none is known.
type mark byte

const (
	point mark = '.'
	comma mark = ','
)

// plainNumber is the fast path for numbers as programs write them. It declines
// anything that a decimal comma would read differently unless pointKnown.
func plainNumber(cell []byte, pointKnown bool) (float64, bool) {
	whole, digitsOnly, pointAt := int64(0), true, -1
	for i, c := range cell {
		switch {
		case '0' <= c && c <= '9':
			whole = whole*10 + int64(c-'0')
		case c == '.' && pointKnown && pointAt < 0 && i > 0:
			pointAt = i
		case c == '-', c == '+', c == 'e', c == 'E', c == '.' && pointKnown:
			digitsOnly = false
		default:
			return 0, false
		}
	}
	if digitsOnly && len(cell) > 0 && len(cell) <= 15 {
		if pointAt < 0 {
			return float64(whole), true
		}
		return float64(whole) / math.Pow10(len(cell)-1-pointAt), true // both are exact, so this rounds as ParseFloat does
	}
	v, err := strconv.ParseFloat(string(cell), 64)
	return v, err == nil
}

// parseNumber reads a number as a spreadsheet displays it, given its decimal mark.
func parseNumber(text string, decimal mark) (float64, bool) {
	body, negative, percent := undress(text)
	exponent := 0
	if i := strings.IndexAny(body, "eE"); i >= 0 {
		var err error
		if exponent, err = strconv.Atoi(body[i+1:]); err != nil {
			return 0, false
		}
		body = body[:i]
	}
	if percent {
		exponent -= 2 // in the exponent, so that 7% is exactly 0.07
	}
	whole, fraction, _ := strings.Cut(body, string(rune(decimal)))
	whole, ok := ungroup(whole)
	if !ok || !allDigits(fraction) || whole+fraction == "" {
		return 0, false
	}
	v, err := strconv.ParseFloat(whole+"."+fraction+"e"+strconv.Itoa(exponent), 64)
	if negative {
		v = -v
	}
	return v, err == nil
}

var currencyCodes = []string{"AUD", "USD", "EUR", "CHF", "GBP", "NZD", "CAD", "SFr.", "Fr.", "AU$", "US$", "NZ$", "A$", "C$", "R$"}

// undress removes one sign, one currency and a percent sign, in any order.
func undress(text string) (body string, negative, percent bool) {
	signed, priced := false, false
	for before := ""; before != text; {
		before = text
		text = strings.TrimSpace(text)
		if !priced {
			bare := strings.TrimFunc(text, func(r rune) bool { return unicode.Is(unicode.Sc, r) })
			for _, code := range currencyCodes {
				bare = strings.TrimSuffix(strings.TrimPrefix(bare, code), code)
			}
			text, priced = bare, bare != text
		}
		if !percent {
			text, percent = strings.CutSuffix(text, "%")
		}
		for _, sign := range [][2]string{{"-", ""}, {"−", ""}, {"–", ""}, {"(", ")"}, {"", "-"}, {"+", ""}} {
			if !signed && len(text) > 1 && strings.HasPrefix(text, sign[0]) && strings.HasSuffix(text, sign[1]) {
				// Dutch and Swiss prices end in ",-" or ".-" for "and no cents".
				noCents := strings.HasSuffix(text, ",-") || strings.HasSuffix(text, ".-")
				if sign[1] == "-" && noCents {
					text = text[:len(text)-1] + "00"
					continue
				}
				text = text[len(sign[0]) : len(text)-len(sign[1])]
				signed, negative = true, sign[0] != "+"
			}
		}
	}
	return text, negative, percent
}

// ungroup removes thousands separators, which must be of one kind and three
// digits apart, or two apart before the last as in India.
func ungroup(whole string) (string, bool) {
	i := strings.IndexFunc(whole, func(r rune) bool { return r < '0' || r > '9' })
	if i < 0 {
		return whole, true
	}
	separator := []rune(whole[i:])[0]
	if i == 0 || i > 3 || whole[0] == '0' || !strings.ContainsRune(".,'’ \u00a0\u202f\u2009", separator) {
		return "", false
	}
	groups := strings.Split(whole, string(separator))
	for n, group := range groups[1:] {
		lakh := len(group) == 2 && separator == ',' && n < len(groups)-2
		if len(group) != 3 && !lakh || !allDigits(group) {
			return "", false
		}
	}
	return strings.Join(groups, ""), true
}

func allDigits(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

// decimalEvidence is what a column's cells have shown about its decimal mark.
type decimalEvidence struct {
	mark     mark
	shownBy  string // the cell that showed it, unless it was set
	shownRow int
	// undecided cells, such as 1.234, hold their reading with a point until the mark is known.
	undecided []commaReading
	// examples are the first undecided cell with a point and the first with a comma.
	examples []example
	// endsInZero says that an undecided cell does, as 1.230 does.
	endsInZero bool
}

type commaReading struct {
	row   int
	value float64
}

type example struct {
	row  int
	text string
	has  mark
}

func (s *sink) numberFromText(cell []byte) error {
	d, row := &s.decimal, len(s.Numbers)
	if v, ok := plainNumber(cell, d.mark == point); ok && len(s.builder.settings.MissingText) == 0 {
		s.Numbers = append(s.Numbers, v)
		return nil
	}
	text := string(cell)
	if s.isMissingText(text) {
		s.Numbers = append(s.Numbers, math.NaN())
		return nil
	}
	if s.isYear {
		if year, ok := FinancialYear(text); ok {
			s.Numbers = append(s.Numbers, float64(year))
			return nil
		}
	}
	if strings.Contains(text, "%") {
		s.percentRows = append(s.percentRows, row)
	}
	if d.mark != 0 {
		if v, ok := parseNumber(text, d.mark); ok {
			s.Numbers = append(s.Numbers, v)
			return nil
		}
	}
	v, withPoint := parseNumber(text, point)
	other, withComma := parseNumber(text, comma)
	switch {
	case !withPoint && !withComma:
		if truth := slices.Index([]string{"false", "true"}, strings.ToLower(text)); truth >= 0 {
			v = float64(truth)
			break
		}
		if s.isYear {
			return s.errorAt(row, "%s is not a year such as 2001 or 2001-02; dates are not read, and a word for a missing value belongs in the setting missing_text", quote(text))
		}
		return s.errorAt(row, "%s is not a number; if it stands for a missing value, list it in the setting missing_text", quote(text))
	case d.mark != 0 && d.shownBy == "":
		return s.errorAt(row, "%s is not a number when the setting decimal is \"%c\"", quote(text), d.mark)
	case d.mark != 0:
		shown := s.builder.frame.Place(d.shownRow)
		return s.errorAt(row, "%s and %s on %s %d have different decimal marks", quote(text), quote(d.shownBy), shown.Unit, shown.Row)
	case !withComma:
		d.mark, d.shownBy, d.shownRow = point, text, row
	case !withPoint:
		d.mark, d.shownBy, d.shownRow, v = comma, text, row, other
	case v != other:
		d.undecided = append(d.undecided, commaReading{row, other})
		d.endsInZero = d.endsInZero || strings.HasSuffix(text, "0")
		has := point
		if strings.Contains(text, ",") {
			has = comma
		}
		if !slices.ContainsFunc(d.examples, func(e example) bool { return e.has == has }) {
			d.examples = append(d.examples, example{row, text, has})
		}
	}
	s.Numbers = append(s.Numbers, v)
	return nil
}

// looksGroupedByPoints reports a column such as 698, 1.250, 12.407: cells that could
// be thousands, among whole numbers below 1000 that a writer of decimals would not have left bare.
func (s *sink) looksGroupedByPoints() bool {
	d := &s.decimal
	if len(d.examples) != 1 || d.examples[0].has != point {
		return false
	}
	undecided, largest := d.undecided, -1.0
	for row, v := range s.Numbers {
		switch {
		case len(undecided) > 0 && undecided[0].row == row:
			undecided = undecided[1:]
		case math.IsNaN(v):
		case v != math.Trunc(v):
			return false
		default:
			largest = max(largest, math.Abs(v))
		}
	}
	return largest < 1000 && (largest >= 100 || largest >= 0 && d.endsInZero)
}

var financialYear = regexp.MustCompile(`^(?i:FY ?)?(\d{4}) ?[-/_–—] ?(\d\d|\d{4})$`)

// FinancialYear reads 2001-02 or 2001/2002 as 2001.
func FinancialYear(text string) (int, bool) {
	m := financialYear.FindStringSubmatch(text)
	if m == nil {
		return 0, false
	}
	first, _ := strconv.Atoi(m[1])
	return first, strings.HasSuffix(strconv.Itoa(first+1), m[2])
}

// settleDecimalMarks decides cells such as 1.234: by the rest of their column,
// then by the other columns read, then by the format. What is left is an error.
func (b *builder) settleDecimalMarks() error {
	var shown []mark
	for _, s := range b.sinks {
		if m := s.decimal.mark; m != 0 && !slices.Contains(shown, m) {
			shown = append(shown, m)
		}
	}
	for _, s := range b.sinks {
		d := &s.decimal
		// It takes many such cells to outweigh other columns, or commas as the delimiter.
		const many = 10
		grouped := d.mark == 0 && s.looksGroupedByPoints() && (len(d.undecided) >= many || len(shown) == 0 && !b.commaGroups)
		if d.mark == 0 && len(shown) == 1 && (shown[0] == comma || !grouped) {
			d.mark = shown[0]
		}
		for _, e := range d.examples {
			byFormat := !grouped && len(shown) == 0 && len(d.examples) == 1 && (e.has == b.usual || b.commaGroups)
			if d.mark == 0 && !byFormat {
				withPoint, _ := parseNumber(e.text, point)
				withComma, _ := parseNumber(e.text, comma)
				return s.errorAt(e.row, `%s could be %v or %v; the setting decimal, "." or ",", decides`, quote(e.text), withPoint, withComma)
			}
		}
		if d.mark == comma {
			for _, reading := range d.undecided {
				s.Numbers[reading.row] = reading.value
			}
		}
	}
	return nil
}
