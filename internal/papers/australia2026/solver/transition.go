package solver

import (
	"context"
	"fmt"
	"slices"

	"tenure/internal/econ/residents"
	"tenure/internal/economy"
	model "tenure/internal/papers/australia2026"
	"tenure/internal/parallel"
)

// A transition solves each trial path one birth cohort at a time: back from its values in the final
// steady state, at the age that it reaches beyond the horizon, and forward from its birth or from
// its place in the baseline. Cohorts do not depend on each other, so they share the cores.
type transition struct {
	economy.Change[parameters]
	*grid
	run    parallel.Runner
	origin origin

	baseline, end         *cohort
	baselineDate, endDate *date
	cohorts               []*cohort // by worker, and made on first use
	trials                []pathTrial
}

type pathTrial struct {
	dates  []totals
	living [][]economy.Cell // by age at date 0
}

// Transition implements economy.Mover.
func (Model) Transition(ctx context.Context, run parallel.Runner, change economy.Change[parameters]) (economy.Transition[parameters], error) {
	t, err := newTransition(ctx, run, change)
	if err != nil {
		return economy.Transition[parameters]{}, err
	}
	return economy.Transition[parameters]{Solve: t.solve, Describe: t.describe, Slopes: t.slopes, Tolerance: change.End.Parameters.Solver.PathTolerance}, nil
}

func newTransition(ctx context.Context, run parallel.Runner, change economy.Change[parameters]) (*transition, error) {
	before, after := &change.Baseline.Parameters, &change.End.Parameters
	t := &transition{Change: change, run: run, cohorts: make([]*cohort, run.Workers())}
	var err error
	if t.origin, err = originOf(&change.Baseline); err != nil {
		return nil, err
	}
	if t.baseline, t.baselineDate, err = solveSteady(ctx, run, *before, t.origin.prices(before, change.Baseline.Prices)); err != nil {
		return nil, err
	}
	if t.Welfare {
		if err := t.baseline.chargeLostRent(ctx, t.baselineDate); err != nil {
			return nil, err
		}
	}
	grandfathering := after.Grandfathering && after.Quarantines() && !before.Quarantines()
	if t.grid, err = newGrid(after, before.Carries() || after.Carries(), grandfathering); err != nil {
		return nil, err
	}
	t.end = newCohort(t.grid, run)
	// A trial path may allow more debt than either steady state, so every point is solved.
	for range t.ages() {
		t.end.reach = append(t.end.reach, make([]int, len(t.houses)))
	}
	t.endDate = t.newDate(t.origin.period(after, change.End.Prices), newPowers(after))
	return t, t.end.solveValues(ctx, t.endDate)
}

func (t *transition) solve(ctx context.Context, laws []parameters, prices [][]float64) (economy.PathTrial, error) {
	return t.solveUntil(ctx, laws, prices, len(laws))
}

// solveUntil solves a path that has the final steady state's law and prices from the date settled on, and so has its choices.
func (t *transition) solveUntil(ctx context.Context, laws []parameters, prices [][]float64, settled int) (economy.PathTrial, error) {
	trial := pathTrial{dates: make([]totals, len(laws)), living: make([][]economy.Cell, t.ages())}
	for i := range trial.dates {
		trial.dates[i] = t.newTotals()
	}
	dates := t.datesOf(laws, prices)
	t.eachCohort(ctx, dates, func(c *cohort, born int) { t.live(c, born, dates, settled, trial) })

	path := economy.PathTrial{ID: len(t.trials)}
	stock := t.Baseline.Summary.Get("housing_stock")
	for i, found := range trial.dates {
		stock = laws[i].NextStock(stock, supply(&laws[i], prices[i][0], &t.Baseline))
		path.Dates = append(path.Dates, balance(dates[i].Period, found.byAge, stock, t.origin.let(prices[i])))
	}
	t.trials = append(t.trials, trial)
	return path, ctx.Err()
}

func (t *transition) datesOf(laws []parameters, prices [][]float64) []*date {
	dates := make([]*date, len(laws))
	t.run.For(len(laws), func(_, i int) { dates[i] = t.newDate(t.origin.period(&laws[i], prices[i]), newPowers(&laws[i])) })
	return dates
}

// eachCohort visits all who live at some of the dates. born is their date of birth, negative for those older than newborns at date 0.
func (t *transition) eachCohort(ctx context.Context, dates []*date, visit func(c *cohort, born int)) {
	var periods []*model.Period
	for _, d := range dates {
		periods = append(periods, d.Period)
	}
	reach := t.reachUnder(periods...).with(t.baseline.reach)
	t.run.For(t.ages()-1+len(dates), func(worker, i int) {
		if ctx.Err() != nil {
			return
		}
		if t.cohorts[worker] == nil {
			t.cohorts[worker] = newCohort(t.grid, parallel.Serial{})
		}
		c, born := t.cohorts[worker], i+1-t.ages()
		c.reach, c.active = reach, t.layers
		if born >= 0 {
			c.active = t.lossLayers
		}
		visit(c, born)
	})
}

