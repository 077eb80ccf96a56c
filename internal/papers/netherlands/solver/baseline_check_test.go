//go:build check

package solver

import (
	"testing"

	"tenure/internal/baseline"
	model "tenure/internal/papers/netherlands"
	"tenure/internal/testenv"
)

// The baseline's nodes of initial wealth lie a factor 1+r from ours, which is most of the gap.
func TestFullSizeAgreesWithTheCBaseline(t *testing.T) {
	reference := baseline.Build(t, "netherlands")
	for option, change := range map[string]func(*model.Parameters){
		"defl=1":    func(*model.Parameters) {},
		"defl=0":    func(e *model.Parameters) { e.PurchaseYearDebt = "printed" },
		"exempt=1":  func(e *model.Parameters) { e.FirstTimeExemptionPct = 100 },
		"vintage=1": func(e *model.Parameters) { e.Grid.LoanNodes = "vintage" },
		"types=3":   func(e *model.Parameters) { e.Grid.IncomeCopies = 3 },
		"theta=2.2": func(e *model.Parameters) { e.RiskAversion = 2.2 },
	} {
		e := paper(t)
		change(&e)
		p, want := solved(t, e, 1.01), reference.Run(t, "profiles=profiles-fitted.csv", "defl=1", "price=1.01", option)
		total := p.Total()
		for name, got := range map[string]float64{
			"value": p.Value(), "housing": total.Housing(), "own_pct": total.OwnershipPct(), "oo_pct": total.OwnerToOwnerPct(),
			"wealth_income": total.WealthToIncome(), "rev_income": total[model.IncomeTax], "rev_transfer": total[model.TransferTax],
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
		summed := p.Lifetime(model.FlowUtility, e.DiscountFactor) + p.Lifetime(model.BequestUtility, e.DiscountFactor)
		testenv.Near(t, nodes+" nodes: summed utility over value", summed/p.Value(), 1, tolerance)
	}
}
