package panelfile

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"tenure/internal/table/datafile"
)

// columns are what one wave reads, each by its index in the table's frame.
type columns struct {
	wave
	year, age, weight, household int
	ids                          []int
	income                       []int // the main column, then those added, then those subtracted
	controls, filters            []int
}

const notRead = -1

// An incomeTable has incomes, and so gives the panel rows.
type incomeTable struct {
	place datafile.Place
	frame *datafile.Frame
	plans []columns
	// joined are the columns that it lacks, by their index in frame.
	joined map[int]*joinedColumn
}

// A sideTable has no incomes, but may have other columns of the same people.
type sideTable struct {
	datafile.File
	noIncome error
}

func (g *gatherer) expectedNames() []string {
	return slices.Concat(g.ID, []string{g.Year, g.Age, g.Income}, g.listed(g.Income))
}

func (g *gatherer) open(ctx context.Context, table datafile.File) (*datafile.Reader, header, error) {
	reader, err := datafile.Open(ctx, table, g.Read, g.expectedNames()...)
	if err != nil {
		return nil, header{}, err
	}
	return reader, newHeader(reader.Names(), g.Read.Rename), nil
}

// addTables reads every table that has incomes, and joins to them the columns that they lack.
func (g *gatherer) addTables(ctx context.Context, tables []datafile.File, progress Progress) error {
	var waiting []*incomeTable
	var sides []sideTable
	for i, table := range tables {
		if progress != nil {
			progress(i, len(tables), table)
		}
		reader, h, err := g.open(ctx, table)
		if err != nil {
			return err
		}
		waves, err := g.findWaves(table, h)
		if err != nil {
			return table.Place().Errorf("", "%w", err)
		}
		if len(waves) == 0 {
			sides = append(sides, sideTable{table, g.noIncomeIn(table, reader)})
			continue
		}
		if stray := g.strayColumns(h, waves); len(stray) > 0 {
			g.warn(table.Place(), "", "the columns %q seem to belong to waves that were left out, since no column of theirs matches %q; the settings rename and columns can name them", stray[:min(len(stray), 5)], g.Income)
		}
		t, err := g.readIncomes(ctx, table, reader, h, waves, len(tables) > 1)
		if err != nil {
			return err
		}
		if len(t.joined) > 0 {
			waiting = append(waiting, t)
		} else if err := g.addRows(ctx, t); err != nil {
			return err
		}
	}
	if len(sides) == len(tables) {
		return sides[0].noIncome
	}
	if err := g.joinAll(ctx, waiting, sides); err != nil {
		return err
	}
	for _, t := range waiting {
		if err := g.addRows(ctx, t); err != nil {
			return err
		}
	}
	for i, column := range g.listed(g.Income) {
		if g.years[g.Years[i]] == nil {
			return datafile.Place{File: tables[0].Name}.Errorf("", "no row has the column %q, which the setting columns lists for %d", column, g.Years[i])
		}
	}
	return nil
}

func (g *gatherer) noIncomeIn(table datafile.File, reader *datafile.Reader) error {
	if listed := g.listed(g.Income); listed != nil {
		return reader.NoColumn(listed[0])
	}
	if placeholder.MatchString(g.Income) {
		return table.Place().Errorf("", "no column matches %q", g.Income)
	}
	h := newHeader(reader.Names(), g.Read.Rename)
	if i := slices.IndexFunc(g.ID, func(id string) bool { return !h.has(id) && !placeholder.MatchString(id) }); i >= 0 {
		return reader.NoColumn(g.ID[i])
	}
	return fmt.Errorf("%w; name it with the setting income or, if each year's has its own name, with years and columns", reader.NoColumn(g.Income))
}

// readIncomes reads a table's own columns. If mayJoin, it leaves room for those that another table must give.
func (g *gatherer) readIncomes(ctx context.Context, table datafile.File, reader *datafile.Reader, h header, waves []wave, mayJoin bool) (*incomeTable, error) {
	var requests []datafile.Request
	var roles []string
	var fault error
	for _, w := range waves {
		g.plan(w, func(name string, kind datafile.Kind) int {
			request := datafile.Request{Name: g.column(name, w, h), Kind: kind}
			switch {
			case h.has(request.Name) && !slices.Contains(requests, request):
				requests, roles = append(requests, request), append(roles, name)
			case h.has(request.Name):
			case name == g.Year && w.year == yearInColumn:
				fault = cmp.Or(fault, g.noYearIn(table, reader))
			case !mayJoin || slices.Contains(g.ID, name):
				fault = cmp.Or(fault, reader.NoColumn(request.Name))
			}
			return 0
		})
	}
	if fault != nil {
		return nil, fault
	}
	if age := g.column(g.Age, waves[0], h); len(waves) > 1 && g.agesAreReported() && h.has(age) && age == g.column(g.Age, waves[1], h) {
		return nil, table.Place().Errorf(age, "one age cannot serve for %d years; %s", len(waves), oneAgeAdvice)
	}
	frame, err := reader.Read(ctx, requests...)
	if err != nil {
		return nil, err
	}
	g.doubtColumns(frame, roles)
	t := &incomeTable{place: table.Place(), frame: frame, joined: map[int]*joinedColumn{}}
	for _, w := range waves {
		t.plans = append(t.plans, g.plan(w, func(name string, kind datafile.Kind) int {
			request := datafile.Request{Name: g.column(name, w, h), Kind: kind}
			if i := slices.Index(requests, request); i >= 0 {
				return i
			}
			j := newJoinedColumn(name, request, len(t.plans), frame.Rows, reader.NoColumn(request.Name))
			t.joined[len(frame.Columns)] = j
			frame.Columns = append(frame.Columns, j.Column)
			return len(frame.Columns) - 1
		}))
	}
	return t, nil
}

func (g *gatherer) noYearIn(table datafile.File, reader *datafile.Reader) error {
	if _, found := yearInName(table.Name); found {
		return fmt.Errorf("%w; to take the year from the file's name, set year to %q", reader.NoColumn(g.Year), YearFromFileName)
	}
	return reader.NoColumn(g.Year)
}

// plan asks for each column that a wave needs, by its name in the layout.
func (g *gatherer) plan(w wave, ask func(name string, kind datafile.Kind) int) columns {
	c := columns{wave: w, year: notRead, weight: notRead, household: notRead}
	for _, name := range g.ID {
		c.ids = append(c.ids, ask(name, datafile.Text))
	}
	if w.year == yearInColumn {
		c.year = ask(g.Year, datafile.Year)
	}
	c.age = ask(g.Age, datafile.Number)
	for _, name := range g.incomeParts() {
		c.income = append(c.income, ask(name, datafile.Number))
	}
	if g.Household != "" {
		c.household = ask(g.Household, datafile.Text)
	}
	for i, name := range g.Controls {
		if f := g.indicators[i]; f != nil {
			c.controls = append(c.controls, ask(f.column, f.kind()))
		} else {
			c.controls = append(c.controls, ask(name, datafile.Number))
		}
	}
	for _, name := range g.Categories {
		c.controls = append(c.controls, ask(name, datafile.Text))
	}
	if g.Weight != "" {
		c.weight = ask(g.Weight, datafile.Number)
	}
	for _, f := range g.filters {
		switch {
		case c.year == notRead && g.isYear(f.column):
			c.filters = append(c.filters, notRead)
		case f.kind() == datafile.Number && datafile.SameName(f.column, g.Year):
			c.filters = append(c.filters, c.year)
		default:
			c.filters = append(c.filters, ask(f.column, f.kind()))
		}
	}
	return c
}
