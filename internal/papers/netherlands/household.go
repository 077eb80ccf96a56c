package netherlands

import (
	"context"
	"math"
)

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

func (p *policy) entryRow(y *year, past history, n int) ([]position, []int32) {
	width := len(y.cash.nodes)
	start := n * width
	if past == neverOwned && y.firstTimeMatters {
		start += len(y.incomes) * width
	}
	return p.saving[start:][:width], p.option[start:][:width]
}

// A cohort solves and follows one life, in buffers that it keeps for the next.
type cohort struct {
	life     []year
	policies []policy
	value    field // V at the first age solved

	// Rows of these fields hold a value and then its slope in assets.
	future  field // 1/W and 1/W′ at the end of the age in hand (A.1)
	earlier field // the same for the age before, as it is built
	pair    field // V and V′ of two blocks at the start of the age in hand
	entry   field // 1/V⁰ and its like, along the cash axis

	envelope envelope
	places   []place
	buffer   []float64
	options  []int32
}

// solve finds the policies of (6) to (26) from the last age back to the first given.
func (c *cohort) solve(ctx context.Context, first int) error {
	c.bequeath(&c.future, func(y *year, wealth float64) (float64, float64) {
		value, marginal := y.bequestUtility(wealth)
		return 1 / (y.DiscountFactor * value), 1 / (y.DiscountFactor * (1 + y.realReturn()) * marginal)
	})
	for j := len(c.life) - 1; j >= first; j-- {
		if err := ctx.Err(); err != nil {
			return err
		}
		y, p := &c.life[j], &c.policies[j]
		incomes, assets, blocks := len(y.incomes), len(y.savings), y.blocks(y.debts)
		c.earlier.shape(blocks, incomes, 2*assets)
		c.value.shape(blocks, incomes, assets)

		c.solveWithoutHouse(y, p)
		c.passBack(j, first, 0)
		for k := range y.debts {
			for h := range y.sizes {
				c.solveOwners(y, p, k, h)
				c.passBack(j, first, y.ownerBlock(k, h, suitable))
			}
		}
		c.future, c.earlier = c.earlier, c.future
	}
	return nil
}

// bequeath fills both halves of each row for the end of life, from the estate of (25) and (26).
func (c *cohort) bequeath(f *field, of func(y *year, wealth float64) (float64, float64)) {
	y := &c.life[len(c.life)-1]
	f.shape(y.blocks(y.nextDebts), len(y.incomes), 2*len(y.savings))
	fill := func(block int, house float64) {
		row := f.row(block, 0)
		for i, saved := range y.savings {
			row[i], row[len(y.savings)+i] = of(y, saved+house)
		}
		for n := 1; n < 2*len(y.incomes); n++ { // both blocks of the pair
			copy(f.row(block, n), row)
		}
	}
	fill(0, 0)
	for h := range y.sizes {
		fill(y.ownerBlock(0, h, suitable), y.bequeathedHouse(h))
	}
}

// passBack turns the pair just solved into the future of the age before.
func (c *cohort) passBack(j, first, block int) {
	if j == first {
		for n := range 2 * c.pair.incomes {
			copy(c.value.row(block, n), c.pair.row(0, n))
		}
		return
	}
	c.expectPair(&c.life[j-1], block)
	invert(c.earlier.from(block, 0)[:len(c.pair.data)])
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
	renter := y.renterFelicity()
	for n, income := range y.incomes {
		for _, past := range [...]history{ownedBefore, neverOwned} {
			if past == neverOwned && !y.firstTimeMatters {
				copy(c.pair.row(int(neverOwned), n), c.pair.row(int(ownedBefore), n))
				continue
			}
			entry := c.entry.row(int(past), n)
			b := best{cash: y.cash.nodes, value: entry[:len(entry)/2], marginal: entry[len(entry)/2:]}
			b.saving, b.option = p.entryRow(y, past, n)
			for k := range b.value {
				b.value[k], b.saving[k], b.option[k] = math.Inf(-1), 0, rents
			}
			c.envelope.improve(&b, rents, renter, 0, c.future.row(int(past), n))
			for option, o := range y.offers[n] {
				future := y.atDebt(c.buffer, &c.future, o.nextDebt, o.h, suitable, n)
				c.envelope.improve(&b, int32(option), y.owners[o.h][suitable], y.purchaseOutlay(o.h, o.loan, past), future)
			}
			invert(entry)
			row := c.pair.row(int(past), n)
			c.enter(y, row, entry, income-y.incomeTax(income, 0))
			y.slopeInAssets(row)
		}
	}
}

// enter fills a row with V⁰ and dV⁰/dx at cash of (1+r)·a plus receipts.
func (c *cohort) enter(y *year, row, entry []float64, receipts float64) {
	y.cash.locate(c.places, y.savings, receipts)
	value, marginal := row[:len(c.places)], row[len(c.places):]
	inverseValue, inverseMarginal := entry[:len(entry)/2], entry[len(entry)/2:]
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
	combine(marginal, marginal, 0, []float64{1 + y.realReturn()})
}

// solveOwners is (15) to (24) for one house and debt: sell, unless staying is better.
func (c *cohort) solveOwners(y *year, p *policy, k, h int) {
	debt := y.debts[k] * y.sizes[h]
	nextDebt := locateDebt(y.nextDebts, y.remainingDebt(y.debts[k]))
	for n, income := range y.incomes {
		net := income - y.incomeTax(income, debt)
		c.enter(y, c.pair.row(0, n), c.entry.row(int(ownedBefore), n), net+y.saleProceeds(h, debt))
		copy(c.pair.row(1, n), c.pair.row(0, n))
		for z := suitable; z <= unsuitable; z++ {
			row := c.pair.row(int(z), n)
			b := best{y.savings, row[:len(y.savings)], row[len(y.savings):], p.stayRow(y, y.ownerBlock(k, h, z), n), c.options}
			for i := range b.saving {
				b.saving[i] = sells
			}
			if z == suitable || y.LowSuitability > 0 {
				future := y.atDebt(c.buffer, &c.future, nextDebt, h, z, n)
				c.envelope.improve(&b, 0, y.owners[h][z], y.stayOutlay(h, debt)-net, future)
			}
			y.slopeInAssets(row)
		}
	}
}
