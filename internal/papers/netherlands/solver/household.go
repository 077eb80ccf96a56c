package solver

import (
	"context"
	"math"

	model "tenure/internal/papers/netherlands"
)

// The household problem is solved backwards from the last age. At each age, households
// without a house come first: on a grid of cash, each compares renting with every house
// and loan on offer, and each option's saving is found by endogenous grid points
// (envelope.go). An owner can then either sell, and take that value at the cash that the
// sale leaves, or stay. Values and their slopes are interpolated as reciprocals, which are nearly linear.

// A policy is what a cohort does at one age.
type policy struct {
	stay []position // an owner's saving, or sells; laid out as a field's owner blocks
	// Without a house: by income node and cash node, and again for the never-owned if they differ.
	saving []position
	option []int32 // an index into the year's offers, or rents
}

const rents = -1

func (p *policy) stayRow(y *year, block, n int) []position {
	width := len(y.savings)
	return p.stay[((block-2)*len(y.incomes)+n)*width:][:width]
}

func (p *policy) rentOrBuyRow(y *year, past model.History, n int) ([]position, []int32) {
	width := len(y.cash.nodes)
	start := n * width
	if past == model.NeverOwned && y.firstTimeMatters {
		start += len(y.incomes) * width
	}
	return p.saving[start:][:width], p.option[start:][:width]
}

// A cohort solves and follows one life, in buffers that it keeps for the next.
type cohort struct {
	life     []year
	policies []policy

	// Rows of these fields hold a value and then its slope in assets.
	future       field // 1/W and 1/W′ at the end of the age in hand (A.1)
	earlier      field // the same for the age before, as it is built
	pair         field // V and V′ of two blocks at the start of the age in hand
	withoutHouse field // 1/V⁰ and its like, along the cash axis

	envelope envelope
	places   []place
	buffer   []float64
	options  []int32
}

// solve finds the policies of (6) to (26) from the last age back to the first given.
// It stores V at those ages for which values, which may be nil, has room.
func (c *cohort) solve(ctx context.Context, first int, values []field) error {
	return c.backward(ctx, first, recursion{
		stored: [][]field{values, nil}, reciprocals: true, withoutHouse: c.solveWithoutHouse, owners: c.solveOwners,
		atDeath: func(y *year, bequest float64) (float64, float64) {
			value, marginal := y.BequestUtility(bequest)
			return 1 / (y.DiscountFactor * value), 1 / (y.DiscountFactor * (1 + y.RealReturn()) * marginal)
		},
	})
}

// A recursion finds some numbers for every state from their expectations a year later.
// A row of a field holds each number along the asset axis in turn.
type recursion struct {
	// stored has an entry for each number: nil, or fields by age.
	stored [][]field
	// reciprocals is set if the future is held as reciprocals.
	reciprocals bool
	// atDeath gives the first two numbers from the estate of (25) and (26). The others are 0.
	atDeath func(y *year, bequest float64) (float64, float64)
	// These two fill the cohort's pair.
	withoutHouse func(y *year, p *policy)
	owners       func(y *year, p *policy, k, h int)
}

func (c *cohort) backward(ctx context.Context, first int, r recursion) error {
	last := &c.life[len(c.life)-1]
	incomes, width := len(last.incomes), len(r.stored)*len(last.savings)
	c.pair.shape(2, incomes, width)
	c.withoutHouse.shape(2, incomes, len(r.stored)*len(last.cash.nodes))
	c.future.shape(last.blocks(last.nextDebts), incomes, width)
	c.bequeath(last, r.atDeath)
	for j := last.J; j >= first; j-- {
		if err := ctx.Err(); err != nil {
			return err
		}
		y, p := &c.life[j], &c.policies[j]
		c.earlier.shape(y.blocks(y.debts), incomes, width)
		r.withoutHouse(y, p)
		c.passBack(&r, j, first, 0)
		for k := range y.debts {
			for h := range y.sizes {
				r.owners(y, p, k, h)
				c.passBack(&r, j, first, y.ownerBlock(k, h, suitable))
			}
		}
		c.future, c.earlier = c.earlier, c.future
	}
	return nil
}

// bequeath fills the future of the last year.
func (c *cohort) bequeath(y *year, atDeath func(y *year, bequest float64) (float64, float64)) {
	fill := func(block int, house float64) {
		row := c.future.row(block, 0)
		clear(row)
		for i, saved := range y.savings {
			row[i], row[len(y.savings)+i] = atDeath(y, saved+house)
		}
		for n := 1; n < 2*len(y.incomes); n++ { // both blocks of the pair
			copy(c.future.row(block, n), row)
		}
	}
	fill(0, 0)
	for h, size := range y.sizes {
		fill(y.ownerBlock(0, h, suitable), y.BequeathedHouse(size))
	}
}

