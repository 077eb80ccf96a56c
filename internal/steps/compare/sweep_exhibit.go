package compare

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/render"
	"tenure/internal/steps/reform"
	"tenure/internal/steps/steady"
	"tenure/internal/study"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

type sweepSubject struct {
	Title, Law string
	Axes       []axis
	Rows       []study.Row
	Lever      *reform.Parameter
	// Rank, if set, orders the points: from the highest, unless Rising.
	Rank    *study.Row
	Rising  bool
	Refines bool
	Limits  economy.Caveats
}

// A sweepPoint is one combination of values.
type sweepPoint struct {
	key, label string
	// levels are as the scenario was solved. In a sweep of the baseline, only changes has something to compare with.
	levels, changes reform.Effects
}

var sweepExhibit = exhibit.NewBoth("compare.sweep", showSweep)

func (about sweepSubject) readPoints(task *pipeline.Task) (points []sweepPoint, solved []reform.Shown, err error) {
	var unvaried *reform.Effects
	if reform.HasEffects(task, unvariedPrefix) {
		e, err := reform.ReadEffects(task, unvariedPrefix)
		if err != nil {
			return nil, nil, err
		}
		unvaried = &e
	}
	for i, values := range combinations(about.Axes) {
		e, err := reform.ReadEffects(task, pointPrefix(i), about.Rows...)
		if err != nil {
			return nil, nil, err
		}
		point := sweepPoint{assignments(about.Axes, values, ";"), strings.Join(shown(about.Axes, values, e.Units), "; "), e, e}
		if unvaried != nil {
			point.changes = e.From(*unvaried, about.Rows)
			point.levels.Withheld = point.changes.Withheld
		}
		points = append(points, point)
		solved = append(solved, reform.Shown{Effects: point.levels, Name: "at " + assignments(about.Axes, values, ", "), Rows: about.Rows})
	}
	return points, solved, nil
}

func showSweep(_ context.Context, task *pipeline.Task, about sweepSubject) (*render.Table, *render.Figure, error) {
	points, solved, err := about.readPoints(task)
	if err != nil {
		return nil, nil, err
	}
	first := points[0].changes
	var names []string
	for _, a := range about.Axes {
		names = append(names, a.label())
	}
	t := render.NewTable(about.Title + ", across values of: " + strings.Join(names, "; "))
	t.Stub = strings.Join(names, "; ")
	about.addPoints(t, points)
	f := render.NewFigure(t.Title)
	var baseline []string
	for _, row := range about.Rows {
		if !slices.ContainsFunc(points, func(p sweepPoint) bool { return !math.IsNaN(p.levels.Of(row).Reform) }) {
			continue
		}
		held := about.Lever != nil && row.Concept == study.Revenue
		tabulateSweep(t, row, points, held)
		if !held {
			drawSweep(f, row, about.Axes, points)
		}
		was, d := first.Of(row).Baseline, first.Display(row)
		if !math.IsNaN(was) && !slices.ContainsFunc(points, func(p sweepPoint) bool { return p.changes.Of(row).Baseline != was }) {
			baseline = append(baseline, d.Label()+": "+d.Level(was))
		}
	}
	if about.Lever != nil {
		about.tabulateLever(t, points)
		lever := study.Row{Key: steady.LeverValue, Label: "Level of the lever: " + about.Lever.Label, Unit: about.Lever.Unit, Effect: true}
		drawSweep(f, lever, about.Axes, points)
	}
	if len(f.Panels) > 6 { // or it would be taller than a page
		f.Columns = 3
	}
	if len(f.Panels) == 0 {
		f.Reason = "No point has a result."
	}
	from := "a change from “" + cmp.Or(about.Law, "Baseline") + "”, once the model has fully adjusted. "
	t.Note("Each number is " + from + reform.MoneyNote(first.Units))
	if baseline != nil {
		t.Note("The baseline has these levels. " + strings.Join(baseline, "; ") + ".")
	}
	t.Note(reform.ErrorNote(first.Estimated, about.Refines))
	if len(names) > 1 {
		f.Note("The legend gives the values of: " + strings.Join(names[1:], "; ") + ".")
	}
	f.Note("Each point is " + from + reform.FigureNote(first))
	return t, f, reform.ReportDoubts(task, t, about.Limits, solved...)
}

// addPoints gives each point a row, in the order of any ranking.
func (about sweepSubject) addPoints(t *render.Table, points []sweepPoint) {
	if about.Rank == nil {
		for _, p := range points {
			t.Row(p.key, p.label)
		}
		return
	}
	sign, first := 1.0, "highest"
	if about.Rising {
		sign, first = -1, "lowest"
	}
	points = slices.Clone(points)
	slices.SortStableFunc(points, func(a, b sweepPoint) int { // NaN is the least, and so comes last
		return cmp.Compare(sign*b.changes.Of(*about.Rank).Size, sign*a.changes.Of(*about.Rank).Size)
	})
	t.Column("rank", "Rank").Digits(0)
	for i, p := range points {
		t.Row(p.key, p.label).Values(float64(i + 1))
	}
	t.Note("The points are ranked by the change in “" + about.Rank.Name() + "”, the " + first + " first.")
}

