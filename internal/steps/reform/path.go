package reform

import (
	"context"
	"fmt"
	"math"
	"slices"

	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/render"
	"tenure/internal/steps/steady"
	"tenure/internal/steps/transition"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

var pathFigure = exhibit.NewFigure("reform.path", drawPath)

// A path is a transition's points, with the effects that it leads to.
type path struct {
	Effects
	points []artifact.Point
	// caveats are its own, in a reader's terms.
	caveats economy.Caveats
}

func (about Subject) readPath(task *pipeline.Task, e Effects) (p path, err error) {
	p.Effects = e
	if !task.Has(pathInput, "") {
		return p, nil
	}
	if p.points, err = artifact.Read[artifact.Point](task, pathInput, artifact.PathName); err != nil {
		return p, err
	}
	p.caveats, err = artifact.ReadCaveats(task, pathInput)
	p.reword(about.Layout.Rows)
	return p, err
}

// PathCaveats are those of the scenario's transition, if the stage has its PathInput.
func (about Subject) PathCaveats(task *pipeline.Task, e Effects) (economy.Caveats, error) {
	p, err := about.readPath(task, e)
	return p.caveats, err
}

// reword gives each caveat that a result has not settled its label, and everyday units.
func (p path) reword(rows []study.Row) {
	for i, caveat := range p.caveats {
		at := slices.IndexFunc(rows, func(row study.Row) bool { return row.Key == caveat.Name })
		if caveat.About != economy.AboutHorizon || at < 0 {
			continue
		}
		var last artifact.Point
		for _, point := range p.points {
			if point.Name == caveat.Name {
				last = point
			}
		}
		d, clock := p.Display(rows[at]), clockOf(p.Units)
		p.caveats[i].Finding = fmt.Sprintf("“%s” has not settled after %g %ss: it is %s, against a long-run level of %s",
			d.Label(), clock.after(last.Period), clock.unit, d.Level(last.Value), d.Level(p.after.numbers.Get(caveat.Name)))
	}
}

func drawPath(_ context.Context, task *pipeline.Task, about Subject) (*render.Figure, error) {
	e, err := ReadEffects(task, "", about.Layout.Rows...)
	if err != nil {
		return nil, err
	}
	p, err := about.readPath(task, e)
	if err != nil {
		return nil, err
	}
	f := render.NewFigure(about.Title + ": the transition")
	if e.Withheld != "" {
		f.Reason = Sentence(e.Withheld)
		return f, nil
	}
	rows := slices.DeleteFunc(slices.Clone(about.Layout.Rows), func(row study.Row) bool { return !row.Headline || row.Concept == study.Revenue })
	if l := about.Lever; l != nil && !slices.ContainsFunc(rows, func(row study.Row) bool { return row.Key == l.Name }) {
		rows = append(rows, study.Row{Key: steady.LeverValue, Label: l.Meaning, Unit: l.Unit})
	}
	for _, d := range about.Dated {
		if name := d.Parameter.Name; !slices.ContainsFunc(rows, func(row study.Row) bool { return row.Key == name }) {
			own := path{Effects: e, points: about.datedPoints(e, d)}
			about.drawSeries(f, own, name, study.Row{Key: name, Label: d.Parameter.Label, Unit: d.Parameter.Unit})
		}
	}
	for _, row := range rows {
		about.drawSeries(f, p, row.Key, row)
	}
	about.drawSeries(f, p, study.NetRevenue, study.Row{Key: transition.RevenueShare, Label: "Net revenue, against the baseline's", Unit: param.Share})
	if len(f.Panels) > 6 { // or it would be taller than a page
		f.Columns = 3
	}
	if len(f.Panels) == 0 {
		f.Reason = "None of the model's main results moves."
	}
	clock := clockOf(e.Units)
	f.Note(sentences(about.LawNote(e), about.timingNote(clock), about.datedNote(e), about.BudgetNote(e)))
	f.Note(fmt.Sprintf("The first point, before %[1]s 0, is the economy without the reform. A dashed line is the new long-run level. "+
		"The path is solved for %[2]g %[1]ss, and drawn to %[1]s %[3]g. %[4]s",
		clock.unit, clock.after(about.Timing.Periods), clock.after(about.lastDrawn()-1), MoneyNote(e.Units)))
	if about.Refines {
		f.Note(sentences(about.Layout.Notes.Path, "The numerical error of a path is not estimated."))
	}
	doubts, err := about.Doubts(task, e)
	f.Notes = withDoubts(f.Notes, slices.Concat(onFigure(doubts), p.caveats))
	return f, err
}

// lastDrawn leaves out the last dates, which bend toward the steady state that is imposed after them.
func (about Subject) lastDrawn() int { return about.Timing.Periods - about.Timing.Periods/16 }

// drawSeries adds a row's path to the figure's data under a key, and draws it if it moves.
func (about Subject) drawSeries(f *render.Figure, p path, key string, row study.Row) {
	d, clock := p.Display(row), clockOf(p.Units)
	var dates, values []float64
	for _, point := range p.points {
		if point.Name != row.Key || math.IsNaN(point.Value) {
			continue
		}
		f.Data = append(f.Data, render.Entry{Row: fmt.Sprintf("%s/%d", key, point.Period), Column: "reform", Value: point.Value})
		if point.Period <= about.lastDrawn() {
			dates, values = append(dates, clock.after(point.Period-1)), append(values, point.Value*d.Factor)
		}
	}
	held := key == study.NetRevenue && about.Lever != nil && about.Target == 0 // it would show only the search's tolerance
	if len(values) == 0 || slices.Min(values) == slices.Max(values) || held {
		return
	}
	panel := f.Panel(d.Name, capital(clock.unit), d.Unit).Line("reform", "", dates, values)
	panel.Key = key
	if steadyState := p.after.numbers.Get(row.Key); !math.IsNaN(steadyState) {
		panel.MarkY(steadyState*d.Factor, "")
	}
	about.markTiming(panel, clock, len(f.Panels) == 1)
}

// startAndEnd are the dates at which the reform starts, and is complete.
func (about Subject) startAndEnd(c clock) (start, full float64) {
	when := about.Timing
	return c.after(when.Announce), c.after(when.Announce + max(when.PhaseIn, 1) - 1)
}

func (about Subject) markTiming(panel *render.Panel, c clock, labelled bool) {
	mark := func(date float64, label string) {
		if !labelled {
			label = ""
		}
		panel.MarkX(date, label)
	}
	start, full := about.startAndEnd(c)
	mark(0, "Announced")
	if start > 0 {
		mark(start, "Starts")
	}
	if full > start {
		mark(full, "In full")
	}
}

func (about Subject) timingNote(c clock) string {
	switch start, full := about.startAndEnd(c); {
	case full > start:
		return fmt.Sprintf("The reform is announced in %[1]s 0, and arrives in %[2]d steps from %[1]s %[3]g to %[1]s %[4]g.",
			c.unit, about.Timing.PhaseIn, start, full)
	case start > 0:
		return fmt.Sprintf("The reform is announced in %[1]s 0, and arrives at once in %[1]s %[2]g.", c.unit, start)
	}
	return "The reform is announced in " + c.unit + " 0, and starts without warning."
}
