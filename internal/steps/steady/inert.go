package steady

import (
	"context"
	"math"
	"slices"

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
	var trials [2]economy.Trial
	for i, p := range []P{s.Baseline.Parameters, s.Parameters} {
		h, err := s.model.Households(s.run, economy.Case[P]{Parameters: p, Baseline: s.Baseline, LevelsOnly: true})
		if err == nil {
			trials[i], err = h.Solve(ctx, p, s.Baseline.Prices)
		}
		if err != nil {
			return false, err
		}
	}
	was, is := trials[0], trials[1]
	inert := near(was.Value, is.Value, unchanged/10*math.Abs(was.Value)) &&
		slices.EqualFunc(was.Excess, is.Excess, func(a, b float64) bool { return near(a, b, unchanged) }) &&
		slices.EqualFunc(was.Accounts, is.Accounts, func(a, b economy.Number) bool {
			return near(a.Value, b.Value, unchanged*math.Abs(was.Accounts.Sum()))
		})
	return inert, nil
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
		if !math.IsNaN(was) && !slices.ContainsFunc(changed, func(v param.Value) bool { return v.Name == level.Name }) {
			levels[i].Value = was
		}
	}
}

// ZeroGains removes the rounding from the gains of an inert reform.
func ZeroGains(populations []economy.Population, gains ...economy.Summary) {
	for _, population := range populations {
		for i := range population.Cells {
			cell := &population.Cells[i]
			cell.Gain, cell.Money, cell.Gaining = 0, 0, 0
		}
	}
	for _, numbers := range gains {
		for i := range numbers {
			numbers[i].Value = 0
		}
	}
}
