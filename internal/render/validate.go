package render

import (
	"errors"
	"fmt"
	"maps"
	"slices"
)

// Validate reports keys that are empty, repeated or never declared.
func (t *Table) Validate() error {
	rows, err := headingKeys("row", t.RowHeadings())
	if err != nil {
		return fmt.Errorf("table %q: %w", t.Title, err)
	}
	columns, err := headingKeys("column", t.ColumnHeadings())
	if err != nil {
		return fmt.Errorf("table %q: %w", t.Title, err)
	}
	for _, row := range slices.Sorted(maps.Keys(t.Cells)) {
		if !rows[row] {
			return fmt.Errorf("table %q: a cell is set in row %q, which the table lacks", t.Title, row)
		}
		for _, column := range slices.Sorted(maps.Keys(t.Cells[row])) {
			if !columns[column] {
				return fmt.Errorf("table %q: row %q has a cell in column %q, which the table lacks", t.Title, row, column)
			}
		}
	}
	return nil
}

// RowHeadings lists the rows.
func (t *Table) RowHeadings() (headings []Heading) {
	for _, r := range t.Rows {
		headings = append(headings, r.Heading)
	}
	return headings
}

// ColumnHeadings lists the columns.
func (t *Table) ColumnHeadings() (headings []Heading) {
	for _, c := range t.Columns {
		headings = append(headings, c.Heading)
	}
	return headings
}

func headingKeys(what string, headings []Heading) (map[string]bool, error) {
	keys := map[string]bool{}
	for _, h := range headings {
		if h.Key == "" {
			return nil, fmt.Errorf("%s %q has no key", what, h.Label)
		}
		if keys[h.Key] {
			return nil, fmt.Errorf("%s %q appears twice", what, h.Key)
		}
		keys[h.Key] = true
	}
	for _, h := range headings {
		if h.Baseline != "" && !keys[h.Baseline] {
			return nil, fmt.Errorf("%s %q is judged against %q, which the table lacks", what, h.Key, h.Baseline)
		}
	}
	return keys, nil
}

// Validate reports series whose lengths or kinds do not fit their panel.
func (f *Figure) Validate() error {
	if len(f.Panels) == 0 && len(f.Steps) == 0 && f.Image == nil && f.Reason == "" {
		return fmt.Errorf("figure %q has nothing to draw, and no reason why", f.Title)
	}
	for _, p := range f.Panels {
		if p.Horizontal && len(p.Categories) == 0 && len(p.Series) > 0 {
			return fmt.Errorf("figure %q, panel %q: a sideways panel needs categories", f.Title, p.Title)
		}
		for _, s := range p.Series {
			if err := s.validate(p); err != nil {
				return fmt.Errorf("figure %q, panel %q, series %q: %w", f.Title, p.Title, s.Key, err)
			}
		}
	}
	return nil
}

func (s *Series) validate(p *Panel) error {
	n := len(s.X)
	switch categorical := len(p.Categories) > 0; {
	case s.Key == "":
		return errors.New("it has no key")
	case categorical && (n > 0 || s.Kind == Histogram):
		return errors.New("it has x values, but the panel has categories")
	case categorical:
		n = len(p.Categories)
	case s.Kind == Bars:
		return errors.New("bars need a panel with categories")
	case s.Kind == Histogram:
		n = max(n-1, 0)
	}
	var needed []Values
	switch s.Kind {
	case Line, Points, Bars, Histogram:
		needed = []Values{s.Y}
		if len(s.Low)+len(s.High) > 0 {
			needed = append(needed, s.Low, s.High)
		}
		if len(s.Sizes) > 0 {
			needed = append(needed, s.Sizes)
		}
	case Range, Band:
		needed = []Values{s.Low, s.High}
		if len(s.Y) > 0 {
			needed = append(needed, s.Y)
		}
	default:
		return fmt.Errorf("unknown kind %q", s.Kind)
	}
	for _, v := range needed {
		if len(v) != n {
			return fmt.Errorf("it has %d values for %d places on the x axis", len(v), n)
		}
	}
	return nil
}
