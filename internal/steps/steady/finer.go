package steady

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"tenure/internal/economy"
	"tenure/internal/parallel"
	"tenure/internal/param"
	"tenure/internal/study/artifact"
)

// AccountPrefix turns a line of the accounts into the name of a Finer row.
const AccountPrefix = "account."

// GuessFrom starts a search from the solution on another grid, or under other assumptions,
// moved by as much as the baseline moves between the two. Both baselines are nil for an economy in its own right.
func GuessFrom[P economy.Parameters](solved Solution[P], itsBaseline, baseline *economy.Equilibrium[P]) *Guess {
	guess := &Guess{Prices: slices.Clone(solved.Prices), Slopes: solved.Slopes}
	if solved.Lever != "" {
		guess.Lever, _ = param.Get(solved.Parameters, solved.Lever) // its search has set it
	}
	if baseline != nil {
		for i := range guess.Prices {
			if ratio := baseline.Prices[i] / itsBaseline.Prices[i]; ratio > 0.2 && ratio < 5 {
				guess.Prices[i] *= ratio
			} else { // a price near zero, such as an interest rate
				guess.Prices[i] += baseline.Prices[i] - itsBaseline.Prices[i]
			}
		}
	}
	return guess
}

// OnFinerGrid estimates an equilibrium's numbers on a grid too fine to search on.
//
// It solves households there once, at the fine search's guess, and takes one Newton
// step to where the markets would clear. The slopes of the markets and of every
// number come from the coarse grid, around the coarse search's guess: they are rough,
// but multiply only a small step. If the step is long, it solves once more at its end.
func OnFinerGrid[P economy.Parameters](ctx context.Context, run parallel.Runner, model economy.Model[P], fine, coarse Search[P]) ([]artifact.Finer, error) {
	const (
		mostSolves = 3
		shortStep  = 0.6 // in the unknowns' steps
	)
	s, err := newSolver(run, model, fine)
	if err != nil {
		return nil, err
	}
	x := s.unknowns.Start()
	numbers, residuals, err := s.measure(ctx, x)
	if err != nil {
		return nil, err
	}
	rows := make([]artifact.Finer, len(numbers))
	var slopes slopes
	move := mat.NewVecDense(max(len(x), 1), nil)
	if len(x) > 0 {
		if slopes, err = measureSlopes(ctx, run, model, coarse); err != nil {
			return nil, err
		}
	}
	for solves := 1; len(x) > 0; solves++ {
		move.MulVec(slopes.inverse, mat.NewVecDense(len(x), residuals))
		length := 0.0
		for i, u := range s.unknowns.List {
			length = max(length, math.Abs(move.AtVec(i))/u.Step)
		}
		if length <= shortStep || solves == mostSolves {
			break
		}
		for i, u := range s.unknowns.List {
			if x[i] -= move.AtVec(i); u.Min < u.Max {
				x[i] = min(max(x[i], u.Min), u.Max)
			}
		}
		if numbers, residuals, err = s.measure(ctx, x); err != nil {
			return nil, err
		}
	}
	for k, number := range numbers {
		rows[k] = artifact.Finer{Name: number.Name, Value: number.Value}
		for j := range x {
			byResidual := 0.0
			for i := range x {
				byResidual += slopes.numbers[i].Get(number.Name) * slopes.inverse.At(i, j)
			}
			rows[k].Value -= byResidual * residuals[j]
			rows[k].Resolution += math.Abs(byResidual) * s.declared.Tolerance
		}
	}
	return rows, nil
}

// measure returns the summary and the accounts at a point, and the residuals there.
func (s *solver[P]) measure(ctx context.Context, x []float64) (numbers economy.Summary, residuals []float64, err error) {
	found, err := s.only(ctx, x)
	if err != nil {
		return nil, nil, err
	}
	solution, err := s.describe(ctx, found)
	numbers = solution.Summary
	for _, line := range solution.Accounts {
		numbers.Add(AccountPrefix+line.Name, line.Value)
	}
	return numbers, found.Mix[0].Residuals, err
}

type slopes struct {
	inverse *mat.Dense        // unknowns by residuals
	numbers []economy.Summary // by unknown
}

func measureSlopes[P economy.Parameters](ctx context.Context, run parallel.Runner, model economy.Model[P], search Search[P]) (slopes, error) {
	s, err := newSolver(run, model, search)
	if err != nil {
		return slopes{}, err
	}
	centre := s.unknowns.Start()
	numbers, residuals, err := s.measure(ctx, centre)
	if err != nil {
		return slopes{}, err
	}
	found, jacobian := slopes{inverse: &mat.Dense{}}, mat.NewDense(len(centre), len(centre), nil)
	for i, u := range s.unknowns.List {
		x, step := slices.Clone(centre), u.Step
		if u.Min < u.Max && x[i]+step > u.Max {
			step = -step
		}
		x[i] += step
		movedNumbers, movedResiduals, err := s.measure(ctx, x)
		if err != nil {
			return slopes{}, err
		}
		for j, r := range movedResiduals {
			jacobian.Set(j, i, (r-residuals[j])/step)
		}
		for k, number := range movedNumbers {
			movedNumbers[k].Value = (number.Value - numbers.Get(number.Name)) / step
		}
		found.numbers = append(found.numbers, movedNumbers)
	}
	if found.inverse.Inverse(jacobian) != nil {
		return slopes{}, errors.New(`the markets do not respond to every price here, so the numerical error cannot be estimated; set accuracy = "paper" in the scenario to go without it`)
	}
	return found, nil
}
