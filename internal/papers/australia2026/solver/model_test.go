package solver

import (
	"slices"
	"strings"
	"testing"

	"tenure/internal/economy"
	"tenure/internal/parallel"
	"tenure/internal/steps/conformance"
	"tenure/internal/steps/steady"
	"tenure/internal/testenv"
)

func TestConformance(t *testing.T) {
	conformance.Run(t, conformance.Subject[parameters]{
		Model: Model{}, Baseline: small(t), Reform: act, Slack: func(p *parameters) { p.InvestorMaxLTV = 150 },
		Lever: "transfer", NetRevenue: "net_revenue", Periods: 6,
	})
}

// tryPath solves households once along a path on which the end's law and prices hold throughout.
func tryPath(t *testing.T, baseline, end economy.Equilibrium[parameters], periods int) economy.PathDescription {
	dates, prices := slices.Repeat([]parameters{end.Parameters}, periods), slices.Repeat([][]float64{end.Prices}, periods)
	path, err := Model{}.Transition(t.Context(), parallel.On(2), economy.Change[parameters]{Baseline: baseline, End: end, Dates: dates, Welfare: true})
	if err != nil {
		t.Fatal(err)
	}
	trial, err := path.Solve(t.Context(), dates, prices)
	if err != nil {
		t.Fatal(err)
	}
	d, err := path.Describe(t.Context(), economy.PathMix[parameters]{Dates: dates, Prices: prices, Parts: []economy.PathPart[parameters]{{Weight: 1, ID: trial.ID}}})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func held(t *testing.T, p parameters) economy.Equilibrium[parameters] {
	return search(t, steady.Search[parameters]{Parameters: p, Prices: []float64{1, 3.8}})
}

func TestAPathFromASteadyStateStaysThere(t *testing.T) {
	p := coarse(t)
	act(&p)
	e := held(t, p)
	d := tryPath(t, e, e, 3)
	for _, levels := range d.Levels {
		for _, name := range []string{"ownership_rate", "landlord_rate", "housing_stock", "carried_losses_bn", "net_revenue"} {
			testenv.Near(t, name+", over the steady state's", levels.Get(name)/e.Summary.Get(name), 1, 1e-9)
		}
	}
	testenv.Near(t, "the gain of the living", d.TotalWelfare.Get("living_cev_pct"), 0, 1e-9)
}

func TestGrandfatheringSparesTodaysLandlords(t *testing.T) {
	p := coarse(t)
	baseline := held(t, p)
	quarantine(&p)
	spared := tryPath(t, baseline, held(t, p), 3)
	p.Grandfathering = false
	hit := tryPath(t, baseline, held(t, p), 3)

	testenv.Near(t, "the share grandfathered at first", spared.Levels[0].Get("grandfathered_share"), 1, 1e-12)
	testenv.Near(t, "the cost of negative gearing without grandfathering", hit.Levels[0].Get("gearing_cost_bn"), 0, 0)
	// A fifth of landlords sell each period, and others move or die.
	if share := spared.Levels[1].Get("grandfathered_share"); !(share > 0.3 && share < 0.9) {
		t.Errorf("a period later %g of let housing is grandfathered", share)
	}
	if with, without := spared.TotalWelfare.Get("living_cev_pct"), hit.TotalWelfare.Get("living_cev_pct"); !(without < with && with < 0) {
		t.Errorf("at fixed prices the living gain %g%% with grandfathering, and %g%% without", with, without)
	}
	testenv.Near(t, "what it is worth to newborns", spared.Welfare[0].Get("cev_pct"), hit.Welfare[0].Get("cev_pct"), 1e-12)
}

func TestUnusualEconomiesSolve(t *testing.T) {
	for name, change := range map[string]func(*parameters){
		"log utility":      func(p *parameters) { p.RiskAversion = 1 },
		"negative rates":   func(p *parameters) { p.DepositRate, p.MortgageRate = -1, -0.5 },
		"no down payment":  func(p *parameters) { p.DownPayment = 0 },
		"no house shocks":  func(p *parameters) { p.HouseShockSD = 0 },
		"no lending limit": func(p *parameters) { p.MaxDebtToIncome, p.RepaidByAge = 0, 0 },
	} {
		t.Run(name, func(t *testing.T) {
			p := coarse(t)
			change(&p)
			e := equilibrium(t, p)
			testenv.Near(t, "the excess demand for rentals", e.Summary.Get("rental_excess"), 0, p.Solver.Tolerance)
			if owners := e.Summary.Get("ownership_rate"); !(owners > 0.2 && owners < 1) {
				t.Errorf("%g of households own", owners)
			}
		})
	}
}

func TestPoorGridsWarnWithARemedy(t *testing.T) {
	for remedy, change := range map[string]func(*parameters){
		"grid.income_chain": func(p *parameters) { p.Grid.IncomeChain = "tauchen_hussey" },
		"grid.max_saving":   func(p *parameters) { p.Grid.MaxSaving = 100_000 },
		"grid.max_loss":     func(p *parameters) { p.LossDeductibility, p.Grid.MaxLoss = 0, 1000 },
	} {
		p := coarse(t)
		change(&p)
		solution, err := steady.Solve(t.Context(), parallel.Serial{}, Model{}, steady.Search[parameters]{Parameters: p, Prices: []float64{1, 4}})
		if said := solution.Caveats.String(); err != nil || !strings.Contains(said, remedy) {
			t.Errorf("the caveats %q, with error %v, do not name %s", said, err, remedy)
		}
	}
}
