package datafile

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
)

type sheetRow struct {
	Number int         `xml:"r,attr"`
	Hidden string      `xml:"hidden,attr"`
	Cells  []sheetCell `xml:"c"`
}

type sheetCell struct {
	Reference string    `xml:"r,attr"`
	Type      string    `xml:"t,attr"`
	Style     int       `xml:"s,attr"`
	Value     *string   `xml:"v"`
	Formula   *struct{} `xml:"f"`
	Inline    richText  `xml:"is"`
}

type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

// escapedCharacters are how a workbook writes what XML forbids, in units of UTF-16.
var escapedCharacters = regexp.MustCompile(`(_x[0-9A-Fa-f]{4}_)+`)

func (t richText) bytes() []byte {
	text := t.Plain + strings.Join(t.Runs, "")
	if !strings.Contains(text, "_x") {
		return []byte(text)
	}
	return escapedCharacters.ReplaceAllFunc([]byte(text), func(escapes []byte) []byte {
		var units []uint16
		for escape := range slices.Chunk(escapes, len("_x0000_")) {
			unit, _ := strconv.ParseUint(string(escape[2:6]), 16, 16)
			units = append(units, uint16(unit))
		}
		return []byte(string(utf16.Decode(units)))
	})
}

// uncalculated stands for a formula saved without its result, so that it is not taken for a missing value.
const uncalculated = "#FORMULA never calculated: save in Excel"

// columnOf counts the column of a reference such as AB12 from 0, or returns -1.
func columnOf(reference string) int {
	number := 0
	for _, letter := range strings.TrimRight(reference, "0123456789") {
		if number = 26*number + int(letter-'A') + 1; letter < 'A' || letter > 'Z' || number > sheetColumns {
			return -1
		}
	}
	return number - 1
}

func (s *sheetRows) record(row sheetRow) (record, error) {
	r := record{line: s.line}
	column, size := -1, 0
	for _, c := range row.Cells {
		if column++; c.Reference != "" {
			column = columnOf(c.Reference)
		}
		if column < 0 {
			return r, fmt.Errorf("the workbook is damaged: there is no cell %s", quote(c.Reference))
		}
		text, stored, err := s.book.content(c)
		if err != nil {
			return r, err
		}
		if size += len(text); size > MaxRowBytes {
			return r, errLongRow
		}
		if c.Formula != nil {
			s.noteResult(column, string(text))
		}
		if column >= s.width || isBlank(text) {
			continue
		}
		r = r.padded(column + 1)
		r.stored = append(r.stored, make([]storage, len(r.cells)-len(r.stored))...)
		r.cells[column], r.stored[column] = text, stored
	}
	return r, nil
}

func (s *sheetRows) noteResult(column int, result string) {
	switch {
	case result == uncalculated:
	case result != "0":
		s.calculated[column] = true
	case s.firstZero[column] == 0:
		s.firstZero[column] = s.line
	}
}

func (w *workbook) content(c sheetCell) (text []byte, stored storage, err error) {
	if c.Value != nil {
		text = []byte(*c.Value)
	}
	switch {
	case c.Type == "inlineStr":
		text = c.Inline.bytes()
	case len(text) == 0:
	case c.Type == "str":
		text = richText{Plain: *c.Value}.bytes()
	case c.Type == "s":
		i, err := strconv.Atoi(strings.TrimSpace(string(text)))
		if err != nil || i < 0 || i >= len(w.strings.ends) {
			return nil, asText, fmt.Errorf("the workbook is damaged: the text of cell %s is not in it", c.Reference)
		}
		text = w.strings.at(i)
	case c.Type == "", c.Type == "n", c.Type == "b":
		stored = asNumber
		if c.Type != "b" && 0 <= c.Style && c.Style < len(w.styles) {
			stored = w.styles[c.Style].storageOf(text)
		}
	}
	// A formula whose result is empty text has a value and says that it is text.
	if c.Formula != nil && len(text) == 0 && (c.Value == nil || c.Type != "str") {
		text = []byte(uncalculated)
	}
	return text, stored, nil
}
