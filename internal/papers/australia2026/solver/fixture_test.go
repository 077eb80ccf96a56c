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

// coarse is a small economy like the study's.
func coarse(t testing.TB) parameters {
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
