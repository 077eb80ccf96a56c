// Package kinds declares the stages that solve the US economy.
package kinds

import (
	"tenure/internal/papers/us"
	"tenure/internal/papers/us/solver"
	"tenure/internal/steps/solve"
)

// Kinds are the solver stages.
var Kinds = solve.NewKinds[us.Parameters]("us", solver.Model[us.Parameters]{}, nil)
