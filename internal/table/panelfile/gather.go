package panelfile

import (
	"context"
	"fmt"
	"math"
	"slices"

	"tenure/internal/econ/income"
	"tenure/internal/table/datafile"
)

// A gatherer collects the rows of one file after another.
type gatherer struct {
	Settings
	filters []filter
	census
	// The rules of the sample table. Those of filters and controls follow their first.
	noID, noYear, filtered, noAge, noIncome, notPositive, noControl, noWeight, sound uint8

	ids        codebook
	categories []codebook
	// rows are those with an id and a year that pass the filters. The income of one to be dropped is NaN.
	rows income.Panel
	// origins and passes lead from a row back to its file.
	origins []int32
	passes  []pass
	// spellingDoubt is the first warning about how ids or categories were decoded.
	spellingDoubt string
}

type pass struct {
	firstRow int
	frame    *datafile.Frame
}

func newGatherer(s Settings) *gatherer {
	s.Layout = s.withDefaults()
	g := &gatherer{Settings: s, categories: make([]codebook, len(s.Categories))}
	g.filters, _ = parseFilters(s.Keep) // validated
	g.noID, g.noYear = g.rule("no_id", "id missing"), g.rule("no_year", "year missing")
	g.filtered = g.noYear + 1
	for i, condition := range s.Keep {
		g.rule(fmt.Sprint("keep_", i+1), "fails "+condition)
	}
	g.noAge, g.noIncome = g.rule("no_age", "age missing"), g.rule("no_income", "income missing")
	if !s.Log {
		g.notPositive = g.rule("income_not_positive", "income not positive")
	}
	g.noControl = uint8(len(g.rules))
	for _, name := range slices.Concat(s.Controls, s.Categories) {
		name = controlName(name)
		g.rule("no_control_"+name, name+" missing")
		g.rows.Controls = append(g.rows.Controls, income.Control{Name: name})
	}
	if s.Weight != "" {
		g.noWeight = g.rule("no_weight", "weight missing or not positive")
	}
	g.sound = g.rule("", "")
	return g
}

func (g *gatherer) place(row int32) datafile.Place {
	i := len(g.passes) - 1
	for g.passes[i].firstRow > int(row) {
		i--
	}
	return g.passes[i].frame.Place(int(g.origins[row]))
}

// columns are what one wave reads, each by its index among the file's requests.
type columns struct {
	wave
	id, year, age, weight int
	income                []int // the main column, then those added, then those subtracted
	controls, filters     []int
}

const notRead = -1

func (g *gatherer) addFile(ctx context.Context, file datafile.File) error {
	reader, err := datafile.Open(ctx, file, g.Read, g.ID, g.Year, g.Age, g.Income)
	if err != nil {
		return err
	}
	h := header{}
	for _, name := range reader.Names() {
		h[datafile.FoldName(name)] = true
	}
	for _, renamed := range g.Read.Rename {
		h[datafile.FoldName(renamed.To)] = true
	}
	waves, err := findWaves(file.Name, reader.Names(), h, g.Layout)
	if err != nil {
		return datafile.Place{File: file.Name}.Errorf("", "%w", err)
	}
	var requests []datafile.Request
	var plans []columns
	for _, w := range waves {
		plans = append(plans, g.plan(w, func(name string, kind datafile.Kind) int {
			request := datafile.Request{Name: w.column(name, h), Kind: kind}
			if !slices.Contains(requests, request) {
				requests = append(requests, request)
			}
			return slices.Index(requests, request)
		}))
	}
	frame, err := reader.Read(ctx, requests...)
	if err != nil {
		return err
	}
	if len(waves)*frame.Rows > datafile.MaxRows-g.rows.Len() {
		return datafile.Place{File: file.Name}.Errorf("", "the panel has more than the limit of %d rows", datafile.MaxRows)
	}
	if g.spellingDoubt == "" {
		g.spellingDoubt = doubtSpelling(frame)
	}
	g.reserve(len(waves) * frame.Rows)
	for _, plan := range plans {
		g.passes = append(g.passes, pass{g.rows.Len(), frame})
		if err := g.addWave(ctx, frame, plan); err != nil {
			return err
		}
	}
	frame.Columns = nil // only its places are still needed
	return nil
}

