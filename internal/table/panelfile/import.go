package panelfile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"tenure/internal/econ/income"
	"tenure/internal/table/datafile"
)

// A Result is a cleaned panel with the account of its cleaning.
type Result struct {
	// Panel numbers people from 0 in order of their ids, and has settled ages.
	// Its Controls are the layout's controls and then its categories.
	Panel  income.Panel
	Sample Sample
	Waves  []Wave
	// Warnings point at what is allowed but probably not meant.
	Warnings []string
}

// Progress is told of each table before it is read, and of how many are done.
type Progress func(done, total int, next datafile.File)

// Import reads the files of one panel. progress may be nil. With an error, the result still has its warnings.
func Import(ctx context.Context, files []datafile.File, s Settings, progress Progress) (Result, error) {
	if err := s.Validate(); err != nil {
		return Result{}, err
	}
	if len(files) == 0 {
		return Result{}, errors.New("the panel has no files")
	}
	g := newGatherer(s)
	r, err := g.clean(ctx, files, progress)
	if spacing, ok := errors.AsType[widerSpacing](err); ok {
		s.YearsPerWave = int(spacing)
		g = newGatherer(s)
		g.warnings = append(g.warnings, fmt.Sprintf("%v, so waves were taken to be %d years apart; set years_per_wave to confirm that, or years to date each wave", spacing, s.YearsPerWave))
		r, err = g.clean(ctx, files, progress)
	}
	r.Warnings = g.list()
	return r, err
}

// A widerSpacing is the number of years between waves that were read as yearly.
type widerSpacing int

func (years widerSpacing) Error() string { return fmt.Sprintf("ages rise by %d a wave", int(years)) }

func (g *gatherer) clean(ctx context.Context, files []datafile.File, progress Progress) (Result, error) {
	files = slices.Clone(files)
	for i := range files {
		files[i].Warn = g.note
	}
	tables, err := datafile.Tables(ctx, files, g.Read, g.expectedNames()...)
	if err != nil {
		return Result{}, err
	}
	if err := g.addTables(ctx, tables, progress); err != nil {
		return Result{}, err
	}
	order, err := g.order(ctx)
	if err != nil {
		return Result{}, err
	}
	r := Result{Panel: g.rows.Take(order), Sample: g.sample()}
	g.rows = income.Panel{}
	g.doubtCase()
	g.doubtWaves()
	if err := g.settleAges(r.Panel, order); err != nil {
		return Result{}, err
	}
	g.doubtTinyIncomes(r.Panel, order)
	r.Panel = r.Panel.WithinAges(g.FirstAge, g.LastAge)
	r.Sample = r.Sample.leaving("age_range", fmt.Sprintf("age outside %d to %d", g.FirstAge, g.LastAge), r.Panel.Len(), r.Panel.People())
	if r.Panel.Len() == 0 {
		return Result{}, datafile.Place{File: tables[0].Name}.Errorf("", "%s", r.Sample.whyEmpty())
	}
	g.renumber(r.Panel)
	g.doubtPanel(r.Panel)
	g.warnings = slices.Concat(g.warnings, doubtLinks(r.Panel), doubtTopCodes(r.Panel, g.Log))
	r.Waves = g.waves(r.Panel)
	return r, ctx.Err()
}

// settleAges checks ages against years, and then makes them agree. order leads from the panel's rows to the files'.
func (g *gatherer) settleAges(p income.Panel, order []int32) error {
	if p.Len() == 0 {
		return nil
	}
	changes := changesOf(p)
	const mostWaves = 100
	numbered := g.countsWaves() || slices.Max(p.Year) < mostWaves
	switch years := ageingPerWave(changes); {
	case !g.agesAreReported() && g.countsWaves() && !g.spacesWaves():
		g.warnings = append(g.warnings, "waves were taken to be a year apart, which only each wave's ages could confirm; set years_per_wave or years")
	case agesStandStill(changes):
		return datafile.Place{File: g.place(order[0]).File}.Errorf(g.Age, "each person has the same age in every year; %s", oneAgeAdvice)
	case years > 1 && numbered && !g.spacesWaves():
		return widerSpacing(years)
	}
	g.warnings = append(g.warnings, doubtGrowth(changes)...)
	if doubt := doubtAgeing(changes); doubt != "" {
		g.warnings = append(g.warnings, doubt)
	}
	// A few wrong ages are misreports. Many mean that ids or years are not what they seem.
	far := p.SettleAges()
	if len(far) == 0 {
		return nil
	}
	at := g.place(order[far[0]])
	finding := fmt.Sprintf("in %d of %d rows the age is more than %d years from what the person's other rows imply", len(far), p.Len(), income.DriftYears)
	if len(far) > p.Len()/5 {
		return at.Errorf("", "%s; %s", finding, cmp.Or(doubtAgeing(changes), "the setting id must name a person's id across waves, and year a calendar year"))
	}
	g.warnings = append(g.warnings, fmt.Sprintf("%s, and was replaced (first at %s)", finding, at))
	return nil
}

// order sorts the sound rows by id and year, and refuses duplicates among all rows.
func (g *gatherer) order(ctx context.Context) ([]int32, error) {
	p := g.rows
	next := make([]int32, len(g.ids.codes))
	for _, person := range p.Person {
		next[person]++
	}
	people, total := g.ids.sortedUnless(ctx), int32(0)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	for _, person := range people {
		next[person], total = total, total+next[person]
	}
	order := make([]int32, p.Len())
	for row, person := range p.Person {
		order[next[person]] = int32(row)
		next[person]++
	}
	from := int32(0)
	for n, person := range people {
		if n%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		history := order[from:next[person]]
		slices.SortFunc(history, func(a, b int32) int { return cmp.Or(cmp.Compare(p.Year[a], p.Year[b]), cmp.Compare(a, b)) })
		for i := 1; i < len(history); i++ {
			if p.Year[history[i]] == p.Year[history[i-1]] {
				return nil, g.duplicate(history[i-1], history[i])
			}
		}
		from = next[person]
	}
	return slices.DeleteFunc(order, func(row int32) bool { return math.IsNaN(p.LogIncome[row]) }), nil
}

// renumber removes every trace of the order in which people and levels were met.
func (g *gatherer) renumber(p income.Panel) {
	person := int32(0)
	for from, to := range p.Histories() {
		for row := from; row < to; row++ {
			p.Person[row] = person
		}
		person++
	}
	for i := range g.categories {
		c := &p.Controls[len(g.Controls)+i]
		c.Levels = g.categories[i].compact(c.Values)
	}
}

func (s Sample) whyEmpty() string {
	if s[0].Rows == 0 {
		return "the table has a header but no rows"
	}
	last := s[slices.IndexFunc(s, func(step Step) bool { return step.Rows == 0 })]
	return fmt.Sprintf("none of the %d rows is left in the sample: the last %d were dropped as %q", s[0].Rows, last.RowsDropped, last.Rule)
}
