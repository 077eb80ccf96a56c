package datafile

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A worksheet is a sheet whose header has been found.
type worksheet struct {
	layout
	book *workbook
	name string
	part part
}

// openWorkbook takes the sheet that is named, or else the one whose header has
// the most expected names. With none expected it takes the first with a table.
func openWorkbook(ctx context.Context, file File, settings Settings, expected []string) (source, error) {
	sheets, err := openSheets(ctx, file, settings, expected)
	if err != nil {
		return nil, err
	}
	if sheets = bestSheets(sheets); len(sheets) > 1 && sheets[0].matches > 0 {
		return nil, fmt.Errorf("the sheets %s all have the columns asked for; the setting sheet decides", quoteList(sheetNames(sheets)))
	}
	return sheets[0], nil
}

// splitSheets returns a File for each sheet of a workbook that is part of one data
// set: those that the setting sheet matches, or a series such as "2001", "2002".
func splitSheets(ctx context.Context, file File, settings Settings, expected []string) ([]File, error) {
	if file.member != nil || !newCursor(ctx, file, 0, nil).accept(zipMagic) {
		return []File{file}, nil
	}
	sheets, err := openSheets(ctx, file, settings, expected)
	if err != nil {
		return nil, err
	}
	if settings.Sheet == "" {
		best := bestSheets(sheets)
		series := slices.DeleteFunc(slices.Clone(sheets), func(s *worksheet) bool { return !inSeries(s.name, best[0].name) })
		switch {
		case best[0].matches == 0:
			sheets = best[:1]
		case slices.ContainsFunc(best, func(s *worksheet) bool { return !slices.Contains(series, s) }):
			return nil, fmt.Errorf(`the sheets %s all have the columns asked for; the setting sheet decides, and may be a pattern such as "*"`, quoteList(sheetNames(best)))
		default:
			for _, s := range sheets {
				if s.matches > 1 && !slices.Contains(series, s) {
					file.warn(Place{File: file.Name}, "", "the sheet %s has some of the columns asked for, and was left out; the setting sheet decides", quote(s.name))
				}
			}
			sheets = series
		}
	}
	files := make([]File, len(sheets))
	for i, s := range sheets {
		files[i] = file
		files[i].sheet = s
	}
	return files, nil
}

var anyNumber = regexp.MustCompile(`\d+`)

// inSeries reports whether two names differ in their numbers alone. Excel's own names for new sheets make no series.
func inSeries(a, b string) bool {
	shape := func(name string) string { return anyNumber.ReplaceAllString(FoldName(name), "0") }
	return a == b || shape(a) == shape(b) && shape(a) != "sheet0"
}

func sheetNames(sheets []*worksheet) (names []string) {
	for _, s := range sheets {
		names = append(names, s.name)
	}
	return names
}

// bestSheets are those with the most expected names.
func bestSheets(sheets []*worksheet) []*worksheet {
	most := slices.MaxFunc(sheets, func(a, b *worksheet) int { return a.matches - b.matches }).matches
	return slices.DeleteFunc(slices.Clone(sheets), func(s *worksheet) bool { return s.matches < most })
}

// openSheets returns the sheets with a table, at least one, that the settings allow.
func openSheets(ctx context.Context, file File, settings Settings, expected []string) ([]*worksheet, error) {
	w, err := openBook(ctx, file)
	if err != nil {
		return nil, err
	}
	var sheets []*worksheet
	var cause error
	for _, s := range w.sheets {
		named := strings.EqualFold(strings.TrimSpace(s.Name), strings.TrimSpace(settings.Sheet))
		visible := s.State == "" || s.State == "visible"
		if !named && !(visible && (settings.Sheet == "" || matches(settings.Sheet, s.Name))) {
			continue
		}
		switch opened, err := w.openSheet(s, settings.HeaderRow, expected); {
		case errors.Is(err, errNoTable), errors.Is(err, errNoHeader):
			cause = err
		case err != nil:
			return nil, err
		case len(expected) == 0:
			return []*worksheet{opened}, nil
		default:
			sheets = append(sheets, opened)
		}
	}
	switch {
	case len(sheets) > 0:
		return sheets, nil
	case cause != nil:
		return nil, cause
	case settings.Sheet != "":
		return nil, fmt.Errorf("no sheet %s; the sheets are %s", quote(settings.Sheet), w.listSheets())
	}
	return nil, errNoTable
}

