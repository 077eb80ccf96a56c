package compare

import (
	"context"
	"math"
	"slices"
	"strings"

	"tenure/internal/render"
	"tenure/internal/steps/reform"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

var robustnessExhibit = exhibit.NewBoth("compare.robustness", showRobustness)

// An errorBar is an effect as configured, and its range over all variants.
type errorBar struct {
	Section, Name string
	// Unit, which is that of an axis, and Factor are those of the number as it is shown.
	Unit            string
	Factor          float64
	main, low, high float64
}

func (b errorBar) signHolds() bool { return b.low > 0 || b.high < 0 || b.low == b.high }

// measure returns the effect under each variant, with its bar and the label and digits of its row.
func (e effect) measure(effects []reform.Effects) (values []float64, bar errorBar, label string, digits int) {
	for _, under := range effects {
		found := under.Of(e.Row)
		switch e.Headline.Measure {
		case "change":
			values = append(values, found.Size)
		case "change_pct":
			values = append(values, 100*found.Size/math.Abs(found.Baseline))
		default:
			values = append(values, found.Reform)
		}
	}
	d := effects[0].Display(e.Row)
	bar = errorBar{Section: e.Section, Name: d.Name, Unit: d.Unit, Factor: d.Factor}
	bar.main, bar.low, bar.high = values[0], slices.Min(values), slices.Max(values)
	label, digits = d.Label(), d.Digits+1
	switch {
	case e.Headline.Measure == "change_pct":
		bar.Name, bar.Unit, bar.Factor = e.Row.Name(), "Change, %", 1
		label, digits = bar.Name+", change in %", 2
	case e.Headline.Measure == "change" && !e.Row.Effect:
		bar.Unit, label = d.ChangeLabel(e.Row), d.Name+", change"
		if d.ChangeUnit() != "" {
			label += " in " + d.ChangeUnit()
		}
	}
	return values, bar, label, digits
}

func showRobustness(_ context.Context, task *pipeline.Task, about robustnessSubject) (*render.Table, *render.Figure, error) {
	t := render.NewTable("Headline results under other grids, readings and assumed inputs")
	var titles, laws []string
	for _, v := range about.Assumptions.Variants {
		t.Column(v.Key, v.Label)
		titles = append(titles, v.Label)
	}
	varied := len(titles) > 1
	if varied {
		t.Column("low", "Low").In("Range")
		t.Column("high", "High").In("Range")
		t.Column("sign_holds", "Same sign in all")
	}
	var bars []errorBar
	for _, e := range about.Effects {
		effects, err := about.Assumptions.Effects(task, e.Headline.Scenario, e.Row)
		if err != nil {
			return nil, nil, err
		}
		values, bar, label, digits := e.measure(effects)
		key := e.Headline.Scenario + "." + e.Headline.Row
		if math.IsNaN(bar.main) && e.Row.Optional {
			continue
		}
		t.Section(e.Section)
		t.Row(key, label).Skip("The model gives no such result under these settings.")
		for i, value := range append(values, bar.low, bar.high)[:min(len(values)+2, len(t.Columns))] {
			if !math.IsNaN(value) {
				t.Set(key, t.Columns[i].Key, value).ShowAs(render.Digits(digits).Show(value * bar.Factor)).Times(bar.Factor)
			}
		}
		if law := "“" + e.Law + "”"; e.Law != "" && !slices.Contains(laws, law) {
			laws = append(laws, law)
		}
		if varied && e.Held {
			t.SetText(key, "sign_holds", "held by the lever")
		}
		if !varied || math.IsNaN(bar.low) || e.Held {
			continue
		}
		bars = append(bars, bar)
		t.SetYesNo(key, "sign_holds", bar.signHolds())
		if !bar.signHolds() {
			task.Warn("the sign of %s under %s does not hold: it ranges from %.3g to %.3g", e.Headline.Row, e.Headline.Scenario, bar.low, bar.high)
		}
	}
	about.Assumptions.Warn(task)
	f := drawErrorBars(t.Title, bars, titles[1:])
	if varied {
		t.Note("The first column has the study's own settings. Each of the others changes an assumption or a grid, " +
			"and solves the baseline and the reform again. " +
			"The range is over those columns, and is not a confidence interval.")
	} else {
		t.Note("None of the study's other assumptions bears on this reform, so it has no range.")
	}
	if len(bars) == 0 {
		f.Reason, f.Notes = "No result has a range over assumptions.", nil
	}
	if laws != nil {
		note := "Changes are from " + strings.Join(laws, " or ") + "."
		t.Note(note)
		f.Note(note)
	}
	for _, limit := range about.Limits {
		t.Note(reform.Sentence(limit))
		f.Note(reform.Sentence(limit))
	}
	return t, f, nil
}

// drawErrorBars gives each kind of effect a panel, since their units differ.
func drawErrorBars(title string, bars []errorBar, variants []string) *render.Figure {
	f := render.NewFigure(title)
	f.Note("Each dot is the study's own result. Its line is the range, not a confidence interval, when the model is solved again with each of these changes: " +
		strings.Join(variants, "; ") + ".")
	if slices.ContainsFunc(bars, func(bar errorBar) bool { return !bar.signHolds() }) {
		f.Note("† The sign is not the same under every change.")
	}
	for len(bars) > 0 {
		first := bars[0]
		alike := func(bar errorBar) bool { return bar.Name == first.Name && bar.Unit == first.Unit }
		var names []string
		var main, low, high []float64
		for _, bar := range bars {
			if !alike(bar) {
				continue
			}
			if !bar.signHolds() {
				bar.Section += " †"
			}
			names, main = append(names, bar.Section), append(main, bar.main*bar.Factor)
			low, high = append(low, bar.low*bar.Factor), append(high, bar.high*bar.Factor)
		}
		f.Panel(first.Name, "", first.Unit).Over(names...).Sideways().Span(0).MarkY(0, "").Range("range", "", nil, main, low, high)
		bars = slices.DeleteFunc(slices.Clone(bars), alike)
	}
	return f
}
