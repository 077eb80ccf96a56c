package render

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Entry is one number of an exhibit.
type Entry struct {
	Row, Column string
	Value       float64
}

// Entries lists the table's numbers, row by row.
func (t *Table) Entries() (entries []Entry) {
	for _, r := range t.Rows {
		for _, c := range t.Columns {
			if v, ok := t.Number(r.Key, c.Key); ok {
				entries = append(entries, Entry{r.Key, c.Key, v})
			}
		}
	}
	return entries
}

// CSV writes the table's numbers as row,column,value in full precision, so
// that the value column always parses. A table with no number at all, such as
// a list of sources, gives its text instead.
func (t *Table) CSV() ([]byte, error) {
	if err := t.Validate(); err != nil {
		return nil, err
	}
	if entries := t.Entries(); len(entries) > 0 {
		return entriesCSV(entries), nil
	}
	records := [][]string{entryHeader}
	for _, r := range t.Rows {
		for _, c := range t.Columns {
			if cell := t.Cells[r.Key][c.Key]; cell != nil && cell.Text != "" {
				records = append(records, []string{r.Key, c.Key, cell.Text})
			}
		}
	}
	return CSV(records), nil
}

// Entries lists the numbers of a valid figure: its plotted points, after its
// Data if it has any. The rows of the points then start with "drawn/".
func (f *Figure) Entries() []Entry {
	if f.Data == nil {
		return f.points()
	}
	entries := slices.Clone(f.Data)
	for _, point := range f.points() {
		point.Row = "drawn/" + point.Row
		entries = append(entries, point)
	}
	return entries
}

// points lists what is plotted. The row is the x value or category, after "PANEL/" if there
// are several panels. The column is the series' key, with _low and _high for the ends of a range.
func (f *Figure) points() (entries []Entry) {
	seen := map[[2]string]int{}
	for i, p := range f.Panels {
		prefix := ""
		if len(f.Panels) > 1 {
			prefix = cmp.Or(p.Key, slug(p.Title), fmt.Sprint("panel_", i+1)) + "/"
		}
		for _, s := range p.Series {
			for _, part := range []struct {
				suffix string
				values Values
			}{{"", s.Y}, {"_low", s.Low}, {"_high", s.High}} {
				for j, v := range part.values {
					if !finite(v) {
						continue
					}
					e := Entry{prefix + p.place(s, j), s.Key + part.suffix, v}
					at := [2]string{e.Row, e.Column}
					if seen[at]++; seen[at] > 1 {
						e.Row += fmt.Sprint("#", seen[at])
					}
					entries = append(entries, e)
				}
			}
		}
	}
	return entries
}

func (p *Panel) place(s *Series, i int) string {
	switch {
	case len(p.Categories) > 0:
		return p.Categories[i]
	case s.Kind == Histogram:
		return Exact(s.X[i]) + " to " + Exact(s.X[i+1])
	}
	return Exact(s.X[i])
}

func slug(title string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(title), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	}), "_")
}

// CSV writes the figure's numbers as row,column,value; see [Figure.Entries].
func (f *Figure) CSV() ([]byte, error) {
	if err := f.Validate(); err != nil {
		return nil, err
	}
	return entriesCSV(f.Entries()), nil
}

var entryHeader = []string{"row", "column", "value"}

func entriesCSV(entries []Entry) []byte {
	records := [][]string{entryHeader}
	for _, e := range entries {
		records = append(records, []string{e.Row, e.Column, Exact(e.Value)})
	}
	return CSV(records)
}

// CSV writes records. Text that a spreadsheet would run as a formula gets a
// leading apostrophe.
func CSV(records [][]string) []byte {
	var out bytes.Buffer
	w := csv.NewWriter(&out)
	for _, record := range records {
		fields := make([]string, len(record))
		for i, field := range record {
			fields[i] = defuse(field)
		}
		w.Write(fields) // a bytes.Buffer does not fail
	}
	w.Flush()
	return out.Bytes()
}

func defuse(field string) string {
	if start := strings.TrimSpace(field); start == "" || !strings.Contains("=+-@", start[:1]) {
		return field
	}
	if v, err := strconv.ParseFloat(field, 64); err == nil && finite(v) {
		return field
	}
	return "'" + field
}
