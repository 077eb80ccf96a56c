package datafile

import (
	"bytes"
	"errors"
	"fmt"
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
}

func (r record) clone() record {
	cells := make([][]byte, len(r.cells))
	for i, cell := range r.cells {
		cells[i] = bytes.Clone(cell)
	}
	return record{r.line, cells, r.stored}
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

// A layout is a guess at where a table stands among the first records.
type layout struct {
	header record
	// matches counts the expected names in the header.
	matches int
	// regular counts the records with the commonest number of cells above one.
	regular int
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
	var candidates []record
	var best layout
	counts, usualCells, fullest := map[int]int{}, 1, 0
	for _, r := range sample {
		if r.line < headerRow || r.filled() == 0 || r.isComment() && r.line != headerRow {
			continue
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
	best.header = candidates[0]
	for _, r := range candidates {
		if len(r.cells) >= usualCells-1 && 2*r.filled() > min(fullest, usualCells) && r.filled() >= min(usualCells, 2) && !hasNoNames(r) {
			best.header = r
			break
		}
	}
	best.matches = countMatches(best.header, expected)
	for _, r := range candidates {
		if n := countMatches(r, expected); n > best.matches {
			best.header, best.matches = r, n
		}
	}
	return best, nil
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
	fields := make([]field, l.header.width())
	for i := range fields {
		fields[i] = field{name: strings.TrimSpace(string(l.header.cells[i])), isText: true}
	}
	return fields
}
