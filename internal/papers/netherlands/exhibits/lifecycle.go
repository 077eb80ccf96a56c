package exhibits

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"tenure/internal/papers/netherlands/solver"
	"tenure/internal/render"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

func age(a solver.Age) float64       { return float64(a.Age) }
func ownership(a solver.Age) float64 { return a.OwnershipPct }

func readAges(task *pipeline.Task, input string) ([]solver.Age, error) {
	return artifact.Read[solver.Age](task, input, solver.AgesName)
}

// Figure2 draws ownership by age in the input "baseline".
var Figure2 = exhibit.NewFigure("netherlands.figure-2", func(_ context.Context, task *pipeline.Task, _ None) (*render.Figure, error) {
	rows, err := readAges(task, "baseline")
	x := column(rows, age)
	f := render.NewFigure("Ownership by age")
	f.SharedY = true
	f.Panel("All households", "Age", "Owners, %").Span(0, 100).Line("all", "All", x, column(rows, ownership))
	f.Panel("By education", "Age", "Owners, %").Span(0, 100).
		Line("low", "Low education", x, column(rows, func(a solver.Age) float64 { return a.LowOwnershipPct })).
		Line("high", "High education", x, column(rows, func(a solver.Age) float64 { return a.HighOwnershipPct }))
	f.Note(noSurvey)
	return f, err
})

// Figure3 draws owners' moves by age in the input "baseline".
var Figure3 = exhibit.NewFigure("netherlands.figure-3", func(_ context.Context, task *pipeline.Task, _ None) (*render.Figure, error) {
	rows, err := readAges(task, "baseline")
	if err != nil {
		return nil, err
	}
	rows = rows[1:] // no one is born an owner
	x := column(rows, age)
	f := render.NewFigure("Owners' moves by age")
	f.SharedY = true
	f.Panel("By tenure after the move", "Age", "% of owners a year").Span(0).
		Line("owner_to_owner", "Buy again", x, column(rows, func(a solver.Age) float64 { return a.OwnerToOwnerPct })).
		Line("owner_to_renter", "Rent", x, column(rows, func(a solver.Age) float64 { return a.OwnerToRenterPct }))
	f.Panel("Repeat buyers by direction", "Age", "% of owners a year").Span(0).
		Line("up", "Buy larger", x, column(rows, func(a solver.Age) float64 { return a.UpPct })).
		Line("down", "Buy smaller", x, column(rows, func(a solver.Age) float64 { return a.DownPct }))
	f.Note(noSurvey)
	return f, nil
})

// Figure4 draws size changes in the inputs "baseline", "no_shock" and "moving_shock".
var Figure4 = exhibit.NewFigure("netherlands.figure-4", func(_ context.Context, task *pipeline.Task, _ None) (*render.Figure, error) {
	f := render.NewFigure("Change in house size among repeat buyers")
	f.SharedY, f.Columns = true, 2
	f.Panel("Data", "", "").Reason = "The DNB Household Survey is restricted."
	for _, version := range [][2]string{{"baseline", "Suitability shock"}, {"no_shock", "No shock"}, {"moving_shock", "Forced moves"}} {
		moves, err := artifact.Read[solver.Move](task, version[0], solver.MovesName)
		if err != nil {
			return nil, err
		}
		moves = slices.DeleteFunc(moves, func(m solver.Move) bool { return m.Steps < -widestMove || m.Steps > widestMove })
		var ratios []string
		for _, m := range moves {
			ratios = append(ratios, fmt.Sprintf("%.2f", m.Ratio))
		}
		panel := f.Panel(version[1], "New house over old", "% of repeat buyers").Over(ratios...).
			Bars("share_pct", "", column(moves, func(m solver.Move) float64 { return m.SharePct }))
		panel.Key = version[0]
	}
	f.Note(fmt.Sprintf("Moves of more than %d steps in size are not drawn.", widestMove))
	return f, nil
})

const widestMove = 4

// Figure10 draws ownership by age in the inputs "baseline" and "reform".
var Figure10 = exhibit.NewFigure("netherlands.figure-10", func(_ context.Context, task *pipeline.Task, _ None) (*render.Figure, error) {
	before, errBefore := readAges(task, "baseline")
	after, errAfter := readAges(task, "reform")
	f := render.NewFigure("Ownership by age with the exemption for first-time buyers")
	f.Panel("", "Age", "Owners, %").Span(0, 100).
		Line("baseline", "Baseline", column(before, age), column(before, ownership)).
		Line("exemption", "Exemption", column(after, age), column(after, ownership))
	f.Note("The exemption is financed by the property tax, and prices clear the market.")
	return f, errors.Join(errBefore, errAfter)
})
