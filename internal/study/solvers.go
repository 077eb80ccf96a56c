package study

import (
	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/pipeline"
)

// Solvers is a study's model as the general exhibits and the commands see it,
// whatever the type of its parameters. Stages that it names are added on first use.
type Solvers interface {
	// Prices and Levers name the model's prices, and the parameters that can balance its budget.
	Prices() []string
	Levers() []string
	// OrderPrices checks prices given by name, and lists them in the order of Prices.
	OrderPrices(map[string]float64) ([]float64, error)
	// Parameters lists a scenario's parameters, before any estimates are put in.
	Parameters(scenario string) ([]param.Value, param.Units)
	// Changed lists the parameters in which one scenario differs from another.
	Changed(from, to string) []param.Value
	// Refines reports whether the model has grids finer than the study's.
	Refines() bool
	// SteadyOn and TransitionOn name the stages that solve a scenario on a grid.
	SteadyOn(scenario string, grid economy.Accuracy) string
	TransitionOn(scenario string, grid economy.Accuracy) string
	// GuessFor returns the inputs that start a reform under other settings from the effects and
	// slopes of the study's own scenario of that name. It returns none if the two are not alike.
	GuessFor(Case) pipeline.Inputs
	// Error names the stage that estimates the accurate steady state again on the finer grid.
	Error(scenario string) string
	// Welfare names the stage that takes the baseline's households into a reform, if the model has one.
	Welfare(scenario string, grid economy.Accuracy) (string, bool)
	// Split names the stage that divides a reform's gains into parts: in the long run, or along the transition of the stage path.
	Split(scenario string, grid economy.Accuracy, path string) string
	// At makes a stage that solves households at given prices.
	At(name, scenario string, prices []float64, grid economy.Accuracy) pipeline.Stage
}
