package solve

import (
	"fmt"
	"slices"

	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/steps/calibrate"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// IncomeInput is optional. Those of the numbers in its artifact IncomeName that are parameters replace the study's.
const (
	IncomeInput = "income"
	IncomeName  = "process"
)

// A Setup is a scenario's parameters before data and estimates are put in.
type Setup[P economy.Parameters] struct {
	Parameters P `toml:"parameters"`
	// Keep names the parameters that the scenario sets, which estimates leave alone.
	Keep []string `toml:"keep"`
}

// Economy joins a setup with the data, the income process and the calibrated values among a stage's inputs.
func (k *Kinds[P]) Economy(task *pipeline.Task, setup Setup[P]) (P, error) {
	p := setup.Parameters
	if k.load != nil {
		if err := k.load(task, &p); err != nil {
			return p, err
		}
	}
	if task.Has(IncomeInput, IncomeName) {
		process, err := artifact.Read[artifact.Number](task, IncomeInput, IncomeName)
		if err != nil {
			return p, err
		}
		for _, estimate := range process {
			if _, err := param.Get(p, estimate.Name); err != nil || slices.Contains(setup.Keep, estimate.Name) {
				continue
			}
			if err := param.Set(&p, estimate.Name, estimate.Value); err != nil {
				return p, fmt.Errorf("the panel's estimate: %w", err)
			}
		}
	}
	if err := calibrate.Apply(task, &p, setup.Keep...); err != nil {
		return p, err
	}
	if checked, ok := any(p).(interface{ Validate() error }); ok {
		if err := checked.Validate(); err != nil {
			return p, &pipeline.InputError{Err: err}
		}
	}
	return p, nil
}
