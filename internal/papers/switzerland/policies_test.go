package switzerland

import (
	"testing"

	"tenure/internal/econ/schedule"
	"tenure/internal/papers/us"
	"tenure/internal/testenv/byhand"
)

func TestEachPolicyByHand(t *testing.T) {
	const francs = 90_000
	pays := func(tax us.Tax, wage, position, house float64) func(Parameters) float64 {
		return func(p Parameters) float64 {
			var f us.Filing
			budget := us.NewBudget(p)
			budget.File(&f, us.Prices{House: 800_000.0 / francs, Rent: 36_000.0 / francs}, wage/francs, position/francs, house, 1)
			return f.Taxes[tax] * francs
		}
	}
	cases := byhand.Under(t, federalLaw())
	cases.Elsewhere(byhand.Keys[us.Economy]()...)

	// The base tariffs take 3,111.68 of an income of 103,600, and 207.50 of wealth of 400,000.
	onIncome, onWealth := pays(us.IncomeTax, 99_600, 400_000, 0), pays(us.WealthTax, 99_600, 400_000, 0)
	cases.Change(func(p *Parameters) { p.IncomeTax = schedule.Schedule{{Rate: 0.05}} }, onIncome, 3.85*5180)
	cases.Set("income_tax_multipliers.cantonal", 1, onIncome, 3.31*3111.68)
	cases.Set("income_tax_multipliers.municipal", 1, onIncome, 3.67*3111.68)
	cases.Set("income_tax_multipliers.church", 0, onIncome, 3.72*3111.68)
	cases.Change(func(p *Parameters) { p.WealthTax = schedule.Schedule{{Rate: 0.001}} }, onWealth, 3.65*400)
	cases.Set("wealth_tax_multipliers.cantonal", 1, onWealth, 3.08*207.5)
	cases.Set("wealth_tax_multipliers.municipal", 2, onWealth, 4.61*207.5)
	cases.Set("wealth_tax_multipliers.church", 0, onWealth, 3.61*207.5)

	// An owner with 101,700 of taxable income deducts a quarter of 12,000.
	cases.Set("maintenance_deductibility", 0.25, pays(us.IncomeTax, 100_000, -500_000, 1), 3.85*(3111.68-0.066*4900))
}