// span is the age at which a cohort meets the first of some dates, and the age just beyond the last.
func (g *grid) span(born int, dates []*date) (first, beyond int) {
	return max(-born, 0), min(len(dates)-born, g.ages())
}

// solveBack finds a cohort's values and choices, which from the date settled on are those of the steady state end.
func (c *cohort) solveBack(end *cohort, born int, dates []*date, settled int) {
	first, beyond := c.span(born, dates)
	known := min(max(settled-born, first), beyond)
	for age := known; age <= min(beyond, c.ages()-1); age++ {
		for income, steady := range end.groups[age] {
			g := &c.groups[age][income]
			copy(g.value, steady.value)
			copy(g.dwellings, steady.dwellings)
			copy(g.plans, steady.plans)
		}
	}
	for age := known - 1; age >= first; age-- {
		c.backward(age, dates[born+age])
	}
}

func (t *transition) live(c *cohort, born int, dates []*date, settled int, trial pathTrial) {
	first, beyond := t.span(born, dates)
	c.solveBack(t.end, born, dates, settled)
	if born <= 0 && t.Welfare && !t.losesRent(dates) {
		trial.living[first] = livingGains(t.baseline, t.baselineDate, c, first, nil)
	}
	t.enter(c, first)
	for age := first; age < beyond; age++ {
		c.forward(age, dates[born+age], dates[born+age])
		trial.dates[born+age].record(c, age)
	}
}

// enter gives a cohort the baseline's distribution at an age.
func (t *transition) enter(c *cohort, age int) {
	for income := range c.groups[age] {
		mass, was := c.groups[age][income].mass, t.baseline.groups[age][income].mass
		clear(mass)
		for layer := range t.baseline.layers {
			for house, offset := range t.offsets {
				copy(mass[t.entryLayer(layer, house)*t.states+offset:], was[layer*t.states+offset:][:len(t.savings[house])])
			}
		}
	}
}

// forecastYears are those of outside forecasts. A path's summary has its effects in them.
var forecastYears = []int{2, 10}

func (t *transition) describe(ctx context.Context, mix economy.PathMix[parameters]) (d economy.PathDescription, err error) {
	before := t.baseline.totals().newborns
	charged, err := t.chargeLostRent(ctx, mix)
	if err != nil {
		return d, err
	}
	for i := range mix.Dates {
		p, pooled := &mix.Dates[i], t.newTotals()
		for _, part := range mix.Parts {
			pooled.add(part.Weight, t.trials[part.ID].dates[i])
		}
		d.Levels = append(d.Levels, p.Levels(t.origin.prices(p, mix.Prices[i]), pooled.byAge))
		if year := i * model.Years; slices.Contains(forecastYears, year) {
			for _, effect := range model.Effects(t.Baseline.Summary, d.Levels[i]) {
				d.Summary.Add(fmt.Sprintf("year_%d_%s", year, effect.Name), effect.Value)
			}
		}
		if d.Caveats == nil {
			d.Caveats = t.caveats(p, mix.Prices[i][0], pooled)
		}
		if t.Welfare {
			charged.applyTo(pooled.newborns, i)
			_, gains := t.newbornsGains(p, before, pooled.newborns)
			d.Welfare = append(d.Welfare, gains)
		}
	}
	if !t.Welfare {
		return d, nil
	}
	living, mean := economy.Population{Name: "living", Standard: residents.Splits(), Splits: t.byTaste()}, 0.0
	if charged != nil {
		living.Cells = slices.Concat(charged.living...)
	} else {
		living.Cells = t.pooledLiving(mix)
	}
	for _, cell := range living.Cells {
		mean += cell.Gain
	}
	d.Populations = []economy.Population{living}
	d.TotalWelfare = economy.Summary{{Name: "living_cev_pct", Value: 100 * mean}}
	return d, nil
}

func (t *transition) pooledLiving(mix economy.PathMix[parameters]) (cells []economy.Cell) {
	for _, part := range mix.Parts {
		for _, cell := range slices.Concat(t.trials[part.ID].living...) {
			cell.Mass *= part.Weight
			cell.Gain *= part.Weight
			cell.Money *= part.Weight
			cell.Gaining *= part.Weight
			cells = append(cells, cell)
		}
	}
	return cells
}
