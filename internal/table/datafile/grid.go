package datafile

import (
	"bytes"
	"context"
	"io"
	"regexp"
	"slices"
)

// A grid reads the rows under a header, for text files and worksheets alike.
type grid struct {
	layout
	next func() (record, error)
}

var footnoteStart = regexp.MustCompile(`(?i)^\s*(#|\*|©|\x60{3}|\([a-z]\)|(sources?|notes?|bron|quelle)\b)`)

func (g grid) scan(ctx context.Context, b *builder) error {
	// Lone remarks are held back: they are footnotes if no row follows them.
	var remarks []record
	afterBlank, last := false, 0
	for n := 0; !b.full(); n++ {
		if n%1024 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		r, err := g.next()
		// A workbook leaves blank rows out.
		afterBlank = afterBlank || r.stored != nil && r.line > last+1 && last > g.header.line
		last = r.line
		switch {
		case err == io.EOF:
			return nil
		case err != nil:
			return err
		case r.line <= g.header.line:
		case r.width() == 0:
			afterBlank = true
		case g.repeatsHeader(r), r.isComment() && (r.width() == 1 || len(r.cells) != len(g.header.cells)):
		case len(remarks) < headerSearchRows && g.isRemark(r, afterBlank || len(remarks) > 0):
			remarks = append(remarks, r.clone())
		default:
			for _, held := range remarks {
				if err := g.addRow(b, held); err != nil {
					return err
				}
			}
			remarks, afterBlank = nil, false
			if err := g.addRow(b, r); err != nil {
				return err
			}
		}
	}
	return nil
}

func (g grid) repeatsHeader(r record) bool {
	if len(r.cells) != len(g.header.cells) || len(r.cells) < 2 {
		return false
	}
	for i, cell := range r.cells {
		if !bytes.Equal(cell, g.header.cells[i]) {
			return false
		}
	}
	return true
}

// isRemark reports words that are too few to be a row, and are set apart or begin as notes do.
func (g grid) isRemark(r record, setApart bool) bool {
	if g.columns < 2 || r.width() > 1 && len(r.cells) >= g.columns {
		return false
	}
	return footnoteStart.Match(r.cells[0]) || setApart && bytes.ContainsAny(bytes.TrimSpace(r.cells[0]), " :")
}

func (g grid) addRow(b *builder, r record) error {
	if b.full() {
		return nil
	}
	if err := b.startRow(r.line); err != nil {
		return err
	}
	switch columns := g.columns; {
	case len(r.cells) < columns:
		return b.frame.Place(b.frame.Rows-1).Errorf("", "%d cells under a header of %d; the file is truncated or the row lacks a cell", len(r.cells), columns)
	case len(r.cells) > len(g.header.cells) && r.width() > len(g.header.cells):
		return b.frame.Place(b.frame.Rows-1).Errorf("", "%d cells under a header of %d; quote any cell that holds the delimiter, or use the settings delimiter and header_row", r.width(), columns)
	}
	for _, s := range b.sinks {
		if err := r.feed(s); err != nil {
			return err
		}
	}
	return nil
}

// feed passes a sink its cell.
func (r record) feed(s *sink) error {
	cell := r.cells[s.field]
	if s.field >= len(r.stored) || r.stored[s.field] == asText {
		return s.text(cell)
	}
	switch v, ok := plainNumber(cell, true); {
	case !ok:
	case r.stored[s.field] == asShare && !slices.Contains(s.builder.settings.Missing, v):
		return s.percentage(v)
	case r.stored[s.field] == asPercent && !slices.Contains(s.builder.settings.Missing, v):
		return s.percentage(shiftDecimal(v, -2))
	case !allDigits(string(cell)): // a long id keeps its digits
		return s.number(v)
	}
	return s.text(cell)
}
