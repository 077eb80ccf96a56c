// Package calibrate is the part of a calibration stage that every model shares:
// it runs the search, keeps its journal, stores the results, and hands the
// estimates to later stages.
//
// Solver stages import it, so it draws nothing and reads no user's file.
// Package setup does those.
package calibrate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"tenure/internal/econ/smm"
	"tenure/internal/parallel"
	"tenure/internal/param"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// The names under which stages read their inputs.
const (
	TargetsInput   = "targets"     // of the calibration stage
	EarlierInput   = "earlier"     // of the same, and optional: the covariance of parameters that were estimated before
	EstimatesInput = "calibration" // of the stages that follow it
)

// A Search is the part of a calibration stage's parameters that says what to estimate and how hard to try.
type Search struct {
	Parameters   []smm.Unknown `toml:"parameters"`
	Weights      []Weight      `toml:"weights"` // replace those of the targets
	Seed         int           `toml:"seed"`
	MaxSolves    int           `toml:"max_solves"`
	GlobalPoints int           `toml:"global_points"`
	Starts       int           `toml:"starts"`
	Width        float64       `toml:"width"`
	Polish       int           `toml:"polish"`
}

// A Weight is how much a moment counts in the objective.
type Weight struct {
	Moment string  `toml:"moment"`
	Weight float64 `toml:"weight"`
}

// A Model is what a calibration needs to know of a model with parameters of type P.
type Model[P any] struct {
	// Parameters give the values of everything that is not estimated.
	Parameters P
	// Prices are found beside the parameters so as to clear as many Markets. Both may be empty.
	Prices  []smm.Unknown
	Markets []smm.Market
	// Symmetry, which may be nil, gives rates at which parameters can change
	// together and leave every moment still, such as with a change of unit.
	Symmetry func(P) artifact.Summary
	// SolvesBefore counts solves already spent, say on starting prices, against the budget.
	SolvesBefore int
	// Solve solves households once. Its summary holds every moment, and each
	// market's residual under the market's name. It is called concurrently.
	Solve func(ctx context.Context, run parallel.Runner, parameters P, prices []float64) (artifact.Summary, error)
}

// Run estimates a model from the stage's TargetsInput and writes the artifacts of a calibration.
func Run[P any](ctx context.Context, task *pipeline.Task, search Search, model Model[P]) error {
	targets, covariance, err := readTargets(task, search.Weights)
	if err != nil {
		return err
	}
	problem := smm.Problem{Parameters: search.Parameters, Prices: model.Prices, Markets: model.Markets, Covariance: covariance}
	for _, target := range targets {
		problem.Targets = append(problem.Targets, target.ForSearch())
	}
	problem.Model, problem.Symmetry = model.atTrial(problem), model.symmetryAmong(search.Parameters)
	earlier, err := EarlierErrors(task, func(name string) bool {
		_, err := param.Get(model.Parameters, name)
		return err == nil && !slices.ContainsFunc(search.Parameters, func(u smm.Unknown) bool { return u.Name == name })
	})
	if err != nil {
		return err
	}
	for _, shift := range earlier {
		up, above := model.movedBy(shift, 1)
		down, below := model.movedBy(shift, -1)
		problem.Earlier = append(problem.Earlier, smm.EarlierError{Up: up.atTrial(problem), Down: down.atTrial(problem), Apart: above + below})
	}

	folder, err := task.Checkpoints()
	if err != nil {
		return err
	}
	journal, err := openJournal(folder)
	if err != nil {
		return err
	}
	defer journal.close()
	result, err := smm.Estimate(ctx, task, problem, smm.Settings{
		Seed: uint64(search.Seed), Budget: search.MaxSolves - model.SolvesBefore, Polish: search.Polish,
		GlobalPoints: search.GlobalPoints, Starts: search.Starts, Width: search.Width, Journal: journal,
		Progress: func(solves int, best float64) {
			solves += model.SolvesBefore
			task.Progress(solves, max(solves, search.MaxSolves+search.Polish), fmt.Sprintf("objective %.4g", best))
		},
	})
	if err != nil {
		return err
	}
	for _, warning := range result.Warnings {
		task.Warn("%s", warning)
	}
	result.Evaluations += model.SolvesBefore
	return errors.Join(write(task, problem, targets, result), writeErrors(task, earlier, result))
}

