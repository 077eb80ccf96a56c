package netherlands

// countStocks measures the households at the end of the year.
func (c *census) countStocks() {
	y, t := c.y, &c.tally
	c.countWealth(0, 0, 0)
	for h, size := range y.sizes {
		var owners [maxIncomes]float64
		for k, debt := range y.nextDebts {
			byIncome := c.countWealth(y.ownerBlock(k, h, suitable), y.houseValue(h)-debt*size, y.bequeathedHouse(h))
			for n := range y.incomes {
				owners[n] += byIncome[n]
				t[Debt] += byIncome[n] * debt * size
			}
		}
		for n, income := range y.incomes {
			t[Owners] += owners[n]
			t[OwnedHousing] += owners[n] * size
			t[PropertyTax] += owners[n] * y.propertyTax(h)
			c.spreads.valueToIncome.put(y.houseValue(h)/income, owners[n])
		}
	}
}

// countWealth measures a pair of blocks, and returns its mass by income node.
func (c *census) countWealth(block int, equity, bequeathed float64) (byIncome [maxIncomes]float64) {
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
		t[Savings] += saved
		t[Wealth] += saved + total*equity
		t[AtTopOfGrid] += c.saved[len(c.saved)-1]
		if y.j == y.WorkingYears {
			for i, mass := range row {
				c.spreads.wealthAtRetirement.put(y.assets.nodes[i]+equity, mass)
			}
		}
		if y.j == y.LifetimeYears-1 {
			for i, mass := range row {
				c.spreads.wealthAtDeath.put(y.assets.nodes[i]+equity, mass)
				value, _ := y.bequestUtility(y.savings[i] + bequeathed)
				t[BequestUtility] += mass * y.DiscountFactor * value
			}
		}
	}
	return byIncome
}
