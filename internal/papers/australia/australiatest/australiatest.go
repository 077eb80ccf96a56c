// Package australiatest gives tests and benchmarks the economy of the shipped study.
package australiatest

import (
	"os"
	"path/filepath"
	"testing"

	"tenure/internal/config"
	"tenure/internal/papers/australia"
	"tenure/internal/testenv"
)

// Prices are those of Table 6's baseline.
var Prices = australia.Prices{House: 3.139, Rent: 0.538}

// Paper is the economy of Tables 2 and 3.
func Paper(t testing.TB) (p australia.Parameters) {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(testenv.Root(t), "data/australia/study.toml"))
	if err != nil {
		t.Fatal(err)
	}
	file, err := config.Parse("study.toml", text)
	if err != nil {
		t.Fatal(err)
	}
	if err := config.Decode(file.Get("studies", "australia", "parameters"), &p); err != nil {
		t.Fatal(err)
	}
	for _, row := range testenv.CSV(t, "data/australia/lifecycle.csv") {
		p.Life = append(p.Life, australia.Age{Age: int(testenv.Number(t, row[0])), Income: testenv.Number(t, row[1]), Survival: testenv.Number(t, row[2])})
	}
	return p
}

// Small is a short-lived economy on coarse grids that solves in about a millisecond.
func Small(t testing.TB) australia.Parameters {
	p := Paper(t)
	p.Life = Life(27, []float64{0.7, 0.8, 0.9, 1, 1, 1, 0.9, 0.8, 0.6, 0.4}, []float64{1, 0.99, 0.99, 0.99, 0.98, 0.98, 0.97, 0.95, 0.9, 0})
	g := &p.Grid
	g.IncomeStates, g.HouseShocks = 3, 3
	g.OwnedSizes, g.RentedSizes, g.LargestSize = 5, 2, 4
	g.DebtSteps, g.SmallStep, g.LargeStep = 3, 2e4, 1e5
	p.LandlordFixedCost, p.HousingScale = 0.01, 4.2
	return p
}

// Life makes a life cycle from incomes and chances of survival.
func Life(firstAge int, income, survival []float64) (life australia.LifeCycle) {
	for i := range income {
		life = append(life, australia.Age{Age: firstAge + australia.YearsPerPeriod*i, Income: income[i], Survival: survival[i]})
	}
	return life
}
