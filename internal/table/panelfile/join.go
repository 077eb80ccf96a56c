package panelfile

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"tenure/internal/table/datafile"
)

// A table without incomes gives its other columns to the rows of the same id and year.
// One that has no year serves every year, as a file of years of birth does. One
// that has only some columns of the id serves every row that shares them, as a household's file does.

// A joinedColumn is one wave's column, filled from other tables.
type joinedColumn struct {
	*datafile.Column
	role    string // its name in the layout
	kind    datafile.Kind
	plan    int
	sources []source // by row
	// absent is the error if no table has it.
	absent error
}

// A source is the row that gave a value. Its frame is nil if none did.
type source struct {
	frame *datafile.Frame
	row   int
}

func newJoinedColumn(role string, request datafile.Request, plan, rows int, absent error) *joinedColumn {
	c := &datafile.Column{Name: request.Name, IsText: request.Kind == datafile.Text, Labels: map[string]string{}}
	if c.IsText {
		c.Codes = slices.Repeat([]int32{-1}, rows)
	} else {
		c.Numbers = slices.Repeat([]float64{math.NaN()}, rows)
	}
	return &joinedColumn{c, role, request.Kind, plan, make([]source, rows), absent}
}

func (t *incomeTable) joinedInOrder() (columns []*joinedColumn) {
	for _, i := range slices.Sorted(maps.Keys(t.joined)) {
		columns = append(columns, t.joined[i])
	}
	return columns
}

func (g *gatherer) joinAll(ctx context.Context, waiting []*incomeTable, sides []sideTable) error {
	var unused error
	for _, side := range sides {
		switch used, err := g.join(ctx, waiting, side.File); {
		case err != nil:
			return err
		case used:
		case side.InArchive() || side.Sheet() != "":
			g.warnings = append(g.warnings, fmt.Sprintf("left out a table that gives the panel nothing: %v", side.noIncome))
		case unused == nil: // it may be a wave whose income has another name
			unused = side.noIncome
		}
	}
	for _, t := range waiting {
		for _, j := range t.joinedInOrder() {
			alone, first := 0, 0
			for row, s := range slices.Backward(j.sources) {
				if s.frame == nil {
					alone, first = alone+1, row
				}
			}
			switch {
			case alone == 0:
			case alone == t.frame.Rows && len(sides) > 0:
				return fmt.Errorf("%w; nor does another file have it for the same ids and year", j.absent)
			case alone == t.frame.Rows:
				return j.absent
			default:
				g.warn(t.frame.Place(first), j.Name, "no other file has a row for this id and year, so the value is missing; the sample table counts such rows")
			}
		}
	}
	return unused
}

// A joinKey's year is anyYear in a table without years.
type joinKey struct {
	id   string
	year int
}

const anyYear = -2

// join fills what it can from one table, and reports whether that was anything.
func (g *gatherer) join(ctx context.Context, waiting []*incomeTable, side datafile.File) (used bool, err error) {
	if len(waiting) == 0 {
		return false, nil
	}
	reader, h, err := g.open(ctx, side)
	if err != nil {
		return false, err
	}
	var requests []datafile.Request
	var roles []string
	ask := func(role string, request datafile.Request) int {
		if !slices.Contains(requests, request) {
			requests, roles = append(requests, request), append(roles, role)
		}
		return slices.Index(requests, request)
	}
	var idParts, ids []int // in the layout's id, and in the frame
	for i, name := range g.ID {
		if h.has(name) {
			idParts, ids = append(idParts, i), append(ids, ask(name, datafile.Request{Name: name, Kind: datafile.Text}))
		}
	}
	dated := columns{wave: wave{year: anyYear}, year: notRead}
	if w, found := g.waveInName(side, h); found {
		dated.wave = w
	} else if h.has(g.Year) {
		dated.year = ask(g.Year, datafile.Request{Name: g.Year, Kind: datafile.Year})
	}
	offered := map[*joinedColumn]int{}
	for _, t := range waiting {
		for _, j := range t.joinedInOrder() {
			if name := g.column(j.role, t.plans[j.plan].wave, h); h.has(name) {
				offered[j] = ask(j.role, datafile.Request{Name: name, Kind: j.kind})
			}
		}
	}
	if len(ids) == 0 || len(offered) == 0 {
		return false, nil
	}
	frame, err := reader.Read(ctx, requests...)
	if err != nil {
		return false, err
	}
	g.doubtColumns(frame, roles)
	rows, err := g.indexRows(frame, ids, dated)
	if err != nil {
		return false, err
	}
	hasYears := dated.year != notRead || dated.wave.year != anyYear
	for _, t := range waiting {
		for _, j := range t.joinedInOrder() {
			if column, ok := offered[j]; ok {
				found, err := g.matchRows(t, t.plans[j.plan], idParts, hasYears, rows)
				if err != nil {
					return false, err
				}
				if err := j.fill(frame, frame.Columns[column], found); err != nil {
					return false, err
				}
				used = used || slices.ContainsFunc(found, func(row int) bool { return row >= 0 })
			}
		}
		if err := ctx.Err(); err != nil {
			return false, err
		}
	}
	frame.Columns = nil // only its places are still needed
	return used, nil
}

