package measure

import (
	"context"

	"tenure/internal/model/australia/analysis"
	"tenure/pipeline"
	"tenure/stages/internal/australia/series"
)

// Profiles measures a steady state by age, income and wealth, for series.Read.
var Profiles = pipeline.NewKind("australia.profiles", func(ctx context.Context, task *pipeline.Task, _ struct{}) error {
	e, prices, population, err := loadPopulation(ctx, task)
	if err != nil {
		return err
	}
	return series.Write(task, analysis.Census(e, prices, population).Profiles())
})
