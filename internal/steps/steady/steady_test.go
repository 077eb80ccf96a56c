package steady_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"tenure/internal/economy"
	"tenure/internal/parallel"
	"tenure/internal/steps/steady"
	"tenure/internal/testenv"
	"tenure/internal/testenv/toy"
)

type (
	search   = steady.Search[toy.Parameters]
	solution = steady.Solution[toy.Parameters]
)

var (
	model = toy.Model{}
	exact = toy.Baseline().Exactly()
)

// A search stops within 1e-7, and may mix trials that are a little apart.
const searched = 2e-6

func solve(t *testing.T, s search) solution {
	t.Helper()
	solved, err := steady.Solve(t.Context(), parallel.Serial{}, model, s)
	if err != nil {
		t.Fatal(err)
	}
	return solved
}

func refused(t *testing.T, s search, want string) {
	t.Helper()
	if _, err := steady.Solve(t.Context(), parallel.Serial{}, model, s); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

func reformOf(baseline solution, lever string, change func(*toy.Parameters)) search {
	s := search{Parameters: baseline.Parameters, Baseline: &baseline.Equilibrium, Lever: lever}
	change(&s.Parameters)
	return s
}

func taxRent(p *toy.Parameters) { p.RentTax = 0.4 }

func TestAnEconomyClears(t *testing.T) {
	s := solve(t, search{Parameters: toy.Baseline()})
	testenv.Near(t, "rent", s.Prices[0], math.Sqrt(1.1), searched)
	testenv.Near(t, "income tax", s.Accounts.Get("income_tax"), 1.21, 1e-12)
	testenv.Near(t, "rent tax", s.Accounts.Get("rent_tax"), 0.11, 1e-12)
	testenv.Near(t, "millions of dollars", s.Summary.Get(steady.NationalRevenue), 13_200, 1e-8)
	testenv.Near(t, "the residual", s.Summary.Get("housing_residual"), s.Summary.Get("housing")-s.Summary.Get("rent"), 1e-12)
}

func TestALeverKeepsRevenue(t *testing.T) {
	baseline := solve(t, search{Parameters: toy.Baseline()})
	s, want := solve(t, reformOf(baseline, "income_tax", taxRent)), exact.WithRentTax(0.4).Balanced(exact)
	testenv.Near(t, "the stored income tax", s.Parameters.IncomeTax, want.IncomeTax, searched)
	testenv.Near(t, "revenue", s.Accounts.Sum(), 1.32, searched)
	for name, value := range map[string]float64{
		steady.LeverValue: want.IncomeTax, "rent": want.Rent(), "rent_index": want.Rent() / exact.Rent(),
	} {
		testenv.Near(t, name, s.Summary.Get(name), value, searched)
	}
	testenv.Near(t, "the gain", s.Summary.Get("gain_pct")/100, want.Gain(exact), searched)
}

func TestAReformOfAReformRemembersWhereTheyBegan(t *testing.T) {
	first := solve(t, reformOf(solve(t, search{Parameters: toy.Baseline()}), "", taxRent))
	second := solve(t, reformOf(first, "income_tax", func(p *toy.Parameters) { p.RentTax = 0 }))
	testenv.Near(t, "the first rent", second.Origin.Get("rent"), exact.Rent(), searched)
	testenv.Near(t, "revenue", second.Accounts.Sum(), exact.WithRentTax(0.4).Revenue(), searched)
}

func TestHeldPricesLeaveOnlyTheBudgetToBalance(t *testing.T) {
	held := reformOf(solve(t, search{Parameters: toy.Baseline()}), "income_tax", taxRent)
	held.Prices = []float64{2}
	s, want := solve(t, held), exact.WithRentTax(0.4).Balanced(exact)
	testenv.Near(t, "rent", s.Prices[0], 2, 0)
	testenv.Near(t, "housing", s.Summary.Get("housing"), want.RentPaid()/2, searched)
}

// In lots of 2, four tenants rent at 0.62 and three just above, where tenant 7 gives up: demand falls from 0.8 to 0.6.
func TestAJumpInDemandIsDivided(t *testing.T) {
	p := toy.Baseline()
	p.Lot, p.HousingShare = 2, 0.25*0.62/0.7
	s := solve(t, search{Parameters: p})
	below := 0.0
	for _, part := range s.Parts {
		if part.Prices[0] <= 0.62 {
			below += part.Weight
		}
	}
	testenv.Near(t, "rent", s.Prices[0], 0.62, 1e-3)
	testenv.Near(t, "the share in which tenant 7 rents", below, 0.1, 5e-3)
	testenv.Near(t, "rent tax", s.Accounts.Get("rent_tax"), 0.1*0.62*0.62, 2e-4)
	testenv.Near(t, "the residual", s.Summary.Get("housing_residual"), 0, 1e-7)
}

// The richest tenant pays 2.2.
func TestOnlyAReformThatBindsOnNoOneIsInert(t *testing.T) {
	baseline := solve(t, search{Parameters: toy.Baseline()})
	slack := solve(t, reformOf(baseline, "income_tax", func(p *toy.Parameters) { p.TaxCap = 2.201 }))
	if !slack.Inert || !slices.Equal(slack.Prices, baseline.Prices) || slack.Summary.Get("gain_pct") != 0 {
		t.Errorf("a slack cap gives %v", slack.Summary)
	}
	tight := solve(t, reformOf(baseline, "", func(p *toy.Parameters) { p.TaxCap = 2.199 }))
	testenv.Near(t, "the tax that a tight cap loses", tight.Accounts.Get("income_tax")-1.21, -1e-4, 1e-12)
}

func TestNoWelfareIsGivenAcrossTastes(t *testing.T) {
	s := solve(t, reformOf(solve(t, search{Parameters: toy.Baseline()}), "", func(p *toy.Parameters) { p.HousingShare = 0.5 }))
	testenv.Near(t, "rent", s.Prices[0], math.Sqrt(2.2), searched)
	if !math.IsNaN(s.Summary.Get("gain_pct")) || len(s.Caveats) != 1 || s.Caveats[0].About != economy.AboutWelfare {
		t.Errorf("the summary is %v, with the caveats %v", s.Summary, s.Caveats)
	}
}

func TestATaxThatReachesNoAccountFailsTheSolve(t *testing.T) {
	p := toy.Baseline()
	p.Unbooked = 1e-4
	refused(t, search{Parameters: p}, "books do not balance")
	refused(t, search{Parameters: p, Prices: []float64{1}}, "(income_tax, rent_tax)")
}

// A rent tax of 100% raises an eighth of income, and the baseline less than that.
func TestALeverAtItsBoundIsNamed(t *testing.T) {
	p := toy.Baseline()
	p.IncomeTax = 0.02
	refused(t, reformOf(solve(t, search{Parameters: p}), "income_tax", func(p *toy.Parameters) { p.RentTax = 1 }), "has reached its bound")
}
