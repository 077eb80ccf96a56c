package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"tenure/internal/economy"
	"tenure/internal/papers/us"
	"tenure/internal/parallel"
	"tenure/internal/param"
	"tenure/internal/steps/steady"
)

type transition[P us.Refinable[P]] struct {
	economy.Change[P]
	pathSolver
	endPrices []float64
	trials    []*solvedPath // by ID; nil once forgotten
}

// Transition implements economy.Mover.
func (Model[P]) Transition(ctx context.Context, runner parallel.Runner, change economy.Change[P]) (economy.Transition[P], error) {
	t := &transition[P]{Change: change}
	if err := t.solveEnds(ctx, runner); err != nil {
		return economy.Transition[P]{}, err
	}
	return economy.Transition[P]{
		Solve: t.try, Describe: t.describe, Slopes: t.slopes, Smooth: t.smooth,
		Tolerance: t.last.Solver.PathTolerance, StepScale: 0.4, Spread: 0.5, EndPrices: t.endPrices,
	}, nil
}

func modelsOf[P us.Country](dates ...P) (models []*model, err error) {
	models = make([]*model, len(dates))
	for t, p := range dates {
		if models[t], err = newModel(p); err != nil {
			return nil, err
		}
	}
	return models, nil
}

func (t *transition[P]) solveEnds(ctx context.Context, runner parallel.Runner) error {
	models, err := modelsOf(slices.Concat([]P{t.Baseline.Parameters}, t.Dates, []P{t.End.Parameters})...)
	if err != nil {
		return err
	}
	was, final := models[0], models[len(models)-1]
	if len(was.wages.Levels) != len(final.wages.Levels) {
		return errors.New("a transition cannot change the number of wages; leave out `transition` to compare steady states")
	}
	t.supply = supplyPointOf(&t.Baseline)
	if t.endPrices, err = t.pricesBeyondHorizon(ctx, runner, final); err != nil {
		return err
	}

	// Leave room for debts taken at the most generous date, and for prices that overshoot.
	const overshoot = 1.1
	start, end := pricesOf(t.Baseline.Prices), pricesOf(t.endPrices)
	most, overhang := was.Collateral(start), 1.0
	for _, m := range models[1:] {
		most = max(most, m.Collateral(end))
		overhang = max(overhang, most/m.Collateral(end))
	}
	s := newSpace(final, final.Grid.AssetNodes, overshoot*overhang)
	if t.first, t.start, err = settleAt(ctx, runner, was, start, s); err != nil {
		return err
	}
	if t.last, _, err = settleAt(ctx, runner, final, end, s); err != nil {
		return err
	}
	years := len(t.Dates)
	t.year, t.band = newYear(final, s, runner), final.Solver.IndifferenceBand
	t.settings, t.expected, t.policies = make([]setting, years), make([][]float64, years), make([]policy, years)
	for block := range t.year.inhabited {
		t.year.inhabited[block] = t.first.inhabited[block] || t.last.inhabited[block]
	}
	return nil
}

// pricesBeyondHorizon are those that households expect after the last year. An elastic stock takes
// centuries to adjust, so they are then those of a steady state with about as much housing as the horizon will see.
func (t *transition[P]) pricesBeyondHorizon(ctx context.Context, runner parallel.Runner, final *model) ([]float64, error) {
	if final.SupplyElasticity == 0 || t.End.Inert {
		return t.End.Prices, nil
	}
	withStock := func(stock float64, guess []float64) ([]float64, error) {
		p := t.End.Parameters
		if err := param.Set(&p, "housing_stock", stock*final.HousingStock); err != nil {
			return nil, err
		}
		solved, err := steady.Solve(ctx, runner, Model[P]{}, steady.Search[P]{Parameters: p, Guess: &steady.Guess{Prices: guess}, LevelsOnly: true})
		return solved.Prices, err
	}
	fixed, err := withStock(1, t.End.Prices)
	if err != nil {
		return nil, err
	}
	stock := t.supply.Stock
	for range t.Dates {
		stock = final.Build(stock, fixed[0]/stock, t.supply) // spending on housing changes little with the stock
	}
	return withStock(stock, []float64{fixed[0] / stock, fixed[1] / stock})
}

func (t *transition[P]) solvePath(ctx context.Context, dates []P, prices [][]float64) (*solvedPath, error) {
	models, err := modelsOf(dates...)
	if err != nil {
		return nil, err
	}
	return t.pathSolver.solve(ctx, models, prices)
}

