package measure

import (
	"context"

	"tenure/internal/papers/australia/analysis"
	"tenure/internal/papers/australia/series"
	"tenure/pipeline"
)

// Profiles measures a steady state by age, income and wealth, for series.Read.
var Profiles = pipeline.NewKind("australia.profiles", func(ctx context.Context, task *pipeline.Task, _ struct{}) error {
	e, prices, population, err := loadPopulation(ctx, task)
	if err != nil {
		return err
	}
	return series.Write(task, analysis.Census(e, prices, population).Profiles())
})
