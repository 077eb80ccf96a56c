package reform

import (
	"cmp"
	"context"
	"math"
	"slices"

	"tenure/internal/render"
	"tenure/internal/steps/steady"
	"tenure/internal/study"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// EffectsKind is the kind of a scenario's main exhibit, as records of runs name it.
const EffectsKind = "reform.comparison"

var comparison = exhibit.NewBoth(EffectsKind, compareSteadyStates)

func compareSteadyStates(_ context.Context, task *pipeline.Task, about Subject) (*render.Table, *render.Figure, error) {
	rows := about.Layout.Rows
	e, err := ReadEffects(task, "", rows...)
	if err != nil {
		return nil, nil, err
	}
	doubts, err := about.Doubts(task, e)
	if err != nil {
		return nil, nil, err
	}
	t := render.NewTable(about.Title + ": the effects")
	t.Column("baseline", "Baseline")
	t.Column("reform", "Scenario")
	t.Column("change", "Change")
	if e.Estimated {
		t.Column("error", "Error, ±")
	}
	t.Column("change_pct", "Change, %")
	for _, row := range rows {
		about.addRow(t, e, row)
	}
	beforeLever, err := about.BeforeLever(task, e)
	if err != nil {
		return nil, nil, err
	}
	t.Note(sentences(about.temporaryNote(), about.LawNote(e), about.ChangesNote(e)))
	t.Note(about.BudgetNote(e))
	about.addBeforeLever(t, e, beforeLever)
	about.addLever(t, e)
	if e.Withheld == "" {
		t.Note("The table shows the long run, once the model has fully adjusted. Changes in a rate are in percentage points, " +
			"and a row with no baseline is already a change from it. " + QuoteNote(rows) + MoneyNote(e.Units))
		t.Note(ErrorNote(e.Estimated, about.Refines))
	}
	err = ReportDoubts(task, t, about.Limits, Shown{Effects: e, Rows: rows})
	t.Notes = withDoubts(t.Notes, about.OffAmounts(e, rows))
	f := about.drawEffects(e)
	f.Notes = withDoubts(f.Notes, onFigure(doubts))
	return t, f, err
}

func (about Subject) addRow(t *render.Table, e Effects, row study.Row) {
	effect := e.Of(row)
	if math.IsNaN(effect.Reform) && (e.Withheld == "" || math.IsNaN(effect.Baseline)) {
		return
	}
	unused := effect.Reform == 0 && (effect.Baseline == 0 || slices.Contains(about.Layout.Levers, row.Key))
	shownBelow := about.Lever != nil && about.Lever.Name == row.Key
	e.EachForm(row, func(d Display, scale float64, printed bool) {
		added := t.Row(d.Key, d.Label())
		if !printed || unused || shownBelow || row.Unprinted {
			added.DataOnly()
		}
		if e.Withheld != "" {
			added.Skip("A market vanishes.")
			d.SetLevel(t, d.Key, "baseline", effect.Baseline, scale)
			return
		}
		fill(t, d.Key, d, effect, scale)
		if about.Holds(row) {
			unflag(t, d.Key)
		}
	})
}

// unflag takes the marks off a row whose change is meant to be nothing.
func unflag(t *render.Table, row string) {
	for _, cell := range t.Cells[row] {
		cell.Flag = render.Flag{}
	}
}

// fill sets a row's cells. scale converts the numbers that are stored.
func fill(t *render.Table, key string, d Display, e Effect, scale float64) {
	if math.IsNaN(e.Baseline) {
		d.SetChange(t, key, "reform", e, scale)
	} else {
		d.SetLevel(t, key, "baseline", e.Baseline, scale)
		d.SetLevel(t, key, "reform", e.Reform, scale)
		d.SetChange(t, key, "change", e, scale)
	}
	if percent := e.inPercent(); !math.IsNaN(percent.Size) {
		Flag(t.Set(key, "change_pct", percent.Size).ShowAs(surviving(percent.Size, percent.Error, 2)), e)
	}
	d.SetError(t, key, "error", e.Error, scale)
}

// BeforeLeverKey is the row of [Subject.BeforeLever].
const BeforeLeverKey = "revenue_before_lever"

// addBeforeLever adds what the reform itself raises. It is printed only if a lever hides it.
func (about Subject) addBeforeLever(t *render.Table, e Effects, raised float64) {
	if math.IsNaN(raised) || about.Target != 0 || about.Economy || e.Withheld != "" || len(e.after.accounts) == 0 {
		return
	}
	d := e.blocks()[0].Display
	d.Name = "Revenue before the lever"
	if row := t.Row(BeforeLeverKey, d.Label()); about.Lever == nil {
		row.DataOnly()
	} else {
		t.Note("Revenue before the lever is the change in net revenue, less what the lever's move yields on its own.")
	}
	t.Set(BeforeLeverKey, "reform", raised*d.Factor).ShowAs(d.Change(raised, math.Abs(raised)/100))
}

func (about Subject) addLever(t *render.Table, e Effects) {
	if about.Lever == nil || e.Withheld != "" {
		return
	}
	p := *about.Lever
	d := DisplayOf(study.Row{Label: "The lever: " + p.Label, Unit: p.Unit, Digits: 4}, e.Units)
	if p.Unit.IsAmount() && e.Units.Code != "" {
		d.Digits = 0
	} else if p.Unit.IsRate() {
		d.Digits = 2
	}
	t.Row(steady.LeverValue, d.Label())
	fill(t, steady.LeverValue, d, e.lever(p.Name), 1)
}

// MainRows are those that stand for a concept, in the concepts' order. A model with few of them adds its headlines.
func (l Layout) MainRows() (rows []study.Row) {
	for _, concept := range study.Concepts {
		if row, ok := study.RowFor(l.Rows, concept); ok {
			rows = append(rows, row)
		}
	}
	var others []study.Row
	for _, row := range l.Rows {
		if row.Headline && row.Concept == "" && len(rows)+len(others) < len(study.Concepts) {
			others = append(others, row)
		}
	}
	return append(others, rows...)
}

// drawEffects draws the main results that have a level, as percentages of it, and then the gain in welfare.
func (about Subject) drawEffects(e Effects) *render.Figure {
	f := render.NewFigure(about.Title + ": the effects")
	var labels []string
	var changes, errors []float64
	for _, row := range about.Layout.MainRows() {
		effect := e.Of(row).inPercent()
		if summary, d := e.Summary(row); row.Effect && d.rate {
			effect = summary
		}
		if math.Abs(effect.Size) >= 0.005 && !about.Holds(row) && !about.sets(row.Key) {
			labels, changes, errors = append(labels, row.Name()), append(changes, effect.Size), append(errors, effect.Error)
		}
	}
	if labels == nil {
		f.Reason = Sentence(cmp.Or(e.Withheld, about.temporaryNote(), "the reform changes none of the model's main results by as much as 0.005%"))
		return f
	}
	panel := f.Panel("", "", "Change, % of the baseline's level").Over(labels...).Sideways().Bars("change_pct", "", changes)
	f.Note(sentences(about.LawNote(e), "The bars are relative changes: a rate that goes from 50% to 51% rises by 2%.", about.BudgetNote(e)))
	if slices.ContainsFunc(errors, func(err float64) bool { return err > 0 }) {
		panel.PlusMinus(errors)
		f.Note("Whiskers show the numerical error.")
	}
	return f
}
