package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"tenure/internal/config"
	"tenure/internal/param"
	"tenure/internal/render"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// robustnessTable is a study's `robustness` table.
type robustnessTable struct {
	Headlines []headline `toml:"headlines"`
	// Variants hold a title and any of the study's keys, to lay over it.
	Variants map[string]*config.Value `toml:"variants"`
}

// A headline is an effect of a reform: a number whose sign is a conclusion.
type headline struct {
	Scenario string `toml:"scenario"`
	Row      string `toml:"row"`
	// Measure is the number itself, which must then be an effect already, or its change from the baseline.
	Measure string `toml:"measure" choices:"value,change,change_pct"`
}

// robustnessSubject lists the study as it stands first among the variants.
type robustnessSubject struct {
	Effects  []effect
	Variants []heading
}

type heading struct{ Key, Label string }

type effect struct {
	Headline       headline
	Baseline       string
	Section, Label string
	Digits         int
}

const mainVariant = "main"

var robustnessExhibit = exhibit.NewBoth("compare.robustness", showRobustness)

func planRobustness(s *study.Study, plan Planner) error {
	value := s.Settings.Get("robustness")
	if value == nil {
		return nil
	}
	var table robustnessTable
	if err := config.Decode(value, &table); err != nil {
		return err
	}
	about := robustnessSubject{Variants: []heading{{mainVariant, "As configured"}}}
	for _, h := range table.Headlines {
		e, err := describe(s, h)
		if err != nil {
			return value.Get("headlines").Errorf("%w", err)
		}
		about.Effects = append(about.Effects, e)
	}
	inputs := pipeline.Inputs{}
	about.declare(inputs, mainVariant, s.Steady)
	for _, name := range value.Get("variants").Keys() {
		changes := table.Variants[name]
		head := struct {
			Title string `toml:"title" optional:"true"`
		}{name}
		if err := cmp.Or(study.CheckName(name, changes), config.Decode(changes, &head, changes.Keys()...)); err != nil {
			return err
		}
		if slices.Contains([]string{mainVariant, "low", "high", "sign_holds"}, name) {
			return changes.Errorf("the table has a column %q of its own; give the variant another name", name)
		}
		v, err := newVariant(s, plan, "robustness/"+name, changes)
		if err != nil {
			return err
		}
		about.declare(inputs, name, v.steady)
		about.Variants = append(about.Variants, heading{name, head.Title})
	}
	robustnessExhibit.Add(s, "robustness", about, inputs)
	return nil
}

func describe(s *study.Study, h headline) (effect, error) {
	c, err := s.Case(h.Scenario)
	if err != nil {
		return effect{}, err
	}
	var keys []string
	for _, row := range s.Model.Rows {
		if keys = append(keys, row.Key); row.Key != h.Row {
			continue
		}
		e := effect{Headline: h, Baseline: cmp.Or(c.Baseline, study.Baseline), Section: c.Title, Label: row.Label, Digits: row.Digits + 1}
		switch name, inPercent := strings.CutSuffix(row.Label, ", %"); {
		case h.Measure == "change_pct":
			e.Label, e.Digits = name+", % change", 2
		case h.Measure == "change" && inPercent:
			e.Label = name + ", change in points"
		case h.Measure == "change":
			e.Label = name + ", change"
		}
		return e, nil
	}
	return effect{}, errors.New("the model has no row " + h.Row + param.Hint(h.Row, keys))
}

func (about robustnessSubject) declare(inputs pipeline.Inputs, variant string, steady func(scenario string) string) {
	for _, e := range about.Effects {
		for _, scenario := range []string{e.Baseline, e.Headline.Scenario} {
			inputs[variant+"/"+scenario] = pipeline.From(steady(scenario), artifact.SummaryName)
		}
	}
}

func (e effect) under(task *pipeline.Task, variant string) (float64, error) {
	before, errBefore := artifact.ReadSummary(task, variant+"/"+e.Baseline)
	after, errAfter := artifact.ReadSummary(task, variant+"/"+e.Headline.Scenario)
	was, value := before.Get(e.Headline.Row), after.Get(e.Headline.Row)
	switch e.Headline.Measure {
	case "change":
		value -= was
	case "change_pct":
		value = 100 * (value - was) / math.Abs(was)
	}
	if err := cmp.Or(errBefore, errAfter); err != nil || !math.IsNaN(value) {
		return value, err
	}
	return 0, fmt.Errorf("scenario %s has no %s of %s under variant %s", e.Headline.Scenario, e.Headline.Measure, e.Headline.Row, variant)
}

// An errorBar is an effect as configured, and its range over all variants.
type errorBar struct {
	effect
	main, low, high float64
}

func (b errorBar) signHolds() bool { return b.low > 0 || b.high < 0 || b.low == b.high }

func showRobustness(_ context.Context, task *pipeline.Task, about robustnessSubject) (*render.Table, *render.Figure, error) {
	t := render.NewTable("Headline results under other grids, readings and assumed inputs")
	for _, v := range about.Variants {
		t.Column(v.Key, v.Label)
	}
	t.Column("low", "Low").In("Range")
	t.Column("high", "High").In("Range")
	t.Column("sign_holds", "Sign holds")
	var bars []errorBar
	for _, e := range about.Effects {
		values := make([]float64, len(about.Variants))
		for i, v := range about.Variants {
			var err error
			if values[i], err = e.under(task, v.Key); err != nil {
				return nil, nil, err
			}
		}
		bar := errorBar{e, values[0], slices.Min(values), slices.Max(values)}
		bars = append(bars, bar)
		key, holds := e.Headline.Scenario+"."+e.Headline.Row, 1.0
		if !bar.signHolds() {
			holds, e.Label = 0, e.Label+" †"
			task.Warn("the sign of %s under %s does not hold: it ranges from %.3g to %.3g", e.Headline.Row, e.Headline.Scenario, bar.low, bar.high)
		}
		t.Section(e.Section)
		t.Row(key, e.Label).Digits(e.Digits).Values(append(values, bar.low, bar.high)...)
		t.Set(key, "sign_holds", holds).Digits(0)
	}
	f := drawErrorBars(t.Title, bars)
	t.Note("Each variant solves the baseline and the reform again. The range is not a confidence interval. † and 0 mark a sign that does not hold.")
	f.Note("Dots are the results as configured, and bars their range over the variants. † marks a sign that does not hold.")
	return t, f, nil
}

// drawErrorBars gives each kind of effect a panel, since their units differ.
func drawErrorBars(title string, bars []errorBar) *render.Figure {
	f := render.NewFigure(title)
	for len(bars) > 0 {
		label := bars[0].Label
		var names []string
		var main, low, high []float64
		for _, bar := range bars {
			if bar.Label != label {
				continue
			}
			if !bar.signHolds() {
				bar.Section += " †"
			}
			names, main, low, high = append(names, bar.Section), append(main, bar.main), append(low, bar.low), append(high, bar.high)
		}
		f.Panel(label, "", "").Over(names...).Sideways().Span(0).MarkY(0, "").Range("range", "", nil, main, low, high)
		bars = slices.DeleteFunc(bars, func(bar errorBar) bool { return bar.Label == label })
	}
	return f
}
