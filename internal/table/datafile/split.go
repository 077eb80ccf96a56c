package datafile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
)

// A splitter cuts lines into cells. Unlike encoding/csv it takes a quote inside
// a cell as text while still refusing one that is never closed, bounds a
// record's size, reports blank lines, and allocates nothing for a row.
type splitter struct {
	input     *bufio.Reader
	delimiter byte
	lines     int
	raw, text []byte
	ends      []int
	cells     [][]byte

	// width counts the cells of the last record that stood on one line.
	width int
	// spanned are the lines of a record that has several, and again those still to be read one by one.
	spanned, again [][]byte
	warn           func(line int, text string) // may be nil
}

// maxSpannedLines bounds the lines of one record.
const maxSpannedLines = 1 << 20

// noDelimiter serves a table of one column.
const noDelimiter = 0xff // never part of UTF-8

func newSplitter(r io.Reader, delimiter byte) *splitter {
	return &splitter{input: bufio.NewReaderSize(r, 64<<10), delimiter: delimiter}
}

func lineError(line int, cause error) error {
	return &Error{Place: Place{Unit: "line", Row: line}, Cause: cause}
}

func (s *splitter) readLine() ([]byte, error) {
	if len(s.again) > 0 {
		s.raw, s.again = s.again[0], s.again[1:]
		s.lines++
		return s.raw, nil
	}
	s.raw = s.raw[:0]
	for {
		part, err := s.input.ReadSlice('\n')
		s.raw = append(s.raw, part...)
		switch {
		case len(s.raw) > MaxRowBytes:
			return nil, lineError(s.lines+1, errLongRow)
		case err == bufio.ErrBufferFull:
			continue
		case err == nil, err == io.EOF && len(s.raw) > 0:
			s.lines++
			return bytes.TrimSuffix(s.raw, []byte("\n")), nil
		}
		return nil, err
	}
}

// next returns a record that is valid until the next call.
func (s *splitter) next() (record, error) {
	oneLine := len(s.again) > 0
	rest, err := s.readLine()
	if err != nil {
		return record{}, err
	}
	line, startsQuoted := s.lines, len(rest) > 0 && rest[0] == '"'
	s.spanned = nil
	s.cells, s.text, s.ends = s.cells[:0], s.text[:0], s.ends[:0]
	if bytes.HasPrefix(rest, []byte("# ")) { // a comment may hold stray quotes
		rest = bytes.ReplaceAll(rest, []byte(`"`), nil)
		if s.delimiter == ' ' { // the mark is no cell of its own
			s.text, rest = append(s.text, "# "...), rest[2:]
		}
	}
	if s.delimiter == ' ' {
		rest = bytes.TrimRight(rest, " ")
	}
	for more := true; more; {
		for len(rest) > 0 && rest[0] == ' ' {
			rest = rest[1:]
		}
		if len(rest) > 0 && rest[0] == '"' && (!oneLine || bytes.Count(rest, []byte(`"`))%2 == 0) {
			if rest, err = s.quoted(rest[1:], line); err != nil {
				return record{}, err
			}
		}
		end := bytes.IndexByte(rest, s.delimiter)
		if more = end >= 0; more {
			s.text, rest = append(s.text, rest[:end]...), rest[end+1:]
		} else {
			s.text = append(s.text, rest...)
		}
		if s.ends = append(s.ends, len(s.text)); len(s.ends) > MaxColumns {
			return record{}, lineError(line, errTooManyColumns)
		}
	}
	switch {
	case len(s.text) > MaxRowBytes:
		return record{}, lineError(line, errLongRow)
	case s.spanned == nil && len(s.ends) > 1:
		s.width = len(s.ends)
	case s.spanned != nil && s.swallowedRows(line):
		s.again, s.lines = s.spanned, line-1
		return s.next()
	}
	start := 0
	for _, end := range s.ends {
		s.cells, start = append(s.cells, s.text[start:end]), end
	}
	return record{line: line, cells: s.cells, startsQuoted: startsQuoted}, nil
}

// swallowedRows reports whether the lines of a quoted cell are surely rows between two stray quotes. It warns if they may be.
func (s *splitter) swallowedRows(line int) bool {
	exact, wide := 0, 0
	for _, text := range s.spanned {
		cells := bytes.Count(text, []byte{s.delimiter}) + 1
		if cells == s.width || isBlank(text) {
			exact++
		}
		if cells >= s.width {
			wide++
		}
	}
	lines := len(s.spanned)
	if s.width < 2 || 3*wide <= 2*lines {
		return false
	}
	sure := exact == lines && len(s.again) == 0 && (s.delimiter == '\t' || s.delimiter != ' ' && s.width > 2 && lines > 2)
	if s.warn != nil && (sure || s.width > 2 || lines > 2) {
		outcome := "they were read as one cell, so remove the quotes if they are rows"
		if sure {
			outcome = "they were read as rows, and the quotes as text"
		}
		s.warn(line, fmt.Sprintf("a quote opens here and closes on line %d, around lines that look like rows; %s", s.lines, outcome))
		s.warn = nil // once is enough
	}
	return sure
}

var errOpenQuote = errors.New("a quote opens here and is not closed; the file is truncated, or a quote inside a cell should be doubled")

// quoted copies a quoted cell, which may span lines, and returns what follows it.
func (s *splitter) quoted(rest []byte, line int) ([]byte, error) {
	for {
		inside, after, closed := bytes.Cut(rest, []byte(`"`))
		s.text = append(s.text, inside...)
		switch {
		case closed && len(after) > 0 && after[0] == '"':
			s.text, rest = append(s.text, '"'), after[1:]
		case closed:
			// A stray quote paired with one on a later line would swallow the rows between.
			if tail := bytes.TrimLeft(after, " "); s.lines > line && len(tail) > 0 && after[0] != s.delimiter && tail[0] != s.delimiter {
				return nil, lineError(line, errOpenQuote)
			}
			return after, nil
		default:
			var err error
			s.text = append(s.text, '\n')
			if s.spanned == nil {
				s.keepLine()
			}
			if rest, err = s.readLine(); err == io.EOF || len(s.text) > MaxRowBytes || len(s.spanned) > maxSpannedLines {
				return nil, lineError(line, errOpenQuote)
			} else if err != nil {
				return nil, err
			}
			s.keepLine()
		}
	}
}

// keepLine adds the line last read to those that the record spans.
func (s *splitter) keepLine() {
	s.spanned = append(s.spanned, bytes.Clone(bytes.TrimSuffix(s.raw, []byte("\n"))))
}
