package evidence

import (
	"fmt"
	"slices"

	"tenure/internal/render"
)

// Concerning puts into sentences the findings on a reform that changes some parameters: those whose own `concerns`
// are all among them, the most particular first. text is that of a study's file of findings, and may be empty.
func Concerning(text string, changed []string, most int) ([]string, error) {
	if text == "" {
		return nil, nil
	}
	all, err := readFindings(text, nil)
	var found []finding
	for _, event := range all.Events {
		for _, f := range event.Findings {
			if f.Concerns != nil && !slices.ContainsFunc(f.Concerns, func(name string) bool { return !slices.Contains(changed, name) }) {
				f.Label = event.Title + ". " + f.Label
				found = append(found, f)
			}
		}
	}
	slices.SortStableFunc(found, func(a, b finding) int { return len(b.Concerns) - len(a.Concerns) })
	var said []string
	for _, f := range found[:min(most, len(found))] {
		low, high := f.ends()
		value := render.Typeset(render.Digits(f.Digits).Show(low))
		if high != low {
			value += " to " + render.Typeset(render.Digits(f.Digits).Show(high))
		}
		from, kind := all.Sources[f.Source], "measured"
		if from.Forecast {
			kind = "a forecast"
		}
		said = append(said, fmt.Sprintf("%s: %s (%s; %s).", f.Label, value, from.Short, kind))
	}
	return said, err
}