func (w *workbook) listSheets() string {
	var names []string
	for _, s := range w.sheets {
		names = append(names, s.Name)
	}
	return quoteList(names)
}

func (w *workbook) openSheet(s sheet, headerRow int, expected []string) (opened *worksheet, err error) {
	opened = &worksheet{book: w, name: s.Name}
	if opened.part, err = w.part(s.part, maxSheetBytes); err != nil {
		return nil, err
	}
	rows, err := opened.rows(sheetColumns)
	if err != nil {
		return nil, err
	}
	sample, err := sampleRecords(rows.next, headerRow)
	if err != nil {
		return nil, err
	}
	widest := 0
	for _, r := range sample {
		widest = max(widest, len(r.cells))
	}
	for i := range sample {
		sample[i] = sample[i].padded(widest)
	}
	opened.layout, err = findHeader(sample, headerRow, expected)
	return opened, err
}

func (s *worksheet) format() string {
	if len(s.book.sheets) == 1 {
		return "Excel workbook"
	}
	return fmt.Sprintf("Excel workbook, sheet %s of %s", quote(s.name), s.book.listSheets())
}

func (s *worksheet) scan(ctx context.Context, b *builder) error {
	if err := b.admit(b.room(int64(s.part.rows))); err != nil {
		return err
	}
	width := len(s.header.cells) // anything further right is a jotting beside the table
	rows, err := s.rows(width)
	if err != nil {
		return err
	}
	b.frame.unit = fmt.Sprintf("sheet %s, row", quote(s.name))
	merged := newMerger(s.part.merged, s.header.line)
	next := func() (record, error) {
		r, err := rows.next()
		if err != nil {
			return r, err
		}
		r = r.padded(width)
		r.stored = append(r.stored, make([]storage, width-len(r.stored))...)
		return r, merged.fill(r)
	}
	if err := (grid{s.layout, next}).scan(ctx, b); err != nil {
		return err
	}
	hidden := slices.DeleteFunc(rows.hidden, func(line int) bool { return line <= s.header.line })
	if len(hidden) > 0 {
		at := Place{File: b.file.Name, Unit: b.frame.unit, Row: hidden[0]}
		b.file.warn(at, "", "a filter or the sheet's layout hides %d rows, from this one on, and they were read like the others; delete any that are not data", len(hidden))
	}
	for _, column := range b.sinks {
		at := Place{File: b.file.Name, Unit: b.frame.unit}
		if at.Row = merged.firstFilled[column.field]; at.Row > 0 {
			b.file.warn(at, column.Name, "cells are merged, and each was given the value shown across them; unmerge them if that is not meant")
		}
		// Programs that cannot calculate store 0 as each formula's result.
		const advice = "every formula in this column has the result 0, as in a workbook that was never calculated; open it in Excel, recalculate it and save it"
		switch at.Row = rows.firstZero[column.field]; {
		case at.Row == 0 || rows.calculated[column.field]:
		case s.book.awaitsCalculation && len(rows.calculated) == 0 && column.kind != AsStored:
			return at.Errorf(column.Name, advice)
		case s.book.awaitsCalculation || len(rows.calculated) == 0:
			b.file.warn(at, column.Name, advice)
		}
	}
	return nil
}

func (s *worksheet) rows(width int) (*sheetRows, error) {
	d, err := s.book.decoder(s.part)
	return &sheetRows{decoder: d, book: s.book, width: width, firstZero: map[int]int{}, calculated: map[int]bool{}}, err
}

// sheetRows streams the first columns of a sheet's rows.
type sheetRows struct {
	decoder     *xml.Decoder
	book        *workbook
	width, line int
	// By column: the first row with a formula whose result is 0, and whether any has another result.
	firstZero  map[int]int
	calculated map[int]bool
	hidden     []int // the rows with values that are not displayed
}

func (s *sheetRows) next() (record, error) {
	var row sheetRow
	if err := decodeNext(s.decoder, "row", &row); err != nil {
		return record{}, err
	}
	s.line = max(row.Number, s.line+1)
	r, err := s.record(row)
	if (row.Hidden == "1" || row.Hidden == "true") && len(r.cells) > 0 {
		s.hidden = append(s.hidden, s.line)
	}
	return r, err
}
