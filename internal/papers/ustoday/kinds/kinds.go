// Package kinds declares the stages that solve the US economy of today.
package kinds

import (
	"context"

	"tenure/internal/papers/us/solver"
	"tenure/internal/papers/ustoday"
	"tenure/internal/steps/solve"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// Kinds are the solver stages.
var Kinds = solve.NewKinds[ustoday.Parameters]("us-today", solver.Model[ustoday.Parameters]{}, nil)

// Itemising files the returns of the steady state solve.BaselineInput under the law of its parameters.
var Itemising = pipeline.NewKind("us-today.itemising", func(_ context.Context, task *pipeline.Task, law ustoday.Parameters) error {
	filers, err := artifact.Read[ustoday.Filer](task, solve.BaselineInput, ustoday.FilersName)
	if err != nil {
		return err
	}
	return artifact.WriteSummary(task, law.Itemising(filers))
})
