// Package solver finds what the Dutch model's households do, under the contract of package economy.
//
// A cohort's life is solved backwards in household.go and followed forwards in
// distribution.go. A steady state is one such life for each type of newborn, and a
// transition is one for each type and year of birth.
package solver

import (
	"context"
	"errors"
	"fmt"

	"tenure/internal/economy"
	model "tenure/internal/papers/netherlands"
	"tenure/internal/parallel"
)

type equilibrium = economy.Equilibrium[model.Parameters]

// Model is an economy.Model, Comparer, Mover and Refiner.
type Model struct{}

// Each step moves revenue by about 0.3% in the baseline.
var levers = []economy.Lever{
	{Name: "property_tax_rate_pct", Step: 0.02, Min: -1, Max: 25},
	{Name: "tax_level", Step: 0.002, Min: 0.1, Max: 10},
	{Name: "tax_progressivity", Step: 0.0004, Min: 0.1, Max: 1},
	{Name: "transfer_tax_rate_pct", Step: 0.5, Max: 50},
	{Name: "deductible_interest_pct", Step: 8, Max: 100},
	{Name: "imputed_rent_pct", Step: 0.05, Max: 25},
}

// Abilities implements economy.Model.
func (m Model) Abilities(model.Parameters) economy.Abilities[model.Parameters] {
	return economy.Abilities[model.Parameters]{Mover: m, Comparer: m, Refiner: m}
}

// Declare implements economy.Model. An economy in its own right defines the unit of housing, so its price is fixed.
func (Model) Declare(c economy.Case[model.Parameters]) economy.Declaration {
	return economy.Declaration{
		Markets: []economy.Market{{Name: "housing", Price: "price", Start: model.BaselinePrice, Step: 0.005, Min: 0.05, Max: 20, Fixed: priceIsFixed(c)}},
		Levers:  levers, Tolerance: c.Parameters.Tolerance, Headlines: []string{"price", "ownership_rate_pct", "owner_to_owner_pct"},
	}
}

func priceIsFixed(c economy.Case[model.Parameters]) bool {
	return c.Baseline == nil || c.Parameters.FixedPrices
}

// Relative implements economy.Model.
func (Model) Relative(before, after economy.Summary) (s economy.Summary) {
	if before == nil {
		before = economy.Summary{{Name: "price", Value: model.BaselinePrice}, {Name: "income_tax_revenue", Value: after.Get("income_tax_revenue")}}
		s = economy.Summary{{Name: "cev_pct"}, {Name: "cev_eur"}} // `tenure solve` prints these for every scenario
	}
	s.Add("price_change_pct", 100*(after.Get("price")/before.Get("price")-1))
	s.Add("income_tax_revenue_pct", 100*(after.Get("income_tax_revenue")/before.Get("income_tax_revenue")-1))
	return s
}

// Households implements economy.Model.
func (Model) Households(run parallel.Runner, c economy.Case[model.Parameters]) (economy.Households[model.Parameters], error) {
	if len(c.Parameters.Profiles) == 0 {
		return nil, errors.New("the age profiles are empty")
	}
	h := &households{run: run, Case: c}
	if c.Baseline != nil {
		h.doublings = doublingsOf(*c.Baseline)
	}
	return h, c.Parameters.Validate()
}

const (
	mostDoublings = 4
	doublingsName = "asset_grid_doublings"
)

// doublingsOf gives a grid that holds all of some steady states.
func doublingsOf(states ...equilibrium) (doublings int) {
	for _, e := range states {
		doublings = max(doublings, int(e.Summary.Get(doublingsName)))
	}
	return doublings
}

type households struct {
	economy.Case[model.Parameters]
	run    parallel.Runner
	trials []trial
	// doublings is how far the asset grid has had to grow. It never shrinks again, or demand would jump.
	doublings int
}

type trial struct {
	*Population
	excess float64
}

func supplyOf(baseline *equilibrium) model.Supply {
	return model.Supply{Price: baseline.Prices[0], Housing: baseline.Summary.Get("housing_demand")}
}

func steadyDate(p model.Parameters, prices []float64) model.Date {
	return model.NewDate(&p, prices[0], prices[0])
}

func (h *households) Solve(ctx context.Context, p model.Parameters, prices []float64) (economy.Trial, error) {
	// A search for the price takes many trials, and its result is seldom another's baseline.
	d, detail := steadyDate(p, prices), !h.LevelsOnly && priceIsFixed(h.Case)
	population, err := solvePopulation(ctx, h.run, d, h.doublings, detail)
	for errors.Is(err, errAtTop) && h.doublings < mostDoublings {
		h.doublings++
		population, err = solvePopulation(ctx, h.run, d, h.doublings, detail)
	}
	if err != nil {
		return economy.Trial{}, err
	}
	total, excess := population.Total(), 0.0
	if h.Baseline != nil {
		excess = d.ExcessDemand(total.Housing(), supplyOf(h.Baseline))
	}
	h.trials = append(h.trials, trial{population, excess})
	return economy.Trial{Balance: d.Balance(total, excess), Value: population.Value(), ID: len(h.trials) - 1}, nil
}

func (h *households) Describe(ctx context.Context, mix economy.Mix[model.Parameters]) (d economy.Description, err error) {
	date, population, residual := steadyDate(mix.Parameters, mix.Prices), newPopulation(mix.Parameters.LifetimeYears), 0.0
	for _, part := range mix.Parts {
		population.mixIn(h.trials[part.ID].Population, part.Weight)
		if !priceIsFixed(h.Case) {
			residual += part.Weight * h.trials[part.ID].excess
		}
	}
	d.Levels = steadyLevels(date, population)
	d.Levels.Fill(economy.Diagnostic("housing_residual", residual))
	d.Levels.Add(doublingsName, float64(h.doublings))
	if share := d.Levels.Get("insolvent_share"); share > 1e-3 {
		finding := fmt.Sprintf("%.2g%% of households a year cannot repay their mortgage, and no one in the model bears that loss", 100*share)
		d.Caveats.Add(economy.AboutModel, economy.Material, finding, "lower max_loan_to_value_pct or max_loan_to_income")
	}
	d.Tables = economy.Tables{
		economy.NewTable(AgesName, ages(date, population)),
		economy.NewTable(MovesName, moves(date, population)),
		economy.NewTable(newbornsName, population.Newborns),
	}
	if !h.Welfare || h.LevelsOnly {
		return d, nil
	}
	before, err := newbornsOf(ctx, h.run, h.Baseline)
	if err == nil {
		addGains(&d, h.Baseline, before, population.Newborns)
	}
	return d, err
}
