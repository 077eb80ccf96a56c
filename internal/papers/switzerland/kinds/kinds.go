// Package kinds declares the stages that solve the Swiss economy.
package kinds

import (
	"tenure/internal/papers/switzerland"
	"tenure/internal/papers/us/solver"
	"tenure/internal/steps/solve"
)

// Kinds are the solver stages.
var Kinds = solve.NewKinds[switzerland.Parameters]("switzerland", solver.Model[switzerland.Parameters]{}, nil)
