// Package transition holds the stage that solves the path to an Australian
// reform, and measures who gains along it.
package transition

import (
	"cmp"
	"context"
	"errors"
	"math"

	"tenure/internal/papers/australia"
	"tenure/internal/papers/australia/solve"
	"tenure/internal/study/artifact"
	"tenure/internal/study/timing"
	"tenure/pipeline"
)

// ReformInput is the solve.Solution at which the path ends; it starts at solve.BaselineInput.
const ReformInput = "reform"

// Settings are those that only a transition uses.
type Settings struct {
	Timing        timing.Timing `toml:"transition"`
	Supply        string        `toml:"supply_in_transition"`
	PathTolerance float64       `toml:"path_tolerance"`
	EndTolerance  float64       `toml:"end_tolerance"`
}

// Take moves the settings out of parameters, so that changing one solves no steady state again.
func Take(p *australia.Parameters) Settings {
	s := Settings{Supply: p.SupplyInTransition, PathTolerance: p.Solver.PathTolerance, EndTolerance: p.Solver.EndTolerance}
	Settings{}.put(p)
	return s
}

func (s Settings) put(p *australia.Parameters) {
	p.SupplyInTransition, p.Solver.PathTolerance, p.Solver.EndTolerance = s.Supply, s.PathTolerance, s.EndTolerance
}

// Kind writes a summary, the path, the welfare of the living, and LivingName.
var Kind = pipeline.NewKind("australia.transition", func(ctx context.Context, task *pipeline.Task, p Settings) error {
	before, baseline, errBefore := solve.Load(task, solve.BaselineInput)
	after, end, errAfter := solve.Load(task, ReformInput)
	if err := cmp.Or(errBefore, errAfter); err != nil {
		return err
	}
	p.put(&before.Parameters)
	p.put(&after.Parameters)
	dates, err := timing.Path(p.Timing, before.WithLever(baseline.Lever, baseline.Setting).Parameters, after.Parameters)
	if err != nil {
		return err
	}
	change := australia.Change{Before: before, Baseline: baseline, Dates: dates, End: end}
	t, err := change.Solve(ctx, task, solve.Progress(task, "path"))
	if err != nil {
		return err
	}
	living, err := survey(ctx, task, t)
	if err != nil {
		return err
	}
	groups := living.groups()

	var summary artifact.Summary
	summary.Add("periods", float64(len(t.Dates)))
	summary.Add("living_cev_pct", groups[0].MeanPct)
	summary.Add("aggregate_welfare_pct", 100*t.AggregateGain(living.compensation))
	for i, name := range []string{"housing", "rental", "budget"}[:len(t.Dates[0].Residuals)] {
		largest := 0.0
		for _, date := range t.Dates {
			largest = max(largest, math.Abs(date.Residuals[i]))
		}
		summary.Add("largest_"+name+"_residual", largest)
	}
	summary.Add("solves", float64(t.Solves))
	return errors.Join(artifact.WriteSummary(task, summary), artifact.Write(task, artifact.PathName, points(change, t)),
		artifact.Write(task, LivingName, groups), artifact.Write(task, artifact.WelfareName, broad(groups)))
})

// points lists the baseline as period 0, then each date. Its cev_pct is the gain of the cohort that enters.
func points(c australia.Change, t *australia.Transition) []artifact.Point {
	var points []artifact.Point
	add := func(period int, e australia.Economy, d australia.Date) {
		numbers := append(solve.Describe(e, d.Prices, d.Totals), solve.Compare(c.Baseline, d.Totals, d.HousingSupply, d.NewbornGain)...)
		for _, number := range numbers {
			points = append(points, artifact.Point{Period: period, Name: number.Name, Value: number.Value})
		}
	}
	b := c.Baseline
	add(0, c.Before.WithLever(b.Lever, b.Setting), australia.Date{Prices: b.Prices, Totals: b.Totals, HousingSupply: b.HousingSupply})
	for date, d := range t.Dates {
		add(date+1, australia.Economy{Parameters: c.Dates[date]}.WithLever(c.End.Lever, d.Setting), d)
	}
	return points
}
