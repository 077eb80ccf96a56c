package exhibits

import (
	"cmp"
	"context"
	"slices"

	"tenure/internal/papers/australia"
	"tenure/internal/papers/australia/solver"
	"tenure/internal/render"
	"tenure/internal/study/artifact"
	"tenure/internal/study/exhibit"
	"tenure/pipeline"
)

// EndOf names the input that holds the summary of the steady state at which a transition ends.
func EndOf(key string) string { return key + ".end" }

type path []artifact.Point

func readPath(task *pipeline.Task, input string) (path, error) {
	return artifact.Read[artifact.Point](task, input, artifact.PathName)
}

// of lists a number from the baseline on, against years since the reform.
func (p path) of(name string) (years, values []float64) {
	for _, point := range p {
		if point.Name == name {
			years, values = append(years, float64(australia.YearsPerPeriod*(point.Period-1))), append(values, point.Value)
		}
	}
	return years, values
}

// Figure12 takes one transition and its EndOf.
var Figure12 = exhibit.NewFigure("australia.figure-12", func(_ context.Context, task *pipeline.Task, c Column) (*render.Figure, error) {
	p, errPath := readPath(task, c.Key)
	end, errEnd := artifact.ReadSummary(task, EndOf(c.Key))
	if err := cmp.Or(errPath, errEnd); err != nil {
		return nil, err
	}
	f := render.NewFigure("The transition after negative gearing is removed, with a lump-sum transfer")
	for _, panel := range []struct{ key, title string }{
		{"price", "Price"}, {"rent", "Rent"}, {"ownership_rate", "Home ownership rate"},
		{"landlord_rate", "Landlord rate"}, {"negatively_geared_share", "Landlords negatively geared"}, {"transfer", "Transfer"},
	} {
		years, values := p.of(panel.key)
		f.Panel(panel.title, "Years since the reform", "").Line(c.Key, "", years, values).MarkY(end.Get(panel.key), "").Key = panel.key
	}
	f.Note("Each path starts from the baseline, a period before the reform. The dashed line is the new steady state.")
	return f, nil
})

// Figure13 takes transitions.
var Figure13 = exhibit.NewFigure("australia.figure-13", func(_ context.Context, task *pipeline.Task, columns []Column) (*render.Figure, error) {
	f := render.NewFigure("Welfare by cohort")
	for _, c := range columns {
		p, errPath := readPath(task, c.Key)
		groups, errGroups := readLiving(task, c.Key)
		if err := cmp.Or(errPath, errGroups); err != nil {
			return nil, err
		}
		cohorts := slices.DeleteFunc(groups, func(g solver.Group) bool { return g.Dimension != solver.Cohort })
		var entered, gains []float64
		for i, g := range slices.Backward(cohorts) {
			entered, gains = append(entered, float64(-australia.YearsPerPeriod*i)), append(gains, g.MeanPct)
		}
		years, newborns := p.of("cev_pct")
		f.Panel(c.Label, "Year of entry, from the reform", "Mean gain, %").
			Line("living", "Alive at the reform", entered, gains).Line("future", "Future cohorts", years[1:], newborns[1:]).Span(0).Key = c.Key
	}
	f.Note(livingNote + " Future cohorts' gains are measured as they enter.")
	return f, nil
})