func (m Model[P]) with(unknowns []smm.Unknown, values []float64) (P, error) {
	var trial artifact.Summary
	for j, unknown := range unknowns {
		trial.Add(unknown.Name, values[j])
	}
	err := set(&m.Parameters, trial)
	return m.Parameters, err
}

func (m Model[P]) symmetryAmong(unknowns []smm.Unknown) func([]float64) []float64 {
	return func(values []float64) []float64 {
		parameters, err := m.with(unknowns, values)
		if m.Symmetry == nil || err != nil {
			return nil
		}
		direction := make([]float64, len(unknowns))
		for _, rate := range m.Symmetry(parameters) {
			j := slices.IndexFunc(unknowns, func(u smm.Unknown) bool { return u.Name == rate.Name })
			if j < 0 { // a parameter that is held fixed breaks the symmetry
				return nil
			}
			direction[j] = rate.Value
		}
		return direction
	}
}

func (m Model[P]) atTrial(problem smm.Problem) smm.Model {
	return func(ctx context.Context, run parallel.Runner, values, prices []float64) (outcome smm.Outcome, err error) {
		parameters, err := m.with(problem.Parameters, values)
		if err != nil {
			return outcome, err
		}
		summary, err := m.Solve(ctx, run, parameters, prices)
		if err != nil {
			return outcome, err
		}
		for _, target := range problem.Targets {
			if err := lacks(summary, target); err != nil {
				pipeline.TaskOf(ctx).Abort(func() error { return err }) // no other point would have it
			}
			outcome.Moments = append(outcome.Moments, summary.Get(target.Name))
		}
		for _, market := range problem.Markets {
			outcome.Residuals = append(outcome.Residuals, summary.Get(market.Name))
		}
		return outcome, nil
	}
}

func lacks(summary artifact.Summary, target smm.Target) error {
	if target.Weight == 0 || slices.ContainsFunc(summary, func(n artifact.Number) bool { return n.Name == target.Name }) {
		return nil
	}
	var names []string
	for _, number := range summary {
		names = append(names, number.Name)
	}
	return &pipeline.InputError{Err: fmt.Errorf("the targets name %q, and the model returns no such number%s", target.Name, param.Hint(target.Name, names))}
}

// Apply puts the estimates of the stage's EstimatesInput into parameters, except
// those named in keep, which a scenario has set. Without that input it does nothing.
func Apply[P any](task *pipeline.Task, parameters *P, keep ...string) error {
	if !task.Has(EstimatesInput, "") {
		return nil
	}
	estimates, err := artifact.Read[artifact.Number](task, EstimatesInput, EstimatesName)
	if err != nil {
		return err
	}
	estimates = slices.DeleteFunc(estimates, func(estimate artifact.Number) bool { return slices.Contains(keep, estimate.Name) })
	if err := set(parameters, estimates); err != nil {
		return fmt.Errorf("with the calibrated parameters: %w", err)
	}
	return nil
}

// Prices returns the prices at the estimate, from which a steady state can
// start its search. It is empty if the stage has no EstimatesInput.
func Prices(task *pipeline.Task) (artifact.Summary, error) {
	if !task.Has(EstimatesInput, PricesName) {
		return nil, nil
	}
	return artifact.Read[artifact.Number](task, EstimatesInput, PricesName)
}

// Estimates is the input, to be named EstimatesInput, that Apply and Prices read.
func Estimates(stage string) pipeline.Input { return pipeline.From(stage, EstimatesName, PricesName) }

func set[P any](parameters *P, values artifact.Summary) error {
	for _, value := range values {
		if err := param.Set(parameters, value.Name, value.Value); err != nil {
			return err
		}
	}
	if checked, ok := any(parameters).(interface{ Validate() error }); ok {
		return checked.Validate()
	}
	return nil
}
