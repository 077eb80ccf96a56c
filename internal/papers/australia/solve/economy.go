// Package solve holds the stages that solve Australian steady states, and the
// artifacts from which later stages rebuild them.
package solve

import (
	"slices"

	"tenure/internal/papers/australia"
	"tenure/internal/param"
	"tenure/internal/steps/calibrate"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// The inputs of a stage that builds an economy, besides calibrate.EstimatesInput.
const (
	LifeCycleInput = "lifecycle"
	IncomeInput    = "income" // optional: an estimated income process
	BaselineInput  = "baseline"
)

// LifeCycleName is the artifact of Age rows, and IncomeName that of parameter values.
const (
	LifeCycleName = "lifecycle"
	IncomeName    = "process"
)

// An Age is a period of life.
type Age struct {
	Age      int     `col:"age" unit:"years" range:"[0,120]"`
	Income   float64 `col:"income" unit:"median incomes" range:"(0,100]" doc:"earnings in the middle income state"`
	Survival float64 `col:"survival" range:"[0,1]" doc:"chance of living to the next period"`
}

// LifeCycle turns rows in order of age into the model's form.
func LifeCycle(ages []Age) australia.LifeCycle {
	var life australia.LifeCycle
	for i, row := range ages {
		if i == 0 {
			life.FirstAge = row.Age
		}
		life.Income, life.Survival = append(life.Income, row.Income), append(life.Survival, row.Survival)
	}
	return life
}

// A Setup is a scenario's parameters before estimates are put in.
type Setup struct {
	Parameters australia.Parameters `toml:"parameters"`
	// Keep lists the parameters that the scenario sets, which estimates leave alone.
	Keep []string `toml:"keep"`
}

// Economy joins the setup with the stage's life cycle and any estimates among its inputs.
func (s Setup) Economy(task *pipeline.Task) (australia.Economy, error) {
	ages, err := artifact.Read[Age](task, LifeCycleInput, LifeCycleName)
	if err != nil {
		return australia.Economy{}, err
	}
	e := australia.Economy{Parameters: s.Parameters, Life: LifeCycle(ages)}
	if err := s.applyIncome(task, &e.Parameters); err != nil {
		return e, err
	}
	if err := calibrate.Apply(task, &e.Parameters, s.Keep...); err != nil {
		return e, err
	}
	prices, err := calibrate.Prices(task)
	if price, yield := prices.Get("price"), prices.Get("rental_yield"); price > 0 && yield > 0 {
		e.Solver.StartPrice, e.Solver.StartRent = price, price*yield
	}
	return e, err
}

func (s Setup) applyIncome(task *pipeline.Task, p *australia.Parameters) error {
	if !task.Has(IncomeInput, "") {
		return nil
	}
	process, err := artifact.Read[artifact.Number](task, IncomeInput, IncomeName)
	for _, estimate := range process {
		if err == nil && !slices.Contains(s.Keep, estimate.Name) {
			err = param.Set(p, estimate.Name, estimate.Value)
		}
	}
	return err
}
