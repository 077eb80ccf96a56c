package solve

import (
	"tenure/internal/papers/us"
	"tenure/internal/param"
	"tenure/internal/steps/calibrate"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// An Economy is a scenario's parameters before any estimates are put in.
type Economy[P us.Parameters] struct {
	Parameters P `toml:"parameters"`
	// Keep names the parameters that estimates must not overwrite.
	Keep []string `toml:"keep"`
	// Solved names the levers whose values are to be taken from a summary.
	Solved []string `toml:"solved"`
}

// resolve puts in the estimates, and the levers as a summary has them.
func (e Economy[P]) resolve(task *pipeline.Task, levers artifact.Summary) (P, error) {
	p := e.Parameters
	if err := calibrate.Apply(task, &p, e.Keep...); err != nil {
		return p, err
	}
	for _, lever := range e.Solved {
		if err := param.Set(&p, lever, levers.Get(lever)); err != nil {
			return p, err
		}
	}
	return p, nil
}
