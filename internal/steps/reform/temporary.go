package reform

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// A Dated parameter has values of its own at the first dates of a path.
type Dated struct {
	Parameter Parameter
	Values    []float64
}

// IsTemporary reports whether a scenario changes things only at some dates, and so nothing in the long run.
func (about Subject) IsTemporary() bool { return len(about.Dated) > 0 && len(about.Changes) == 0 }

// describeDated gives each run of equal values, or only the range of a long list.
func (e Effects) describeDated(d Dated) string {
	const mostRuns = 4
	clock, p := clockOf(e.Units), d.Parameter
	span := func(from, to int) string {
		first, last := clock.after(from), clock.after(to)-min(clock.perPeriod, 1)
		if first == last {
			return fmt.Sprintf("in %s %g", clock.unit, first)
		}
		return fmt.Sprintf("in %ss %g to %g", clock.unit, first, last)
	}
	var runs []string
	for from, to := 0, 1; from < len(d.Values); to++ {
		if to == len(d.Values) || d.Values[to] != d.Values[from] {
			runs, from = append(runs, p.Show(d.Values[from], e.Units)+" "+span(from, to)), to
		}
	}
	if len(runs) > mostRuns {
		low, high := p.Show(slices.Min(d.Values), e.Units), p.Show(slices.Max(d.Values), e.Units)
		runs = []string{"between " + low + " and " + high + " " + span(0, len(d.Values))}
	}
	return fmt.Sprintf("%s: %s, then %s.", p.Meaning, strings.Join(runs, ", "), p.Show(e.after.parameters.Get(p.Name), e.Units))
}

// datedNote is for an exhibit of the path.
func (about Subject) datedNote(e Effects) string {
	var dated []string
	for _, d := range about.Dated {
		dated = append(dated, e.describeDated(d))
	}
	return sentences(dated...)
}

// temporaryNote is for an exhibit of the long run.
func (about Subject) temporaryNote() string {
	if !about.IsTemporary() {
		return ""
	}
	return "The change is temporary, so the long run is as in the baseline. Its effects are in the exhibits of the transition."
}

// datedPoints are a parameter's values as the points of a path.
func (about Subject) datedPoints(e Effects, d Dated) []artifact.Point {
	name := d.Parameter.Name
	points := []artifact.Point{{Name: name, Value: e.before.parameters.Get(name)}}
	for date := range about.Timing.Periods {
		was, lasting := points[0].Value, e.after.parameters.Get(name)
		value := was + about.Timing.Share(date)*(lasting-was)
		if date < len(d.Values) {
			value = d.Values[date]
		}
		points = append(points, artifact.Point{Period: date + 1, Name: name, Value: value})
	}
	return points
}

// AtFurthest replaces the long run by each number's furthest point from the baseline on the path. It needs PathInput.
func (about Subject) AtFurthest(task *pipeline.Task, e Effects) (Effects, error) {
	p, err := about.readPath(task, e)
	var start, furthest artifact.Summary
	for _, point := range p.points {
		at := slices.IndexFunc(furthest, func(n artifact.Number) bool { return n.Name == point.Name })
		switch was := start.Get(point.Name); {
		case point.Period == 0:
			start.Add(point.Name, point.Value)
			furthest.Add(point.Name, point.Value)
		case at >= 0 && math.Abs(point.Value-was) > math.Abs(furthest[at].Value-was):
			furthest[at].Value = point.Value
		}
	}
	e.after.numbers, e.Estimated = furthest, false
	return e, err
}