// passBack stores the pair just solved, and turns it into the future of the age before.
func (c *cohort) passBack(r *recursion, j, first, block int) {
	for number, byAge := range r.stored {
		for n := 0; byAge != nil && byAge[j].data != nil && n < 2*c.pair.incomes; n++ {
			copy(byAge[j].row(block, n), c.pair.row(0, n)[number*byAge[j].width:])
		}
	}
	if j == first {
		return
	}
	c.expectPair(&c.life[j-1], block)
	if r.reciprocals {
		invert(c.earlier.from(block, 0)[:len(c.pair.data)])
	}
}

func (c *cohort) expectPair(before *year, block int) {
	if block > 0 {
		before.expectSuitability(c.pair.data)
	}
	before.expectIncome(c.earlier.block(block), c.pair.block(0))
	before.expectIncome(c.earlier.block(block+1), c.pair.block(1))
}

// solveWithoutHouse is (6) to (14): rent, or take the best offer.
func (c *cohort) solveWithoutHouse(y *year, p *policy) {
	renting := y.renterFelicity()
	for n, income := range y.incomes {
		for _, past := range [...]model.History{model.OwnedBefore, model.NeverOwned} {
			if past == model.NeverOwned && !y.firstTimeMatters {
				copy(c.pair.row(int(model.NeverOwned), n), c.pair.row(int(model.OwnedBefore), n))
				continue
			}
			byCash := c.withoutHouse.row(int(past), n)
			b := best{cash: y.cash.nodes, value: byCash[:len(byCash)/2], marginal: byCash[len(byCash)/2:]}
			b.saving, b.option = p.rentOrBuyRow(y, past, n)
			for k := range b.value {
				b.value[k], b.saving[k], b.option[k] = math.Inf(-1), 0, rents
			}
			c.envelope.improve(&b, rents, renting, 0, c.future.row(int(past), n))
			for option, o := range y.offers[n] {
				future := y.atDebt(c.buffer, &c.future, o.nextDebt, o.h, suitable, n)
				c.envelope.improve(&b, int32(option), y.owners[o.h][suitable], y.PurchaseOutlay(o.size, o.loan, past), future)
			}
			invert(byCash)
			row := c.pair.row(int(past), n)
			c.alongAssets(y, row, byCash, income-y.IncomeTax(income, 0, 0))
			y.slopeInAssets(row)
		}
	}
}

// alongAssets fills a row with V⁰ and dV⁰/dx at cash of (1+r)·a plus receipts.
func (c *cohort) alongAssets(y *year, row, byCash []float64, receipts float64) {
	y.cash.locate(c.places, y.savings, receipts)
	value, marginal := row[:len(c.places)], row[len(c.places):]
	inverseValue, inverseMarginal := byCash[:len(byCash)/2], byCash[len(byCash)/2:]
	for i, at := range c.places {
		value[i], marginal[i] = at.in(inverseValue), at.in(inverseMarginal)
	}
	invert(row)
	// An insolvent seller's savings go to the bank. A slope of exactly 0 could not be inverted.
	for i := 0; i < len(value) && y.savings[i]+receipts < y.InsolvencyCash; i++ {
		marginal[i] = 1e-9 / inverseMarginal[len(inverseMarginal)-1]
	}
}

// slopeInAssets turns dV/dx, in the second half of a row, into dV/da.
func (y *year) slopeInAssets(row []float64) {
	marginal := row[len(row)/2:]
	combine(marginal, marginal, 0, []float64{1 + y.RealReturn()})
}

// solveOwners is (15) to (24) for one house and debt: sell, unless staying is better.
func (c *cohort) solveOwners(y *year, p *policy, k, h int) {
	debt := y.debts[k] * y.sizes[h]
	nextDebt := locateDebt(y.nextDebts, y.RemainingDebt(y.debts[k]))
	for n, income := range y.incomes {
		net := income - y.IncomeTax(income, y.sizes[h], debt)
		c.alongAssets(y, c.pair.row(0, n), c.withoutHouse.row(int(model.OwnedBefore), n), net+y.SaleProceeds(y.sizes[h], debt))
		copy(c.pair.row(1, n), c.pair.row(0, n))
		for z := suitable; z <= unsuitable; z++ {
			row := c.pair.row(int(z), n)
			b := best{y.savings, row[:len(y.savings)], row[len(y.savings):], p.stayRow(y, y.ownerBlock(k, h, z), n), c.options}
			for i := range b.saving {
				b.saving[i] = sells
			}
			if z == suitable || y.LowSuitability > 0 {
				future := y.atDebt(c.buffer, &c.future, nextDebt, h, z, n)
				c.envelope.improve(&b, 0, y.owners[h][z], y.StayOutlay(y.sizes[h], debt)-net, future)
			}
			y.slopeInAssets(row)
		}
	}
}
