package solver

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"tenure/internal/econ/path"
	"tenure/internal/economy"
	"tenure/internal/papers/australia"
	"tenure/internal/parallel"
)

// A pathSearch holds the trial paths of a reform (section 6.3).
type pathSearch struct {
	economy.Change[australia.Parameters]
	run    parallel.Runner
	before Population
	start  [][]float64 // its mass by age and state
	end    *Households
	trials [][]outcome
	solves float64 // of one date and every age
}

// Transition implements economy.Mover.
func (Model) Transition(ctx context.Context, run parallel.Runner, c economy.Change[australia.Parameters]) (economy.Transition[australia.Parameters], error) {
	t := &pathSearch{Change: c, run: run}
	settings := c.End.Parameters.Solver
	methods := economy.Transition[australia.Parameters]{
		Solve: t.solve, Describe: t.describe, Slopes: t.slopes, Tolerance: settings.PathTolerance, EndTolerance: settings.EndTolerance,
	}
	if !sameStates(c.Baseline.Parameters, c.End.Parameters) {
		return methods, errors.New("a transition cannot switch the house shock on or off, since households' states would lose their meaning; leave out `transition` to compare steady states")
	}
	var err error
	if t.before, err = SolveMix(ctx, run, c.Baseline.Mix); err != nil {
		return methods, err
	}
	t.start = t.before.mass()
	t.solves = float64(len(t.before) + 1)
	t.end, err = Solve(ctx, run, c.End.Parameters, PricesOf(c.End.Prices))
	return methods, err
}

// sameStates reports whether each state of one economy exists in another.
func sameStates(a, b australia.Parameters) bool {
	return a.Grid == b.Grid && a.MinOwnedSize == b.MinOwnedSize && (a.DepreciationShockSD == 0) == (b.DepreciationShockSD == 0)
}

// timeline chains the dates: debts are carried in on the grid they were chosen on, so nothing is interpolated.
func (t *pathSearch) timeline(dates []australia.Parameters, prices [][]float64) (timeline, error) {
	line := timeline{start: t.start, end: t.end}
	carried := t.Baseline.Parameters.SavingsGrid(t.Baseline.Prices[0])
	for date, p := range dates {
		now, err := newPeriod(p, PricesOf(prices[date]), carried)
		if err != nil {
			return line, fmt.Errorf("at date %d, %w", date, err)
		}
		line.periods = append(line.periods, now)
		carried = now.chosen
	}
	return line, nil
}

// supply is the stock at each date of a path.
func (t *pathSearch) supply(prices [][]float64) []float64 {
	supply := make([]float64, len(prices))
	stock := t.Baseline.Summary.Get("housing_stock")
	for date := range prices {
		stock = t.Dates[date].NextStock(stock, t.Baseline.Origin.Get("price"), prices[date][0])
		supply[date] = stock
	}
	return supply
}

func (t *pathSearch) solve(ctx context.Context, dates []australia.Parameters, prices [][]float64) (trial economy.PathTrial, err error) {
	line, err := t.timeline(dates, prices)
	if err != nil {
		return trial, err
	}
	outcomes, err := line.simulate(ctx, t.run)
	if err != nil {
		return trial, err
	}
	for date, supply := range t.supply(prices) {
		outcomes[date].Prices, outcomes[date].Supply = PricesOf(prices[date]), supply
		outcomes[date].Payments[australia.StampDuty] += dates[date].StampDutyOffset(t.Baseline.Origin)
		trial.Dates = append(trial.Dates, dates[date].Balance(outcomes[date].Date, t.Baseline.Summary.Get("housing_stock")))
	}
	trial.ID = len(t.trials)
	t.trials = append(t.trials, outcomes)
	t.solves += float64(len(dates))
	return trial, nil
}

