package smm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"sync/atomic"
	"testing"

	"tenure/internal/parallel"
	"tenure/internal/testenv"
)

func plain(moments func(x []float64) []float64) Model {
	return func(_ context.Context, _ parallel.Runner, x, _ []float64) (Outcome, error) {
		return Outcome{Moments: moments(x)}, nil
	}
}

func targetsAt(values ...float64) []Target {
	var targets []Target
	for i, value := range values {
		targets = append(targets, Target{Name: fmt.Sprint("m", i), Value: value, Weight: 1})
	}
	return targets
}

func twoParameters() []Unknown { return []Unknown{{"a", 0.5, 0.1, 3}, {"b", 2.5, 0.1, 3}} }

func curved(x []float64) []float64 {
	return []float64{x[0] * x[1], math.Exp(x[0] / 2), x[0] + x[1]*x[1]}
}

// market has demand a/p and supply b·p, so p = √(a/b) and quantity √(ab).
func market() Problem {
	return Problem{
		Model: func(_ context.Context, _ parallel.Runner, x, p []float64) (Outcome, error) {
			return Outcome{Moments: []float64{p[0], x[1] * p[0]}, Residuals: []float64{x[0]/p[0] - x[1]*p[0]}}, nil
		},
		Parameters: twoParameters(), Targets: targetsAt(1.5, 1.2), // a = 1.8, b = 0.8
		Prices: []Unknown{{"price", 1, 0.2, 4}}, Markets: []Market{{"goods", 1e-7}},
	}
}

