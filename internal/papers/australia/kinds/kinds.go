// Package kinds holds the stages that solve the Australian model, calibrate it, and
// measure its steady states: their fit to the data, and the sources of a reform's gains.
package kinds

import (
	"tenure/internal/papers/australia"
	"tenure/internal/papers/australia/solver"
	"tenure/internal/steps/calibrate"
	"tenure/internal/steps/solve"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// Kinds are the stages that every model has.
var Kinds = solve.NewKinds("australia", solver.Model{}, load)

// load reads the life cycle, and starts the search from the prices of any calibration.
func load(task *pipeline.Task, p *australia.Parameters) (err error) {
	if p.Life, err = artifact.Read[australia.Age](task, australia.LifeCycleName, australia.LifeCycleName); err != nil {
		return err
	}
	prices, err := calibrate.Prices(task)
	if price, yield := prices.Get("price"), prices.Get("rental_yield"); price > 0 && yield > 0 {
		p.Solver.StartPrice, p.Solver.StartRent = price, price*yield
	}
	return err
}