// slopes adds builders' responses to households'.
func (t *pathSearch) slopes(ctx context.Context, steps []float64, moveLever economy.MoveLever[australia.Parameters]) (*mat.Dense, error) {
	news, solves, err := measureNews(ctx, t.run, t.End, steps, moveLever)
	if err != nil {
		return nil, err
	}
	t.solves += solves
	n, stock := len(steps), t.Baseline.Summary.Get("housing_stock")
	scale := outputs{stock, stock, 1}
	jacobian := path.FromNews(len(t.Dates), n, func(condition, unknown, ahead, after int) float64 {
		return news(condition, unknown, ahead, after) / scale[condition]
	})
	prices := slices.Repeat([][]float64{t.End.Prices}, len(t.Dates))
	steady, step := t.supply(prices), 1e-4*t.End.Prices[0]
	for shocked := range prices {
		prices[shocked] = []float64{t.End.Prices[0] + step}
		for date, supply := range t.supply(prices) {
			jacobian.Set(date*n, shocked*n, jacobian.At(date*n, shocked*n)-(supply-steady[date])/step/stock)
		}
		prices[shocked] = t.End.Prices
	}
	return jacobian, nil
}

func (t *pathSearch) describe(ctx context.Context, mix economy.PathMix[australia.Parameters]) (d economy.PathDescription, err error) {
	means := make([]outcome, len(mix.Dates))
	insolvent := 0.0
	for date, p := range mix.Dates {
		means[date].Prices = PricesOf(mix.Prices[date])
		for _, part := range mix.Parts {
			means[date].add(part.Weight, t.trials[part.ID][date])
		}
		if err := checkTop(p, means[date].Totals); err != nil {
			return d, fmt.Errorf("at date %d, %w", date, err)
		}
		d.Levels = append(d.Levels, p.Levels(means[date].Date))
		insolvent += means[date].Insolvent
	}
	if insolvent > maxInsolvent {
		caughtOut := economy.Caveat{
			About: economy.AboutModel,
			Finding: fmt.Sprintf("the reform catches out %.2g%% of households, who %s, so they count as losing everything",
				100*insolvent, noDefault),
			Remedy: "a longer announce or phase_in would give them time to adjust",
		}
		if insolvent > maxCaughtOut {
			return d, errors.New(caughtOut.String())
		}
		d.Caveats = append(d.Caveats, caughtOut)
	}
	var groups []Group
	if t.Welfare {
		if groups, err = t.describeGains(ctx, mix, means, &d); err != nil {
			return d, err
		}
	}
	d.Tables = economy.Tables{economy.NewTable(LivingName, groups)}
	d.Summary.Fill(economy.Diagnostic("solves", float64(int(t.solves))))
	return d, nil
}

// describeGains adds the gains of the living and of each future cohort, and returns the paper's groups of the living.
func (t *pathSearch) describeGains(ctx context.Context, mix economy.PathMix[australia.Parameters], means []outcome, d *economy.PathDescription) ([]Group, error) {
	before, err := economy.Rows[newborn](t.Baseline.Tables, newbornsName)
	if err != nil {
		return nil, err
	}
	line, err := t.timeline(mix.Dates, mix.Prices)
	if err != nil {
		return nil, err
	}
	alive, err := t.living(ctx, line)
	if err != nil {
		return nil, err
	}
	var compensations []float64
	for date, now := range line.periods {
		d.Welfare = append(d.Welfare, meanGains(&now.Parameters, before, means[date].newborns))
		compensations = append(compensations, now.newbornCompensation(before, means[date].newborns))
	}
	compensations = append(compensations, t.end.t.newbornCompensation(before, t.end.t.newbornsOf(t.end.ages[0])))
	groups := alive.groups()
	d.Populations = []economy.Population{alive.population()}
	d.TotalWelfare.Add("living_cev_pct", groups[0].MeanPct)
	d.TotalWelfare.Add("aggregate_welfare_pct", 100*aggregateGain(&t.End.Parameters, alive.compensation, compensations[1:])/t.Baseline.Summary.Get("consumption"))
	return groups, nil
}
