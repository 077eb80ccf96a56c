package datafile

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
)

// A cellRange counts rows from 1 and columns from 0, and includes its ends.
type cellRange struct{ top, bottom, left, right int }

var rangeAttribute = regexp.MustCompile(`\sref\s*=\s*["']\$?([A-Z]+)\$?(\d+):\$?([A-Z]+)\$?(\d+)["']`)

func mergedRange(tag []byte) (cellRange, bool) {
	m := rangeAttribute.FindSubmatch(tag)
	if m == nil {
		return cellRange{}, false
	}
	r := cellRange{left: columnOf(string(m[1])), right: columnOf(string(m[3]))}
	r.top, _ = strconv.Atoi(string(m[2]))
	r.bottom, _ = strconv.Atoi(string(m[4]))
	return r, 0 <= r.left && r.left <= r.right
}

// A merger gives every cell of a merged range the value that the sheet shows across it.
type merger struct {
	waiting []cellRange // by their top rows
	open    []mergedValue
	// firstFilled is the first row so filled in each column.
	firstFilled map[int]int
}

type mergedValue struct {
	cellRange
	text   []byte
	stored storage
}

// newMerger leaves out the ranges of the title and the header.
func newMerger(ranges []cellRange, headerLine int) *merger {
	ranges = slices.DeleteFunc(slices.Clone(ranges), func(r cellRange) bool { return r.top <= headerLine })
	slices.SortFunc(ranges, func(a, b cellRange) int { return a.top - b.top })
	return &merger{waiting: ranges, firstFilled: map[int]int{}}
}

// fill takes the rows in order, each with a storage for every cell.
func (m *merger) fill(r record) error {
	m.open = slices.DeleteFunc(m.open, func(v mergedValue) bool { return v.bottom < r.line })
	spansColumns := false
	for ; len(m.waiting) > 0 && m.waiting[0].top <= r.line; m.waiting = m.waiting[1:] {
		if next := m.waiting[0]; next.top == r.line && next.left < len(r.cells) && !isBlank(r.cells[next.left]) {
			m.open = append(m.open, mergedValue{next, r.cells[next.left], r.stored[next.left]})
			spansColumns = spansColumns || next.right > next.left
		}
	}
	// A blank row stays blank, and a note set across the table stays a note.
	if len(m.open) == 0 || r.filled() == 0 || r.filled() == 1 && spansColumns {
		return nil
	}
	covered := 0
	for _, v := range m.open {
		for column := v.left; column <= min(v.right, len(r.cells)-1); column++ {
			if covered++; covered > len(r.cells) {
				return errors.New("the workbook is damaged: ranges of merged cells overlap")
			}
			if !isBlank(r.cells[column]) {
				continue
			}
			r.cells[column], r.stored[column] = v.text, v.stored
			if m.firstFilled[column] == 0 {
				m.firstFilled[column] = r.line
			}
		}
	}
	return nil
}
