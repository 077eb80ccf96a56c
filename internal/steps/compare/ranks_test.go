package compare_test

import (
	"strings"
	"testing"

	"tenure/internal/steps/compare"
	"tenure/internal/testenv/toy"
	"tenure/internal/testenv/toy/toystudy"
)

func TestASweepOfTheBaselineShowsChangesAndRanksThem(t *testing.T) {
	p := toystudy.New(t, `sweeps.rates = { vary = "rent_tax=0.4,0,0.2", rank = "-rent" }`)
	if err := compare.Plan(p.Study, p.Plan); err != nil {
		t.Fatal(err)
	}
	was, table := toy.Baseline().Exactly().On(30), p.Table("sweep-rates")
	table.Near("rent_tax=0.4", "net_revenue_national_change", 10_000*(was.WithRentTax(0.4).Revenue()-was.Revenue()), 1e-3)
	for point, rank := range map[string]float64{"rent_tax=0.4": 1, "rent_tax=0.2": 2, "rent_tax=0": 3} {
		table.Near(point, "rank", rank, 0)
	}
}

func TestVariantsThatChangeNothingGiveNoRange(t *testing.T) {
	p := toystudy.New(t, `
scenarios.mine = { set.rent_tax = 0.4, error_bars = true }
scenarios.other = { set.income_tax = 0.3 }
robustness.variants.idle.scenarios.other.set.income_tax = 0.4
`)
	if err := compare.Plan(p.Study, p.Plan); err != nil {
		t.Fatal(err)
	}
	if text := p.Table("reform-mine-robustness").Markdown; strings.Contains(text, "idle") || strings.Contains(text, "Same sign") {
		t.Errorf("the table has a range:\n%s", text)
	}
}
