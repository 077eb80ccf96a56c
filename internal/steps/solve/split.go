package solve

import (
	"cmp"
	"context"
	"errors"

	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/steps/steady"
	"tenure/internal/steps/transition"
	"tenure/internal/steps/welfare"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// PathInput is a transition's stage.
const PathInput = "path"

// Split divides the gains from the BaselineInput to the ReformInput into parts. A model
// whose data are not stored with its equilibria also needs the inputs from which it reads them.
type Split struct {
	Welfare
	// Path is set for the gains along the PathInput.
	Path *Transition `toml:"path"`
}

func (k *Kinds[P]) split(ctx context.Context, task *pipeline.Task, stage Split) error {
	baseline, end, err := ends[P](task)
	if err == nil && stage.Path != nil {
		err = applyTo(*stage.Path, &baseline.Parameters, &end.Parameters)
	}
	if err == nil && k.load != nil && !steady.StoresWhole[P]() {
		err = cmp.Or(k.load(task, &baseline.Parameters), k.load(task, &end.Parameters))
	}
	if err != nil {
		return err
	}
	reform := welfare.Reform[P]{Model: k.Model, Baseline: baseline, End: end}
	if reform.Unbalanced, err = unbalance(stage.Welfare, baseline, end); err != nil {
		return err
	}
	task.Progress(0, 0, "splitting gains into the law, prices and the lever")
	var steps welfare.Steps
	var unsolved error
	if stage.Path == nil {
		steps, unsolved = reform.InLongRun(ctx, task)
	} else {
		prices, err := transition.ReadPrices(task, PathInput, stage.Path.Timing.Periods)
		if err != nil {
			return err
		}
		steps, unsolved = reform.OnPath(ctx, task, stage.Path.Timing, prices)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	// The steps are no equilibria, and a model may refuse one. The gains themselves still stand.
	var caveats economy.Caveats
	if unsolved != nil {
		steps = welfare.Steps{}
		finding := "the gains are not split into parts, since the model cannot solve the reform one step at a time"
		caveats.Add(economy.AboutNumerics, economy.Minor, finding, unsolved.Error())
	}
	var summary economy.Summary
	for _, yield := range steps.LeverYield {
		summary.Add(artifact.LeverYield, yield)
	}
	units := end.Parameters.Units()
	groups := func(populations []economy.Population) []artifact.Group {
		return append(welfare.Groups(units, populations...), welfare.Replaced(units, populations...)...)
	}
	return errors.Join(
		artifact.Write(task, artifact.AfterLawName, groups(steps.Law)),
		artifact.Write(task, artifact.AfterPricesName, groups(steps.Prices)),
		artifact.WriteSummary(task, summary),
		artifact.WriteCaveats(task, caveats),
	)
}

// unbalance returns a reform's parameters as its scenario wrote them.
func unbalance[P economy.Parameters](stage Welfare, baseline, reform economy.Equilibrium[P]) (P, error) {
	unbalanced := reform.Parameters
	if reform.Lever == "" {
		return unbalanced, nil
	}
	value, err := param.Get(baseline.Parameters, reform.Lever)
	err = cmp.Or(err, param.Set(&unbalanced, reform.Lever, *cmp.Or(stage.Unbalanced, &value)))
	return unbalanced, err
}
