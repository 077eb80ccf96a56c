package netherlands

// negligible is the mass of a state below which it is dropped. All such states
// together hold under a ten-millionth of a cohort.
const negligible = 1e-12

// A census follows a cohort's mass through life on the grids, with no
// sampling: a household that falls between nodes is divided between them.
type census struct {
	*cohort
	start, end field // mass at the start and at the end of the year in hand
	spreads    spreads

	entrants, sellers []float64 // along the cash axis
	saved             []float64 // along the asset axis

	y     *year
	p     *policy
	tally Tally
}

// born puts a unit of newborns, given by income node and asset node, at the start of life.
func (c *census) born(newborns [][]float64) {
	y := &c.life[0]
	c.start.shape(y.blocks(y.debts), len(y.incomes), len(y.savings))
	clear(c.start.data)
	for n, row := range newborns {
		copy(c.start.row(int(neverOwned), n), row)
	}
	c.spreads = spreads{}
}

// resume starts from a mass of some later age.
func (c *census) resume(mass *field) {
	c.start = field{append(c.start.data[:0], mass.data...), mass.width, mass.incomes}
}

// live takes the mass at the start of age j to the start of the next.
func (c *census) live(j int) Tally {
	y := &c.life[j]
	c.y, c.p, c.tally = y, &c.policies[j], Tally{}
	c.end.shape(y.blocks(y.nextDebts), len(y.incomes), len(y.savings))
	clear(c.end.data)
	c.entrants, c.sellers = resize(c.entrants, len(y.cash.nodes)), resize(c.sellers, len(y.cash.nodes))
	c.saved = resize(c.saved, len(y.savings))

	for n := range y.incomes {
		clear(c.entrants)
		c.arrive(neverOwned, n)
		c.rentOrBuy(neverOwned, n)

		clear(c.entrants)
		c.arrive(ownedBefore, n)
		for h := range y.sizes {
			clear(c.sellers)
			for k := range y.debts {
				c.stayOrSell(k, h, n)
			}
			c.countMoves(h, n)
		}
		c.rentOrBuy(ownedBefore, n)
	}
	c.countStocks()
	c.drawShocks()
	return c.tally
}

func (c *census) countIncome(mass, income, tax float64) {
	c.tally[Households] += mass
	c.tally[Income] += mass * income
	c.tally[IncomeTax] += mass * tax
}

// arrive moves last year's renters on to the cash axis.
func (c *census) arrive(past history, n int) {
	y := c.y
	tax := y.incomeTax(y.incomes[n], 0)
	y.cash.locate(c.places, y.savings, y.incomes[n]-tax)
	total := 0.0
	for i, mass := range c.start.row(int(past), n) {
		c.places[i].put(c.entrants, mass)
		total += mass
	}
	c.countIncome(total, y.incomes[n], tax)
}

// occupied trims a row to the part that holds any mass.
func occupied(row []float64) []float64 {
	for len(row) > 0 && row[len(row)-1] < negligible {
		row = row[:len(row)-1]
	}
	return row
}

// stayOrSell settles the owners who stay, and puts the others among the sellers.
func (c *census) stayOrSell(k, h, n int) {
	y := c.y
	rows := [...][]float64{occupied(c.start.row(y.ownerBlock(k, h, suitable), n)), occupied(c.start.row(y.ownerBlock(k, h, unsuitable), n))}
	if len(rows[0])+len(rows[1]) == 0 {
		return
	}
	debt := y.debts[k] * y.sizes[h]
	nextDebt := locateDebt(y.nextDebts, y.remainingDebt(y.debts[k]))
	tax := y.incomeTax(y.incomes[n], debt)
	ifSold := y.incomes[n] - tax + y.saleProceeds(h, debt)
	ifStaying := y.incomes[n] - tax - y.stayOutlay(h, debt)
	y.cash.locate(c.places, y.savings[:max(len(rows[0]), len(rows[1]))], ifSold)

	for z := suitable; z <= unsuitable; z++ {
		u := y.owners[h][z]
		choices := c.p.stayRow(y, y.ownerBlock(k, h, z), n)
		var stayers, sold, consumption, utility float64
		clear(c.saved)
		for i, mass := range rows[z] {
			if choices[i] == sells {
				c.places[i].put(c.sellers, mass)
				sold += mass
				if y.savings[i]+ifSold < y.InsolvencyCash {
					c.tally[Insolvent] += mass
				}
				continue
			}
			saving := y.assets.place(choices[i])
			saving.put(c.saved, mass)
			consumed := y.savings[i] + ifStaying - saving.in(y.assets.nodes)
			stayers += mass
			consumption += mass * consumed
			utility += mass * u.of(consumed)
		}
		if stayers > 0 {
			addScaled(c.end.row(y.ownerBlock(nextDebt.node, h, z), n), c.saved, 1-nextDebt.weight)
			if nextDebt.weight > 0 {
				addScaled(c.end.row(y.ownerBlock(nextDebt.node+1, h, z), n), c.saved, nextDebt.weight)
			}
		}
		c.countIncome(stayers+sold, y.incomes[n], tax)
		c.tally[OwnersAtStart] += stayers + sold
		c.tally[Sales] += sold
		c.tally[Consumption] += consumption
		c.tally[FlowUtility] += utility
	}
}

