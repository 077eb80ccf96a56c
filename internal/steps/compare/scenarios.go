package compare

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"tenure/internal/economy"
	"tenure/internal/render"
	"tenure/internal/steps/reform"
	"tenure/internal/study"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

type scenariosSubject struct {
	Scenarios []compared
	Refines   bool
	Rows      []study.Row
	Limits    economy.Caveats
}

type compared struct {
	Name, Title string
	// Against is the title of the scenario from which its changes are taken.
	Against string
	// Economy is set if it is no reform, and so has no gains or indices.
	Economy bool
}

var scenariosExhibit = exhibit.NewBoth("compare.scenarios", showScenarios)

// Scenarios adds an exhibit of some scenarios' effects side by side, and returns its stage's name.
func Scenarios(s *study.Study, names []string) (string, error) {
	anyReform := study.Case{Name: study.Baseline, Baseline: study.Baseline}
	about, inputs := scenariosSubject{Refines: s.Solvers.Refines(), Rows: s.Rows(anyReform)}, pipeline.Inputs{}
	var first study.Case
	for i, name := range names {
		c, err := s.Case(name)
		if err != nil {
			return "", err
		}
		if i == 0 {
			first = c
		}
		switch {
		case slices.Contains(names[:i], name):
			return "", fmt.Errorf("%s is named twice", name)
		case c.Grid != first.Grid:
			return "", fmt.Errorf("%s and %s are solved on different grids: give them the same `accuracy`", first.Name, name)
		}
		column := compared{Name: name, Title: c.Title, Economy: c.Baseline == ""}
		if c.Against != "" {
			column.Against = cmp.Or(s.LawOf(c.Against), "Baseline")
		}
		about.Scenarios = append(about.Scenarios, column)
		maps.Copy(inputs, reform.EffectInputs(s, c, name+" "))
		for _, limit := range reform.Limits(s, c) {
			if !slices.Contains(about.Limits, limit) {
				about.Limits = append(about.Limits, limit)
			}
		}
	}
	maps.Copy(inputs, reform.CalibratedInput(s, first))
	id := "compare-" + strings.Join(names, "-")
	scenariosExhibit.Add(s, id, about, inputs)
	return s.Stage(id), nil
}

func (c compared) lacks(row study.Row) bool { return c.Economy && (row.Effect || row.Index) }

func (about scenariosSubject) tabulate(t *render.Table, row study.Row, effects []reform.Effects) {
	effects[0].EachForm(row, func(d reform.Display, scale float64, printed bool) {
		added := false
		for i, c := range about.Scenarios {
			e := effects[i].Of(row)
			if math.IsNaN(e.Reform) || c.lacks(row) {
				continue
			}
			if !added {
				added = true
				if heading := t.Row(d.Key, d.Label()); !printed || row.Unprinted {
					heading.DataOnly()
				}
			}
			if !row.Effect {
				d.SetLevel(t, d.Key, c.Name, e.Reform, scale)
			}
			if c.Against == "" || !row.Effect && math.IsNaN(e.Baseline) {
				continue
			}
			d.SetChange(t, d.Key, c.Name+".change", e, scale)
			d.SetError(t, d.Key, c.Name+".error", e.Error, scale)
		}
	})
}

func (about scenariosSubject) draw(f *render.Figure, row study.Row, effects []reform.Effects) {
	d := effects[0].Display(row)
	var titles []string
	var sizes, errors []float64
	resolved := false
	for i, c := range about.Scenarios {
		e := effects[i].Of(row)
		if math.IsNaN(e.Reform) || c.lacks(row) || c.Against == "" || !row.Effect && math.IsNaN(e.Baseline) {
			continue
		}
		resolved = resolved || e.Size != 0 && !e.Unresolved()
		titles, sizes, errors = append(titles, c.Title), append(sizes, e.Size*d.Factor), append(errors, e.Error*d.Factor)
	}
	if row.Concept == study.Revenue && !resolved { // balanced budgets would show only the search's tolerance
		return
	}
	if row.Headline && slices.ContainsFunc(sizes, func(size float64) bool { return size != 0 }) {
		f.Panel(d.Name, "", d.ChangeLabel(row)).Over(titles...).Sideways().Bars("change", "", sizes).PlusMinus(errors)
	}
}

func showScenarios(_ context.Context, task *pipeline.Task, about scenariosSubject) (*render.Table, *render.Figure, error) {
	t, f := render.NewTable("Scenarios compared"), render.NewFigure("Scenarios compared")
	effects := make([]reform.Effects, len(about.Scenarios))
	var solved []reform.Shown
	var baselines []string
	for i, c := range about.Scenarios {
		var err error
		if effects[i], err = reform.ReadEffects(task, c.Name+" ", slices.DeleteFunc(slices.Clone(about.Rows), c.lacks)...); err != nil {
			return nil, nil, err
		}
		t.Column(c.Name, "Level").In(c.Title)
		if c.Against != "" {
			t.Column(c.Name+".change", "Change").In(c.Title)
			baselines = append(baselines, fmt.Sprintf("“%s” from “%s”", c.Title, c.Against))
			if effects[i].Estimated {
				t.Column(c.Name+".error", "Error, ±").In(c.Title)
			}
		}
		solved = append(solved, reform.Shown{Effects: effects[i], Name: c.Title, Rows: about.Rows})
	}
	units := effects[0].Units
	for _, row := range about.Rows {
		about.tabulate(t, row, effects)
		about.draw(f, row, effects)
	}
	if len(f.Panels) == 0 {
		f.Reason = "None of the scenarios changes a headline result."
	}
	t.Note("Changes are between steady states: " + strings.Join(baselines, "; ") + ". Changes in a rate are in percentage points. " +
		reform.QuoteNote(about.Rows) + reform.MoneyNote(units))
	t.Note(reform.ErrorNote(effects[0].Estimated, about.Refines))
	f.Note("Each bar is a change once the model has fully adjusted: " + strings.Join(baselines, "; ") + ". " + reform.FigureNote(effects[0]))
	return t, f, reform.ReportDoubts(task, t, about.Limits, solved...)
}
