package solver

import model "tenure/internal/papers/netherlands"

// countStocks measures the households at the end of the year.
func (c *distribution) countStocks() {
	y, t := c.y, &c.tally
	c.countWealth(0, 0, 0)
	for h, size := range y.sizes {
		var owners [maxIncomes]float64
		for k, debt := range y.nextDebts {
			byIncome := c.countWealth(y.ownerBlock(k, h, suitable), y.HouseValue(size)-debt*size, y.BequeathedHouse(size))
			for n := range y.incomes {
				owners[n] += byIncome[n]
				t[model.Debt] += byIncome[n] * debt * size
			}
		}
		for n, income := range y.incomes {
			t[model.Owners] += owners[n]
			t[model.OwnedHousing] += owners[n] * size
			t[model.PropertyTax] += owners[n] * c.law.PropertyTax(size)
			c.histograms.valueToIncome.put(y.HouseValue(size)/income, owners[n])
		}
	}
}

// countWealth measures a pair of blocks, and returns its mass by income node.
func (c *distribution) countWealth(block int, equity, bequeathed float64) (byIncome [maxIncomes]float64) {
	y, t := c.y, &c.tally
	ones := [...]float64{1, 1}
	for n := range y.incomes {
		combine(c.saved, c.end.from(block, n), len(y.incomes)*len(c.saved), ones[:])
		row := occupied(c.saved)
		var total, saved float64
		for i, mass := range row {
			total += mass
			saved += mass * y.assets.nodes[i]
		}
		byIncome[n] = total
		t[model.Savings] += saved
		t[model.Wealth] += saved + total*equity
		t[model.AtTopOfGrid] += c.saved[len(c.saved)-1]
		if y.J == y.WorkingYears {
			for i, mass := range row {
				c.histograms.wealthAtRetirement.put(y.assets.nodes[i]+equity, mass)
			}
		}
		if y.J == y.LifetimeYears-1 {
			for i, mass := range row {
				c.histograms.wealthAtDeath.put(y.assets.nodes[i]+equity, mass)
				value, _ := y.BequestUtility(y.savings[i] + bequeathed)
				t[model.BequestUtility] += mass * y.DiscountFactor * value
			}
		}
	}
	return byIncome
}