func (t *transition[P]) try(ctx context.Context, dates []P, prices [][]float64) (economy.PathTrial, error) {
	solved, err := t.solvePath(ctx, dates, prices)
	if err != nil {
		return economy.PathTrial{}, err
	}
	trial := economy.PathTrial{ID: len(t.trials), Dates: make([]economy.Balance, len(dates))}
	t.year.runner.For(len(dates), func(_, date int) { trial.Dates[date] = solved.outcomes[date].balance(solved.stocks[date]) })
	t.remember(solved)
	return trial, nil
}

// remember keeps the newest trials, of which an equilibrium is mostly a mix, in up to 320 MB.
func (t *transition[P]) remember(solved *solvedPath) {
	const mostCells = 10_000_000
	cells := solved.cells()
	for id, earlier := range slices.Backward(t.trials) {
		if earlier == nil {
			break
		}
		if cells += earlier.cells(); cells > mostCells {
			t.trials[id] = nil
		}
	}
	t.trials = append(t.trials, solved)
}

func (t *transition[P]) slopes(ctx context.Context, steps []float64, moveLever economy.MoveLever[P]) (*mat.Dense, error) {
	if len(steps) <= leverIndex {
		return t.jacobian(ctx, nil, 0)
	}
	p, move, err := moveLever(t.End.Parameters, steps[leverIndex]/2)
	if err != nil {
		return nil, err
	}
	moved, err := newModel(p)
	if err != nil {
		return nil, err
	}
	return t.jacobian(ctx, moved, move)
}

// describe averages the parts' statistics, which needs far less memory than pooling their households.
func (t *transition[P]) describe(ctx context.Context, found economy.PathMix[P]) (d economy.PathDescription, err error) {
	years := len(t.Dates)
	d.Levels = make([]economy.Summary, years)
	values, newbornValues := make([]float64, len(t.year.value)), make([]float64, years)

	for _, part := range found.Parts {
		solved := t.trials[part.ID]
		if solved == nil {
			if solved, err = t.solvePath(ctx, part.Dates, part.Prices); err != nil {
				return d, err
			}
		}
		floats.AddScaled(values, part.Weight, solved.values)
		floats.AddScaled(newbornValues, part.Weight, solved.newbornValues)
		errs := make([]error, years)
		t.year.runner.For(years, func(_, date int) {
			o := solved.outcomes[date]
			snapshot, err := mixture{{o, 1}}.snapshot(o.prices, solved.stocks[date])
			if err != nil {
				errs[date] = fmt.Errorf("in year %d, %w", date+1, err)
				return
			}
			d.Levels[date].AddScaled(part.Weight, o.levelsOf(o.country, snapshot))
		})
		if err := cmp.Or(errs...); err != nil {
			return d, err
		}
	}
	d.Summary.Add("indifference_band", t.band)
	d.Caveats = t.caveats(d.Levels[years-1].Get("housing_supply"))
	if t.Welfare {
		t.start.bequestValues = t.first.bequestValues(ctx)
		t.addGains(&d, values, newbornValues)
	}
	return d, nil
}

// addGains takes the values of the first year's states, and those of each year's newborns.
func (t *transition[P]) addGains(d *economy.PathDescription, values, newbornValues []float64) {
	m, start := t.first.model, mixture{{t.start, 1}}
	before, after := start.newborns(), start.newborns()
	for w := range after {
		after[w].Value = values[t.first.space.state(0, t.first.space.zero, w)]
	}
	for _, value := range newbornValues {
		d.Welfare = append(d.Welfare, m.newbornGains(before, value))
	}
	d.Populations = []economy.Population{
		m.newbornPopulation(before, after),
		m.livingPopulation(start.members(), func(i int) float64 { return values[t.start.cells[i].from] }),
	}
}

func (t *transition[P]) caveats(lastStock float64) (caveats economy.Caveats) {
	if asked := t.last.Solver.IndifferenceBand; t.band != asked {
		finding := fmt.Sprintf("the path cleared only with an indifference band of %g, not %g", t.band, asked)
		caveats.Add(economy.AboutNumerics, economy.Minor, finding, "a longer phase_in may avoid that")
	}
	if final := t.End.Summary.Get("housing_supply"); math.Abs(lastStock/final-1) > 0.005 {
		finding := fmt.Sprintf("the housing stock is %.4g at the horizon and %.4g in the long run, so the path ends short of the new steady state",
			lastStock, final)
		caveats.Add(economy.AboutHorizon, economy.Material, finding, "more periods bring it nearer")
	}
	return caveats
}
