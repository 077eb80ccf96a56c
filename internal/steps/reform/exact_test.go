package reform_test

import (
	"math"
	"strings"
	"testing"

	"tenure/internal/steps/reform"
	"tenure/internal/testenv/toy"
	"tenure/internal/testenv/toy/toystudy"
)

// Reforms are shown on 30 points, and their errors come from 90.
var (
	baseline = toy.Baseline().Exactly().On(30)
	swap     = baseline.WithRentTax(0.4).Balanced(baseline)
)

func planned(t *testing.T) *toystudy.Project {
	p := toystudy.New(t, `
[scenarios]
swap = { set.rent_tax = 0.4, balance = "income_tax" }
taxed = { set.rent_tax = 0.4 }
artefact = { set.tax_cap = 2.02 }
slack = { set.tax_cap = 5 }
`)
	reform.Plan(p.Study)
	return p
}

// The toy's error shrinks by two thirds from each grid to the next, as the estimate assumes.
func TestTheErrorIsTheDistanceFromTheExactEffect(t *testing.T) {
	table, noGrid := planned(t).Table("reform-taxed"), math.Inf(1)
	rent := func(points float64) float64 {
		return baseline.WithRentTax(0.4).On(points).Rent() - baseline.On(points).Rent()
	}
	missed := math.Abs(rent(30) - rent(noGrid))
	table.Near("rent", "change", rent(30), 1e-5)
	table.Near("rent", "error", missed, 0.01*missed)
	table.Near("rent", "change_pct", 100*rent(30)/baseline.Rent(), 1e-3)
	table.Near("rent_money", "error", 10_000*missed, 100*missed)

	// In millions of dollars.
	raised := func(points float64) float64 {
		return 10_000 * (baseline.WithRentTax(0.4).On(points).Revenue() - baseline.On(points).Revenue())
	}
	table.Near("net_revenue_national", "change", raised(30), 1e-6)
	table.Near("net_revenue_national", "error", raised(30)-raised(noGrid), 1e-3)

	// The grid moves no ratio.
	table.Near("rent_index", "change", math.Sqrt(1.1/1.4)-1, 1e-5)
	table.Near("rent_index", "error", 0, 1e-5)
	table.Near("gain_pct", "reform", 100*baseline.WithRentTax(0.4).Gain(baseline), 1e-3)
}

func revenueLine(table toystudy.Table) string {
	for line := range strings.Lines(table.Markdown) {
		if strings.HasPrefix(line, "|") && strings.Contains(strings.ToLower(line), "revenue") {
			return line
		}
	}
	return ""
}

// The richest tenant pays 2, so a cap of 2.02 binds only because the grid overstates incomes.
func TestAnEffectOfTheGridAloneIsMarked(t *testing.T) {
	p := planned(t)
	for id, marked := range map[string]bool{"reform-artefact": true, "reform-taxed": false} {
		if line := revenueLine(p.Table(id)); line == "" || strings.Contains(line, "†") != marked {
			t.Errorf("%s has the row %q", id, line)
		}
	}
}

func TestAReformThatBindsOnNoOneHasNoError(t *testing.T) {
	table := planned(t).Table("reform-slack")
	table.Near("rent", "change", 0, 0)
	table.Near("rent", "error", 0, 0)
}

func TestABalancedReformsLeverBudgetAndWinners(t *testing.T) {
	p := planned(t)
	effects := p.Table("reform-swap")
	effects.Near("lever", "baseline", 0.2, 0)
	effects.Near("lever", "change", swap.IncomeTax-0.2, 1e-5)
	// Revenue is kept only to the search's tolerance of 1e-7, which its error allows for. The Newton step keeps it exactly.
	missed := math.Abs(effects.Value("net_revenue_national", "change"))
	effects.Near("net_revenue_national", "error", 1.5*missed+1e-7*13_200, 1e-5) // slopes are from the study's grid

	// In dollars a household. Each amount is a thirtieth more than it would be without a grid.
	budget, raised := p.Table("reform-swap-budget"), 10_000*(0.4*swap.RentPaid()-0.1*baseline.RentPaid())
	budget.Near("rent_tax", "household_change", raised, 0.01)
	budget.Near("rent_tax", "household_error", raised/31, 0.1)
	budget.Near("rent_tax", "household_change_static", 10_000*0.3*baseline.RentPaid(), 1e-6)
	budget.Near("income_tax", "household_change", -raised, 0.01)
	budget.Near("net_revenue", "household_change", 0, 0.01)
	budget.Near("net_revenue", "household_change_static", 10_000*0.3*baseline.RentPaid(), 1e-6)

	// The third tenant spends $24,800.
	p.Table("reform-swap-winners").Near("income_decile.3", "mean_money", 24_800*swap.Gain(baseline), 0.1)
}
