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
	// Warnings point at what is allowed but probably not meant.
	Warnings []string
}

// Import reads the files of one panel. It calls progress, if not nil, with the number read so far.
func Import(ctx context.Context, files []datafile.File, s Settings, progress func(done int)) (Result, error) {
	if err := s.Validate(); err != nil {
		return Result{}, err
	}
	if len(files) == 0 {
		return Result{}, errors.New("the panel has no files")
	}
	g := newGatherer(s)
	for i, file := range files {
		if progress != nil {
			progress(i)
		}
		if err := g.addFile(ctx, file); err != nil {
			return Result{}, err
		}
	}
	order, err := g.order(ctx)
	if err != nil {
		return Result{}, err
	}
	r := Result{Panel: g.rows.Take(order), Sample: g.sample()}
	g.rows = income.Panel{}
	for _, f := range g.filters {
		r.Warnings = append(r.Warnings, f.unseen()...)
	}
	if g.spellingDoubt != "" {
		r.Warnings = append(r.Warnings, g.spellingDoubt)
	}
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}

	// A few wrong ages are misreports. Many mean that ids or years are not what they seem.
	if far := r.Panel.SettleAges(); len(far) > 0 {
		at := g.place(order[far[0]])
		finding := fmt.Sprintf("in %d of %d rows the age is more than %d years from what the person's other rows imply", len(far), r.Panel.Len(), income.DriftYears)
		if len(far) > r.Panel.Len()/5 {
			return Result{}, at.Errorf("", "%s; the setting id must name a person's id across waves, and year a calendar year", finding)
		}
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s, and was replaced (first at %s)", finding, at))
	}
	r.Panel = r.Panel.WithinAges(s.FirstAge, s.LastAge)
	r.Sample = r.Sample.leaving("age_range", fmt.Sprintf("age outside %d to %d", s.FirstAge, s.LastAge), r.Panel.Len(), r.Panel.People())
	if r.Panel.Len() == 0 {
		return Result{}, datafile.Place{File: files[0].Name}.Errorf("", "%s", r.Sample.whyEmpty())
	}
	g.renumber(r.Panel)
	r.Warnings = append(r.Warnings, doubts(r.Panel, s)...)
	return r, nil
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

func doubts(p income.Panel, s Settings) (warnings []string) {
	if largest := math.Exp(slices.Max(p.LogIncome)); !s.Log && largest < largestLog/2 {
		warnings = append(warnings, fmt.Sprintf("the largest income is %.3g; if the column is in logs already, set log", largest))
	}
	if youngest := int(slices.Min(p.Age)); youngest > s.FirstAge {
		warnings = append(warnings, fmt.Sprintf("the youngest person is %d, so the variance at the first age, %d, is extrapolated", youngest, s.FirstAge))
	}
	return warnings
}