// countMoves notes what the sellers of one size do next, and adds them to the entrants.
func (c *census) countMoves(from, n int) {
	_, options := c.p.entryRow(c.y, ownedBefore, n)
	for i, mass := range c.sellers {
		c.entrants[i] += mass
		if mass == 0 || options[i] == rents {
			continue
		}
		steps := c.y.offers[n][options[i]].h - from
		c.spreads.sizeSteps[sameSize+steps] += mass
		c.tally[OwnerToOwner] += mass
		if steps > 0 {
			c.tally[MovesUp] += mass
		} else if steps < 0 {
			c.tally[MovesDown] += mass
		}
	}
}

// rentOrBuy settles the entrants.
func (c *census) rentOrBuy(past history, n int) {
	y, t := c.y, &c.tally
	savings, options := c.p.entryRow(y, past, n)
	renter := y.renterFelicity()
	t[AtTopOfGrid] += c.entrants[len(c.entrants)-1]
	for i, mass := range c.entrants {
		if mass == 0 {
			continue
		}
		saving := y.assets.place(savings[i])
		spending := y.cash.nodes[i] - saving.in(y.assets.nodes)
		if options[i] == rents {
			saving.put(c.end.row(int(past), n), mass)
			t[RentedHousing] += mass * y.HousingShare * spending / y.rent
			t[Consumption] += mass * (1 - y.HousingShare) * spending
			t[FlowUtility] += mass * renter.of(spending)
			continue
		}
		o := y.offers[n][options[i]]
		saving.put(c.end.row(y.ownerBlock(o.nextDebt.node, o.h, suitable), n), mass*(1-o.nextDebt.weight))
		if o.nextDebt.weight > 0 {
			saving.put(c.end.row(y.ownerBlock(o.nextDebt.node+1, o.h, suitable), n), mass*o.nextDebt.weight)
		}
		consumed := spending - y.purchaseOutlay(o.h, o.loan, past)
		t[Purchases] += mass
		if past == neverOwned {
			t[FirstPurchases] += mass
		}
		t[TransferTax] += mass * y.transferTax(o.h, past)
		t[Consumption] += mass * consumed
		t[FlowUtility] += mass * y.owners[o.h][suitable].of(consumed)
	}
}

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

// drawShocks makes the end of this year the start of the next.
func (c *census) drawShocks() {
	y := c.y
	if y.j >= y.WorkingYears-1 {
		c.start, c.end = c.end, c.start
		return
	}
	blocks, incomes := y.blocks(y.nextDebts), len(y.incomes)
	c.start.shape(blocks, incomes, len(y.savings))
	var into [maxIncomes][maxIncomes]float64
	for from, chances := range y.chain.Transition {
		for to, chance := range chances {
			into[to][from] = chance
		}
	}
	p := y.shockProbability()
	for block := range blocks {
		if block >= 2 && block%2 == int(suitable) {
			fit, unfit := c.end.block(block), c.end.block(block+1)
			combine(unfit, c.end.from(block, 0), len(fit), []float64{p, 1})
			combine(fit, fit, 0, []float64{1 - p})
		}
		for n := range incomes {
			combine(c.start.row(block, n), c.end.block(block), c.end.width, into[n][:incomes])
		}
	}
}
