package scorecard

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"tenure/internal/render"
	"tenure/internal/study"
)

// A FigureVerdict says whether our figure has a feature that the paper's text gives its own.
type FigureVerdict struct {
	Study, Exhibit, Text string
	Computed, Reproduced bool
	Evidence             string // the points that decide it
}

// Outcome says it in a few words.
func (v FigureVerdict) Outcome() string {
	switch {
	case !v.Computed:
		return "not computed"
	case v.Reproduced:
		return "reproduced"
	}
	return "not reproduced here"
}

// judgeFeature needs two points or more, unless the shape is a sign.
func judgeFeature(name string, feature study.Feature, figure *render.Figure) FigureVerdict {
	v := FigureVerdict{Study: name, Exhibit: feature.Points.Exhibit, Text: feature.Text}
	if figure == nil {
		return v
	}
	points := pointsOf(feature, figure.Entries())
	isSign := feature.Shape == study.Positive || feature.Shape == study.Negative
	hasPlace := feature.At == "" || slices.ContainsFunc(points, func(p render.Entry) bool { return p.Row == feature.At })
	if len(points) == 0 || len(points) == 1 && !isSign || !hasPlace {
		return v
	}
	v.Computed = true
	v.Reproduced, v.Evidence = hasShape(points, feature.Shape, feature.At)
	if feature.Less != "" {
		v.Evidence = "Less " + feature.Less + ": " + v.Evidence
	}
	v.Evidence = strings.ToUpper(v.Evidence[:1]) + v.Evidence[1:] + "."
	return v
}

func pointsOf(feature study.Feature, entries []render.Entry) (points []render.Entry) {
	started := feature.From == ""
	for _, e := range entries {
		if !feature.Points.Include(feature.Points.Exhibit, e.Row, e.Column) {
			continue
		}
		started = started || e.Row == feature.From
		if feature.Less != "" {
			i := slices.IndexFunc(entries, func(other render.Entry) bool { return other.Row == e.Row && other.Column == feature.Less })
			if i < 0 {
				continue
			}
			e.Value -= entries[i].Value
		}
		if started {
			points = append(points, e)
		}
	}
	return points
}

// humpSlack is the share of its height by which a hump may turn back on either side.
const humpSlack = 0.2

func hasShape(points []render.Entry, shape study.Shape, at string) (holds bool, evidence string) {
	byValue := func(a, b render.Entry) int { return cmp.Compare(a.Value, b.Value) }
	least, most := slices.MinFunc(points, byValue), slices.MaxFunc(points, byValue)
	first, last := points[0], points[len(points)-1]
	spread := "from " + showPoint(least) + " to " + showPoint(most)
	if len(points) == 1 {
		spread = showPoint(first)
	}
	ends := "it goes from " + showPoint(first) + " to " + showPoint(last)
	switch shape {
	case study.Positive:
		return least.Value > 0, spread
	case study.Negative:
		return most.Value < 0, spread
	case study.Even:
		return least.Value > most.Value/2 || most.Value < least.Value/2, spread
	case study.EndsHigher:
		return last.Value > first.Value, ends
	case study.EndsLower:
		return last.Value < first.Value, ends
	case study.Peak:
		return most.Row == at, "the highest is " + showPoint(most)
	case study.Trough:
		return least.Row == at, "the lowest is " + showPoint(least)
	case study.Rising, study.Falling:
		direction := map[study.Shape]float64{study.Rising: 1, study.Falling: -1}[shape]
		if turn := turnsBack(points, direction, 0); turn != "" {
			return false, turn
		}
		return first.Value != last.Value, ends
	case study.Hump:
		top, slack := slices.Index(points, most), humpSlack*(most.Value-least.Value)
		if turn := cmp.Or(turnsBack(points[:top+1], 1, slack), turnsBack(points[top:], -1, slack)); turn != "" {
			return false, turn + ", and its peak is " + showPoint(most)
		}
		return most.Value-max(first.Value, last.Value) > slack, "the peak is " + showPoint(most) + ", and " + ends
	}
	panic("unknown shape " + shape)
}

// turnsBack describes the first move against a direction, 1 or -1, that is larger than the slack, or is "".
func turnsBack(points []render.Entry, direction, slack float64) string {
	furthest := points[0]
	for _, p := range points[1:] {
		switch move := direction * (p.Value - furthest.Value); {
		case move < -slack:
			return "it goes from " + showPoint(furthest) + " to " + showPoint(p)
		case move >= 0:
			furthest = p
		}
	}
	return ""
}

// showPoint names a point by its place on the axis, which follows the panel in its row.
func showPoint(p render.Entry) string {
	return fmt.Sprintf("%s at %s", render.Format{}.Show(p.Value), p.Row[strings.LastIndex(p.Row, "/")+1:])
}
