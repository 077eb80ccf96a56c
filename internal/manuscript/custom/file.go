package custom

import (
	"cmp"
	"context"
	"fmt"
	"math"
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
	s, err := readSheet(ctx, file, settings)
	if err != nil {
		return nil, err
	}
	t := &render.Table{}
	if isLong(s.Columns) {
		err = s.readLong(t)
	} else {
		err = s.readWide(t)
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
	named := func(i int, name string) bool { return i < len(columns) && datafile.SameName(columns[i].Name, name) }
	return named(0, "row") && named(1, "column") && named(2, "value")
}

// plainNumber leaves out "(0.03)", "0.5***" and "14%", which a script has formatted to be printed as they are.
var plainNumber = regexp.MustCompile(`^[-+−]?(\d{1,3}([ '’\x{a0}\x{202f}]\d{3})+([.,]\d+)?|[\d.,]*\d\.?)([eE][-+]?\d+)?$`)

// unrounded finds a number with more decimals than anyone prints.
var unrounded = regexp.MustCompile(`^[-+−]?[\d,]*[.,]\d{7,}`)

// A sheet is a file's cells twice: as they are written, and with numbers in the columns that hold only those.
type sheet struct {
	*datafile.Frame
	written []*datafile.Column
	stored  *datafile.Column // the first column, in which NA is a name and no missing value
	// rounded marks the columns whose numbers are short enough to be printed as they are written.
	rounded []bool
}

func readSheet(ctx context.Context, file datafile.File, settings datafile.Settings) (s sheet, err error) {
	quiet := file
	quiet.Warn = nil
	reader, err := datafile.Open(ctx, quiet, settings)
	if err != nil {
		return s, err
	}
	var requests []datafile.Request
	for _, name := range reader.Names() {
		requests = append(requests, datafile.Request{Name: name, Kind: datafile.Text})
	}
	const mostLines = 10 * mostRows
	text, err := reader.Head(ctx, mostLines+1, requests...)
	switch {
	case err != nil:
		return s, err
	case text.Rows > mostLines:
		return s, tooLarge(file)
	case text.Rows == 0 || len(text.Columns) < 2:
		return s, file.Place().Errorf("", "a table needs a header, a first column that names its rows, and at least one more column and row")
	}
	keys := 1
	if isLong(text.Columns) {
		keys = 2
	}
	s.written = text.Columns
	for i, column := range s.written {
		if i >= keys && !slices.ContainsFunc(column.Levels, func(cell string) bool { return !plainNumber.MatchString(cell) }) {
			requests[i].Kind = datafile.Number
		}
		s.rounded = append(s.rounded, !slices.ContainsFunc(column.Levels, unrounded.MatchString))
	}
	requests = append(requests, datafile.Request{Name: requests[0].Name, Kind: datafile.AsStored})
	if s.Frame, err = datafile.Read(ctx, file, settings, requests...); err != nil {
		return s, err
	}
	s.Columns, s.stored = s.Columns[:len(s.written)], s.Columns[len(s.written)]
	s.WarnOfGuessedEncoding()
	return s, nil
}

func (s sheet) rowName(i int) string { return cmp.Or(s.Columns[0].Text(i), s.stored.Text(i)) }

func (s sheet) readWide(t *render.Table) error {
	names := s.Columns[0]
	t.Stub = names.Name
	for _, column := range s.Columns[1:] {
		t.Column(column.Name, column.Name)
	}
	lines := map[string]datafile.Place{}
	named, unnamed := "", 1
	for i := range s.Rows {
		key := s.rowName(i)
		if key == "" { // such as a row of standard errors
			unnamed++
			key = fmt.Sprint(named, "#", unnamed)
		} else {
			named, unnamed = key, 1
		}
		if first, twice := lines[key]; twice {
			return s.Place(i).Errorf(names.Name, "%q is also on %s %d, and the first column must name each row once", key, first.Unit, first.Row)
		}
		lines[key] = s.Place(i)
		t.Row(key, cmp.Or(names.Label(i), s.rowName(i)))
		for j := 1; j < len(s.Columns); j++ {
			s.setCell(t, key, s.Columns[j].Name, i, j)
		}
	}
	return nil
}

func (s sheet) readLong(t *render.Table) error {
	rows, columns := map[string]bool{}, map[string]bool{}
	for i := range s.Rows {
		row, column := s.rowName(i), s.Columns[1].Text(i)
		if row == "" || column == "" {
			return s.Place(i).Errorf("", "a cell needs a row and a column")
		}
		if t.Cells[row][column] != nil {
			return s.Place(i).Errorf("", "row %s, column %s is given twice", row, column)
		}
		if !rows[row] {
			rows[row] = true
			t.Row(row, row)
		}
		if !columns[column] {
			columns[column] = true
			t.Column(column, column)
		}
		s.setCell(t, row, column, i, 2)
	}
	return nil
}

// setCell copies line i of the file's column j.
func (s sheet) setCell(t *render.Table, row, column string, i, j int) {
	from := s.Columns[j]
	if from.Missing(i) {
		return
	}
	text := strings.Replace(from.Label(i), "−", "-", 1)
	number, err := strconv.ParseFloat(text, 64)
	if err != nil || !plainNumber.MatchString(text) {
		t.SetText(row, column, from.Label(i))
		return
	}
	cell := t.Set(row, column, number)
	if isYear(row) || isYear(column) {
		cell.Format = render.Year
	} else if s.rounded[j] && !strings.Contains(text, "e") {
		cell.Digits(decimalsOf(s.written[j].Text(i), number))
	}
}

func isYear(name string) bool { return datafile.SameName(name, "year") }

// decimalsOf keeps the zeros at the end of a number as it is written, with a point or a comma.
func decimalsOf(written string, number float64) int {
	_, fraction, _ := strings.Cut(render.Exact(number), ".")
	after := written[strings.LastIndexAny(written, ".,")+1:]
	if whole := strings.TrimSuffix(written, after); len(whole) > 0 && strings.TrimRight(after, "0") == fraction && !isGrouped(whole, number) {
		return len(after)
	}
	return len(fraction)
}

var nonDigits = regexp.MustCompile(`\D`)

// isGrouped tells 1,000 that is a thousand from 1,000 that is one, given what stands before its last mark.
func isGrouped(whole string, number float64) bool {
	digits := strings.TrimLeft(nonDigits.ReplaceAllString(whole, ""), "0")
	return len(digits) < len(strings.TrimLeft(strconv.FormatFloat(math.Trunc(number), 'f', 0, 64), "-0"))
}
