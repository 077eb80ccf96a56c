// Package solve holds the stage kinds that solve the Dutch model, and the
// artifacts that they read and write.
package solve

import (
	"fmt"
	"slices"

	model "tenure/internal/papers/netherlands"
	"tenure/internal/param"
	"tenure/internal/steps/calibrate"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// The inputs of a solver, besides calibrate.EstimatesInput.
const (
	ProfilesInput = "profiles"
	IncomeInput   = "income" // optional
	BaselineInput = "baseline"
)

// The artifacts of those inputs.
const (
	ProfilesName = "profiles" // of Profile
	ProcessName  = "process"  // of Estimate
)

// A Profile is one age of Figure 1.
type Profile struct {
	Age           int     `col:"age" unit:"years" range:"[0,160]"`
	LogIncomeLow  float64 `col:"log_income_low" unit:"log €1,000" range:"(-8,8)" doc:"χ with low education"`
	LogIncomeHigh float64 `col:"log_income_high" unit:"log €1,000" range:"(-8,8)" doc:"χ with high education"`
	HouseholdSize float64 `col:"household_size" range:"(0,100)" doc:"effective size q"`
}

// ReadProfiles returns a stage's ProfilesInput.
func ReadProfiles(task *pipeline.Task) ([]model.Profile, error) {
	rows, err := artifact.Read[Profile](task, ProfilesInput, ProfilesName)
	profiles := make([]model.Profile, len(rows))
	for i, r := range rows {
		profiles[i] = model.Profile{Age: r.Age, LogIncome: [...]float64{r.LogIncomeLow, r.LogIncomeHigh}, HouseholdSize: r.HouseholdSize}
	}
	return profiles, err
}

// An Estimate is one parameter of the income process.
type Estimate struct {
	Name          string  `col:"name"`
	Value         float64 `col:"value"`
	StandardError float64 `col:"standard_error" doc:"from a bootstrap over households"`
}

// IncomeParameters are those that an IncomeInput replaces.
var IncomeParameters = []string{"income_persistence", "income_shock_variance"}

// A Setup is an economy before any estimates are put into it.
type Setup struct {
	Parameters model.Parameters `toml:"parameters"`
	// Keep names parameters that a scenario sets, which estimates must leave alone.
	Keep []string `toml:"keep"`
}

// Economy joins the setup with the stage's profiles and estimates.
func (s Setup) Economy(task *pipeline.Task) (model.Economy, error) {
	profiles, err := ReadProfiles(task)
	e := model.Economy{Parameters: s.Parameters, Profiles: profiles}
	if err != nil {
		return e, err
	}
	if task.Has(IncomeInput, ProcessName) {
		estimates, err := artifact.Read[Estimate](task, IncomeInput, ProcessName)
		if err != nil {
			return e, err
		}
		for _, estimate := range estimates {
			if slices.Contains(IncomeParameters, estimate.Name) && !slices.Contains(s.Keep, estimate.Name) {
				if err := param.Set(&e.Parameters, estimate.Name, estimate.Value); err != nil {
					return e, fmt.Errorf("the panel's estimate: %w", err)
				}
			}
		}
	}
	if err := calibrate.Apply(task, &e.Parameters, s.Keep...); err != nil {
		return e, err
	}
	if err := e.Validate(); err != nil {
		return e, &pipeline.InputError{Err: err}
	}
	return e, nil
}
