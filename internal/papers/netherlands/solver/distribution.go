package solver

import (
	"gonum.org/v1/gonum/floats"

	model "tenure/internal/papers/netherlands"
)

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

	// countsUtility adds FlowUtility to the tallies. It serves only to check the values.
	countsUtility bool

	y      *year
	law    model.Year   // by which taxes are counted
	taxes  *incomeTaxes // under that law
	p      *policy
	tally  model.Tally
	paid   []float64 // all households' own taxes, by income node
	owners field     // at the end of the year: a block for each house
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
	c.paid = append(c.paid[:0], make([]float64, len(y.incomes))...)
	c.taxes = &c.p.taxes
	if law != y.Parameters {
		c.taxes = new(incomeTaxes)
		c.taxes.assess(y, &c.law)
	}
	c.owners.shape(len(y.sizes), len(y.incomes), 1)
	clear(c.owners.data)
	c.end.shape(y.blocks(y.nextDebts), len(y.incomes), len(y.savings))
	clear(c.end.data)
	clear(c.waiting.data)

	for h := range y.sizes {
		for k := range y.debts {
			c.stayOrSell(k, h)
		}
		for n := range y.incomes {
			c.countMoves(h, n)
		}
		withoutHouse := c.waiting.block(int(model.OwnedBefore))
		combine(withoutHouse, c.waiting.from(int(model.OwnedBefore), 0), len(withoutHouse), []float64{1, 1})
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

// arrive moves last year's renters on to the cash axis.
func (c *distribution) arrive(past model.History, n int) {
	y := c.y
	net := y.incomes[n] - c.p.taxes.withoutHouse()[n]
	total, withoutHouse := 0.0, c.waiting.row(int(past), n)
	for i, mass := range c.start.row(int(past), n) {
		y.cash.locate(y.savings[i]+net).put(withoutHouse, mass)
		total += mass
	}
	saved := sumOver(c.start.row(int(past), n), y.savings)
	c.countSavings(saved)
	c.tally[model.LetOff] -= saved + total*net
	tax := c.taxes.withoutHouse()[n]
	c.countIncome(total, n, tax, tax)
}

// sumOver adds up amounts, by node, over a row of masses.
func sumOver(masses, amounts []float64) float64 { return floats.Dot(masses, amounts[:len(masses)]) }

// countSavings takes the savings, with their interest, that households bring into the year.
func (c *distribution) countSavings(saved float64) {
	if c.y.J == 0 {
		c.tally[model.Inheritances] += saved
	} else {
		c.tally[model.SavingsBrought] += saved / c.y.growth
	}
}

// occupied trims a row to the part that holds any mass.
func occupied(row []float64) []float64 {
	for len(row) > 0 && row[len(row)-1] < negligible {
		row = row[:len(row)-1]
	}
	return row
}

// stayOrSell settles the owners of one debt and house who stay, and puts the others among the sellers.
func (c *distribution) stayOrSell(k, h int) {
	y, size := c.y, c.y.sizes[h]
	debt := y.debts[k] * size
	proceeds, outlay := y.SaleProceeds(size, debt), y.StayOutlay(size, debt)
	nextDebt := locateDebt(y.nextDebts, y.RemainingDebt(y.debts[k]))
	for n, tax := range c.p.taxes.ofOwners(k, h) {
		net, owners := y.incomes[n]-tax, 0.0
		for z := suitable; z <= unsuitable; z++ {
			row := occupied(c.start.row(y.ownerBlock(k, h, z), n))
			choices := c.p.stayRow(y, y.ownerBlock(k, h, z), n)[:len(row)]
			c.countSavings(sumOver(row, y.savings))
			// Choices come in long runs.
			for from, to := 0, 0; from < len(row); from = to {
				selling := choices[from] == sells
				for to < len(row) && (choices[to] == sells) == selling {
					to++
				}
				if selling {
					sold := c.sell(row[from:to], y.savings[from:to], net+proceeds, n)
					owners += sold
					c.tally[model.NetBorrowing] -= sold * (1 + y.MortgageRatePct/100) * debt
					continue
				}
				group := savers{row[from:to], y.savings[from:to], choices[from:to], net - outlay, y.owners[h][z]}
				stayers, consumption := c.own(&group, nextDebt, h, z, n)
				owners += stayers
				c.tally[model.Consumption] += consumption
				c.tally[model.NetBorrowing] -= stayers * y.Payment * debt
			}
		}
		c.tally[model.DebtBrought] += owners * debt
		c.tally[model.HousingBrought] += owners * size
		c.tally[model.OwnersAtStart] += owners
		c.countIncome(owners, n, c.taxes.ofOwners(0, h)[n], c.taxes.ofOwners(k, h)[n])
	}
}

// sell moves owners on to the cash axis, and returns their mass.
func (c *distribution) sell(masses, savings []float64, receipts float64, n int) (sold float64) {
	cash, selling := c.y.cash, c.waiting.row(sellers, n)
	for i, mass := range masses {
		cash.locate(savings[i]+receipts).put(selling, mass)
		sold += mass
	}
	for i := 0; i < len(masses) && savings[i]+receipts < c.y.InsolvencyCash; i++ {
		c.tally[model.Insolvent] += masses[i]
	}
	c.tally[model.Sales] += sold
	c.tally[model.LetOff] -= sumOver(masses, savings) + sold*receipts
	return sold
}

// countMoves notes what the sellers of one size do next.
func (c *distribution) countMoves(from, n int) {
	_, options := c.p.rentOrBuyRow(c.y, model.OwnedBefore, n)
	row := c.waiting.row(sellers, n)
	for i := 0; i < len(row); {
		option, mass := options[i], 0.0
		for ; i < len(row) && options[i] == option; i++ {
			mass += row[i]
		}
		if option == rents {
			continue
		}
		steps := c.p.offers[n][option].h - from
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
	row := c.waiting.row(int(past), n)
	t[model.AtTopOfGrid] += row[len(row)-1]
	t[model.LetOff] += sumOver(row, y.cash.nodes) // the cash that they came to the axis with has been taken off
	for from, to := 0, 0; from < len(row); from = to {
		to = endOfRun(options, from)
		group := savers{mass: row[from:to], cash: y.cash.nodes[from:to], saving: savings[from:to]}
		if options[from] == rents {
			group.felicity = y.renting
			_, spending := c.save(&group, c.end.row(int(past), n))
			t[model.RentedHousing] += y.HousingShare * spending / y.Rent
			t[model.Consumption] += (1 - y.HousingShare) * spending
			continue
		}
		o := c.p.offers[n][options[from]]
		group.receipts, group.felicity = -y.PurchaseOutlay(o.size, o.loan, past), y.owners[o.h][suitable]
		buyers, consumption := c.own(&group, o.nextDebt, o.h, suitable, n)
		t[model.Purchases] += buyers
		t[model.HousingBought] += buyers * o.size
		t[model.NetBorrowing] += buyers * o.loan
		if past == model.NeverOwned {
			t[model.FirstPurchases] += buyers
		}
		transferTax := buyers * c.law.TransferTax(o.size, past)
		t[model.TransferTax] += transferTax
		c.paid[n] += transferTax
		t[model.Consumption] += consumption
	}
}

// drawShocks makes the end of this year the start of the next.
func (c *distribution) drawShocks() {
	y := c.y
	if y.J >= y.WorkingYears-1 {
		c.start, c.end = c.end, c.start
		return
	}
	blocks := y.blocks(y.nextDebts)
	c.start.shape(blocks, len(y.incomes), len(y.savings))
	p := y.ShockProbability()
	for block := range blocks {
		if block >= 2 && block%2 == int(suitable) {
			fit, unfit := c.end.block(block), c.end.block(block+1)
			combine(unfit, c.end.from(block, 0), len(fit), []float64{p, 1})
			combine(fit, fit, 0, []float64{1 - p})
		}
		for n, chances := range y.arrivals {
			combine(c.start.row(block, n), c.end.block(block), c.end.width, chances)
		}
	}
}
