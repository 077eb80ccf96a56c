package custom

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"tenure/internal/render"
	"tenure/internal/study/exhibit"
	"tenure/internal/study/userfile"
	"tenure/internal/table/datafile"
	"tenure/pipeline"
)

// The kinds of stage that copy from a user's file. Unlike Tenure's own exhibits, they cannot leave out small cells.
const (
	FileKind  = "exhibits.file"
	ImageKind = "exhibits.image"
)

var fromFile = exhibit.NewBoth(FileKind, func(ctx context.Context, task *pipeline.Task, d design) (*render.Table, *render.Figure, error) {
	source, err := userfile.Parse(ctx, task, sourceInput, func(file datafile.File) (*render.Table, error) {
		return readTable(ctx, file, d.Read)
	})
	if err != nil {
		return nil, nil, err
	}
	return d.build(source)
})

// Beyond these, a file is data and no table.
const mostRows, mostColumns = 2000, 200

// readTable takes the names of the rows from the first column, and those of the columns from the header.
// A file with the columns row, column and value has a line for each cell, as Tenure's own do.
func readTable(ctx context.Context, file datafile.File, settings datafile.Settings) (*render.Table, error) {
	frame, err := readCells(ctx, file, settings)
	if err != nil {
		return nil, err
	}
	t := &render.Table{}
	if columns := frame.Columns; len(columns) >= 3 && isLong(columns) {
		err = readLong(t, frame)
	} else {
		err = readWide(t, frame)
	}
	if err == nil && (len(t.Rows) > mostRows || len(t.Columns) > mostColumns) {
		err = tooLarge(file)
	}
	return t, err
}

func tooLarge(file datafile.File) error {
	return file.Place().Errorf("", "a table has at most %d rows and %d columns; sum the data up in a stage first", mostRows, mostColumns)
}

func isLong(columns []*datafile.Column) bool {
	return datafile.SameName(columns[0].Name, "row") && datafile.SameName(columns[1].Name, "column") && datafile.SameName(columns[2].Name, "value")
}

// plainNumber leaves out "(0.03)", "0.5***" and "14%", which a script has formatted to be printed as they are.
var plainNumber = regexp.MustCompile(`^[-+−]?[\d.,]*\d[.]?([eE][-+]?\d+)?$`)

// readCells reads the file as text, and then again with numbers in the columns that hold only those.
func readCells(ctx context.Context, file datafile.File, settings datafile.Settings) (*datafile.Frame, error) {
	quiet := file
	quiet.Warn = nil
	reader, err := datafile.Open(ctx, quiet, settings)
	if err != nil {
		return nil, err
	}
	const mostLines = 10 * mostRows
	text, err := reader.Head(ctx, mostLines+1)
	switch {
	case err != nil:
		return nil, err
	case text.Rows > mostLines:
		return nil, tooLarge(file)
	case text.Rows == 0 || len(text.Columns) < 2:
		return nil, file.Place().Errorf("", "a table needs a header, a first column that names its rows, and at least one more column and row")
	}
	keys := 1
	if len(text.Columns) >= 3 && isLong(text.Columns) {
		keys = 2
	}
	requests := make([]datafile.Request, len(text.Columns))
	for i, column := range text.Columns {
		requests[i] = datafile.Request{Name: column.Name, Kind: datafile.Text}
		if i >= keys && !slices.ContainsFunc(column.Levels, func(cell string) bool { return !plainNumber.MatchString(cell) }) {
			requests[i].Kind = datafile.Number
		}
	}
	frame, err := datafile.Read(ctx, file, settings, requests...)
	if err == nil {
		frame.WarnOfGuessedEncoding()
	}
	return frame, err
}

func readWide(t *render.Table, frame *datafile.Frame) error {
	names, columns := frame.Columns[0], frame.Columns[1:]
	t.Stub = names.Name
	for _, column := range columns {
		if heading := t.Column(column.Name, column.Name); datafile.SameName(column.Name, "year") {
			heading.Format = render.Year
		}
	}
	lines := map[string]datafile.Place{}
	named, unnamed := "", 1
	for i := range frame.Rows {
		key, label := names.Text(i), names.Label(i)
		if key == "" { // such as a row of standard errors
			unnamed++
			key = fmt.Sprint(named, "#", unnamed)
		} else {
			named, unnamed = key, 1
		}
		if first, twice := lines[key]; twice {
			return frame.Place(i).Errorf(names.Name, "%q is also on %s %d, and the first column must name each row once", key, first.Unit, first.Row)
		}
		lines[key] = frame.Place(i)
		t.Row(key, label)
		for _, column := range columns {
			setCell(t, key, column.Name, column, i)
		}
	}
	return nil
}

func readLong(t *render.Table, frame *datafile.Frame) error {
	rows, columns := map[string]bool{}, map[string]bool{}
	for i := range frame.Rows {
		row, column := frame.Columns[0].Text(i), frame.Columns[1].Text(i)
		if row == "" || column == "" {
			return frame.Place(i).Errorf("", "a cell needs a row and a column")
		}
		if t.Cells[row][column] != nil {
			return frame.Place(i).Errorf("", "row %s, column %s is given twice", row, column)
		}
		if !rows[row] {
			rows[row] = true
			t.Row(row, row)
		}
		if !columns[column] {
			columns[column] = true
			t.Column(column, column)
		}
		setCell(t, row, column, frame.Columns[2], i)
	}
	return nil
}

// unambiguous finds the numbers among words that every country reads alike, or nearly.
var unambiguous = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)

func setCell(t *render.Table, row, column string, from *datafile.Column, i int) {
	text := from.Label(i)
	number, err := strconv.ParseFloat(strings.Replace(text, "−", "-", 1), 64)
	switch {
	case from.Missing(i):
	case err == nil && (!from.IsText || unambiguous.MatchString(strings.Replace(text, "−", "-", 1))):
		t.Set(row, column, number)
	default:
		t.SetText(row, column, text)
	}
}
