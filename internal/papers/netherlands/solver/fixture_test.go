package solver

import (
	"cmp"
	"os"
	"testing"

	"tenure/internal/config"
	model "tenure/internal/papers/netherlands"
	"tenure/internal/parallel"
	"tenure/internal/testenv"
)

// paper is the shipped study: Table 1 on the paper's grids, with the fitted profiles.
func paper(t testing.TB) (e model.Parameters) {
	t.Helper()
	root, _, err := config.Read(os.DirFS(testenv.Root(t)), "data/netherlands/study.toml")
	if err = cmp.Or(err, config.Decode(root.Get("studies", "netherlands", "parameters"), &e)); err != nil {
		t.Fatal(err)
	}
	e.PathTolerance = 3e-4
	for _, row := range testenv.CSV(t, "data/netherlands/profiles-fitted.csv") {
		x := func(column int) float64 { return testenv.Number(t, row[column]) }
		e.Profiles = append(e.Profiles, model.Profile{Age: int(x(0)), LogIncome: [2]float64{x(1), x(2)}, HouseholdSize: x(3)})
	}
	return e
}

// coarse solves in a few milliseconds.
func coarse(t testing.TB) model.Parameters {
	e := paper(t)
	e.Grid = model.Grid{Assets: 30, MaxAssets: 1500, Cash: 90, Loans: 4, HouseSizes: 4, Incomes: 3, LoanNodes: "even", IncomeCopies: 1}
	return e
}

// brief is a life of 14 years, with rents high enough that most buy within it.
func brief(t testing.TB) model.Parameters {
	e := coarse(t)
	e.WorkingYears, e.LifetimeYears = 10, 14
	e.MinHouseSize, e.MaxHouseSize, e.RentalOperatingCostPct, e.BequestStrength, e.BequestLuxury = 60, 240, 3.5, 40, 100
	e.SuitabilityShockProbabilityPct, e.LowSuitability = 10, 0.6
	e.Grid.MaxAssets = 900
	return e
}

func solved(t testing.TB, e model.Parameters, price float64) *Population {
	t.Helper()
	p, err := solvePopulation(t.Context(), parallel.Serial{}, model.NewDate(&e, price, price), 0, true)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func BenchmarkSolve(b *testing.B) {
	e := paper(b)
	for b.Loop() {
		if _, err := solvePopulation(b.Context(), parallel.Serial{}, model.NewDate(&e, 1, 1), 0, false); err != nil {
			b.Fatal(err)
		}
	}
}
