package steady_test

import (
	"testing"

	"tenure/internal/economy"
	"tenure/internal/parallel"
	"tenure/internal/steps/steady"
	"tenure/internal/testenv"
	"tenure/internal/testenv/toy"
)

func onGrid(points int) toy.Parameters {
	p := toy.Baseline()
	p.Points = points
	return p
}

func onFinerGrid(t *testing.T, fine, coarse search) (values, resolutions economy.Summary) {
	t.Helper()
	rows, err := steady.OnFinerGrid(t.Context(), parallel.Serial{}, model, fine, coarse)
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows {
		values.Add(row.Name, row.Value)
		resolutions.Add(row.Name, row.Resolution)
	}
	return values, resolutions
}

func TestNewtonStepsReachTheFinerGridsEquilibrium(t *testing.T) {
	want := exact.On(90).Rent()
	for _, miss := range []float64{-0.005, 0.005, 0.2} { // the last is too far for one step
		values, resolutions := onFinerGrid(t,
			search{Parameters: onGrid(90), Guess: &steady.Guess{Prices: []float64{want + miss}}},
			search{Parameters: onGrid(10), Guess: &steady.Guess{Prices: []float64{exact.Rent()}}})
		testenv.Near(t, "rent", values.Get("rent"), want, 5e-5)
		testenv.Near(t, "housing", values.Get("housing"), want, 5e-5)
		// Excess demand has a slope of −2, and the search stops within 1e-7 of it.
		testenv.Near(t, "the rent's resolution", resolutions.Get("rent"), 0.5e-7, 1e-9)
	}
}

func TestTheNewtonStepMovesTheLeverAndTheAccounts(t *testing.T) {
	at := func(points int, miss float64) (search, toy.Exact) {
		s := reformOf(solve(t, search{Parameters: onGrid(points)}), "income_tax", taxRent)
		want := s.Parameters.Exactly().Balanced(exact.On(float64(points)))
		s.Guess = &steady.Guess{Prices: []float64{want.Rent() + miss}, Lever: want.IncomeTax - miss}
		return s, want
	}
	fine, want := at(90, 0.002)
	coarse, _ := at(30, 0)
	values, _ := onFinerGrid(t, fine, coarse)
	testenv.Near(t, "the lever", values.Get(steady.LeverValue), want.IncomeTax, 1e-6)
	testenv.Near(t, "rent", values.Get("rent"), want.Rent(), 5e-5)
	testenv.Near(t, "income tax", values.Get(steady.AccountPrefix+"income_tax"), want.IncomeTax*want.Income(), 3e-4) // from a miss of 0.011
}

func TestSlopesAreTakenDownwardAtTheTopOfALeversRange(t *testing.T) {
	p := toy.Baseline()
	p.IncomeTax = 0.898
	s := reformOf(solve(t, search{Parameters: p}), "income_tax", func(p *toy.Parameters) { p.RentTax = 0.11 })
	want := s.Parameters.Exactly().Balanced(p.Exactly())
	s.Guess = &steady.Guess{Prices: []float64{want.Rent()}, Lever: want.IncomeTax + 0.001}
	values, _ := onFinerGrid(t, s, s)
	testenv.Near(t, "the lever", values.Get(steady.LeverValue), want.IncomeTax, 1e-6)
}

// The grid scales every rent alike, so this guess is exact.
func TestAGuessMovesAsTheBaselineDoes(t *testing.T) {
	coarse, fine := solve(t, search{Parameters: onGrid(10)}), solve(t, search{Parameters: onGrid(90)})
	guess := steady.GuessFrom(solve(t, reformOf(coarse, "income_tax", taxRent)), &coarse.Equilibrium, &fine.Equilibrium)
	want := exact.WithRentTax(0.4).Balanced(exact).On(90)
	testenv.Near(t, "rent", guess.Prices[0], want.Rent(), searched)
	testenv.Near(t, "the lever", guess.Lever, want.IncomeTax, searched)
}
