package plan

import (
	"slices"

	"tenure/internal/render"
	"tenure/pipeline"
)

// noSettings is the parameters of an exhibit that has none.
type noSettings struct{}

const noSurvey = "The paper also draws the household survey of De Nederlandsche Bank (DNB), which is restricted."

// fitted is the basis of a number that was aimed at.
func fitted(task *pipeline.Task) render.Basis {
	if slices.Contains(task.Marks(), pipeline.Synthetic) {
		return render.Synthetic
	}
	return render.Fitted
}

func column[Row any](rows []Row, of func(Row) float64) []float64 {
	values := make([]float64, len(rows))
	for i, row := range rows {
		values[i] = of(row)
	}
	return values
}
