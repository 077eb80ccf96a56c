package compare_test

import (
	"fmt"
	"math"
	"testing"

	"tenure/internal/steps/compare"
	"tenure/internal/testenv/toy"
	"tenure/internal/testenv/toy/toystudy"
)

const (
	reforms = `
[scenarios]
swap = { set.rent_tax = 0.4, balance = "income_tax" }
repeal = { baseline = "swap", set.rent_tax = 0 }
`
	searched = 1e-5
)

// baseline is on the accurate grid.
var baseline = toy.Baseline().Exactly().On(30)

func swapped(before toy.Exact, rate float64) toy.Exact {
	return before.WithRentTax(rate).Balanced(before)
}

func planned(t *testing.T, keys string) *toystudy.Project {
	p := toystudy.New(t, keys+reforms)
	if err := compare.Plan(p.Study, p.Plan); err != nil {
		t.Fatal(err)
	}
	return p
}

func TestEachScenarioChangesFromItsOwnBaseline(t *testing.T) {
	p := planned(t, "")
	if _, err := compare.Scenarios(p.Study, []string{"swap", "repeal"}); err != nil {
		t.Fatal(err)
	}
	table, swap := p.Table("compare-swap-repeal"), swapped(baseline, 0.4)
	table.Near("rent_money", "swap", 10_000*swap.Rent(), 0.1)
	table.Near("rent_money", "swap.change", 10_000*(swap.Rent()-baseline.Rent()), 0.1)
	change := 10_000 * (swap.WithRentTax(0).Rent() - swap.Rent())
	table.Near("rent_money", "repeal.change", change, 0.1)
	table.Near("rent_money", "repeal.error", change*(1-math.Sqrt(30.0/31)), 0.3)
}

// A swept parameter moves the reform alone, unless it is named among the study's, which moves the baseline too.
func TestASweepSolvesEachPoint(t *testing.T) {
	p := planned(t, `sweeps.both = { scenario = "swap", vary = ["rent_tax=0.2,0.6", "parameters.income_tax=0.2,0.5"] }`)
	table, higher := p.Table("sweep-both"), baseline
	higher.IncomeTax = 0.5
	table.Near("rent_tax=0.6;parameters.income_tax=0.2", "rent", swapped(baseline, 0.6).Rent(), searched)
	table.Near("rent_tax=0.2;parameters.income_tax=0.5", "rent", swapped(higher, 0.2).Rent(), searched)
	change := swapped(higher, 0.6).Rent() - higher.Rent()
	table.Near("rent_tax=0.6;parameters.income_tax=0.5", "rent_error", -change*(1-math.Sqrt(30.0/31)), 3e-5)
}

// From a rent tax of 60%, one of 40% is a cut, and the rent rises.
func TestErrorBarsSpanTheVariants(t *testing.T) {
	for rate, holds := range map[float64]float64{0.2: 1, 0.6: 0} {
		table := planned(t, `
robustness.headlines = [{ scenario = "swap", row = "rent", measure = "change_pct" }, { scenario = "swap", row = "housing", measure = "change" }]
robustness.variants.untaxed.parameters.rent_tax = 0
robustness.variants.taxed.parameters.rent_tax = `+fmt.Sprint(rate)).Table("robustness")
		from := func(rate float64) (change, percent float64) {
			before := baseline.On(10).WithRentTax(rate)
			change = swapped(before, 0.4).Rent() - before.Rent()
			return change, 100 * change / before.Rent()
		}
		change, main := from(0.1)
		_, low := from(0)
		_, high := from(rate)
		table.Near("swap.housing", "main", change, searched)
		table.Near("swap.rent", "main", main, 1e-3)
		table.Near("swap.rent", "low", low, 1e-3)
		table.Near("swap.rent", "high", high, 1e-3)
		table.Near("swap.rent", "sign_holds", holds, 0)
	}
}
