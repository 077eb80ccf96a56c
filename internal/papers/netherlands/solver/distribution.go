package solver

import model "tenure/internal/papers/netherlands"

// negligible is the mass of a state below which it is dropped. All such states
// together hold under a ten-millionth of a cohort.
const negligible = 1e-12

// A distribution follows a cohort's mass through life on the grids, with no
// sampling: a household that falls between nodes is divided between them.
type distribution struct {
	cohort
	start, end field // mass at the start and at the end of the year in hand
	histograms histograms

	waiting field     // to rent or buy, along the cash axis: by history, and then the sellers of one size
	saved   []float64 // along the asset axis

	// Kept from one comparison of the living to the next, since they are large.
	outlook  outlook
	reformed []field

	positions arena[position]
	numbers   arena[float64]

	y     *year
	law   model.Year // by which taxes are counted
	p     *policy
	tally model.Tally
}

// sellers is the last block of distribution.waiting.
const sellers = 2

// born puts a unit of newborns, given by income node and asset node, at the start of life.
func (c *distribution) born(newborns [][]float64) {
	y := &c.life[0]
	c.start.shape(y.blocks(y.debts), len(y.incomes), len(y.savings))
	clear(c.start.data)
	for n, row := range newborns {
		copy(c.start.row(int(model.NeverOwned), n), row)
	}
	c.histograms = histograms{}
}

// resume starts from a mass of some later age.
func (c *distribution) resume(mass *field) {
	c.start = field{append(c.start.data[:0], mass.data...), mass.width, mass.incomes}
}

// live takes the mass at the start of age j to the start of the next.
func (c *distribution) live(j int) model.Tally { return c.liveUnder(c.life[j].Parameters, j) }

// liveUnder is live with the taxes counted under another law, which households' choices ignore.
func (c *distribution) liveUnder(law *model.Parameters, j int) model.Tally {
	y := &c.life[j]
	c.law = y.Year
	c.law.Parameters = law
	c.y, c.p, c.tally = y, &c.policies[j], model.Tally{}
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
	for past := model.NeverOwned; past <= model.OwnedBefore; past++ {
		for n := range y.incomes {
			c.arrive(past, n)
			c.rentOrBuy(past, n)
		}
	}
	c.countStocks()
	c.tally[model.InvestorTax] = c.law.InvestorTax(c.tally[model.RentedHousing])
	c.drawShocks()
	return c.tally
}

func (c *distribution) countIncome(mass, income, size, debt float64) {
	onEarnings, beforeRelief, tax := c.law.TaxOn(income), c.law.IncomeTax(income, size, 0), c.law.IncomeTax(income, size, debt)
	c.tally[model.Households] += mass
	c.tally[model.Income] += mass * income
	c.tally[model.IncomeTax] += mass * tax
	c.tally[model.EarningsTax] += mass * onEarnings
	c.tally[model.ImputedRentTax] += mass * (beforeRelief - onEarnings)
	c.tally[model.InterestRelief] += mass * (beforeRelief - tax)
}

// arrive moves last year's renters on to the cash axis.
func (c *distribution) arrive(past model.History, n int) {
	y := c.y
	tax := y.IncomeTax(y.incomes[n], 0, 0)
	y.cash.locate(c.places, y.savings, y.incomes[n]-tax)
	total, withoutHouse := 0.0, c.waiting.row(int(past), n)
	for i, mass := range c.start.row(int(past), n) {
		c.places[i].put(withoutHouse, mass)
		total += mass
	}
	c.countIncome(total, y.incomes[n], 0, 0)
}

// occupied trims a row to the part that holds any mass.
func occupied(row []float64) []float64 {
	for len(row) > 0 && row[len(row)-1] < negligible {
		row = row[:len(row)-1]
	}
	return row
}

