package solver

import (
	"os"
	"testing"

	"tenure/internal/config"
	"tenure/internal/economy"
	"tenure/internal/papers/australia"
	"tenure/internal/parallel"
	"tenure/internal/steps/steady"
	"tenure/internal/testenv"
)

// shipped returns the study's parameters, from which its calibration starts.
func shipped(t testing.TB) (p parameters) {
	t.Helper()
	root, _, err := config.Read(os.DirFS(testenv.Root(t)), "data/australia-2026/study.toml")
	if err == nil {
		err = config.Decode(root.Get("studies", "australia-2026", "parameters"), &p)
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range testenv.CSV(t, "data/australia-2026/lifecycle.csv") {
		p.Life = append(p.Life, australia.Age{Age: int(testenv.Number(t, row[0])), Income: testenv.Number(t, row[1]), Survival: testenv.Number(t, row[2])})
	}
	return p
}

// coarse is a small economy with one taste and no letting cost, as a project written before those keys has it.
func coarse(t testing.TB) parameters {
	p := small(t)
	withoutNewerKeys(&p)
	return p
}

func withoutNewerKeys(p *parameters) {
	p.PremiumSD, p.LettingElasticity, p.UntaxedGains = 0, 0, 0
	p.DiscountRate, p.BequestIntensity, p.HousingShare, p.OwnershipPremium = 2.3, 36, 32, 1
	p.NetHoldingCost, p.LandlordCost, p.RentalLoanLTV, p.RepaidByAge = -1.53, 4400, 79, 79
	p.SmallestOwned, p.SmallestRented, p.SupplyElasticity = 820_000, 380_000, 2
}

// small is the study's economy with few houses and incomes, on a coarse grid.
func small(t testing.TB) parameters {
	p := shipped(t)
	p.OwnedSizes, p.LargestOwned = 4, 3_000_000
	p.Grid.DebtSteps, p.Grid.SavingPoints, p.Grid.WealthPoints, p.Grid.MaxWealth = 6, 10, 36, 8_000_000
	p.Grid.IncomeStates, p.Grid.HouseShocks, p.Grid.LossPoints = 3, 2, 2
	p.Solver.Tolerance, p.Solver.PathTolerance = 2e-4, 2e-3
	return p
}

func quarantine(p *parameters) { p.LossDeductibility = 0 }

func indexation(p *parameters) { p.GainsDiscount, p.GainsIndexation, p.MinimumGainsTax = 0, 100, 32 }

func act(p *parameters) {
	quarantine(p)
	indexation(p)
	p.NewExemption = 100
}

func equilibrium(t testing.TB, p parameters) economy.Equilibrium[parameters] {
	t.Helper()
	return search(t, steady.Search[parameters]{Parameters: p})
}

func search(t testing.TB, s steady.Search[parameters]) economy.Equilibrium[parameters] {
	t.Helper()
	solution, err := steady.Solve(t.Context(), parallel.Serial{}, Model{}, s)
	if err != nil {
		t.Fatal(err)
	}
	for _, caveat := range solution.Caveats {
		t.Log(caveat)
	}
	return solution.Equilibrium
}

// reformed balances the budget with the transfer.
func reformed(t testing.TB, baseline economy.Equilibrium[parameters], change func(*parameters)) economy.Equilibrium[parameters] {
	t.Helper()
	p := baseline.Parameters
	change(&p)
	return search(t, steady.Search[parameters]{Parameters: p, Baseline: &baseline, Lever: "transfer"})
}
