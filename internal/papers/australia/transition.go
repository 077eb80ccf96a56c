package australia

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tenure/internal/econ/path"
	"tenure/internal/parallel"
)

// solvesPerDate bounds the cost of a transition, its Jacobian included.
const solvesPerDate = 30

// A Change is a reform that households learn of at date 0, without warning.
type Change struct {
	Before   Economy
	Baseline SteadyState  // of Before
	Dates    []Parameters // in force at each date; the last stay for good
	End      SteadyState  // of the last date's parameters; its lever balances every date
}

// A Date is one period of a transition, averaged over the mix of paths.
type Date struct {
	Prices        Prices
	Setting       float64 // of the lever
	Totals        Totals
	HousingSupply float64
	Residuals     []float64 // housing, rental and, with a lever, budget; as shares of the baseline's stock and revenue
	NewbornGain   float64   // of the cohort that enters, equation 15
	// NewbornCompensation is the wealth that would leave that cohort as well off as in the baseline.
	NewbornCompensation float64
}

// A Transition is a perfect-foresight equilibrium path (section 6.3).
type Transition struct {
	Dates  []Date
	Solves int // in household solves of 1 date and every age

	change Change
	before Population
	line   timeline // at the mean prices
}

// Solve finds the path on which both markets, and the budget, clear at every date.
func (c Change) Solve(ctx context.Context, run parallel.Runner, progress Progress) (*Transition, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	final := c.economy(len(c.Dates) - 1)
	before, err := c.Before.Population(ctx, run, c.Baseline)
	if err != nil {
		return nil, err
	}
	end, err := final.WithLever(c.End.Lever, c.End.Setting).Households(ctx, run, c.End.Prices)
	if err != nil {
		return nil, err
	}
	unknowns, conditions := final.WithLever(c.End.Lever, c.End.Setting).unknowns(c.End.Prices, c.End.Lever)
	news, newsSolves, err := final.news(ctx, run, c.End.Lever, unknowns)
	if err != nil {
		return nil, err
	}
	line := timeline{start: before.mass(), end: end}
	problem := path.Problem[outcome]{Conditions: conditions, Dates: len(c.Dates)}
	for i, u := range unknowns {
		problem.Unknowns = append(problem.Unknowns, path.Unknown{Name: u.Name, Step: u.Step, Min: u.Min, Max: u.Max, End: u.Start})
		if i < 2 {
			problem.Unknowns[i].EndGap = final.Solver.EndTolerance * u.Start
		}
	}
	problem.Solve = func(ctx context.Context, x [][]float64) (gaps [][]float64, out outcome, err error) {
		if line.periods, err = c.periods(x); err != nil {
			return nil, out, err
		}
		out, err = line.simulate(ctx, run)
		out.supply = c.supply(x)
		for date, totals := range out.totals {
			gaps = append(gaps, residuals(totals, out.supply[date], c.Baseline.HousingSupply, c.Baseline.Totals.NetRevenue())[:len(unknowns)])
		}
		return gaps, out, err
	}
	// Besides the paths: both steady states, the Jacobian, and a last pass for the welfare of the living.
	overhead := float64(len(before)+2) + newsSolves + float64(len(line.start)+1)/2
	result, err := path.Solve(ctx, problem, path.Settings{
		Tolerance: final.Solver.PathTolerance, Jacobian: c.jacobian(news, len(unknowns)), Progress: progress,
		MaxPaths: max(solvesPerDate/2, solvesPerDate-int(math.Ceil(overhead/float64(len(c.Dates))))),
	})
	if err != nil {
		return nil, err
	}
	t := &Transition{Solves: int(overhead) + result.Paths*len(c.Dates), change: c, before: before, line: line}
	if t.line.periods, err = c.periods(result.X); err != nil {
		return nil, err
	}
	for date := range c.Dates {
		t.Dates = append(t.Dates, t.mixDate(result, date))
		if err := final.Check(t.Dates[date].Totals); err != nil {
			return nil, fmt.Errorf("at date %d, %w", date, err)
		}
	}
	return t, nil
}

