package collection

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"tenure/internal/render"
)

// A book is a workbook being written. It keeps the first error.
type book struct {
	file   *excelize.File
	styles map[look]int
	names  map[string]bool // of its sheets, in lower case
	err    error
}

func (b *book) check(err error) { b.err = cmp.Or(b.err, err) }

type sheet struct {
	*book
	name string
}

func (b *book) addSheet(id string) sheet {
	s := sheet{b, b.sheetName(id)}
	_, err := b.file.NewSheet(s.name)
	b.check(err)
	return s
}

// sheetName keeps within Excel's 31 characters, and apart from earlier names in any case.
func (b *book) sheetName(id string) string {
	whole := []rune(id)
	name := id
	for n := 1; len([]rune(name)) > excelize.MaxSheetNameLength || b.names[strings.ToLower(name)] || strings.EqualFold(name, "history"); n++ {
		suffix := fmt.Sprint("~", n)
		name = string(whole[:min(len(whole), excelize.MaxSheetNameLength-len(suffix))]) + suffix
	}
	b.names[strings.ToLower(name)] = true
	return name
}

// A look is a cell's style.
type look struct {
	bold, italic, link   bool
	wrap, right, centre  bool
	ruleAbove, ruleBelow bool
	format               string
}

func (l look) font() *excelize.Font {
	font := &excelize.Font{Family: "Calibri", Size: 11, Bold: l.bold, Italic: l.italic}
	if l.link {
		font.Color, font.Underline = "17507F", "single"
	}
	return font
}

func (b *book) style(l look) int {
	if id, known := b.styles[l]; known {
		return id
	}
	style := &excelize.Style{Font: l.font(), Alignment: &excelize.Alignment{WrapText: l.wrap, Vertical: "top"}}
	if l.right {
		style.Alignment.Horizontal = "right"
	} else if l.centre {
		style.Alignment.Horizontal = "center"
	}
	if l.ruleAbove {
		style.Border = append(style.Border, excelize.Border{Type: "top", Color: "000000", Style: 1})
	}
	if l.ruleBelow {
		style.Border = append(style.Border, excelize.Border{Type: "bottom", Color: "000000", Style: 1})
	}
	if l.format != "" {
		style.CustomNumFmt = &l.format
	}
	id, err := b.file.NewStyle(style)
	b.check(err)
	b.styles[l] = id
	return id
}

func address(column, row int) string {
	name, _ := excelize.CoordinatesToCellName(column, row) // a cell off the sheet fails where it is set
	return name
}

func (s sheet) setLook(cell string, l look) {
	s.check(s.file.SetCellStyle(s.name, cell, cell, s.style(l)))
}

func (s sheet) number(column, row int, value float64, l look) {
	s.check(s.file.SetCellDefault(s.name, address(column, row), render.Exact(value))) // SetCellFloat keeps only 15 digits
	s.setLook(address(column, row), l)
}

// text writes a string, which is never a formula.
func (s sheet) text(column, row int, text string, l look) {
	cell, runs := address(column, row), render.Runs(text)
	if len(runs) > 0 && strings.ContainsAny(runs[0].Text[:1], "=+-@") {
		l.format = "@" // or it would become one when it is edited
	}
	s.setLook(cell, l)
	var rich []excelize.RichTextRun
	for _, run := range runs {
		font := l.font()
		if run.Subscript {
			font.VertAlign = "subscript"
		} else if run.Superscript {
			font.VertAlign = "superscript"
		}
		rich = append(rich, excelize.RichTextRun{Text: run.Text, Font: font})
	}
	if len(rich) == 1 && rich[0].Font.VertAlign == "" {
		s.check(s.file.SetCellStr(s.name, cell, rich[0].Text))
	} else if len(rich) > 0 {
		s.check(s.file.SetCellRichText(s.name, cell, rich))
	}
}

func (s sheet) merge(column, span, row int) {
	if span > 1 {
		s.check(s.file.MergeCell(s.name, address(column, row), address(column+span-1, row)))
	}
}

func (s sheet) widths(widths ...float64) {
	for i, width := range widths {
		column, err := excelize.ColumnNumberToName(1 + i)
		s.check(cmp.Or(err, s.file.SetColWidth(s.name, column, column, width)))
	}
}

// height is for rows with merged cells, which Excel does not fit to their text.
func (s sheet) height(row, lines int) {
	const pointsALine = 15
	s.check(s.file.SetRowHeight(s.name, row, min(float64(lines)*pointsALine, excelize.MaxRowHeight)))
}

func length(text string) float64 { return float64(utf8.RuneCountInString(text)) }

func linesOf(text string, widths []float64) int {
	total := 0.0
	for _, width := range widths {
		total += width
	}
	return max(int(math.Ceil(length(text)/total)), 1)
}
