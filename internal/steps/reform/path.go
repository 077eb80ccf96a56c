package reform

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"tenure/internal/param"
	"tenure/internal/render"
	"tenure/internal/steps/steady"
	"tenure/internal/steps/transition"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// StepsNote is for a figure of a transition.
const StepsNote = "Small steps and zigzags are probably numerical: on a grid, a whole group of households can change its choice in the same year."

var pathFigure = exhibit.NewFigure("reform.path", drawPath)

func drawPath(_ context.Context, task *pipeline.Task, about subject) (*render.Figure, error) {
	points, errPoints := artifact.Read[artifact.Point](task, pathInput, artifact.PathName)
	end, errEnd := artifact.ReadSummary(task, afterInput)
	units, errUnits := artifact.ReadOne[param.Units](task, afterInput, artifact.UnitsName)
	caveats, errCaveats := artifact.ReadCaveats(task, pathInput)
	if err := cmp.Or(errPoints, errEnd, errUnits, errCaveats); err != nil {
		return nil, err
	}
	rows := slices.DeleteFunc(slices.Clone(about.Rows), func(row study.Row) bool { return !row.Headline })
	if l := about.Lever; l != nil && !slices.ContainsFunc(rows, func(row study.Row) bool { return row.Key == l.Name }) {
		rows = append(rows, study.Row{Key: steady.LeverValue, Label: l.Meaning, Unit: l.Unit})
	}
	rows = append(rows, study.Row{Key: transition.RevenueShare, Label: "Net revenue, % of the baseline's"})

	f := render.NewFigure(about.Title + ": the transition")
	when := *about.Timing
	// The last dates bend toward the steady state that is imposed after them.
	lastDrawn := when.Periods - when.Periods/16
	for _, row := range rows {
		d, key := DisplayOf(row, units), row.Key
		if key == transition.RevenueShare {
			d.Factor, key = 100, "net_revenue"
		}
		var years, values []float64
		for _, point := range points {
			if point.Name != row.Key || math.IsNaN(point.Value) {
				continue
			}
			f.Data = append(f.Data, render.Entry{Row: fmt.Sprintf("%s/%d", key, point.Period), Column: "reform", Value: point.Value})
			if point.Period <= lastDrawn {
				years, values = append(years, float64(point.Period-1)*units.YearsPerPeriod), append(values, point.Value*d.Factor)
			}
		}
		if len(values) == 0 || slices.Min(values) == slices.Max(values) && key != "net_revenue" {
			continue
		}
		panel := f.Panel(d.Name, "Year", cmp.Or(d.Unit, "Ratio")).Line("reform", "", years, values)
		panel.Key = key
		if steadyState := end.Get(row.Key); !math.IsNaN(steadyState) {
			panel.MarkY(steadyState*d.Factor, "")
		}
		if key == "net_revenue" { // or a balanced budget would show only the search's tolerance
			panel.Span(99, 101)
		}
		about.markTiming(panel, units, len(f.Panels) == 1)
	}
	if len(f.Panels) > 6 { // or it would be taller than a page
		f.Columns = 3
	}
	f.Note(about.timingNote(units))
	f.Note(fmt.Sprintf("The first point, before year 0, is the economy without the reform. A dashed line is the new long-run level. The path is solved for %g years, and drawn to year %g. %s",
		float64(when.Periods)*units.YearsPerPeriod, float64(lastDrawn-1)*units.YearsPerPeriod, MoneyNote(units)))
	f.Note(StepsNote + " The numerical error of a path is not estimated.")
	for _, doubt := range slices.Concat(about.Limits, findings(pathEnd{points, end, units}.inReadersTerms(caveats, about.Rows))) {
		f.Note(sentence(doubt))
	}
	return f, nil
}

// startAndEnd are the years in which the reform starts, and is complete.
func (about subject) startAndEnd(units param.Units) (start, full float64) {
	when := about.Timing
	return float64(when.Announce) * units.YearsPerPeriod, float64(when.Announce+max(when.PhaseIn, 1)-1) * units.YearsPerPeriod
}

func (about subject) markTiming(panel *render.Panel, units param.Units, labelled bool) {
	mark := func(year float64, label string) {
		if !labelled {
			label = ""
		}
		panel.MarkX(year, label)
	}
	start, full := about.startAndEnd(units)
	mark(0, "Announced")
	if start > 0 {
		mark(start, "Starts")
	}
	if full > start {
		mark(full, "In full")
	}
}

func (about subject) timingNote(units param.Units) string {
	switch start, full := about.startAndEnd(units); {
	case full > start:
		return fmt.Sprintf("The reform is announced in year 0, and arrives in %d steps from year %g to year %g.", about.Timing.PhaseIn, start, full)
	case start > 0:
		return fmt.Sprintf("The reform is announced in year 0, and arrives at once in year %g.", start)
	}
	return "The reform arrives in year 0, without warning."
}
