package analysis

import (
	"context"
	"errors"
	"math"
	"slices"

	"tenure/internal/papers/australia"
	"tenure/internal/papers/australia/solver"
	"tenure/internal/parallel"
)

// A Solved economy has its lever set, and its households solved at its equilibrium prices.
type Solved struct {
	australia.Parameters
	Prices     australia.Prices
	Households *solver.Households
}

// Solve solves the households of an economy at given prices.
func Solve(ctx context.Context, run parallel.Runner, e australia.Parameters, at australia.Prices) (Solved, error) {
	households, err := solver.Solve(ctx, run, e, at)
	return Solved{e, at, households}, err
}

// checkComparable reports economies whose states do not mean the same.
func checkComparable(economies ...Solved) error {
	for _, other := range economies[1:] {
		if other.Grid != economies[0].Grid || len(other.Life) != len(economies[0].Life) {
			return errors.New("households cannot be compared between scenarios with different grids")
		}
	}
	return nil
}

// Effects are newborns' gains from a reform by income state, as fractions: Figure 9.
type Effects struct {
	Total  []float64
	Direct []float64 // the reform's policy at the baseline's prices
	Price  []float64 // the baseline's policy at the reform's prices
}

// Decompose splits a reform's effect on newborns.
func Decompose(ctx context.Context, run parallel.Runner, baseline, reform Solved) (Effects, error) {
	if err := checkComparable(baseline, reform); err != nil {
		return Effects{}, err
	}
	direct, err := Solve(ctx, run, reform.Parameters, baseline.Prices)
	if err != nil {
		return Effects{}, err
	}
	price, err := Solve(ctx, run, baseline.Parameters, reform.Prices)
	if err != nil {
		return Effects{}, err
	}
	gains := func(after Solved) []float64 {
		gains := after.Households.NewbornValues()
		for z, before := range baseline.Households.NewbornValues() {
			gains[z] = baseline.Gain(before, gains[z])
		}
		return gains
	}
	return Effects{Total: gains(reform), Direct: gains(direct), Price: gains(price)}, nil
}

// Premia are the shares of consumption that newborns in each income state would
// give up to be rid of a risk at unchanged prices: Figure 10 and Appendix B.5.
type Premia struct {
	Housing, Income []float64
}

// InsurancePremia solves the economy again without each of its two risks.
func InsurancePremia(ctx context.Context, run parallel.Runner, s Solved) (Premia, error) {
	chain, err := s.IncomeChain()
	if err != nil {
		return Premia{}, err
	}
	safeHouses := s.Parameters
	safeHouses.DepreciationShockSD = 0
	housing, err := solver.Solve(ctx, run, safeHouses, s.Prices)
	if err != nil {
		return Premia{}, err
	}
	var premia Premia
	for z, value := range s.Households.NewbornValues() {
		income, err := solver.Solve(ctx, run, withoutIncomeShocks(s.Parameters, chain.States[z]), s.Prices)
		if err != nil {
			return Premia{}, err
		}
		premia.Housing = append(premia.Housing, -s.Gain(housing.NewbornValues()[z], value))
		premia.Income = append(premia.Income, -s.Gain(income.NewbornValues()[0], value))
	}
	return premia, nil
}

// withoutIncomeShocks sets u = 0 in equation 4, so that a newborn's draw decays
// along a known path, which can be folded into the age profile.
func withoutIncomeShocks(e australia.Parameters, draw float64) australia.Parameters {
	e.Life = slices.Clone(e.Life)
	for age := range e.Life {
		e.Life[age].Income *= math.Exp(draw * math.Pow(e.IncomePersistence, float64(age)))
	}
	e.Grid.IncomeStates = 1
	return e
}
