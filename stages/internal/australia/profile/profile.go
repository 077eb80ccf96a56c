// Package profile holds the stage that measures a steady state by age, income and wealth.
package profile

import (
	"context"

	"tenure/internal/model/australia/analysis"
	"tenure/pipeline"
	"tenure/stages/internal/australia/series"
	"tenure/stages/internal/australia/solve"
)

// SteadyInput is a solve.Solution.
const SteadyInput = "steady"

// Kind writes what series.Read reads.
var Kind = pipeline.NewKind("australia.profiles", func(ctx context.Context, task *pipeline.Task, _ struct{}) error {
	e, s, err := solve.Load(task, SteadyInput)
	if err != nil {
		return err
	}
	population, err := e.Population(ctx, task, s)
	if err != nil {
		return err
	}
	return series.Write(task, analysis.Census(e.WithLever(s.Lever, s.Setting), s.Prices, population).Profiles())
})