// indexRows finds each key's row. Two rows may share a key if they agree.
func (g *gatherer) indexRows(frame *datafile.Frame, idColumns []int, dated columns) (map[joinKey]int, error) {
	ids, rows := combineIDs(frame, idColumns), make(map[joinKey]int, frame.Rows)
	for row := range frame.Rows {
		year, known, err := g.yearOfRow(frame, dated, row)
		if err != nil {
			return nil, err
		}
		if !known || ids.Missing(row) {
			continue
		}
		key := joinKey{canonical(ids.Text(row)), year}
		first, seen := rows[key]
		if !seen {
			rows[key] = row
			continue
		}
		for _, c := range frame.Columns {
			if other := frame.Place(first); canonical(c.Text(row)) != canonical(c.Text(first)) {
				return nil, frame.Place(row).Errorf(c.Name, "id %q has another value at %s %d, so the file cannot be joined; it needs one row for each id, or for each id and year", key.id, other.Unit, other.Row)
			}
		}
	}
	return rows, nil
}

// matchRows returns, for each row of one wave, the row that has its key, or -1.
func (g *gatherer) matchRows(t *incomeTable, plan columns, idParts []int, hasYears bool, rows map[joinKey]int) ([]int, error) {
	var idColumns []int
	for _, part := range idParts {
		idColumns = append(idColumns, plan.ids[part])
	}
	ids, found := combineIDs(t.frame, idColumns), slices.Repeat([]int{-1}, t.frame.Rows)
	for row := range found {
		year, known, err := g.yearOfRow(t.frame, plan, row)
		if err != nil {
			return nil, err
		}
		if !hasYears {
			year = anyYear
		}
		if match, ok := rows[joinKey{canonical(ids.Text(row)), year}]; ok && known && !ids.Missing(row) {
			found[row] = match
		}
	}
	return found, nil
}

func (j *joinedColumn) fill(frame *datafile.Frame, from *datafile.Column, found []int) error {
	firstLevel := int32(len(j.Levels))
	for row, match := range found {
		if match < 0 {
			continue
		}
		if !j.Missing(row) {
			if earlier := j.sources[row]; !from.Missing(match) && canonical(from.Text(match)) != canonical(j.Text(row)) {
				return frame.Place(match).Errorf(from.Name, "the same id has another value at %s; if these files are of different years, give them a column of years, or set year to %q", earlier.frame.Place(earlier.row), YearFromFileName)
			}
			continue
		}
		j.sources[row] = source{frame, match}
		switch {
		case from.Missing(match):
		case !j.IsText:
			j.Numbers[row] = from.Numbers[match]
		default:
			if int32(len(j.Levels)) == firstLevel {
				j.Levels = append(j.Levels, from.Levels...)
				maps.Copy(j.Labels, from.Labels)
			}
			j.Codes[row] = firstLevel + from.Codes[match]
		}
	}
	return nil
}
