package datafile

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// headerSearchRows bounds how far down a header is looked for.
const headerSearchRows = 100

var errNoHeader = errors.New("that row holds no column names")

// A record is a line of text or a row of a sheet.
type record struct {
	line  int
	cells [][]byte
	// stored says how a workbook holds each cell. It may be shorter than cells.
	stored []storage
	// startsQuoted says that a line of text does.
	startsQuoted bool
}

func (r record) clone() record {
	cells := make([][]byte, len(r.cells))
	for i, cell := range r.cells {
		cells[i] = bytes.Clone(cell)
	}
	r.cells = cells
	return r
}

func (r record) padded(cells int) record {
	r.cells = append(r.cells, make([][]byte, max(cells-len(r.cells), 0))...)
	return r
}

func isBlank(cell []byte) bool { return len(bytes.TrimSpace(cell)) == 0 }

// width counts cells up to the last that is not blank.
func (r record) width() int {
	n := len(r.cells)
	for n > 0 && isBlank(r.cells[n-1]) {
		n--
	}
	return n
}

func (r record) filled() int {
	n := 0
	for _, cell := range r.cells {
		if !isBlank(cell) {
			n++
		}
	}
	return n
}

func (r record) isComment() bool {
	return len(r.cells) > 0 && (bytes.HasPrefix(r.cells[0], []byte("# ")) || len(r.cells) == 1 && string(r.cells[0]) == "#")
}

// uncommented is a comment without its mark.
func (r record) uncommented() record {
	r.cells = slices.Clone(r.cells)
	r.cells[0] = bytes.TrimLeft(r.cells[0], "# ")
	return r
}

// A layout is a guess at where a table stands among the first records.
type layout struct {
	header record
	// columns counts the names in the header, and any unnamed columns after them that are mostly filled.
	columns int
	// matches counts the expected names in the header.
	matches int
	// regular counts the records with the commonest number of cells above one.
	regular int
	// headerless says that the header is probably the first row of data.
	headerless bool
}

func (l layout) betterThan(other layout) bool {
	if l.matches != other.matches {
		return l.matches > other.matches
	}
	return l.regular > other.regular
}

// findHeader picks the record with the most expected names or, failing that,
// the first that is as wide as the table and mostly filled.
func findHeader(sample []record, headerRow int, expected []string) (layout, error) {
	var candidates, comments []record
	var best layout
	counts, usualCells, fullest := map[int]int{}, 1, 0
	for _, r := range sample {
		if r.line < headerRow || r.filled() == 0 {
			continue
		}
		if r.isComment() {
			if r = r.uncommented(); r.line != headerRow {
				comments = append(comments, r)
				continue
			}
		}
		if headerRow == 0 || r.line == headerRow {
			candidates = append(candidates, r)
		}
		fullest = max(fullest, r.filled())
		n := len(r.cells)
		if counts[n]++; n > 1 && counts[n] > best.regular {
			usualCells, best.regular = n, counts[n]
		}
	}
	switch {
	case len(candidates) == 0 && headerRow > 0:
		return best, fmt.Errorf("header_row is %d, but %w", headerRow, errNoHeader)
	case len(candidates) == 0:
		return best, errNoTable
	}
	if best.regular <= counts[1]/4 {
		usualCells, best.regular = 1, 0
	}
	at := max(0, slices.IndexFunc(candidates, func(r record) bool {
		return len(r.cells) >= usualCells-1 && 2*r.filled() > min(fullest, usualCells) && r.filled() >= min(usualCells, 2) && !hasNoNames(r)
	}))
	// Names may be numbers or left blank, so that the first row of data seems the better header.
	for at > 0 && looksLikeData(candidates[at:]) && couldName(candidates[at-1], candidates[at]) {
		at--
	}
	best.header, best.headerless = candidates[at], headerRow == 0 && at == 0 && looksLikeData(candidates) && !isBlank(candidates[0].cells[0])
	// NumPy writes the names as the last comment before the data.
	first := candidates[0]
	if comments = slices.DeleteFunc(comments, func(r record) bool { return r.line > first.line }); len(comments) > 0 && headerRow == 0 {
		if last := comments[len(comments)-1]; len(last.cells) == len(first.cells) {
			candidates = append(candidates, last)
			if best.headerless {
				best.header, best.headerless = last, false
			}
		}
	}
	best.matches = countMatches(best.header, expected)
	for _, r := range candidates {
		if n := countMatches(r, expected); n > best.matches {
			best.header, best.matches = r, n
		}
	}
	best.headerless = best.headerless && best.matches == 0
	best.columns = countColumns(best.header, sample)
	return best, nil
}

func countColumns(header record, sample []record) int {
	var widths []int
	for _, r := range sample {
		if r.line > header.line && r.width() > 0 {
			widths = append(widths, min(r.width(), len(header.cells)))
		}
	}
	if len(widths) == 0 {
		return header.width()
	}
	slices.Sort(widths)
	return max(header.width(), widths[(len(widths)-1)/2])
}

// isNumeric also takes a line of fixed-width numbers.
func isNumeric(cell []byte) bool {
	_, ok := plainNumber(cell, true)
	return ok || bytes.ContainsAny(cell, "0123456789") && len(bytes.Trim(cell, "0123456789 .")) == 0
}

// looksLikeData reports whether the first record has numbers other than years, and has them where the next has.
func looksLikeData(records []record) bool {
	found := false
	for i, cell := range records[0].cells {
		if len(records) > 1 && i < len(records[1].cells) && !isBlank(cell) && !isBlank(records[1].cells[i]) && isNumeric(cell) != isNumeric(records[1].cells[i]) {
			return false
		}
		v, _ := plainNumber(cell, true)
		found = found || isNumeric(cell) && (v < 1900 || v > 2100)
	}
	return found
}

// couldName reports whether a record is more than a title to the row directly below it.
func couldName(r, below record) bool {
	return r.line == below.line-1 && len(r.cells) == len(below.cells) && (r.filled() > 1 || isBlank(r.cells[0]) && r.width() >= below.width())
}

// hasNoNames reports a row of numbers, such as the column numbers above a header.
func hasNoNames(r record) bool {
	for _, cell := range r.cells {
		if _, ok := plainNumber(cell, true); !ok && !isBlank(cell) {
			return false
		}
	}
	return true
}

func countMatches(r record, expected []string) int {
	if len(expected) == 0 {
		return 0
	}
	present := map[string]bool{}
	for _, cell := range r.cells {
		present[FoldName(string(cell))] = true
	}
	n := 0
	for _, name := range expected {
		if present[FoldName(name)] {
			n++
		}
	}
	return n
}

func (l layout) fields() []field {
	fields := make([]field, l.columns)
	for i := range fields {
		fields[i] = field{name: strings.TrimSpace(string(l.header.cells[i])), isText: true}
	}
	return fields
}