func estimate(t *testing.T, problem Problem, settings Settings) Result {
	t.Helper()
	result, err := Estimate(t.Context(), parallel.Serial{}, problem, settings)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestRecoversKnownParameters(t *testing.T) {
	truth := []float64{1.8, 0.8}
	of := func(moments func([]float64) []float64) Problem {
		return Problem{Model: plain(moments), Parameters: twoParameters(), Targets: targetsAt(moments(truth)...)}
	}
	for _, c := range []struct {
		name      string
		problem   Problem
		tolerance float64
	}{
		{"smooth", of(curved), 1e-5},
		{"staircase", of(func(x []float64) []float64 {
			return curved([]float64{math.Round(x[0]*50) / 50, math.Round(x[1]*50) / 50})
		}), 0.011},
		{"start in the wrong valley", of(func(x []float64) []float64 {
			return []float64{2 + math.Cos(4*(x[0]-1.8)), 5 + x[0]/4, x[1]}
		}), 1e-3},
		{"start cannot be solved", of(func(x []float64) []float64 {
			if x[1] > 2 || x[0] > 1.85 {
				return []float64{math.NaN(), 0, 0}
			}
			return curved(x)
		}), 1e-4},
		{"market", market(), 1e-4},
	} {
		t.Run(c.name, func(t *testing.T) {
			result := estimate(t, c.problem, Settings{Seed: 1, Budget: 600, GlobalPoints: 20, Starts: 3})
			for j, want := range truth {
				testenv.Near(t, result.Parameters[j].Name, result.Parameters[j].Value, want, c.tolerance)
			}
			if len(result.Warnings) > 0 {
				t.Errorf("warnings: %q", result.Warnings)
			}
		})
	}
}

// Six parameters whose moments bend, interact and move in steps of a hundredth. One round of central
// differences costs 12 solves, so a search that took them before every step could not keep this budget.
func TestFitsASteppedModelInFewSolves(t *testing.T) {
	moments := func(x []float64) (m []float64) {
		for j := range x {
			next := x[(j+1)%len(x)]
			m = append(m, math.Round(100*(2+math.Tanh(2*x[j]-next)+next*next))/100)
		}
		return m
	}
	truth := []float64{0.3, 0.7, 0.5, 0.6, 0.4, 0.8}
	problem := Problem{Model: plain(moments), Targets: targetsAt(moments(truth)...)}
	for j, value := range truth {
		problem.Parameters = append(problem.Parameters, Unknown{fmt.Sprint("x", j), value * (1 + 0.4*central[j%2]), 0, 1.5})
	}
	result := estimate(t, problem, Settings{Budget: 30})
	for j, want := range truth {
		testenv.Near(t, result.Parameters[j].Name, result.Parameters[j].Value, want, 0.02)
	}
}

// With more targets than parameters some miss remains, and slopes that are out of date would stop short of the best fit.
func TestFindsTheBestFitOfAModelThatCannotMatch(t *testing.T) {
	problem := Problem{Model: plain(curved), Parameters: twoParameters(), Targets: targetsAt(2, 2, 2)}
	best := math.Inf(1)
	for a := 0.1; a < 3; a += 0.005 {
		for b := 0.1; b < 3; b += 0.005 {
			best = min(best, Objective(problem.Targets, curved([]float64{a, b})))
		}
	}
	result := estimate(t, problem, Settings{Budget: 200})
	testenv.Near(t, "objective", result.Objective, best, leastProgress*best)
}

func TestJacobianLetsPricesAdjust(t *testing.T) {
	result := estimate(t, market(), Settings{Budget: 300, Width: 0.005})
	testenv.Near(t, "price", result.Prices[0], 1.5, 1e-5)
	want := [][]float64{{1.5 / 3.6, -1.5 / 1.6}, {1.2 / 3.6, 1.2 / 1.6}}
	for i := range want {
		for j := range want[i] {
			testenv.Near(t, "derivative", result.Jacobian[i][j], want[i][j], 1e-3)
		}
	}
}

// Two measurements of one number: the estimate is their weighted mean.
func TestWeightedMeanHasTextbookErrors(t *testing.T) {
	result := estimate(t, Problem{
		Model:      plain(func(x []float64) []float64 { return []float64{x[0], x[0], math.NaN()} }),
		Parameters: []Unknown{{"mean", 0, -5, 5}},
		Targets:    []Target{{"first", 1, 3, 1}, {"second", 2, 1, 1}, {"unfitted", 9, 0, 0}},
		Covariance: [][]float64{{0.04, 0.01, 0}, {0.01, 0.16, 0}, {0, 0, 1}},
	}, Settings{Budget: 100})
	testenv.Near(t, "estimate", result.Parameters[0].Value, 1.25, 1e-9)
	testenv.Near(t, "objective", result.Objective, 0.75, 1e-9)
	for i, want := range []float64{0.75, 0.25, 0} {
		testenv.Near(t, "sensitivity", result.Sensitivity[0][i], want, 1e-9)
	}
	testenv.Near(t, "standard error", result.Parameters[0].StandardError, math.Sqrt((9*0.04+6*0.01+0.16)/16), 1e-9)
}

func TestSensitivityPredictsReestimation(t *testing.T) {
	problem, settings := market(), Settings{Budget: 300, Width: 0.005}
	before := estimate(t, problem, settings)
	problem.Targets[1].Value += 0.01
	after := estimate(t, problem, settings)
	for j := range before.Parameters {
		testenv.Near(t, "shift", after.Parameters[j].Value-before.Parameters[j].Value, 0.01*before.Sensitivity[j][1], 5e-5)
	}
}

func TestWarnsOfWhatMomentsCannotTell(t *testing.T) {
	result := estimate(t, Problem{
		Model: plain(func(x []float64) []float64 { return []float64{x[0] + x[1], x[3], x[4], x[3] + x[4]} }),
		Parameters: []Unknown{
			{"twin", 1, 0, 2}, {"other_twin", 1, 0, 2}, {"idle", 1, 0, 2}, {"capped", 1, 0, 2}, {"sound", 1, 0, 4},
		},
		Targets: []Target{{"a", 1, 1, 1}, {"b", 3, 1, 1}, {"c", 1, 1, 1}, {"d", 4, 1, 1}},
	}, Settings{Budget: 300})
	want := []string{"idle is not identified", "capped is at its bound of 2", "moments: twin, other_twin"}
	if len(result.Warnings) != len(want) {
		t.Fatalf("warnings: %q", result.Warnings)
	}
	for i, part := range want {
		if !strings.Contains(result.Warnings[i], part) {
			t.Errorf("warning %q, want %q", result.Warnings[i], part)
		}
	}
	testenv.Near(t, "estimate beside a bound", result.Parameters[4].Value, 1.5, 1e-6)
	testenv.Near(t, "its sensitivity", result.Sensitivity[4][3], 0.5, 1e-9)
}

func TestNoiseDoesNotIdentifyAUnit(t *testing.T) {
	problem := Problem{
		Model: plain(func(x []float64) []float64 {
			ratio := x[0] / x[1]
			return []float64{ratio + 0.02*math.Sin(200*ratio), ratio + 0.02*math.Sin(310*ratio)}
		}),
		Parameters: []Unknown{{"a", 1, 0.5, 3}, {"b", 1.5, 0.5, 2}}, Targets: targetsAt(1.1, 1.1),
	}
	if result := estimate(t, problem, Settings{Budget: 200}); !result.Parameters[0].Identified {
		t.Fatal("the test needs noise that hides the flat direction")
	}
	problem.Symmetry = func(x []float64) []float64 { return x }
	for _, p := range estimate(t, problem, Settings{Budget: 200}).Parameters {
		if p.Identified {
			t.Errorf("%s counts as identified", p.Name)
		}
	}
}

type memory struct{ entries []Evaluation }

func (m *memory) Past() []Evaluation { return m.entries }
func (m *memory) Record(e Evaluation) error {
	m.entries = append(m.entries, e)
	return nil
}

func TestResumedParallelSearchRepeatsAnUnbrokenOne(t *testing.T) {
	settings := Settings{Seed: 7, Budget: 300, GlobalPoints: 10, Starts: 2}
	want := estimate(t, market(), settings)

	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	var calls atomic.Int64
	problem := market()
	problem.Model = func(ctx context.Context, run parallel.Runner, x, p []float64) (Outcome, error) {
		if calls.Add(1) == 40 {
			interrupt()
			return Outcome{}, ctx.Err()
		}
		return market().Model(ctx, run, x, p)
	}
	journal := &memory{}
	settings.Journal = journal
	if _, err := Estimate(ctx, parallel.On(4), problem, settings); !errors.Is(err, context.Canceled) {
		t.Fatalf("interrupted search returned %v", err)
	}
	kept, before := len(journal.entries), calls.Load()
	got, err := Estimate(t.Context(), parallel.On(3), problem, settings)
	if err != nil {
		t.Fatal(err)
	}
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("resumed: %v\nunbroken: %v", got, want)
	}
	if solved := int(calls.Load() - before); kept == 0 || solved != want.Evaluations-kept {
		t.Errorf("solved %d points with %d of %d in the journal", solved, kept, want.Evaluations)
	}
}

