package ustoday_test

import (
	"slices"
	"testing"

	"tenure/internal/economy"
	"tenure/internal/papers/us/solver"
	"tenure/internal/papers/ustoday"
	"tenure/internal/parallel"
	"tenure/internal/steps/steady"
)

type equilibrium = economy.Equilibrium[ustoday.Parameters]

var model solver.Model[ustoday.Parameters]

func solve(t *testing.T, search steady.Search[ustoday.Parameters]) equilibrium {
	t.Helper()
	solved, err := steady.Solve(t.Context(), parallel.On(2), model, search)
	if err != nil {
		t.Fatal(err)
	}
	return solved.Equilibrium
}

// gainsOf adds up what a reform is worth to one of the model's own groups of the living, or with no key to them all.
func gainsOf(t *testing.T, key string, baseline, reform equilibrium) (sum economy.Cell) {
	t.Helper()
	c, err := model.Compare(t.Context(), parallel.On(2), baseline, reform, reform.Parameters)
	if err != nil {
		t.Fatal(err)
	}
	has := func(*economy.Cell) bool { return key == "" }
	for _, split := range c.Living.Splits {
		if i := slices.IndexFunc(split.Groups, func(g economy.Group) bool { return g.Key == key }); i >= 0 {
			has = split.Groups[i].Has
		}
	}
	for _, cell := range c.Living.Cells {
		if has(&cell) {
			sum.Mass += cell.Mass
			sum.Money += cell.Money
			sum.Gaining += cell.Gaining
		}
	}
	t.Logf("%q: $%.0f a year, and %.0f%% gain", key, sum.Money/sum.Mass*reform.Parameters.CurrencyPerUnit, 100*sum.Gaining/sum.Mass)
	return sum
}

// cheaperHouses is what a fall of 1% in the price, with the law and the rent unchanged, is worth to outright owners.
func cheaperHouses(t *testing.T, baseline equilibrium) float64 {
	cheaper := baseline
	cheaper.Prices = []float64{0.99 * baseline.Prices[0], baseline.Prices[1]}
	return gainsOf(t, "outright", baseline, cheaper).Money
}

func checkWhoLoses(t *testing.T, p ustoday.Parameters) {
	baseline := solve(t, steady.Search[ustoday.Parameters]{Parameters: p})
	if gain := cheaperHouses(t, baseline); !(gain < 0) {
		t.Errorf("cheaper houses are worth %g to outright owners", gain)
	}
	p.InterestDeductibility = 0
	repealed := solve(t, steady.Search[ustoday.Parameters]{Parameters: p, Baseline: &baseline})
	if living := gainsOf(t, "", baseline, repealed); !(living.Money < 0) {
		t.Errorf("with the revenue kept, repeal is worth %g to the living", living.Money)
	}
}

func TestWhoLoses(t *testing.T) { checkWhoLoses(t, coarse(t)) }
