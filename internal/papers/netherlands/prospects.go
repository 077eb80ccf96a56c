package netherlands

import "context"

// expectProspects follows the policies backwards to find, for every state at
// the first age given, the expected utility of the bequest and the expected
// taxes, both discounted at β. Each row of the result holds one, then the other.
func (c *cohort) expectProspects(ctx context.Context, first int) (*field, error) {
	c.bequeath(&c.future, func(y *year, wealth float64) (float64, float64) {
		value, _ := y.bequestUtility(wealth)
		return y.DiscountFactor * value, 0
	})
	for j := len(c.life) - 1; j >= first; j-- {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		y, p := &c.life[j], &c.policies[j]
		c.earlier.shape(y.blocks(y.debts), len(y.incomes), 2*len(y.savings))
		passBack := func(block int) {
			if j == first {
				copy(c.earlier.from(block, 0), c.pair.data)
			} else {
				c.expectPair(&c.life[j-1], block)
			}
		}
		c.prospectsWithoutHouse(y, p)
		passBack(0)
		for k := range y.debts {
			for h := range y.sizes {
				c.prospectsOfOwners(y, p, k, h)
				passBack(y.ownerBlock(k, h, suitable))
			}
		}
		c.future, c.earlier = c.earlier, c.future
	}
	return &c.future, nil
}

// both reads the two halves of a row.
func (p place) both(row []float64) (float64, float64) { return p.in(row), p.in(row[len(row)/2:]) }

func (c *cohort) prospectsWithoutHouse(y *year, p *policy) {
	for n, income := range y.incomes {
		for past := neverOwned; past <= ownedBefore; past++ {
			savings, options := p.entryRow(y, past, n)
			entry := c.entry.row(int(past), n)
			var future []float64
			var tax float64
			for i, option := range options {
				if i == 0 || option != options[i-1] {
					future, tax = c.future.row(int(past), n), 0
					if option != rents {
						o := y.offers[n][option]
						future = y.atDebt(c.buffer, &c.future, o.nextDebt, o.h, suitable, n)
						tax = y.transferTax(o.h, past) + y.propertyTax(o.h)
					}
				}
				bequest, later := y.assets.place(savings[i]).both(future)
				entry[i], entry[len(options)+i] = bequest, tax+later
			}
			incomeTax := y.incomeTax(income, 0)
			y.cash.locate(c.places, y.savings, income-incomeTax)
			row := c.pair.row(int(past), n)
			for i, at := range c.places {
				bequest, later := at.both(entry)
				row[i], row[len(c.places)+i] = bequest, incomeTax+later
			}
		}
	}
}

func (c *cohort) prospectsOfOwners(y *year, p *policy, k, h int) {
	debt := y.debts[k] * y.sizes[h]
	nextDebt := locateDebt(y.nextDebts, y.remainingDebt(y.debts[k]))
	propertyTax := y.propertyTax(h)
	for n, income := range y.incomes {
		incomeTax := y.incomeTax(income, debt)
		y.cash.locate(c.places, y.savings, income-incomeTax+y.saleProceeds(h, debt))
		entry := c.entry.row(int(ownedBefore), n)
		for z := suitable; z <= unsuitable; z++ {
			row := c.pair.row(int(z), n)
			future := y.atDebt(c.buffer, &c.future, nextDebt, h, z, n)
			for i, choice := range p.stayRow(y, y.ownerBlock(k, h, z), n) {
				var bequest, taxes float64
				if choice == sells {
					bequest, taxes = c.places[i].both(entry)
				} else {
					bequest, taxes = y.assets.place(choice).both(future)
					taxes += propertyTax
				}
				row[i], row[len(c.places)+i] = bequest, incomeTax+taxes
			}
		}
	}
}
