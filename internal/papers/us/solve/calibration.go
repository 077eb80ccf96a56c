package solve

import (
	"context"

	"tenure/internal/papers/us"
	"tenure/internal/parallel"
	"tenure/internal/steps/calibrate"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// Calibration is the parameters of an estimation by the simulated method of moments (section 4.5).
type Calibration[P us.Parameters] struct {
	Parameters P                `toml:"parameters"`
	Search     calibrate.Search `toml:"search"`
}

// calibration clears both markets at every trial point, as the paper does:
// rental supply is too steep for prices to be left to the estimator's slopes.
func calibration[P us.Parameters](ctx context.Context, task *pipeline.Task, stage Calibration[P]) error {
	return calibrate.Run(ctx, task, stage.Search, calibrate.Model[P]{
		Parameters: stage.Parameters,
		Solve: func(ctx context.Context, run parallel.Runner, p P, _ []float64) (artifact.Summary, error) {
			state, err := us.Solve(ctx, run, p, us.Search{})
			if err != nil {
				return nil, err
			}
			return summarise(p, state), nil
		},
	})
}