func (c Change) economy(date int) Economy { return Economy{c.Dates[date], c.Before.Life} }

// check refuses changes that would leave the living in states that no longer exist.
func (c Change) check() error {
	if len(c.Dates) == 0 {
		return errors.New("a transition needs at least one period")
	}
	was := &c.Before.Parameters
	for _, p := range c.Dates {
		if p.Grid != was.Grid || p.MinOwnedSize != was.MinOwnedSize || (p.DepreciationShockSD == 0) != (was.DepreciationShockSD == 0) {
			return errors.New("a transition cannot change the grid or min_owned_size, or switch the house shock on or off: households' states would lose their meaning")
		}
	}
	return nil
}

// periods chains the dates: debts are carried in on the grid they were chosen on, so nothing is interpolated.
func (c Change) periods(x [][]float64) ([]*period, error) {
	periods, carried := make([]*period, len(x)), c.Before.savingsGrid(c.Baseline.Prices.House)
	for date := range x {
		at := pointAt(1, x[date])
		t, err := newPeriod(c.economy(date).WithLever(c.End.Lever, at.Setting), at.Prices, carried)
		if err != nil {
			return nil, fmt.Errorf("at date %d, %w", date, err)
		}
		periods[date], carried = t, t.chosen
	}
	return periods, nil
}

// supply is the stock at each date of a path.
func (c Change) supply(x [][]float64) []float64 {
	supply, stock := make([]float64, len(x)), c.Baseline.HousingSupply
	for date := range x {
		// How builders respond is an assumption about them, not a policy that is phased in.
		p, last := c.Dates[date], &c.Dates[len(c.Dates)-1]
		p.SupplyElasticity, p.SupplyInTransition = last.SupplyElasticity, last.SupplyInTransition
		stock = p.nextStock(stock, c.Baseline.Pivot, x[date][0])
		supply[date] = stock
	}
	return supply
}

// jacobian adds supply to households' responses, and scales them as residuals does.
func (c Change) jacobian(news path.News, n int) *mat.Dense {
	stock := c.Baseline.HousingSupply
	scale := outputs{stock, stock, math.Abs(c.Baseline.Totals.NetRevenue())}
	jacobian := path.FromNews(len(c.Dates), n, func(condition, unknown, ahead, after int) float64 {
		return news(condition, unknown, ahead, after) / scale[condition]
	})
	x := make([][]float64, len(c.Dates))
	for date := range x {
		x[date] = []float64{c.End.Prices.House}
	}
	steady, step := c.supply(x), 1e-4*c.End.Prices.House
	for shocked := range x {
		x[shocked][0] += step
		for date, supply := range c.supply(x) {
			jacobian.Set(date*n, shocked*n, jacobian.At(date*n, shocked*n)-(supply-steady[date])/step/stock)
		}
		x[shocked][0] = c.End.Prices.House
	}
	return jacobian
}

func (t *Transition) mixDate(result path.Result[outcome], date int) Date {
	at, p := pointAt(1, result.X[date]), t.line.periods[date]
	d := Date{Prices: at.Prices, Setting: at.Setting, Residuals: result.Residuals[date]}
	born := newborns{make([]float64, p.chain.Len()), make([]float64, p.chain.Len())}
	for _, point := range result.Mix {
		d.Totals.add(point.Weight, point.Solution.totals[date])
		d.HousingSupply += point.Weight * point.Solution.supply[date]
		floats.AddScaled(born.values, point.Weight, point.Solution.newborns[date].values)
		floats.AddScaled(born.endowed, point.Weight, point.Solution.newborns[date].endowed)
	}
	d.NewbornGain, d.NewbornCompensation = p.newbornWelfare(t.change.Baseline.NewbornValues, born)
	return d
}

// mass mixes the parts' distributions, by age and state.
func (p Population) mass() [][]float64 {
	mass := make([][]float64, len(p[0].mass))
	for age := range mass {
		mass[age] = make([]float64, p[0].t.states())
		for _, part := range p {
			floats.AddScaled(mass[age], part.Weight, part.mass[age])
		}
	}
	return mass
}
