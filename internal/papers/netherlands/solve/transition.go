package solve

import (
	"context"
	"errors"
	"fmt"

	model "tenure/internal/papers/netherlands"
	"tenure/internal/study/artifact"
	"tenure/internal/study/timing"
	"tenure/pipeline"
)

// EndInput is the steady state in which a transition ends.
const EndInput = "end"

// Transition is the path from the BaselineInput to the EndInput.
type Transition struct {
	Before    Setup         `toml:"before"`
	After     Steady        `toml:"after"`
	Timing    timing.Timing `toml:"timing"`
	Tolerance float64       `toml:"transition_tolerance"`
}

// TransitionKind solves a transition.
var TransitionKind = pipeline.NewKind("netherlands.transition", func(ctx context.Context, task *pipeline.Task, p Transition) error {
	tr, err := p.read(task)
	if err != nil {
		return err
	}
	task.Progress(0, 0, "finding how households respond")
	solved, err := tr.Solve(ctx, task)
	if err != nil {
		return err
	}
	task.Measure("path_residual", solved.Residual)
	task.Measure("paths", float64(solved.Paths))

	start, err := artifact.ReadSummary(task, BaselineInput)
	if err != nil {
		return err
	}
	var points []artifact.Point
	for t, step := range solved.Steps {
		summary := summariseYear(step.Parameters, step.Price, step.Rent, step.Total)
		for _, number := range summary {
			if t == 0 {
				points = append(points, artifact.Point{Name: number.Name, Value: start.Get(number.Name)})
			}
			points = append(points, artifact.Point{Period: t + 1, Name: number.Name, Value: number.Value})
		}
		points = append(points, artifact.Point{Period: t + 1, Name: "cev_pct", Value: 100 * step.NewbornGain})
	}
	return errors.Join(artifact.Write(task, artifact.PathName, points), artifact.Write(task, artifact.WelfareName, living(solved, tr.Before.Parameters)))
})

func (p Transition) read(task *pipeline.Task) (model.Transition, error) {
	before, errBefore := p.Before.Economy(task)
	after, errAfter := p.After.Economy(task)
	base, errBase := artifact.ReadOne[reference](task, BaselineInput, ReferenceName)
	end, errEnd := artifact.ReadSummary(task, EndInput)
	err := errors.Join(errBefore, errAfter, errBase, errEnd,
		takeLevers(task, BaselineInput, &before.Parameters, model.Levers()),
		takeLevers(task, EndInput, &after.Parameters, model.Levers()))
	if err != nil {
		return model.Transition{}, err
	}
	from, to := model.PhaseInEnds(before.Parameters, after.Parameters)
	dates, err := timing.Path(p.Timing, from, to)
	return model.Transition{
		Before: before, Anchor: base.Anchor, Dates: dates, After: after.Parameters, EndPrice: end.Get("price"),
		Balance: p.After.Balance, Tolerance: p.Tolerance, Progress: progress(task),
	}, err
}

func living(solved *model.Path, p model.Parameters) []artifact.Group {
	groups := []artifact.Group{groupOf("all", "all", solved.LivingGain(func(model.Living) bool { return true }))}
	add := func(dimension, name string, belongs func(model.Living) bool) {
		groups = append(groups, groupOf(dimension, name, solved.LivingGain(belongs)))
	}
	for _, tenure := range []model.Tenure{model.Renter, model.MortgagedOwner, model.OutrightOwner} {
		add("tenure", tenure.String(), func(l model.Living) bool { return l.Tenure == tenure })
	}
	for from := p.FirstAge; from <= p.LastAge(); from += 10 {
		to := min(from+9, p.LastAge())
		add("age", fmt.Sprintf("%d_to_%d", from, to), func(l model.Living) bool { return from <= l.Age && l.Age <= to })
	}
	for _, e := range model.Educations {
		add("education", e.String(), func(l model.Living) bool { return l.Education == e })
	}
	return groups
}
