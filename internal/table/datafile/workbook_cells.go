package datafile

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

type sheetRow struct {
	Number int         `xml:"r,attr"`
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

// escapedCharacter is how a workbook writes a character that XML forbids.
var escapedCharacter = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func (t richText) bytes() []byte {
	return escapedCharacter.ReplaceAllFunc([]byte(t.Plain+strings.Join(t.Runs, "")), func(escape []byte) []byte {
		code, _ := strconv.ParseUint(string(escape[2:6]), 16, 16)
		return []byte(string(rune(code)))
	})
}

// uncalculated stands for a formula saved without its result, so that it is not taken for a missing value.
const uncalculated = "#FORMULA never calculated: save in Excel"

// columnOf counts the column of a reference such as AB12 from 0, or returns -1.
func columnOf(reference string) int {
	const sheetColumns = 16384
	number := 0
	for _, letter := range strings.TrimRight(reference, "0123456789") {
		if number = 26*number + int(letter-'A') + 1; letter < 'A' || letter > 'Z' || number > sheetColumns {
			return -1
		}
	}
	return number - 1
}

func (row sheetRow) record(line int, shared [][]byte, styles []storage) (record, error) {
	r := record{line: line}
	for _, c := range row.Cells {
		column := len(r.cells)
		if c.Reference != "" {
			if column = columnOf(c.Reference); column < 0 {
				return r, fmt.Errorf("the workbook is damaged: there is no cell %s", quote(c.Reference))
			}
		}
		var text []byte
		if c.Value != nil {
			text = []byte(*c.Value)
		}
		stored := asText
		switch c.Type {
		case "s":
			i, err := strconv.Atoi(string(text))
			if err != nil || i < 0 || i >= len(shared) {
				return r, fmt.Errorf("the workbook is damaged: the text of cell %s is not in it", c.Reference)
			}
			text = shared[i]
		case "inlineStr":
			text = c.Inline.bytes()
		case "", "n", "b":
			if len(text) > 0 {
				stored = asNumber
				if c.Type != "b" && 0 <= c.Style && c.Style < len(styles) {
					stored = styles[c.Style]
				}
			}
		}
		// A formula whose result is empty text has a value and says that it is text.
		if c.Formula != nil && len(text) == 0 && (c.Value == nil || c.Type != "str") {
			text = []byte(uncalculated)
		}
		r = r.padded(column + 1)
		r.cells[column] = text
		r.stored = append(r.stored, make([]storage, len(r.cells)-len(r.stored))...)
		r.stored[column] = stored
	}
	r.cells = r.cells[:r.width()]
	return r, nil
}
