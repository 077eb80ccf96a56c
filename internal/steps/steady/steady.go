// Package steady finds any model's stationary equilibrium, and estimates its numerical error.
package steady

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"tenure/internal/econ/market"
	"tenure/internal/economy"
	"tenure/internal/parallel"
	"tenure/internal/param"
)

// A Search is an economy to solve, and how.
type Search[P economy.Parameters] struct {
	Parameters P
	// Baseline is nil for an economy in its own right.
	Baseline *economy.Equilibrium[P]
	// Lever, if not empty, is the parameter that keeps net revenue at the baseline's.
	Lever string
	// Revenue is a change in net revenue for the lever to reach instead, in money a household and period.
	Revenue float64
	// Prices, if given, are held, and no market is cleared.
	Prices []float64
	// Guess, if set, comes from a solution on another grid, or under other assumptions.
	Guess *Guess
	// MaxSolves, if not 0, replaces the model's limit.
	MaxSolves  int
	LevelsOnly bool
	// Progress, if set, hears of each trial.
	Progress func(solves int, residual float64)
}

// A Guess is where to start a search.
type Guess struct {
	Prices []float64
	Lever  float64
	Slopes *mat.Dense // may be nil
}

// A Solution is an equilibrium with what else its search found.
type Solution[P economy.Parameters] struct {
	economy.Equilibrium[P]
	Populations []economy.Population
	Caveats     economy.Caveats
	Slopes      *mat.Dense // nil if the start cleared
	// Books are the mean accounts, flows and stocks of its trials. They are not stored, and an inert reform has none.
	Books economy.Balance
}

// The numbers that the step adds to every summary, besides the residuals and the count of solves.
const (
	NationalRevenue = "net_revenue_national" // millions of currency a year
	LeverValue      = "lever"
)

// A solver is a search in progress.
type solver[P economy.Parameters] struct {
	Search[P]
	model      economy.Model[P]
	run        parallel.Runner
	c          economy.Case[P]
	declared   economy.Declaration
	unknowns   Unknowns[P]
	households economy.Households[P]
	solves     int
	caveats    economy.Caveats
}

// Solve clears the markets and, with a lever, the budget.
func Solve[P economy.Parameters](ctx context.Context, run parallel.Runner, model economy.Model[P], search Search[P]) (Solution[P], error) {
	s, err := newSolver(run, model, search)
	if err != nil {
		return Solution[P]{}, err
	}
	reform := s.Baseline != nil && s.Prices == nil
	if reform && s.Revenue == 0 && !slices.ContainsFunc(param.Changed(s.Baseline.Parameters, s.Parameters), matters) {
		return s.unchanged(ctx)
	}
	found, err := s.clear(ctx)
	if err != nil && ctx.Err() == nil && s.Guess != nil && reform {
		// A guess saves solves, but can mislead.
		search.Guess = nil
		return Solve(ctx, run, model, search)
	}
	ownLever := slices.ContainsFunc(s.declared.Levers, func(l economy.Lever) bool { return l.Name == s.Lever })
	if err != nil && ctx.Err() == nil && reform && s.Lever != "" && (s.Revenue != 0 || !ownLever) {
		err = s.reach(ctx, err)
	}
	if err != nil {
		return Solution[P]{}, err
	}
	if reform && s.c.Welfare && s.Revenue == 0 {
		if inert, err := s.isInert(ctx, found.X); err != nil {
			return Solution[P]{}, err
		} else if inert {
			return s.unchanged(ctx)
		}
	}
	return s.describe(ctx, found)
}

func matters(v param.Value) bool { return v.Role != param.Solver && v.Role != param.PathOnly }

// Incomparable returns why welfare cannot be compared between two economies, or nil.
func Incomparable[P any](before, after P) economy.Caveats {
	for _, v := range param.Changed(before, after) {
		why := economy.Caveat{About: economy.AboutWelfare, Name: v.Name, Finding: "no welfare is given, since " + v.Name}
		switch v.Role {
		case param.Preference:
			why.Finding += " changes what households want"
			why.Remedy = "to study a reform under it, give it to a scenario with `economy = true`, and name that as the reform's `baseline`"
			return economy.Caveats{why}
		case param.Grid, param.Scale:
			why.Severity = economy.Grave
			why.Finding += " changes how the model is measured, and part of every change here is due to that alone"
			why.Remedy = "set it in the study's parameters, so that the baseline has it too"
			return economy.Caveats{why}
		}
	}
	return nil
}

