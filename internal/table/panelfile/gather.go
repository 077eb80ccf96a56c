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
	filters    []filter
	indicators []*filter // by control
	logPrices  map[int]float64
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
	years   []*yearCount // by year; nil where there is no row
	doubts
}

type pass struct {
	firstRow int
	frame    *datafile.Frame
}

func newGatherer(s Settings) *gatherer {
	s.Layout = s.withDefaults()
	g := &gatherer{Settings: s, categories: make([]codebook, len(s.Categories)), years: make([]*yearCount, lastYear+1)}
	g.repeats, g.codeOfLabel = map[string]int{}, map[[2]string]string{}
	for i := range g.categories {
		g.categories[i].isLoose = true
	}
	g.filters, _ = parseFilters(s.Keep) // all three validated
	g.indicators, _ = s.indicators()
	g.logPrices, _ = s.logPrices()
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

func (g *gatherer) addRows(ctx context.Context, t *incomeTable) error {
	rows := len(t.plans) * t.frame.Rows
	if rows > datafile.MaxRows-g.rows.Len() {
		return t.place.Errorf("", "the panel has more than the limit of %d rows", datafile.MaxRows)
	}
	if rows == 0 {
		g.warn(t.place, "", "the table has a header but no rows")
	}
	g.reserve(rows)
	for _, plan := range t.plans {
		g.passes = append(g.passes, pass{g.rows.Len(), t.frame})
		if err := g.addWave(ctx, t, plan); err != nil {
			return err
		}
	}
	t.frame.Columns, t.joined = nil, nil // only its places are still needed
	return nil
}

func (g *gatherer) reserve(rows int) {
	p := &g.rows
	p.Person, p.Year, p.Age = slices.Grow(p.Person, rows), slices.Grow(p.Year, rows), slices.Grow(p.Age, rows)
	p.LogIncome, g.origins = slices.Grow(p.LogIncome, rows), slices.Grow(g.origins, rows)
}

func (g *gatherer) addWave(ctx context.Context, t *incomeTable, c columns) error {
	frame := t.frame
	w := waveReader{gatherer: g, columns: c, incomeTable: t, values: make([]float64, len(c.controls))}
	ids := combineIDs(frame, c.ids)
	people := g.ids.translate(ids)
	g.furthest = append(g.furthest, make([]uint8, len(g.ids.codes)-len(g.furthest))...)
	listed := make([][]int, len(g.filters)) // for each level of a condition's column, which of its values that is
	for i, f := range g.filters {
		if c.filters[i] == notRead {
			admitted := f.admitsNumber(float64(c.wave.year))
			w.tests = append(w.tests, func(int) bool { return admitted })
		} else {
			w.tests = append(w.tests, f.on(frame.Columns[c.filters[i]]))
			listed[i] = f.valuesOf(frame.Columns[c.filters[i]])
		}
	}
	w.holds = make([]func(int) bool, len(c.controls))
	for i, f := range g.indicators {
		if f != nil {
			w.holds[i] = f.on(frame.Columns[c.controls[i]])
		}
	}
	if c.household != notRead {
		w.householdIncomes = w.sumByHousehold()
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
		g.count(people[code], rule)
		if rule == g.noYear {
			continue
		}
		count := g.countOf(o.year, frame)
		count.byRule[rule]++
		for i, values := range listed {
			if values == nil || rule < g.filtered+uint8(i) {
				continue
			}
			if level := frame.Columns[c.filters[i]].Codes[row]; level >= 0 && values[level] >= 0 {
				count.listed[i][values[level]]++
			}
		}
		if rule < g.noAge {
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