// stayOrSell settles the owners who stay, and puts the others among the sellers.
func (c *distribution) stayOrSell(k, h, n int) {
	y := c.y
	rows := [...][]float64{occupied(c.start.row(y.ownerBlock(k, h, suitable), n)), occupied(c.start.row(y.ownerBlock(k, h, unsuitable), n))}
	if len(rows[0])+len(rows[1]) == 0 {
		return
	}
	debt := y.debts[k] * y.sizes[h]
	nextDebt := locateDebt(y.nextDebts, y.RemainingDebt(y.debts[k]))
	tax := y.IncomeTax(y.incomes[n], y.sizes[h], debt)
	ifSold := y.incomes[n] - tax + y.SaleProceeds(y.sizes[h], debt)
	ifStaying := y.incomes[n] - tax - y.StayOutlay(y.sizes[h], debt)
	y.cash.locate(c.places, y.savings[:max(len(rows[0]), len(rows[1]))], ifSold)
	selling, owners := c.waiting.row(sellers, n), 0.0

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
					c.tally[model.Insolvent] += mass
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
		owners += stayers + sold
		c.tally[model.Sales] += sold
		c.tally[model.Consumption] += consumption
		c.tally[model.FlowUtility] += utility
	}
	c.tally[model.OwnersAtStart] += owners
	c.countIncome(owners, y.incomes[n], y.sizes[h], debt)
}

// countMoves notes what the sellers of one size do next, and adds them to those without a house.
func (c *distribution) countMoves(from, n int) {
	_, options := c.p.rentOrBuyRow(c.y, model.OwnedBefore, n)
	withoutHouse := c.waiting.row(int(model.OwnedBefore), n)
	for i, mass := range c.waiting.row(sellers, n) {
		withoutHouse[i] += mass
		if mass == 0 || options[i] == rents {
			continue
		}
		steps := c.y.offers[n][options[i]].h - from
		c.histograms.sizeSteps[sameSize+steps] += mass
		c.tally[model.OwnerToOwner] += mass
		if steps > 0 {
			c.tally[model.MovesUp] += mass
		} else if steps < 0 {
			c.tally[model.MovesDown] += mass
		}
	}
}

// rentOrBuy settles those without a house.
func (c *distribution) rentOrBuy(past model.History, n int) {
	y, t := c.y, &c.tally
	savings, options := c.p.rentOrBuyRow(y, past, n)
	renting := y.renterFelicity()
	withoutHouse := c.waiting.row(int(past), n)
	t[model.AtTopOfGrid] += withoutHouse[len(withoutHouse)-1]
	for i, mass := range withoutHouse {
		if mass == 0 {
			continue
		}
		saving := y.assets.place(savings[i])
		spending := y.cash.nodes[i] - saving.in(y.assets.nodes)
		if options[i] == rents {
			saving.put(c.end.row(int(past), n), mass)
			t[model.RentedHousing] += mass * y.HousingShare * spending / y.Rent
			t[model.Consumption] += mass * (1 - y.HousingShare) * spending
			t[model.FlowUtility] += mass * renting.of(spending)
			continue
		}
		o := y.offers[n][options[i]]
		saving.put(c.end.row(y.ownerBlock(o.nextDebt.node, o.h, suitable), n), mass*(1-o.nextDebt.weight))
		if o.nextDebt.weight > 0 {
			saving.put(c.end.row(y.ownerBlock(o.nextDebt.node+1, o.h, suitable), n), mass*o.nextDebt.weight)
		}
		consumed := spending - y.PurchaseOutlay(o.size, o.loan, past)
		t[model.Purchases] += mass
		if past == model.NeverOwned {
			t[model.FirstPurchases] += mass
		}
		t[model.TransferTax] += mass * c.law.TransferTax(o.size, past)
		t[model.Consumption] += mass * consumed
		t[model.FlowUtility] += mass * y.owners[o.h][suitable].of(consumed)
	}
}

// drawShocks makes the end of this year the start of the next.
func (c *distribution) drawShocks() {
	y := c.y
	if y.J >= y.WorkingYears-1 {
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
	p := y.ShockProbability()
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
