package solver

import (
	"context"
	"fmt"

	"tenure/internal/economy"
	model "tenure/internal/papers/netherlands"
	"tenure/internal/parallel"
)

// A transition is a reform that households foresee perfectly from date 0. The paper has
// none. Supply is the long-run curve at every date, and landlords count their capital gain.
// Each trial path solves the household problem once for each birth cohort.
type transition struct {
	economy.Change[model.Parameters]
	run    parallel.Runner
	start  *steadyCohorts
	trials []trajectory
}

// Both multiply a steady state's steps. A price that moves at one date alone moves rent 40
// times as much, so slopes are measured, and paths mixed, over a short distance. But the
// search moves all dates together, where the slopes hold over a long one.
const (
	linearScale = 0.2
	stepScale   = 2
)

// Transition implements economy.Mover.
func (Model) Transition(ctx context.Context, run parallel.Runner, change economy.Change[model.Parameters]) (economy.Transition[model.Parameters], error) {
	start, err := newSteadyCohorts(ctx, run, steadyDate(change.Baseline.Parameters, change.Baseline.Prices), doublingsOf(change.Baseline, change.End))
	tr := &transition{Change: change, run: run, start: start}
	return economy.Transition[model.Parameters]{
		Solve: tr.solve, Describe: tr.describe, Tolerance: change.End.Parameters.PathTolerance, EndTolerance: 0.0025,
		Slopes: tr.jacobian, StepScale: stepScale, Spread: linearScale / stepScale,
	}, err
}

// leastRent is a share of what rent would be at a constant price. A trial path may
// ask for less, or for a negative rent, and is given this instead.
const leastRent = 0.05

// dates ends with the final steady state.
func (tr *transition) dates(parameters []model.Parameters, prices [][]float64) []model.Date {
	dates := make([]model.Date, len(parameters)+1)
	dates[len(parameters)] = steadyDate(tr.End.Parameters, tr.End.Prices)
	for t := len(parameters) - 1; t >= 0; t-- {
		d := model.NewDate(&parameters[t], prices[t][0], dates[t+1].Price)
		d.Rent = max(d.Rent, leastRent*d.RentAt(d.Price, d.Price))
		dates[t] = d
	}
	return dates
}

func (tr *transition) solve(ctx context.Context, parameters []model.Parameters, prices [][]float64) (economy.PathTrial, error) {
	dates := tr.dates(parameters, prices)
	followed, err := tr.start.follow(ctx, tr.run, dates)
	trial := economy.PathTrial{ID: len(tr.trials)}
	for t, total := range followed.totals {
		trial.Dates = append(trial.Dates, dates[t].Balance(total, dates[t].ExcessDemand(total.Housing(), supplyOf(&tr.Baseline))))
	}
	tr.trials = append(tr.trials, followed)
	return trial, err
}

func (tr *transition) describe(ctx context.Context, mix economy.PathMix[model.Parameters]) (d economy.PathDescription, err error) {
	newborns, err := newbornsOf(ctx, tr.run, &tr.Baseline)
	if err != nil {
		return d, err
	}
	unchanged, baseline := poolNewborns(newborns, newborns, everyone), Population{Newborns: newborns}
	dates := tr.dates(mix.Dates, mix.Prices)
	for t, date := range dates[:len(mix.Dates)] {
		if date.Rent > date.RentAt(date.Price, date.NextPrice) {
			return d, fmt.Errorf("at date %d the house price rises from %.4g to %.4g, so fast that landlords would ask almost no rent; give the reform a longer phase_in", t, date.Price, date.NextPrice)
		}
		var total model.Tally
		born := unchanged
		born.valueGain = -baseline.Value()
		for _, part := range mix.Parts {
			total.Add(tr.trials[part.ID].totals[t], part.Weight)
			born.valueGain += part.Weight * tr.trials[part.ID].newborns[t]
		}
		d.Levels = append(d.Levels, yearLevels(date, total))
		d.Welfare = append(d.Welfare, economy.Summary{{Name: "cev_pct", Value: born.gainPct(tr.start.Parameters)}})
	}
	if !tr.Welfare {
		return d, nil
	}
	// Values do not jump with prices as choices do, so the mean path stands for the mix.
	living, all, err := tr.start.living(ctx, tr.run, dates)
	d.Populations = []economy.Population{living}
	d.TotalWelfare.Add("living_cev_pct", all.gainPct(tr.start.Parameters))
	return d, err
}
