package solver

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"tenure/internal/economy"
	"tenure/internal/papers/switzerland"
	"tenure/internal/papers/us"
	"tenure/internal/parallel"
	"tenure/internal/steps/conformance"
	"tenure/internal/steps/steady"
	"tenure/internal/testenv"
)

func TestUSKeepsTheContract(t *testing.T) {
	conformance.Run(t, conformance.Subject[us.Parameters]{
		Model: Model[us.Parameters]{}, Baseline: smallUS(), Lever: "income_tax_shift", NetRevenue: "revenue", Periods: 12,
		Reform: func(p *us.Parameters) { p.InterestDeductibility = 0 },
		Slack:  func(p *us.Parameters) { p.DeductiblePrincipalCap = 750_000 },
	})
}

func TestSwitzerlandKeepsTheContract(t *testing.T) {
	conformance.Run(t, conformance.Subject[switzerland.Parameters]{
		Model: Model[switzerland.Parameters]{}, Baseline: smallSwiss(), Lever: "income_tax_multipliers.cantonal", NetRevenue: "revenue", Periods: 12,
		Reform: func(p *switzerland.Parameters) { p.ImputedRentShare = 0.35 },
		Slack:  func(p *switzerland.Parameters) { p.DeductiblePropertyTaxCap = 100_000 },
	})
}

func equilibriumOf[P us.Refinable[P]](t *testing.T, search steady.Search[P]) *economy.Equilibrium[P] {
	t.Helper()
	solution, err := steady.Solve(t.Context(), parallel.Serial{}, Model[P]{}, search)
	if err != nil {
		t.Fatal(err)
	}
	for _, market := range []string{"housing_residual", "rental_residual"} { // as the households add up, apart from the search
		testenv.Near(t, market, solution.Summary.Get(market), 0, 1.01*search.Parameters.Common().Solver.Tolerance)
	}
	return &solution.Equilibrium
}

// changeOf solves the steady states at both ends of a reform.
func changeOf[P us.Refinable[P]](t *testing.T, before, after P, lever string) economy.Change[P] {
	t.Helper()
	baseline := equilibriumOf(t, steady.Search[P]{Parameters: before})
	return economy.Change[P]{Baseline: *baseline, End: *equilibriumOf(t, steady.Search[P]{Parameters: after, Baseline: baseline, Lever: lever})}
}

func TestAReformRecoversFromAHopelessGuess(t *testing.T) {
	after := smallUS()
	after.InterestDeductibility = 0
	change := changeOf(t, smallUS(), after, "")
	hopeless := &steady.Guess{Prices: []float64{3e4, 1e-9}}
	got := equilibriumOf(t, steady.Search[us.Parameters]{Parameters: after, Baseline: &change.Baseline, Guess: hopeless, MaxSolves: 25})
	if !slices.Equal(got.Prices, change.End.Prices) {
		t.Errorf("prices are %v, and without the guess %v", got.Prices, change.End.Prices)
	}
}

func fromAfar[P us.Refinable[P]](t *testing.T, p P) {
	want := equilibriumOf(t, steady.Search[P]{Parameters: p}).Prices
	for _, off := range [][2]float64{{1.2, 0.8}, {0.8, 1.2}, {1.2, 1.2}, {0.8, 0.8}} {
		got := equilibriumOf(t, steady.Search[P]{Parameters: p, Guess: &steady.Guess{Prices: []float64{want[0] * off[0], want[1] * off[1]}}}).Prices
		testenv.Near(t, "relative price", got[0]/want[0], 1, 1e-3)
		testenv.Near(t, "relative rent", got[1]/want[1], 1, 1e-3)
	}
}

func TestMarketsClearFromAfar(t *testing.T) {
	fromAfar(t, smallUS())
	fromAfar(t, smallSwiss())
}

func TestElasticSupplyDampsThePrice(t *testing.T) {
	p := smallSwiss()
	p.ImputedRentShare = 0
	fixed := changeOf(t, smallSwiss(), p, "")
	p.SupplyElasticity = 0.5
	elastic := changeOf(t, smallSwiss(), p, "").End
	was, price := fixed.Baseline.Prices[0], elastic.Prices[0]
	testenv.Near(t, "stock", elastic.Summary.Get("housing_supply"), 0.65*math.Sqrt(price/was), 1e-12)
	if price <= was || price >= fixed.End.Prices[0] {
		t.Errorf("price %g is not between %g and %g", price, was, fixed.End.Prices[0])
	}
}

func TestLogUtilityLiesBetweenItsNeighbours(t *testing.T) {
	gainAt := func(riskAversion float64) float64 {
		before := smallUS()
		before.RiskAversion = riskAversion
		after := before
		after.PayrollTaxRate += 0.02
		end := changeOf(t, before, after, "").End.Summary
		if !math.IsNaN(end.Get("welfare_pct")) {
			t.Errorf("at a risk aversion of %g, utility is given a percentage change", riskAversion)
		}
		return end.Get("newborn_gain_pct")
	}
	testenv.Near(t, "newborns' gain", gainAt(1), (gainAt(0.98)+gainAt(1.02))/2, 0.02)
}

func TestExtremeEconomiesSolve(t *testing.T) {
	american, swiss := smallUS(), smallSwiss()
	american.DownPayment, swiss.InterestRate = 0, -0.0075
	changeOf(t, smallUS(), american, "")
	if c := changeOf(t, smallSwiss(), swiss, ""); c.End.Prices[0] <= c.Baseline.Prices[0] {
		t.Errorf("a negative interest rate takes the price from %g to %g", c.Baseline.Prices[0], c.End.Prices[0])
	}
}

func TestPoorWageChainWarns(t *testing.T) {
	p := smallUS()
	p.WagePersistence, p.WageInnovationSD = 0.99, 0.05
	solution, err := steady.Solve(t.Context(), parallel.Serial{}, Model[us.Parameters]{}, steady.Search[us.Parameters]{Parameters: p, Prices: []float64{3, 0.24}})
	if err != nil || !strings.Contains(solution.Caveats.String(), "wage_states") {
		t.Errorf("the caveats are %q, and the error %v", solution.Caveats, err)
	}
}

func TestFailuresAreExplained(t *testing.T) {
	for want, change := range map[string]func(*us.Parameters){
		"raise grid.max_deposits":     func(p *us.Parameters) { p.Grid.MaxDeposits = 1 },
		"cannot afford":               func(p *us.Parameters) { p.Solver.StartPrice, p.Solver.StartRent = 40, 2 },
		"shelter_sizes lacks":         func(p *us.Parameters) { p.HouseSizes = []float64{1, 1.7} },
		"house_sizes must rise":       func(p *us.Parameters) { p.HouseSizes = []float64{2, 1} },
		"housing_stock is 9":          func(p *us.Parameters) { p.HousingStock = 9 },
		"too short":                   func(p *us.Parameters) { p.Lifetime = 5 },
		"income_tax":                  func(p *us.Parameters) { p.IncomeTax = brackets(10, 0.1, 5, 0.2) },
		"raise solver.max_iterations": func(p *us.Parameters) { p.Solver.MaxIterations = 2 },
	} {
		p := smallUS()
		change(&p)
		search := steady.Search[us.Parameters]{Parameters: p, Prices: []float64{p.Solver.StartPrice, p.Solver.StartRent}}
		if _, err := steady.Solve(t.Context(), parallel.Serial{}, Model[us.Parameters]{}, search); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := steady.Solve(stopped, parallel.Serial{}, Model[us.Parameters]{}, steady.Search[us.Parameters]{Parameters: smallUS()}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled search gave %v", err)
	}
}
