package smm

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"tenure/internal/parallel"
)

// An Evaluation is the model's answer at one point.
type Evaluation struct {
	Point []float64 // parameters, then prices
	Outcome
	Failure string // why the model could not be solved; empty if it could
}

// A Journal keeps evaluations across interruptions. The search is
// deterministic, so a rerun asks for the same points and finds them there.
// A journal belongs to one model with one list of unknowns and targets.
type Journal interface {
	Past() []Evaluation
	// Record is never called concurrently.
	Record(Evaluation) error
}

func (e Evaluation) failed() bool { return e.Failure != "" }

// An evaluator calls the model once for each distinct point.
type evaluator struct {
	ctx      context.Context
	run      parallel.Runner
	problem  Problem
	settings Settings
	past     map[string]Evaluation

	mu       sync.Mutex
	asked    map[string]func() Evaluation
	done     int
	failures int
	best     float64 // for progress only
	fatal    error
}

func newEvaluator(ctx context.Context, run parallel.Runner, problem Problem, settings Settings) *evaluator {
	e := &evaluator{
		ctx: ctx, run: run, problem: problem, settings: settings,
		past: map[string]Evaluation{}, asked: map[string]func() Evaluation{}, best: math.Inf(1),
	}
	if settings.Journal != nil {
		for _, entry := range settings.Journal.Past() {
			if entry.failed() || e.complete(entry.Outcome) {
				e.past[pointKey(entry.Point)] = entry
			}
		}
	}
	return e
}

func pointKey(point []float64) string { return fmt.Sprintf("%x", point) }

// at evaluates a point. After a fatal error every point fails at once, so the
// search unwinds without checks of its own.
func (e *evaluator) at(point []float64) Evaluation {
	key := pointKey(point)
	e.mu.Lock()
	once, ok := e.asked[key]
	if !ok {
		point := slices.Clone(point)
		once = sync.OnceValue(func() Evaluation { return e.compute(key, point) })
		e.asked[key] = once
	}
	e.mu.Unlock()
	return once()
}

func (e *evaluator) atEach(points [][]float64) []Evaluation {
	evaluations := make([]Evaluation, len(points))
	e.run.For(len(points), func(_, i int) { evaluations[i] = e.at(points[i]) })
	return evaluations
}

func (e *evaluator) compute(key string, point []float64) Evaluation {
	result, journalled := e.past[key]
	if !journalled && e.err() == nil {
		result = e.solveWith(e.problem.Model, point)
	}
	// An interrupted solve says nothing about its point, so it must not be recorded.
	if err := e.err(); err != nil {
		return Evaluation{Point: point, Failure: err.Error()}
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	if !journalled && e.settings.Journal != nil {
		if err := e.settings.Journal.Record(result); err != nil {
			e.fatal = fmt.Errorf("recording an evaluation: %w", err)
		}
	}
	e.done++
	if result.failed() {
		e.failures++
	}
	if e.settings.Progress != nil {
		e.settings.Progress(e.done, e.best)
	}
	return result
}

func (e *evaluator) solveWith(model Model, point []float64) Evaluation {
	n := len(e.problem.Parameters)
	outcome, err := model(e.ctx, e.run, slices.Clone(point[:n]), slices.Clone(point[n:]))
	if err == nil {
		err = e.check(outcome)
	}
	if err != nil {
		return Evaluation{Point: point, Failure: err.Error()}
	}
	return Evaluation{Point: point, Outcome: outcome}
}

func (e *evaluator) complete(outcome Outcome) bool {
	return len(outcome.Moments) == len(e.problem.Targets) && len(outcome.Residuals) == len(e.problem.Markets)
}

func (e *evaluator) check(outcome Outcome) error {
	if !e.complete(outcome) {
		return fmt.Errorf("the model gave %d moments and %d residuals, want %d and %d",
			len(outcome.Moments), len(outcome.Residuals), len(e.problem.Targets), len(e.problem.Markets))
	}
	for i, target := range e.problem.Targets {
		if target.Weight > 0 && !finite(outcome.Moments[i]) {
			return fmt.Errorf("moment %s is %g", target.Name, outcome.Moments[i])
		}
	}
	for i, market := range e.problem.Markets {
		if !finite(outcome.Residuals[i]) {
			return fmt.Errorf("the residual of %s is %g", market.Name, outcome.Residuals[i])
		}
	}
	return nil
}

// used counts the distinct points asked for, journalled or not, so that a
// resumed search spends its budget as an unbroken one does.
func (e *evaluator) used() int {
	e.mu.Lock()
	defer e.mu.Unlock()
	return len(e.asked)
}

func (e *evaluator) noteObjective(objective float64) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.best = min(e.best, objective)
}

func (e *evaluator) err() error {
	if err := e.ctx.Err(); err != nil {
		return err
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.fatal
}