// tabulateSweep prints a row's changes, and keeps its levels for the files of numbers.
func tabulateSweep(t *render.Table, row study.Row, points []sweepPoint, held bool) {
	points[0].changes.EachForm(row, func(d reform.Display, scale float64, _ bool) {
		t.Column(d.Key, d.Label()).DataOnly()
		for _, p := range points {
			t.Set(p.key, d.Key, p.levels.Of(row).Reform*scale)
		}
	})
	_, d := points[0].changes.Summary(row)
	t.Column(row.Key+"_error", d.Name+", numerical error").DataOnly()
	if column := t.Column(row.Key+"_change", d.Label()); row.Unprinted {
		column.DataOnly()
	}
	for _, p := range points {
		if err := p.levels.Of(row).Error; !math.IsNaN(err) {
			t.Set(p.key, row.Key+"_error", err)
		}
		change, _ := p.changes.Summary(row)
		if math.IsNaN(change.Size) {
			continue
		}
		text := d.Change(change.Size, change.Error)
		if !math.IsNaN(change.Error) {
			text += " ± " + d.Error(change.Error)
		}
		if cell := t.Set(p.key, row.Key+"_change", change.Size).ShowAs(text); !held {
			reform.Flag(cell, change)
		}
	}
}

func (about sweepSubject) tabulateLever(t *render.Table, points []sweepPoint) {
	t.Column(steady.LeverValue, "Level of the lever: "+about.Lever.Label)
	for _, p := range points {
		if value := p.levels.Of(study.Row{Key: steady.LeverValue}).Reform; !math.IsNaN(value) {
			t.Set(p.key, steady.LeverValue, value).ShowAs(about.Lever.Show(value, p.levels.Units))
		}
	}
}

func assignments(axes []axis, values []string, separator string) string {
	parts := make([]string, len(axes))
	for i, a := range axes {
		parts[i] = a.Name + "=" + values[i]
	}
	return strings.Join(parts, separator)
}

func (a axis) label() string { return cmp.Or(a.Parameter.Meaning, a.Name) }

// number reads one of the axis's values, which may be written with an everyday unit.
func (a axis) number(value string, units param.Units) (float64, bool) {
	x, err := strconv.ParseFloat(value, 64)
	if err != nil {
		x, err = units.ParseField(value, a.Parameter.Unit, a.Parameter.Cap)
	}
	return x, err == nil
}

// shown writes one value of each axis in everyday units.
func shown(axes []axis, values []string, units param.Units) []string {
	texts := slices.Clone(values)
	for i, a := range axes {
		if x, ok := a.number(values[i], units); ok && (a.Parameter.Unit.IsRate() || a.Parameter.Unit.IsAmount()) {
			texts[i] = a.Parameter.Show(x, units)
		}
	}
	return texts
}

// yesOrNo puts the values of a switch into words.
func yesOrNo(values []string) (words []string) {
	for _, value := range values {
		words = append(words, cmp.Or(map[string]string{"true": "Yes", "false": "No"}[value], value))
	}
	return words
}

// drawSweep runs the first axis along the panel, with a series for each combination of the others.
func drawSweep(f *render.Figure, row study.Row, axes []axis, points []sweepPoint) {
	first, units := axes[0], points[0].levels.Units
	_, d := points[0].changes.Summary(row)
	x, order, numeric := make([]float64, len(first.Values)), make([]int, len(first.Values)), true
	var categories []string
	for i, value := range first.Values {
		number, ok := first.number(value, units)
		// A cap of 0 is none, which lies beyond every other.
		numeric = numeric && ok && !(first.Parameter.Cap && number == 0)
		x[i], order[i] = units.Everyday(number, first.Parameter.Unit), i
		categories = append(categories, shown(axes[:1], []string{value}, units)[0])
	}
	panel := f.Panel(d.Name, first.label(), d.ChangeLabel(row))
	panel.Key = row.Key
	if numeric {
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(x[a], x[b]) })
		slices.Sort(x)
		if unit := units.EverydayName(first.Parameter.Unit); unit != "" {
			panel.XLabel += ", " + unit
		}
	} else {
		panel.Over(yesOrNo(categories)...)
	}
	for series, others := range combinations(axes[1:]) {
		y, errors := make([]float64, len(order)), make([]float64, len(order))
		for i, at := range order {
			e, _ := points[series*len(order)+at].changes.Summary(row)
			y[i], errors[i] = e.Size, e.Error
		}
		key, label := "series_"+strconv.Itoa(series+1), strings.Join(yesOrNo(shown(axes[1:], others, units)), "; ")
		switch {
		case numeric && len(x) > 1:
			panel.Line(key, label, x, y)
		case numeric:
			panel.Points(key, label, x, y)
		default:
			panel.Points(key, label, nil, y)
		}
		panel.PlusMinus(errors)
	}
}
