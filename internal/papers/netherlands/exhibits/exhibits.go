// Package exhibits makes the tables and figures of Schmidt (2022).
package exhibits

import (
	"slices"

	"tenure/internal/render"
	"tenure/pipeline"
)

// None is the parameters of an exhibit that has none.
type None struct{}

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
