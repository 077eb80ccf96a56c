package solver

import (
	"cmp"

	"tenure/internal/economy"
	model "tenure/internal/papers/netherlands"
)

// Refine implements economy.Refiner.
//
// The paper's grid errs in two ways. Its seven income states each change house all at
// once, so the accurate grid has 17, about one step in house size apart, and copies fill the
// gaps. And its even debt nodes add risk to every stayer's debt, so the nodes follow the
// repayment schedule instead. Asset nodes matter little, and there are fewer of them.
func (Model) Refine(p model.Parameters, accuracy economy.Accuracy) model.Parameters {
	g := &p.Grid
	g.IncomeGroups = cmp.Or(g.IncomeGroups, g.Incomes)
	g.IncomeCopies = max(g.IncomeCopies, 3)
	g.Assets = min(g.Assets, max(g.Assets*8/25, 32))
	g.Cash = min(g.Cash, max(g.Cash*8/25, 128))
	if g.LoanNodes == "even" {
		g.LoanNodes = "thinned"
	}
	if accuracy == economy.Accurate {
		g.Incomes = min((g.Incomes-1)*8/3+1, maxIncomes)
		return p
	}
	g.Incomes = min((g.Incomes-1)*4+1, maxIncomes)
	g.IncomeCopies++
	g.Loans = g.Loans * 3 / 2
	g.Assets = g.Assets * 5 / 4
	g.Cash = g.Cash * 5 / 4
	return p
}
