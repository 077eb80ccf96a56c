//go:build check

package solver

import (
	"testing"

	"tenure/internal/economy"
	model "tenure/internal/papers/netherlands"
	"tenure/internal/testenv"
)

// The references were solved with 31 income states, 5 copies, vintage loan nodes, and 80 and 320 nodes of assets and cash.
func TestTheAccurateGridMeetsItsReferences(t *testing.T) {
	baseline := baselineOf(t, Model{}.Refine(paper(t), economy.Accurate))
	for _, c := range []struct {
		name, lever               string
		change                    func(*model.Parameters)
		price, ownership, welfare float64
	}{
		{"abolition", "property_tax_rate_pct", abolish, 0.029, 1.43, 0.085},
		{"the exemption", "property_tax_rate_pct", func(p *model.Parameters) { p.FirstTimeExemptionPct = 100 }, -0.279, 0.91, 0.086},
		{"a 90% limit", "", func(p *model.Parameters) { p.MaxLoanToValuePct = 90 }, 0.438, -2.36, -0.178},
	} {
		s := reformOf(t, baseline, c.lever, c.change).Summary
		t.Log(c.name, s.Get("price_change_pct"), s.Get("ownership_rate_pct")-baseline.Summary.Get("ownership_rate_pct"), s.Get("cev_pct"))
		testenv.Near(t, c.name+": price", s.Get("price_change_pct"), c.price, 0.1)
		testenv.Near(t, c.name+": ownership", s.Get("ownership_rate_pct")-baseline.Summary.Get("ownership_rate_pct"), c.ownership, 0.35)
		testenv.Near(t, c.name+": welfare", s.Get("cev_pct"), c.welfare, 0.06)
	}
}

// The study's page and its Limits give this as the cause.
func TestATighterLoanToValueLimitRaisesDemandOnlyWithALimitOnLoanToIncome(t *testing.T) {
	for timesIncome, raises := range map[float64]bool{4: true, 100: false} {
		p := Model{}.Refine(paper(t), economy.Accurate)
		p.MaxLoanToIncome = timesIncome
		before := solved(t, p, 1).Total().Housing()
		p.MaxLoanToValuePct = 90
		change := 100 * (solved(t, p, 1).Total().Housing()/before - 1)
		if (change > 0) != raises {
			t.Errorf("with loans of up to %g times income, demand changes by %.2f%%", timesIncome, change)
		}
	}
}
