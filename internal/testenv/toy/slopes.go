package toy

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"tenure/internal/economy"
)

// slopes is a path's Jacobian around its end. The rent moves no tax, so only the lever's columns have revenue.
func slopes(c economy.Change[Parameters]) func(context.Context, []float64, economy.MoveLever[Parameters]) (*mat.Dense, error) {
	return func(_ context.Context, steps []float64, moveLever economy.MoveLever[Parameters]) (*mat.Dense, error) {
		p, rent, n := c.End.Parameters, c.End.Prices[0], len(steps)
		jacobian := mat.NewDense(n*len(c.Dates), n*len(c.Dates), nil)
		for t := range c.Dates {
			for built := range t + 1 {
				jacobian.Set(n*t, n*built, -p.Building*math.Pow(1-p.Building, float64(t-built)))
			}
			jacobian.Set(n*t, n*t, -p.Building-1) // demand has a slope of −1 where it equals the rent
		}
		if n == 1 {
			return jacobian, nil
		}
		levered, step, err := moveLever(p, steps[1])
		was, _ := p.year(rent, rent)
		is, _ := levered.year(rent, rent)
		for t := range c.Dates {
			jacobian.Set(n*t, n*t+1, (is.Excess[0]-was.Excess[0])/step)
			jacobian.Set(n*t+1, n*t+1, (is.Accounts.Sum()-was.Accounts.Sum())/step)
		}
		return jacobian, err
	}
}
