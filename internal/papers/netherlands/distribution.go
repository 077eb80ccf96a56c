package netherlands

// negligible is the mass of a state below which it is dropped. All such states
// together hold under a ten-millionth of a cohort.
const negligible = 1e-12

// A census follows a cohort's mass through life on the grids, with no
// sampling: a household that falls between nodes is divided between them.
type census struct {
	cohort
	start, end field // mass at the start and at the end of the year in hand
	spreads    spreads

	waiting field     // to rent or buy, along the cash axis: by history, and then the sellers of one size
	saved   []float64 // along the asset axis

	positions arena[position]
	numbers   arena[float64]

	y     *year
	p     *policy
	tally Tally
}

// sellers is the last block of census.waiting.
const sellers = 2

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
	clear(c.waiting.data)

	for h := range y.sizes {
		for k := range y.debts {
			for n := range y.incomes {
				c.stayOrSell(k, h, n)
			}
		}
		for n := range y.incomes {
			c.countMoves(h, n)
		}
		clear(c.waiting.block(sellers))
	}
	for past := neverOwned; past <= ownedBefore; past++ {
		for n := range y.incomes {
			c.arrive(past, n)
			c.rentOrBuy(past, n)
		}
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
	total, entrants := 0.0, c.waiting.row(int(past), n)
	for i, mass := range c.start.row(int(past), n) {
		c.places[i].put(entrants, mass)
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
	selling := c.waiting.row(sellers, n)

	for z := suitable; z <= unsuitable; z++ {
		u := y.owners[h][z]
		choices := c.p.stayRow(y, y.ownerBlock(k, h, z), n)
		var stayers, sold, consumption, utility float64
		reach := 0
		clear(c.saved)
		for i, mass := range rows[z] {
			if choices[i] == sells {
				c.places[i].put(selling, mass)
				sold += mass
				if y.savings[i]+ifSold < y.InsolvencyCash {
					c.tally[Insolvent] += mass
				}
				continue
			}
			saving := y.assets.place(choices[i])
			saving.put(c.saved, mass)
			reach = max(reach, saving.node+2)
			consumed := y.savings[i] + ifStaying - saving.in(y.assets.nodes)
			stayers += mass
			consumption += mass * consumed
			utility += mass * u.of(consumed)
		}
		if stayers > 0 {
			saved := c.saved[:reach]
			addScaled(c.end.row(y.ownerBlock(nextDebt.node, h, z), n), saved, 1-nextDebt.weight)
			if nextDebt.weight > 0 {
				addScaled(c.end.row(y.ownerBlock(nextDebt.node+1, h, z), n), saved, nextDebt.weight)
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
	entrants := c.waiting.row(int(ownedBefore), n)
	for i, mass := range c.waiting.row(sellers, n) {
		entrants[i] += mass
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
	entrants := c.waiting.row(int(past), n)
	t[AtTopOfGrid] += entrants[len(entrants)-1]
	for i, mass := range entrants {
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
