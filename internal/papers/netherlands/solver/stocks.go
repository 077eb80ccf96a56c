package solver

import model "tenure/internal/papers/netherlands"

// countStocks measures the households at the end of the year. Savings and debt were counted as they were chosen.
func (c *distribution) countStocks() {
	y, t := c.y, &c.tally
	for h, size := range y.sizes {
		for n, owners := range c.owners.block(h) {
			t[model.Owners] += owners
			t[model.OwnedHousing] += owners * size
			propertyTax := owners * c.law.PropertyTax(size)
			t[model.PropertyTax] += propertyTax
			c.paid[n] += propertyTax
			c.histograms.valueToIncome.put(y.HouseValue(size)/y.incomes[n], owners)
		}
	}
	t[model.Wealth] = t[model.Savings] + y.HouseValue(t[model.OwnedHousing]) - t[model.Debt]
	if y.J < y.LifetimeYears-1 {
		t[model.SavingsCarried], t[model.HousingCarried] = t[model.Savings], t[model.OwnedHousing]
	}
	for top := c.end.width - 1; top < len(c.end.data); top += c.end.width {
		t[model.AtTopOfGrid] += c.end.data[top]
	}
	if y.J == y.WorkingYears || y.J == y.LifetimeYears-1 {
		c.countWealth(0, 0)
		for h, size := range y.sizes {
			c.countWealth(y.ownerBlock(0, h, suitable), size) // the retired have no debt
		}
	}
}

// countWealth adds a pair of blocks to the histograms of wealth.
func (c *distribution) countWealth(block int, size float64) {
	y := c.y
	for n := range y.incomes {
		combine(c.saved, c.end.from(block, n), len(y.incomes)*len(c.saved), []float64{1, 1})
		for i, mass := range occupied(c.saved) {
			wealth := y.assets.nodes[i] + y.HouseValue(size)
			if y.J == y.WorkingYears {
				c.histograms.wealthAtRetirement.put(wealth, mass)
			}
			if y.J == y.LifetimeYears-1 {
				c.histograms.wealthAtDeath.put(wealth, mass)
				value, _ := y.BequestUtility(y.savings[i] + y.BequeathedHouse(size))
				c.tally[model.BequestUtility] += mass * y.DiscountFactor * value
			}
		}
	}
}
