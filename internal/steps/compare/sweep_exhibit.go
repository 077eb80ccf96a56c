package compare

import (
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"tenure/internal/render"
	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

type sweepSubject struct {
	Title string
	Axes  []axis
	Rows  []study.Row
}

var sweepExhibit = exhibit.NewBoth("compare.sweep", showSweep)

func showSweep(_ context.Context, task *pipeline.Task, about sweepSubject) (*render.Table, *render.Figure, error) {
	points := combinations(about.Axes)
	summaries := make([]artifact.Summary, len(points))
	for i := range points {
		var err error
		if summaries[i], err = artifact.ReadSummary(task, pointInput(i)); err != nil {
			return nil, nil, err
		}
	}
	rows := slices.DeleteFunc(about.Rows, func(row study.Row) bool {
		return !row.Headline || !slices.ContainsFunc(summaries, func(s artifact.Summary) bool { return !math.IsNaN(s.Get(row.Key)) })
	})
	var names []string
	for _, a := range about.Axes {
		names = append(names, a.Name)
	}
	t := render.NewTable(about.Title + " across values of " + strings.Join(names, " and "))
	t.Stub = strings.Join(names, ", ")
	for _, row := range rows {
		t.Column(row.Key, row.Label).Digits(row.Digits)
	}
	for i, values := range points {
		key := assignments(about.Axes, values, ";")
		t.Row(key, strings.Join(values, ", "))
		for _, row := range rows {
			t.Set(key, row.Key, summaries[i].Get(row.Key))
		}
	}
	f := render.NewFigure(t.Title)
	for _, row := range rows {
		drawSweep(f, row, about.Axes, summaries)
	}
	return t, f, nil
}

func assignments(axes []axis, values []string, separator string) string {
	parts := make([]string, len(axes))
	for i, a := range axes {
		parts[i] = a.Name + "=" + values[i]
	}
	return strings.Join(parts, separator)
}

// drawSweep runs the first axis along the panel, with a series for each combination of the others.
func drawSweep(f *render.Figure, row study.Row, axes []axis, summaries []artifact.Summary) {
	first := axes[0]
	panel := f.Panel(row.Label, first.Name, "")
	panel.Key = row.Key
	x, numeric := numbers(first.Values)
	order := make([]int, len(x))
	for i := range order {
		order[i] = i
	}
	if numeric {
		slices.SortFunc(order, func(a, b int) int { return int(math.Copysign(1, x[a]-x[b])) })
		slices.Sort(x)
	} else {
		panel.Over(first.Values...)
	}
	for series, others := range combinations(axes[1:]) {
		y := make([]float64, len(order))
		for i, at := range order {
			y[i] = summaries[series*len(order)+at].Get(row.Key)
		}
		key, label := "series_"+strconv.Itoa(series+1), assignments(axes[1:], others, ", ")
		if numeric && len(x) > 1 {
			panel.Line(key, label, x, y)
		} else if numeric {
			panel.Points(key, label, x, y)
		} else {
			panel.Points(key, label, nil, y)
		}
	}
}

func numbers(values []string) (x []float64, ok bool) {
	x, ok = make([]float64, len(values)), true
	for i, value := range values {
		var err error
		x[i], err = strconv.ParseFloat(value, 64)
		ok = ok && err == nil
	}
	return x, ok
}
