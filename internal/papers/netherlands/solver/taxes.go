package solver

import model "tenure/internal/papers/netherlands"

// incomeTaxes holds what each state pays, by income node. Its first block is
// those without a house, and the rest are owners, by debt node and house.
type incomeTaxes struct {
	field
	sizes int
}

func (t *incomeTaxes) withoutHouse() []float64 { return t.block(0) }

func (t *incomeTaxes) ofOwners(k, h int) []float64 { return t.block(1 + k*t.sizes + h) }

// assess finds a year's income taxes under a law.
func (t *incomeTaxes) assess(y *year, law *model.Year) {
	t.sizes = len(y.sizes)
	t.shape(y.blocks(y.debts)/2, len(y.incomes), 1)
	for n, income := range y.incomes {
		t.withoutHouse()[n] = law.IncomeTax(income, 0, 0)
		for k, debt := range y.debts {
			for h, size := range y.sizes {
				t.ofOwners(k, h)[n] = law.IncomeTax(income, size, debt*size)
			}
		}
	}
}

// countIncome counts the households of one income node, given their tax before and after interest relief.
func (c *distribution) countIncome(mass float64, n int, beforeRelief, tax float64) {
	onEarnings := c.taxes.withoutHouse()[n]
	c.tally[model.Households] += mass
	c.tally[model.Income] += mass * c.y.incomes[n]
	c.tally[model.IncomeTax] += mass * tax
	c.paid[n] += mass * tax
	c.tally[model.EarningsTax] += mass * onEarnings
	c.tally[model.ImputedRentTax] += mass * (beforeRelief - onEarnings)
	c.tally[model.InterestRelief] += mass * (beforeRelief - tax)
}
