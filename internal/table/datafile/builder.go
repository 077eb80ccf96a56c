package datafile

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
)

// A builder collects cells into a Frame. A source may feed it by row or by column.
type builder struct {
	file     File
	frame    Frame
	sinks    []*sink
	settings Settings
	wanted   int // rows; 0 for all
	// usual is the decimal mark that the format suggests, if any.
	usual mark
	// commaGroups says that the format rules out a decimal comma in 1,234.
	commaGroups bool
	// cellsAllowed and textLeft are the limits for a file of this size.
	cellsAllowed, textLeft int64
}

func newBuilder(file File, settings Settings, rows int) *builder {
	return &builder{
		file: file, settings: settings, wanted: rows, usual: point,
		frame:        Frame{file: File{Name: file.Name, Warn: file.Warn}, unit: "row"}, // a frame must not keep expanded content alive
		cellsAllowed: min(MaxCells, cellLimit.of(file.onDisk())), textLeft: textLimit.of(file.onDisk()),
	}
}

func (b *builder) addColumn(index int, f field, kind Kind) {
	s := &sink{field: index, kind: kind, builder: b, levelOf: map[string]int32{}}
	if kind == Year {
		s.kind, s.isYear = Number, true
	}
	s.Column = &Column{Name: f.name, Description: f.description, Labels: f.labels}
	s.IsText = kind == Text || kind == AsStored && f.isText
	if b.settings.Decimal != "" {
		s.decimal.mark = mark(b.settings.Decimal[0])
	}
	b.sinks = append(b.sinks, s)
	b.frame.Columns = append(b.frame.Columns, s.Column)
}

// admit refuses a count of rows beyond the limits.
func (b *builder) admit(rows int64) error {
	if rows < 0 || rows > MaxRows {
		return errTooManyRows
	}
	if rows*int64(len(b.sinks)) > b.cellsAllowed {
		return fmt.Errorf("more than the limit of %d cells in the columns read from a file of this size", b.cellsAllowed)
	}
	return nil
}

// room is how many of the available rows are still wanted.
func (b *builder) room(available int64) int64 {
	if b.wanted == 0 {
		return available
	}
	return min(available, int64(b.wanted-b.frame.Rows))
}

func (b *builder) full() bool { return b.room(1) == 0 }

// startRow counts a row that stands on the given line.
func (b *builder) startRow(line int) error {
	f := &b.frame
	if last := len(f.jumps) - 1; last < 0 || f.jumps[last].line+f.Rows-f.jumps[last].row != line {
		f.jumps = append(f.jumps, jump{f.Rows, line})
	}
	f.Rows++
	return b.admit(int64(f.Rows))
}

func (b *builder) finish() (*Frame, error) {
	if err := b.settleDecimalMarks(); err != nil {
		return nil, err
	}
	for _, s := range b.sinks {
		if s.rows() != b.frame.Rows {
			return nil, &Error{Column: s.Name, Cause: fmt.Errorf("the file is damaged: %d values for %d rows", s.rows(), b.frame.Rows)}
		}
		for _, code := range b.settings.Missing {
			for row, v := range s.Numbers {
				if v == code {
					s.Numbers[row] = math.NaN()
				}
			}
		}
		if s.kind == Number {
			s.dropNoAnswers()
		}
	}
	frame := b.frame
	return &frame, nil
}

// A sink converts the cells of one column.
type sink struct {
	*Column
	field   int // among the file's columns
	kind    Kind
	isYear  bool
	builder *builder
	levelOf map[string]int32
	decimal decimalEvidence
	scratch []byte
}

func (s *sink) rows() int { return len(s.Numbers) + len(s.Codes) }

func (s *sink) errorAt(row int, format string, args ...any) error {
	return s.builder.frame.Place(row).Errorf(s.Name, format, args...)
}