func newSolver[P economy.Parameters](run parallel.Runner, model economy.Model[P], search Search[P]) (*solver[P], error) {
	s := &solver[P]{Search: search, model: model, run: run}
	s.c = economy.Case[P]{Parameters: s.Parameters, Baseline: s.Baseline, LevelsOnly: s.LevelsOnly}
	if s.Baseline != nil {
		s.caveats = Incomparable(s.Baseline.Parameters, s.Parameters)
		s.c.Welfare = s.caveats == nil
	}
	s.declared = model.Declare(s.c)
	var err error
	if s.unknowns, err = NewUnknowns(s.declared, s.c, s.startingPrices(), s.Prices != nil, s.Lever); err != nil {
		return nil, err
	}
	s.unknowns.Revenue += s.Revenue
	if s.Guess != nil && s.Lever != "" {
		s.unknowns.List[len(s.unknowns.List)-1].Start = s.Guess.Lever
	}
	s.households, err = model.Households(run, s.c)
	return s, err
}

func (s *solver[P]) startingPrices() []float64 {
	prices := make([]float64, len(s.declared.Markets))
	for i, m := range s.declared.Markets {
		switch {
		case i < len(s.Prices):
			prices[i] = s.Prices[i]
		case s.Prices != nil:
			prices[i] = m.Start
		case s.Guess != nil && !m.Fixed:
			prices[i] = s.Guess.Prices[i]
		case s.Baseline != nil:
			prices[i] = s.Baseline.Prices[i]
		default:
			prices[i] = m.Start
		}
	}
	return prices
}

type result = market.Result[economy.Trial]

// try solves households at one point of the search.
func (s *solver[P]) try(ctx context.Context, solve func(context.Context, P, []float64) (economy.Trial, error), x []float64) ([]float64, economy.Trial, error) {
	p, prices, err := s.unknowns.At(s.Parameters, x)
	if err != nil {
		return nil, economy.Trial{}, err
	}
	trial, err := solve(ctx, p, prices)
	if err != nil {
		return nil, trial, err
	}
	s.solves++
	return s.unknowns.Residuals(trial.Balance), trial, trial.Check()
}

// only is the economy at one point, whether or not it clears.
func (s *solver[P]) only(ctx context.Context, x []float64) (result, error) {
	residuals, trial, err := s.try(ctx, s.households.Solve, x)
	return result{X: x, Mix: []market.Point[economy.Trial]{{Weight: 1, X: x, Residuals: residuals, Solution: trial}}}, err
}

func (s *solver[P]) clear(ctx context.Context) (found result, err error) {
	if found.X = s.unknowns.Start(); len(found.X) == 0 {
		return s.only(ctx, nil)
	}
	if s.Guess != nil && s.Guess.Slopes != nil && s.Guess.Slopes.RawMatrix().Rows == len(found.X) {
		found.Jacobian = s.Guess.Slopes
	}
	passes := []economy.Pass[P]{{Solve: s.households.Solve}}
	if staged, ok := s.households.(economy.Staged[P]); ok && s.Prices == nil {
		passes = staged.Passes()
	}
	for i, pass := range passes {
		found, err = s.pass(ctx, pass, found)
		if missed, ok := errors.AsType[*market.NotCleared](err); ok && i < len(passes)-1 {
			found = result{X: missed.X} // its nearest miss is still a guess for the next
		} else if ok {
			return found, fmt.Errorf("%w; %s", err, s.unknowns.remedy(missed))
		} else if err != nil {
			return found, err
		}
	}
	return found, nil
}

