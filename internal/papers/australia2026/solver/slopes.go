package solver

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tenure/internal/economy"
)

// slopes approximates a path's Jacobian at the cost of less than two trial paths. It works around
// the baseline, on a coarse grid and without carried losses. It moves each unknown
// at a few dates only: 0, 1, 3, 7 and so on, and the last. The response at a given lead or
// lag changes slowly with the date of the move, so the other dates are interpolated.
func (t *transition) slopes(ctx context.Context, steps []float64, moveLever economy.MoveLever[parameters]) (*mat.Dense, error) {
	rough := t.Baseline
	rough.Parameters = coarsened(rough.Parameters)
	rough.Parameters.LettingElasticity = t.End.Parameters.LettingElasticity
	markets := len(rough.Prices) // those that are cleared
	if rough.Parameters.LettingElasticity == 0 {
		markets--
	}
	around, err := newTransition(ctx, t.run, economy.Change[parameters]{Baseline: rough, End: rough})
	if err != nil {
		return nil, err
	}
	dates, n := len(t.Dates), len(steps)
	levered := rough.Parameters
	if n > markets {
		steps = slices.Clone(steps)
		levered, steps[n-1], err = moveLever(levered, steps[n-1])
		if err != nil {
			return nil, err
		}
	}
	conditions := func(unknown, date int, step float64) (rows []float64, err error) {
		laws, prices := slices.Repeat([]parameters{rough.Parameters}, dates), slices.Repeat([][]float64{rough.Prices}, dates)
		if unknown < markets {
			prices[date] = slices.Clone(rough.Prices)
			prices[date][unknown] += step
		} else {
			laws[date] = levered
		}
		path, err := around.solveUntil(ctx, laws, prices, date+1)
		for _, b := range path.Dates {
			rows = append(rows, append(b.Excess[:markets], b.Accounts.Sum())[:n]...)
		}
		return rows, err
	}
	unmoved, err := conditions(0, 0, 0)
	if err != nil {
		return nil, err
	}
	moved := []int{0}
	for date := 1; date < 2*(dates-1)/3; date = 2*date + 1 {
		moved = append(moved, date)
	}
	moved = append(moved, dates-1)

	jacobian := mat.NewDense(dates*n, dates*n, nil)
	for unknown, step := range steps {
		responses := make([][]float64, len(moved))
		for i, date := range moved {
			if responses[i], err = conditions(unknown, date, step); err != nil {
				return nil, err
			}
			floats.Sub(responses[i], unmoved)
		}
		for date := range dates {
			for row := range dates * n {
				jacobian.Set(row, date*n+unknown, interpolate(moved, responses, date, row, n)/step)
			}
		}
	}
	return jacobian, nil
}

// interpolate returns a row's response to a move at some date, from those at the same lead or lag to the moves before and after it.
func interpolate(moved []int, responses [][]float64, date, row, rowsPerDate int) float64 {
	after, exact := slices.BinarySearch(moved, date)
	if exact {
		return responses[after][row]
	}
	before := after - 1
	earlier, later := row-(date-moved[before])*rowsPerDate, row+(moved[after]-date)*rowsPerDate
	switch hasEarlier, hasLater := earlier >= 0, later < len(responses[after]); {
	case hasEarlier && hasLater:
		weight := float64(date-moved[before]) / float64(moved[after]-moved[before])
		return (1-weight)*responses[before][earlier] + weight*responses[after][later]
	case hasEarlier:
		return responses[before][earlier]
	case hasLater:
		return responses[after][later]
	}
	return 0
}

func coarsened(p parameters) parameters {
	halved := func(points, least int) int { return min(points, max(points/2, least)) }
	p.Grid.DebtSteps = halved(p.Grid.DebtSteps, 8)
	p.Grid.SavingPoints = halved(p.Grid.SavingPoints, 10)
	p.Grid.WealthPoints = halved(p.Grid.WealthPoints, 50)
	p.CarryLosses = false
	return p
}
