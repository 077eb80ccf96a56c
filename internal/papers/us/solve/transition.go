package solve

import (
	"cmp"
	"context"
	"math"

	"tenure/internal/papers/us"
	"tenure/internal/param"
	"tenure/internal/study/artifact"
	"tenure/internal/study/timing"
	"tenure/pipeline"
)

// Transition is the parameters of a path, whose ends are its BaselineInput and ReformInput.
type Transition[P us.Parameters] struct {
	Baseline Economy[P]    `toml:"baseline"`
	Reform   Economy[P]    `toml:"reform"`
	Timing   timing.Timing `toml:"timing"`
}

func transition[P us.Parameters](ctx context.Context, task *pipeline.Task, stage Transition[P]) error {
	before, errBefore := artifact.ReadSummary(task, BaselineInput)
	after, errAfter := artifact.ReadSummary(task, ReformInput)
	if err := cmp.Or(errBefore, errAfter); err != nil {
		return err
	}
	was, errBefore := stage.Baseline.resolve(task, before)
	final, errAfter := stage.Reform.resolve(task, after)
	years, errYears := phaseIn(stage.Timing, was, final)
	if err := cmp.Or(errBefore, errAfter, errYears); err != nil {
		return err
	}
	path, err := us.SolveTransition(ctx, task, us.Reform[P]{
		Baseline:    us.Equilibrium[P]{Parameters: was, Prices: pricesIn(before)},
		Final:       us.Equilibrium[P]{Parameters: final, Prices: pricesIn(after)},
		SupplyPrice: before.Get("supply_price"), Years: years, Progress: progress(task, "trial paths"),
	})
	if err != nil {
		return err
	}

	described := make([][]us.Statistic, len(years))
	task.For(len(years), func(_, t int) { described[t] = years[t].Describe(path.Years[t]) })
	var points []artifact.Point
	for _, statistic := range described[0] {
		points = append(points, artifact.Point{Name: statistic.Name, Value: before.Get(statistic.Name)})
	}
	worst := 0.0
	for t, statistics := range described {
		for _, statistic := range statistics {
			points = append(points, artifact.Point{Period: t + 1, Name: statistic.Name, Value: statistic.Value})
		}
		housing, rental := path.Years[t].Residuals()
		worst = max(worst, math.Abs(housing), math.Abs(rental))
	}
	gap := path.Years[len(years)-1].Prices.House/after.Get("price") - 1
	if math.Abs(gap) > 0.005 && final.Common().SupplyElasticity == 0 {
		task.Warn("the last year's price is still %.1f%% from the new steady state; give the transition more periods", 100*gap)
	}
	if asked := final.Common().Solver.IndifferenceBand; path.Band != asked {
		task.Warn("the path cleared only with an indifference band of %g, not %g", path.Band, asked)
	}
	summary := artifact.Summary{
		{Name: "largest_residual", Value: worst},
		{Name: "path_solves", Value: float64(path.Trials)},
		{Name: "indifference_band", Value: path.Band},
	}
	newTastes := !final.Common().SameTastes(was.Common())
	return cmp.Or(artifact.WriteSummary(task, summary), artifact.Write(task, artifact.PathName, points), writeGains(task, path.Gains, newTastes))
}

// phaseIn lists each year's parameters. A cap of 0 means none, so a cap that is
// brought in or lifted moves in equal steps of its reciprocal.
func phaseIn[P us.Parameters](when timing.Timing, before, after P) ([]P, error) {
	years, err := timing.Path(when, before, after)
	for _, name := range []string{"deductible_principal_cap", "deductible_property_tax_cap"} {
		from, _ := param.Get(before, name)
		to, _ := param.Get(after, name)
		for t := range years {
			if share := when.Share(t); share > 0 && share < 1 && (from == 0) != (to == 0) {
				err = cmp.Or(err, param.Set(&years[t], name, from/(1-share)+to/share))
			}
		}
	}
	return years, err
}