func TestStaysWithinEveryBudget(t *testing.T) {
	for budget := 45; budget < 130; budget++ {
		calls, problem := 0, market()
		problem.Model = func(ctx context.Context, run parallel.Runner, x, p []float64) (Outcome, error) {
			calls++
			return market().Model(ctx, run, x, p)
		}
		result := estimate(t, problem, Settings{Budget: budget, GlobalPoints: 3, Starts: 2})
		if calls > budget+roughnessSolves || calls != result.Evaluations {
			t.Fatalf("budget %d: %d calls, %d reported", budget, calls, result.Evaluations)
		}
		if budget == 45 && result.Converged {
			t.Error("one step was reported as convergence")
		}
	}
}

func TestRejectsBadProblems(t *testing.T) {
	for want, spoil := range map[string]func(*Problem, *Settings){
		"a starts at 9":           func(p *Problem, _ *Settings) { p.Parameters[0].Start = 9 },
		"b has bounds":            func(p *Problem, _ *Settings) { p.Parameters[1].Upper = math.NaN() },
		"give it a scale":         func(p *Problem, _ *Settings) { p.Targets[0].Value = 0 },
		"has weight -1":           func(p *Problem, _ *Settings) { p.Targets[0].Weight = -1 },
		"cannot clear 0 markets":  func(p *Problem, _ *Settings) { p.Markets = nil },
		"is too small":            func(_ *Problem, s *Settings) { s.Budget = 10 },
		"within their bounds":     func(p *Problem, _ *Settings) { p.Prices[0] = Unknown{"price", 9, 8, 10} },
		"the model gave 3 moment": func(p *Problem, _ *Settings) { p.Model = plain(curved) },
	} {
		problem, settings := market(), Settings{Budget: 200, GlobalPoints: 4}
		spoil(&problem, &settings)
		if _, err := Estimate(t.Context(), parallel.Serial{}, problem, settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
