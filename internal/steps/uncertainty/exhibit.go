package uncertainty

import (
	"context"
	"math"
	"slices"
	"strings"

	"tenure/internal/render"
	"tenure/internal/steps/reform"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// Kind is that of the exhibit, as records of runs name it.
const Kind = "reform.uncertainty"

var kind = exhibit.NewBoth(Kind, show)

func show(_ context.Context, task *pipeline.Task, about subject) (*render.Table, *render.Figure, error) {
	e, err := readEvidence(task, about)
	if err != nil {
		return nil, nil, err
	}
	about.Assumptions.Warn(task)
	t := render.NewTable(about.Title + ": how sure the effects are")
	t.Column("change", "Effect")
	t.Column("numerical", "Numerical error, ±").Skip(e.whyNoNumerical())
	t.Column("sampling", "Sampling error, s.e.").Skip(e.whyNoSampling())
	t.Column("search", "Search noise, s.d.").Skip(e.whyNoSearch())
	t.Column("low", "Low").In("Over assumptions").Skip(e.whyNoRange())
	t.Column("high", "High").In("Over assumptions").Skip(e.whyNoRange())
	f := render.NewFigure(t.Title)
	var stored []Parts
	for _, row := range about.Headlines {
		switch {
		case e.effects.Withheld != "":
			t.Row(row.Key, row.Name()).Skip("A market vanishes.")
		case !math.IsNaN(e.effects.Of(row).Size):
			stored = append(stored, e.addRow(t, row)...)
			e.draw(f, row)
		}
	}
	e.explain(t, f)
	if err := reform.ReportDoubts(task, t, about.Limits, reform.Shown{Effects: e.effects, Rows: about.Layout.Rows}); err != nil {
		return nil, nil, err
	}
	return t, f, artifact.Write(task, PartsName, stored)
}

// addRow holds the effect under the same keys, and in the same units, as the scenario's main table does.
func (e evidence) addRow(t *render.Table, row study.Row) (stored []Parts) {
	effect, p := e.effects.Of(row), e.partsOf(row)
	low, high := e.rangeOf(row)
	e.effects.EachForm(row, func(d reform.Display, scale float64, printed bool) {
		if added := t.Row(d.Key, labelOf(row, d)); !printed {
			added.DataOnly()
		}
		d.SetChange(t, d.Key, "change", effect, scale)
		d.SetError(t, d.Key, "numerical", effect.Error, scale)
		for _, cell := range []struct {
			column string
			value  float64
			text   func(float64) string
		}{
			{"sampling", p.sampling(), func(x float64) string { return showSpread(x*d.Factor, d.Digits) }},
			{"search", p.Search, func(x float64) string { return showSpread(x*d.Factor, d.Digits) }},
			{"low", low, func(x float64) string { return d.Change(x, effect.Error) }},
			{"high", high, func(x float64) string { return d.Change(x, effect.Error) }},
		} {
			if !math.IsNaN(cell.value) {
				t.Set(d.Key, cell.column, cell.value*scale).ShowAs(cell.text(cell.value)).Times(d.Factor / scale)
			}
		}
		if cell := t.Cells[d.Key]["sampling"]; cell != nil && e.isUneven(row) && !e.Holds(row) {
			cell.Flagged("‡", "A rough figure: the effect moves by unlike amounts above and below the estimates, because it bends or the grid makes it jump.")
		}
		stored = append(stored, Parts{d.Key, p.Numerical * scale, p.Earlier * scale, p.Targets * scale, p.Search * scale})
	})
	return stored
}

func labelOf(row study.Row, d reform.Display) string {
	if !row.Effect {
		d.Unit = d.ChangeUnit()
	}
	return d.Label()
}

// showSpread gives two significant digits, but no more than two decimals beyond the row's own.
func showSpread(x float64, rowDigits int) string {
	most := rowDigits + 2
	if least := math.Pow10(-most); x < least {
		return "< " + render.Digits(most).Show(least)
	}
	digits := min(1-int(math.Floor(math.Log10(x))), most)
	place := math.Pow10(-digits)
	return render.Digits(max(digits, 0)).Show(math.Round(x/place) * place)
}

// draw gives the row a panel, with a line for each doubt that applies.
func (e evidence) draw(f *render.Figure, row study.Row) {
	const standardErrors = 1.96
	size, p, d := e.effects.Of(row).Size, e.partsOf(row), e.effects.Display(row)
	var names []string
	var middles, lows, highs []float64
	add := func(name string, low, high float64) {
		if !math.IsNaN(low) {
			names, middles = append(names, name), append(middles, size*d.Factor)
			lows, highs = append(lows, low*d.Factor), append(highs, high*d.Factor)
		}
	}
	add("Numerical", size-p.Numerical, size+p.Numerical)
	add("Sampling", size-standardErrors*p.sampling(), size+standardErrors*p.sampling())
	add("Search", size-standardErrors*p.Search, size+standardErrors*p.Search)
	low, high := e.rangeOf(row)
	add("Assumptions", low, high)
	if held := e.Holds(row); names != nil && !held {
		f.Panel(d.Name, "", d.ChangeLabel(row)).Over(names...).Sideways().Span(0).MarkY(0, "").Range("range", "", nil, middles, lows, highs)
	}
}

func (e evidence) whyNoNumerical() string {
	if !e.Refines {
		return "There is no numerical error to give, since the model declares no finer grid to measure it on."
	}
	return "The numerical error is not estimated, since the scenario is solved on the study's own grid alone."
}

const mixedReason = "the scenario and its baseline rest on different calibrations."

func (e evidence) whyNoSampling() string {
	const start = "There is no sampling error to give, since "
	switch {
	case e.Mixed:
		return start + mixedReason
	case e.targetsHaveVariances:
		return start + "every calibrated parameter is on a bound or not identified."
	case e.calibrated:
		return start + "the targets come without variances, and no other estimate has a known error."
	case e.hasIncome:
		return start + "the income process comes without standard errors."
	}
	return start + "the study estimates nothing from a sample: its parameters are given."
}

func (e evidence) whyNoSearch() string {
	const start = "There is no search noise to give, since "
	switch {
	case e.Mixed:
		return start + mixedReason
	case e.calibrated:
		return start + "the search ends on the same point wherever it starts nearby."
	}
	return start + "the study calibrates nothing."
}

func (e evidence) whyNoRange() string {
	if len(e.Assumptions.Unreached) > 0 {
		return "There is no range over assumptions, since none of the study's variants changes what this scenario reads."
	}
	return "There is no range over assumptions, since the study declares no variants."
}

func (e evidence) explain(t *render.Table, f *render.Figure) {
	note := func(text string) {
		if text != "" {
			t.Note(text)
		}
	}
	note(strings.TrimSpace(e.LawNote(e.effects) + " " + e.ChangesNote(e.effects)))
	note(e.BudgetNote(e.effects))
	note("Effects are long-run changes. The four doubts are of different kinds, so do not add them. None covers a model that is wrong.")
	note(e.samplingNote())
	if e.calibrated && len(e.design.search) > 0 {
		note("Search noise is how far the effect would move if the calibration's search were run again on the same data.")
	}
	if len(e.variants) > 1 {
		note("The range is not a confidence interval. It covers these variants: " + e.variantTitles() + ".")
	}
	if e.effects.Estimated && len(e.earlier)+len(e.own)+len(e.variants) > 1 {
		note("All but the effect and its numerical error are measured on the study's own, coarser grid, whose jumps can overstate them.")
	}
	if len(f.Panels) == 0 {
		f.Reason = "None of the four doubts can be measured for this scenario; the table says why."
		return
	}
	f.Note("Each dot is the effect. Lines show its numerical error, 95% intervals for sampling and for the calibration's search, and the range over " +
		"the study's variants. A doubt that has no line is not measured, rather than zero: the table says why.")
}

func (e evidence) variantTitles() string {
	var titles []string
	for i, v := range e.Assumptions.Variants[1:] {
		if e.variants[i+1].Withheld == "" {
			titles = append(titles, v.Label)
		} else {
			titles = append(titles, v.Label+" (no result, since a market vanishes)")
		}
	}
	return strings.Join(titles, "; ")
}

func (e evidence) samplingNote() string {
	var from, without []string
	if len(e.earlier) > 0 {
		from, without = append(from, "the income process"), append(without, "any age profile of income")
	} else if e.hasIncome {
		without = append(without, "the income process")
	}
	if e.targetsHaveVariances {
		from = append(from, "the calibration's targets")
	} else if e.calibrated {
		without = slices.Insert(without, 0, "the calibration's targets, which have no variances,")
	}
	if from == nil {
		return ""
	}
	text := "Sampling error is a standard error. It is carried from " + strings.Join(from, " and ") + " to the effect"
	if e.calibrated {
		text += ", with the calibrated parameters following"
	}
	if without != nil {
		text += ". It takes " + strings.TrimSuffix(strings.Join(without, " and "), ",") + " as exact"
	}
	return text + "."
}
