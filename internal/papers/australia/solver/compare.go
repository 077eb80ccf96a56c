package solver

import (
	"context"
	"slices"

	"tenure/internal/econ/residents"
	"tenure/internal/economy"
	"tenure/internal/papers/australia"
	"tenure/internal/parallel"
)

// Compare implements economy.Comparer. Values are continuous in prices, so each economy is solved at its mean prices.
func (Model) Compare(ctx context.Context, run parallel.Runner, baseline, reform Equilibrium, unbalanced australia.Parameters) (c economy.Comparison, err error) {
	before, err := Solve(ctx, run, baseline.Parameters, PricesOf(baseline.Prices))
	if err != nil {
		return c, err
	}
	c.Static.AddScaled(1, baseline.Accounts)
	c.Static.AddScaled(1, before.accountsUnder(unbalanced))
	// The same choices under the old law, counted in the same way, leave the law's own effect.
	old := baseline.Parameters
	old.CountStampDuty = unbalanced.CountStampDuty
	c.Static.AddScaled(-1, before.accountsUnder(old))
	if !sameStates(baseline.Parameters, reform.Parameters) {
		return c, nil
	}
	after, err := Solve(ctx, run, reform.Parameters, PricesOf(reform.Prices))
	if err != nil {
		return c, err
	}
	c.Living.Cells, err = before.gainsOnJumpTo(ctx, run, after, &unbalanced)
	c.Living.Standard, c.Living.Taxed = residents.Splits(), true
	return c, err
}

// accountsUnder applies a law to the households' choices.
func (h *Households) accountsUnder(law australia.Parameters) economy.Summary {
	t, totals := h.t, h.Totals
	totals.Payments[australia.IncomeTax] = 0
	for age, solved := range h.ages {
		t.eachState(age, func(s australia.State) {
			if mass := h.massAt(s); mass > 0 {
				totals.Payments[australia.IncomeTax] += mass * law.Budget(t.prices, t.position(s, t.choiceAt(s, solved).dwelling())).Tax
			}
		})
	}
	law.SetFlatPayments(t.prices, &totals)
	return totals.Accounts()
}

// gainsOnJumpTo values a steady state for households who bring their houses and debts into it.
// Its savings grid differs from theirs, so each age is solved once more, from their grid onto its own. Their taxes are set against those under law.
func (h *Households) gainsOnJumpTo(ctx context.Context, run parallel.Runner, end *Households, law *australia.Parameters) ([]economy.Cell, error) {
	t := h.t
	first, err := newPeriod(end.t.Parameters, end.t.prices, t.chosen)
	if err != nil {
		return nil, err
	}
	tenures, incomes := len(australia.Tenures), t.chain.Len()
	cells := make([]economy.Cell, len(h.ages)*incomes*tenures)
	kernels := newKernels(run)
	defer kernels.release()
	run.For(len(h.ages), func(worker, age int) {
		if ctx.Err() != nil {
			return
		}
		solved := first.newSolutions(1)[0]
		kernels.of(worker).solveAge(first, age, end.valueAfter(age), solved)
		var was australia.Household
		t.eachState(age, func(s australia.State) {
			if h.massAt(s) == 0 {
				return
			}
			h.describe(s, &was)
			cell := &cells[(age*incomes+s.Income)*tenures+was.Tenure()]
			cell.Age, cell.Income, cell.Class = was.Years, was.Earnings, australia.Tenures[was.Tenure()]
			cell.Add(was.Mass, first.gainOver(was.Value, s, solved), was.Spending(t.prices))
			cell.Tax += was.Mass * (law.NetTax(t.prices, &was) - t.NetTax(t.prices, &was))
		})
	})
	return slices.DeleteFunc(cells, func(c economy.Cell) bool { return c.Mass == 0 }), ctx.Err()
}
