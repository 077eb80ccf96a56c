//go:build check

package netherlands

import (
	"testing"

	"tenure/internal/baseline"
	"tenure/internal/testenv"
)

// The baseline's nodes of initial wealth lie a factor 1+r from ours, which is most of the gap.
func TestFullSizeAgreesWithTheCBaseline(t *testing.T) {
	reference := baseline.Build(t, "netherlands")
	for option, change := range map[string]func(*Economy){
		"defl=1":    func(*Economy) {},
		"defl=0":    func(e *Economy) { e.PurchaseYearDebt = "printed" },
		"exempt=1":  func(e *Economy) { e.FirstTimeExemptionPct = 100 },
		"vintage=1": func(e *Economy) { e.Grid.LoanNodes = "vintage" },
		"types=3":   func(e *Economy) { e.Grid.IncomeCopies = 3 },
		"theta=2.2": func(e *Economy) { e.RiskAversion = 2.2 },
	} {
		e := paper(t)
		change(&e)
		p, want := solved(t, e, 1.01), reference.Run(t, "profiles=profiles-fitted.csv", "defl=1", "price=1.01", option)
		total := p.Total()
		for name, got := range map[string]float64{
			"value": p.Value(), "housing": total.Housing(), "own_pct": total.OwnershipPct(), "oo_pct": total.OwnerToOwnerPct(),
			"wealth_income": total.WealthToIncome(), "rev_income": total[IncomeTax], "rev_transfer": total[TransferTax],
		} {
			testenv.Near(t, option+": "+name+" over C's", got/want.Value(t, name), 1, 1e-4)
		}
	}
}

func TestFullSizeValueIsSummedUtility(t *testing.T) {
	for nodes, tolerance := range map[string]float64{"even": 1e-3, "vintage": 5e-5} {
		e := paper(t)
		e.Grid.LoanNodes = nodes
		p := solved(t, e, 1)
		summed := p.Lifetime(FlowUtility, e.DiscountFactor) + p.Lifetime(BequestUtility, e.DiscountFactor)
		testenv.Near(t, nodes+" nodes: summed utility over value", summed/p.Value(), 1, tolerance)
	}
}