func (g *gatherer) plan(w wave, ask func(string, datafile.Kind) int) columns {
	c := columns{wave: w, id: ask(g.ID, datafile.Text), year: notRead, weight: notRead}
	if w.year == yearInColumn {
		c.year = ask(g.Year, datafile.Number)
	}
	c.age = ask(g.Age, datafile.Number)
	for _, name := range slices.Concat([]string{g.Income}, g.Add, g.Subtract) {
		c.income = append(c.income, ask(name, datafile.Number))
	}
	for _, name := range g.Controls {
		c.controls = append(c.controls, ask(name, datafile.Number))
	}
	for _, name := range g.Categories {
		c.controls = append(c.controls, ask(name, datafile.Text))
	}
	if g.Weight != "" {
		c.weight = ask(g.Weight, datafile.Number)
	}
	for _, f := range g.filters {
		if c.year == notRead && datafile.SameName(f.column, "year") {
			c.filters = append(c.filters, notRead)
		} else {
			c.filters = append(c.filters, ask(f.column, f.kind()))
		}
	}
	return c
}

func (g *gatherer) reserve(rows int) {
	p := &g.rows
	p.Person, p.Year, p.Age = slices.Grow(p.Person, rows), slices.Grow(p.Year, rows), slices.Grow(p.Age, rows)
	p.LogIncome, g.origins = slices.Grow(p.LogIncome, rows), slices.Grow(g.origins, rows)
}

func (g *gatherer) addWave(ctx context.Context, frame *datafile.Frame, c columns) error {
	w := waveReader{gatherer: g, columns: c, frame: frame, values: make([]float64, len(c.controls))}
	ids := frame.Columns[c.id]
	people := g.ids.translate(ids)
	g.furthest = append(g.furthest, make([]uint8, len(g.ids.codes)-len(g.furthest))...)
	for i, f := range g.filters {
		if c.filters[i] == notRead {
			admitted := f.admitsNumber(float64(c.wave.year))
			w.tests = append(w.tests, func(int) bool { return admitted })
		} else {
			w.tests = append(w.tests, f.on(frame.Columns[c.filters[i]]))
		}
	}
	for i := range g.categories {
		w.levels = append(w.levels, g.categories[i].translate(frame.Columns[c.controls[len(g.Controls)+i]]))
	}
	for row, code := range ids.Codes {
		if row%(1<<16) == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if code < 0 {
			g.count(-1, g.noID)
			continue
		}
		o, rule, err := w.observe(row)
		if err != nil {
			return err
		}
		if g.count(people[code], rule); rule < g.noAge {
			continue
		}
		if rule != g.sound {
			o.logIncome = math.NaN()
		}
		p := &g.rows
		p.Person, p.Year, p.Age = append(p.Person, people[code]), append(p.Year, o.year), append(p.Age, o.age)
		p.LogIncome, g.origins = append(p.LogIncome, o.logIncome), append(g.origins, int32(row))
		if c.weight != notRead {
			p.Weight = append(p.Weight, o.weight)
		}
		for i, v := range w.values {
			p.Controls[i].Values = append(p.Controls[i].Values, v)
		}
	}
	return nil
}

// duplicate describes two rows for one person and year.
func (g *gatherer) duplicate(first, second int32) error {
	other := g.place(first)
	where := other.String()
	if other.File == g.place(second).File {
		where = fmt.Sprintf("%s %d", other.Unit, other.Row)
	}
	return g.place(second).Errorf("", "duplicate person-year: id %q appears in year %d here and at %s; remove one, or tell them apart with the setting keep",
		g.ids.codes[g.rows.Person[second]], g.rows.Year[second], where)
}
