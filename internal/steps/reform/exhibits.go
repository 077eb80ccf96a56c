package reform

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"tenure/internal/render"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

var (
	comparison = exhibit.NewBoth("reform.comparison", compareSteadyStates)
	winners    = exhibit.NewBoth("reform.winners", winnersAndLosers)
	pathFigure = exhibit.NewFigure("reform.path", drawPath)
)

func compareSteadyStates(_ context.Context, task *pipeline.Task, about subject) (*render.Table, *render.Figure, error) {
	before, errBefore := artifact.ReadSummary(task, "baseline")
	after, errAfter := artifact.ReadSummary(task, "reform")
	if err := cmp.Or(errBefore, errAfter); err != nil {
		return nil, nil, err
	}
	t := render.NewTable(about.Title + ": steady states compared")
	t.Column("baseline", about.BaselineTitle)
	t.Column("reform", about.Title)
	t.Column("change", "Change")
	t.Column("change_pct", "Change, %")
	var labels []string
	var changes []float64
	for _, row := range about.Rows {
		was, is := before.Get(row.Key), after.Get(row.Key)
		if math.IsNaN(is) {
			continue
		}
		t.Row(row.Key, row.Label).Digits(row.Digits)
		t.Set(row.Key, "reform", is)
		if row.Effect || math.IsNaN(was) {
			continue
		}
		t.Set(row.Key, "baseline", was)
		t.Set(row.Key, "change", is-was).Digits(row.Digits + 1)
		if was != 0 {
			change := 100 * (is - was) / math.Abs(was)
			t.Set(row.Key, "change_pct", change).Digits(2)
			labels, changes = append(labels, row.Label), append(changes, change)
		}
	}
	if about.Balance != "" {
		t.Note("Revenue is held at its baseline by the lever “" + about.Balance + "”.")
	}
	f := render.NewFigure(about.Title + ": change between steady states")
	f.Panel("", "", "Change from its baseline, %").Over(labels...).Sideways().Bars("change_pct", "", changes)
	return t, f, nil
}

func winnersAndLosers(_ context.Context, task *pipeline.Task, about subject) (*render.Table, *render.Figure, error) {
	groups, err := artifact.Read[artifact.Group](task, "reform", artifact.WelfareName)
	if err != nil {
		return nil, nil, err
	}
	groups = slices.DeleteFunc(groups, func(g artifact.Group) bool { return !(g.Mass > 0) })
	t := render.NewTable(about.Title + ": winners and losers" + about.When)
	t.Column("mass", "Share of all").Digits(3)
	t.Column("mean_pct", "Mean gain, %").Digits(3)
	t.Column("share_gaining", "Share gaining").Digits(3)
	f := render.NewFigure(t.Title)
	for len(groups) > 0 {
		dimension := groups[0].Dimension
		t.Section(inWords(dimension))
		var labels []string
		var gains []float64
		for _, g := range groups {
			if g.Dimension == dimension {
				t.Row(g.Dimension+"."+g.Group, inWords(g.Group)).Values(g.Mass, g.MeanPct, g.ShareGaining)
				labels, gains = append(labels, inWords(g.Group)), append(gains, g.MeanPct)
			}
		}
		if groups = slices.DeleteFunc(groups, func(g artifact.Group) bool { return g.Dimension == dimension }); len(labels) > 1 {
			f.Panel(inWords(dimension), "", "Mean gain, %").Over(labels...).Sideways().Bars("mean_pct", "", gains)
		}
	}
	if len(f.Panels) == 0 {
		f.Reason = "The model does not split this gain by group."
	}
	t.Note(about.Welfare + ".")
	f.Note(about.Welfare + ".")
	return t, f, nil
}

// inWords turns a key such as "owner_occupiers" into a label.
func inWords(key string) string {
	words := []rune(strings.ReplaceAll(key, "_", " "))
	if len(words) == 0 {
		return ""
	}
	return strings.ToUpper(string(words[0])) + string(words[1:])
}

func drawPath(_ context.Context, task *pipeline.Task, about subject) (*render.Figure, error) {
	points, err := artifact.Read[artifact.Point](task, "reform", artifact.PathName)
	if err != nil {
		return nil, err
	}
	f := render.NewFigure(about.Title + ": the transition")
	for _, row := range about.Rows {
		var periods, values []float64
		for _, point := range points {
			if point.Name == row.Key {
				periods, values = append(periods, float64(point.Period)), append(values, point.Value)
			}
		}
		if row.Headline && len(values) > 0 {
			panel := f.Panel(row.Label, "Period", "").Line("reform", "", periods, values)
			panel.Key = row.Key
		}
	}
	f.Note("Period 0 is the steady state before the reform is announced.")
	return f, nil
}