func (s *sink) missing() {
	if s.IsText {
		s.Codes = append(s.Codes, -1)
	} else {
		s.Numbers = append(s.Numbers, math.NaN())
	}
}

func (s *sink) number(v float64) error {
	switch {
	case math.IsInf(v, 0) && s.kind == Number:
		return s.errorAt(s.rows(), "%v is not a finite number", v)
	case !s.IsText:
		s.Numbers = append(s.Numbers, v)
	case math.IsNaN(v):
		s.missing()
	default:
		s.scratch = appendNumber(s.scratch[:0], v)
		s.level(s.scratch)
	}
	return nil
}

// integer keeps every digit of a long id, which a float64 would round.
func (s *sink) integer(v int64) {
	if s.IsText {
		s.scratch = strconv.AppendInt(s.scratch[:0], v, 10)
		s.level(s.scratch)
	} else {
		s.Numbers = append(s.Numbers, float64(v))
	}
}

// text takes a cell in UTF-8, and keeps no reference to it.
func (s *sink) text(cell []byte) error {
	if len(cell) > MaxRowBytes {
		return s.errorAt(s.rows(), "%w", errLongRow)
	}
	if s.builder.textLeft -= int64(len(cell)); s.builder.textLeft < 0 {
		return errMuchText
	}
	if s.kind != AsStored {
		cell = bytes.TrimSpace(cell)
	}
	if s.IsText {
		s.level(cell)
		return nil
	}
	return s.numberFromText(cell)
}

// repeat fills the column with one cell.
func (s *sink) repeat(cell []byte, rows int) error {
	for range rows {
		if err := s.text(cell); err != nil {
			return err
		}
	}
	return nil
}

// encodedText takes a cell of a binary file, whose encoding is nil if it is not known.
func (s *sink) encodedText(cell []byte, e encoding.Encoding) error {
	s.noteEncoding(cell, e)
	return s.text(toUTF8(cell, e))
}

func (s *sink) noteEncoding(cell []byte, e encoding.Encoding) {
	if e == nil && !utf8.Valid(cell) {
		s.builder.frame.GuessedEncoding = true
	}
}

func (s *sink) level(cell []byte) {
	// Panels repeat an id on neighbouring rows, which spares the map.
	if n := len(s.Codes); n > 0 && s.Codes[n-1] >= 0 && s.Levels[s.Codes[n-1]] == string(cell) {
		s.Codes = append(s.Codes, s.Codes[n-1])
		return
	}
	code, known := s.levelOf[string(cell)]
	if !known {
		text := string(cell)
		code = -1
		if !s.isMissingText(text) {
			code = int32(len(s.Levels))
			s.Levels = append(s.Levels, text)
		}
		s.levelOf[text] = code
	}
	s.Codes = append(s.Codes, code)
}

func (s *sink) isMissingText(text string) bool {
	settings := &s.builder.settings
	if text == "" || slices.ContainsFunc(settings.MissingText, func(word string) bool { return strings.EqualFold(word, text) }) {
		return true
	}
	if len(settings.Missing) > 0 {
		if v, err := strconv.ParseFloat(text, 64); err == nil && slices.Contains(settings.Missing, v) {
			return true
		}
	}
	if s.kind == AsStored {
		return false
	}
	if isSpecialMissing(text) {
		return true
	}
	switch text {
	case "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "#NULL!", ".", `\N`:
		return true
	}
	// These could be a category, but never a number.
	return s.kind == Number && slices.Contains([]string{"na", "n.a.", "n/a", "nan", "null", "none", "..", "...", "…", "-", "--", "–", "—"}, strings.ToLower(text))
}

// isSpecialMissing reports Stata's .a to .z, and SAS's .A to .Z and ._
func isSpecialMissing(text string) bool {
	if len(text) != 2 || text[0] != '.' {
		return false
	}
	return 'a' <= text[1] && text[1] <= 'z' || 'A' <= text[1] && text[1] <= 'Z' || text[1] == '_'
}
