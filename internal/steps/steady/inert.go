package steady

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"tenure/internal/econ/market"
	"tenure/internal/economy"
	"tenure/internal/param"
)

// isInert reports whether a reform whose search ended at x binds on no one. A search
// stops anywhere within its tolerance, so without this test such a reform would show
// small effects, and winners. It costs two solves, spent only if prices have hardly moved.
func (s *solver[P]) isInert(ctx context.Context, x []float64) (bool, error) {
	const (
		hardly    = 0.25 // steps
		unchanged = 1e-6 // as a share of the stock, of revenue, or of lifetime utility
	)
	atBaseline, err := NewUnknowns(s.declared, s.c, s.Baseline.Prices, false, s.Lever)
	if err != nil || len(s.declared.Markets) == 0 { // with no market there is no search, and the result is exact
		return false, err
	}
	for i, u := range atBaseline.List {
		if !near(x[i], u.Start, hardly*u.Step) {
			return false, nil
		}
	}
	was, levelsBefore, err := s.atBaselinePrices(ctx, s.Baseline.Parameters)
	if err != nil {
		return false, err
	}
	is, levelsAfter, err := s.atBaselinePrices(ctx, s.Parameters)
	if errors.Is(err, market.ErrNoSolution) {
		return false, nil
	} else if err != nil {
		return false, err
	}
	alike := near(was.Value, is.Value, unchanged/10*math.Abs(was.Value)) &&
		slices.EqualFunc(was.Excess, is.Excess, func(a, b float64) bool { return near(a, b, unchanged) }) &&
		slices.EqualFunc(was.Accounts, is.Accounts, func(a, b economy.Number) bool {
			return near(a.Value, b.Value, unchanged*BudgetScale(was.Accounts))
		})
	if !alike {
		return false, nil
	}
	// A reform can move a level, such as a measure of inequality, and no market or budget.
	before, errBefore := levelsBefore()
	after, errAfter := levelsAfter()
	changed, rounding := param.Changed(s.Baseline.Parameters, s.Parameters), min(unchanged, s.declared.Tolerance/100)
	moved := slices.ContainsFunc(after, func(level economy.Number) bool {
		was := before.Get(level.Name)
		same := near(was, level.Value, unchanged*math.Abs(was)+rounding) || was == level.Value || math.IsNaN(was) && math.IsNaN(level.Value)
		return !same && !repeatsParameter(level, changed)
	})
	return !moved, cmp.Or(errBefore, errAfter)
}

// atBaselinePrices solves households once, and gives a way to get their levels.
func (s *solver[P]) atBaselinePrices(ctx context.Context, p P) (trial economy.Trial, levels func() (economy.Summary, error), err error) {
	prices := s.Baseline.Prices
	h, err := s.model.Households(s.run, economy.Case[P]{Parameters: p, Baseline: s.Baseline, LevelsOnly: true})
	if err == nil {
		trial, err = h.Solve(ctx, p, prices)
	}
	return trial, func() (economy.Summary, error) {
		only := economy.Part[P]{Weight: 1, Parameters: p, Prices: prices, ID: trial.ID}
		d, err := h.Describe(ctx, economy.Mix[P]{Parameters: p, Prices: prices, Parts: []economy.Part[P]{only}})
		return d.Levels, err
	}, err
}

func repeatsParameter(level economy.Number, parameters []param.Value) bool {
	return slices.ContainsFunc(parameters, func(v param.Value) bool { return v.Name == level.Name })
}

// unchanged gives an inert reform its baseline's equilibrium, exactly.
func (s *solver[P]) unchanged(ctx context.Context) (solution Solution[P], err error) {
	base := s.Baseline
	solution.Equilibrium = economy.Equilibrium[P]{Lever: s.Lever, Inert: true, Accounts: base.Accounts}
	solution.Parameters, solution.Prices = s.Parameters, base.Prices
	if s.households, err = s.model.Households(s.run, s.c); err != nil {
		return solution, err
	}
	for _, part := range base.Parts {
		p := s.Parameters
		if base.Lever != "" {
			value, _ := param.Get(part.Parameters, base.Lever) // its search has set it
			if err := param.Set(&p, base.Lever, value); err != nil {
				return solution, err
			}
		}
		trial, err := s.households.Solve(ctx, p, part.Prices)
		if err != nil {
			return solution, err
		}
		s.solves++
		solution.Parts = append(solution.Parts, economy.Part[P]{Weight: part.Weight, Parameters: p, Prices: part.Prices, ID: trial.ID})
	}
	d, err := s.households.Describe(ctx, solution.Mix)
	if err != nil {
		return solution, err
	}
	KeepLevels(d.Levels, *base, s.Parameters)
	ZeroGains(d.Populations, d.Welfare)
	return s.complete(solution, d, make([]float64, len(s.unknowns.List))), nil
}

// KeepLevels gives levels their values in the baseline, except those that repeat a parameter that has changed.
func KeepLevels[P economy.Parameters](levels economy.Summary, baseline economy.Equilibrium[P], p P) {
	changed := param.Changed(baseline.Parameters, p)
	for i, level := range levels {
		was := baseline.Summary.Get(level.Name)
		if !math.IsNaN(was) && !repeatsParameter(level, changed) {
			levels[i].Value = was
		}
	}
}

// ZeroGains removes the rounding from the gains of an inert reform.
func ZeroGains(populations []economy.Population, gains ...economy.Summary) {
	for _, population := range populations {
		for i := range population.Cells {
			cell := &population.Cells[i]
			mass := cell.Mass
			*cell = cell.Emptied()
			cell.Mass = mass
		}
	}
	for _, numbers := range gains {
		for i := range numbers {
			numbers[i].Value = 0
		}
	}
}