func (s *solver[P]) pass(ctx context.Context, pass economy.Pass[P], from result) (result, error) {
	x := slices.Clone(from.X)
	_, prices, err := s.unknowns.At(s.Parameters, x)
	if err == nil && pass.Begin != nil {
		err = pass.Begin(prices)
	}
	if err == nil && pass.Approach != nil {
		err = pass.Approach(x, func(x []float64) ([]float64, error) {
			residuals, _, err := s.try(ctx, pass.Solve, x)
			return residuals, err
		})
	}
	if err != nil {
		return result{}, err
	}
	problem := market.Problem[economy.Trial]{Unknowns: slices.Clone(s.unknowns.List), Conditions: s.unknowns.Conditions}
	for i := range x {
		problem.Unknowns[i].Start = x[i]
		problem.Unknowns[i].Step *= cmp.Or(pass.StepScale, 1)
	}
	problem.Solve = func(ctx context.Context, x []float64) ([]float64, economy.Trial, error) {
		return s.try(ctx, pass.Solve, x)
	}
	settings := market.Settings{
		Tolerance: cmp.Or(pass.Tolerance, s.declared.Tolerance), Spread: pass.Spread, Smooth: s.declared.Smooth, Jacobian: from.Jacobian,
		MaxSolves: cmp.Or(s.MaxSolves, pass.MaxSolves, s.declared.MaxSolves),
	}
	if s.Progress != nil {
		settings.Progress = func(_ int, residual float64) { s.Progress(s.solves, residual) }
	}
	return market.Clear(ctx, problem, settings)
}

// describe turns what the search found into an equilibrium.
func (s *solver[P]) describe(ctx context.Context, found result) (solution Solution[P], err error) {
	e := &solution.Equilibrium
	e.Lever, solution.Slopes = s.Lever, found.Jacobian
	if e.Parameters, e.Prices, err = s.unknowns.At(s.Parameters, found.X); err != nil {
		return solution, err
	}
	residuals := make([]float64, len(found.X))
	for _, point := range found.Mix {
		part := economy.Part[P]{Weight: point.Weight, ID: point.Solution.ID}
		if part.Parameters, part.Prices, err = s.unknowns.At(s.Parameters, point.X); err != nil {
			return solution, err
		}
		e.Parts = append(e.Parts, part)
		solution.Books.AddScaled(point.Weight, point.Solution.Balance)
		for i, r := range point.Residuals {
			residuals[i] += point.Weight * r
		}
	}
	e.Accounts = solution.Books.Accounts
	d, err := s.households.Describe(ctx, e.Mix)
	if err != nil {
		return solution, err
	}
	return s.complete(solution, d, residuals), nil
}

// complete fills in the summary: the model's levels, the step's own numbers, and the comparisons with the baseline.
func (s *solver[P]) complete(solution Solution[P], d economy.Description, residuals []float64) Solution[P] {
	summary := slices.Clone(d.Levels)
	summary.Fill(economy.Number{Name: NationalRevenue, Value: solution.Parameters.Units().National(solution.Accounts.Sum())})
	if s.Lever != "" {
		value, _ := param.Get(solution.Parameters, s.Lever) // the search has set it
		summary.Fill(economy.Number{Name: s.Lever, Value: value}, economy.Number{Name: LeverValue, Value: value})
	}
	for i, r := range residuals {
		summary.Fill(economy.Diagnostic(s.unknowns.Conditions[i]+"_residual", r))
	}
	summary.Fill(economy.Diagnostic("solves", float64(s.solves)))
	var before economy.Summary
	if s.Baseline != nil {
		before = s.Baseline.Summary
	}
	if s.c.Welfare {
		summary.Fill(d.Welfare...)
		solution.Populations = d.Populations
	}
	summary.Fill(s.model.Relative(before, summary)...)
	solution.Summary, solution.Origin, solution.Tables = summary, summary, d.Tables
	if s.Baseline != nil {
		solution.Origin = s.Baseline.Origin
	}
	solution.Caveats = slices.Concat(s.caveats, d.Caveats)
	return solution
}

func near(a, b, tolerance float64) bool { return math.Abs(a-b) <= tolerance }
