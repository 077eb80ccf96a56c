package solver

import (
	"context"

	model "tenure/internal/papers/netherlands"
)

// What a household can expect over the rest of its life, each discounted at β.
const (
	expectedBequest = iota // its utility
	expectedTaxes
	expectedConsumption
	expectations
)

// expect follows the policies backwards, and stores each expectation where it is given room.
func (c *cohort) expect(ctx context.Context, first int, stored [expectations][]field) error {
	return c.backward(ctx, first, recursion{
		stored: stored[:], withoutHouse: c.expectWithoutHouse, owners: c.expectOfOwners,
		atDeath: func(y *year, bequest float64) (float64, float64) {
			value, _ := y.BequestUtility(bequest)
			return y.DiscountFactor * value, 0
		},
	})
}

// carry sets the expectations at node i of a row to those at a place in another, plus this year's part.
func carry(row []float64, i int, from []float64, at place, taxes, consumption float64) {
	width, fromWidth := len(row)/expectations, len(from)/expectations
	row[i] = at.in(from)
	row[expectedTaxes*width+i] = taxes + at.in(from[expectedTaxes*fromWidth:])
	row[expectedConsumption*width+i] = consumption + at.in(from[expectedConsumption*fromWidth:])
}

func (c *cohort) expectWithoutHouse(y *year, p *policy) {
	for n, income := range y.incomes {
		for past := model.NeverOwned; past <= model.OwnedBefore; past++ {
			savings, options := p.rentOrBuyRow(y, past, n)
			byCash := c.withoutHouse.row(int(past), n)
			var future []float64
			var tax, outlay, consumedShare float64
			for i, option := range options {
				switch {
				case i > 0 && option == options[i-1]:
				case option == rents:
					future = c.future.row(int(past), n)
					tax, outlay, consumedShare = 0, 0, 1-y.HousingShare
				default:
					o := y.offers[n][option]
					future = y.atDebt(c.buffer, &c.future, o.nextDebt, o.h, suitable, n)
					tax = y.TransferTax(o.size, past) + y.PropertyTax(o.size)
					outlay, consumedShare = y.PurchaseOutlay(o.size, o.loan, past), 1
				}
				saving := y.assets.place(savings[i])
				carry(byCash, i, future, saving, tax, consumedShare*(y.cash.nodes[i]-outlay-saving.in(y.assets.nodes)))
			}
			incomeTax := y.IncomeTax(income, 0, 0)
			y.cash.locate(c.places, y.savings, income-incomeTax)
			for i, at := range c.places {
				carry(c.pair.row(int(past), n), i, byCash, at, incomeTax, 0)
			}
		}
	}
}

func (c *cohort) expectOfOwners(y *year, p *policy, k, h int) {
	size := y.sizes[h]
	debt := y.debts[k] * size
	nextDebt := locateDebt(y.nextDebts, y.RemainingDebt(y.debts[k]))
	propertyTax := y.PropertyTax(size)
	for n, income := range y.incomes {
		incomeTax := y.IncomeTax(income, size, debt)
		ifStaying := income - incomeTax - y.StayOutlay(size, debt)
		y.cash.locate(c.places, y.savings, income-incomeTax+y.SaleProceeds(size, debt))
		byCash := c.withoutHouse.row(int(model.OwnedBefore), n)
		for z := suitable; z <= unsuitable; z++ {
			row := c.pair.row(int(z), n)
			future := y.atDebt(c.buffer, &c.future, nextDebt, h, z, n)
			for i, choice := range p.stayRow(y, y.ownerBlock(k, h, z), n) {
				if choice == sells {
					carry(row, i, byCash, c.places[i], incomeTax, 0)
					continue
				}
				saving := y.assets.place(choice)
				carry(row, i, future, saving, incomeTax+propertyTax, y.savings[i]+ifStaying-saving.in(y.assets.nodes))
			}
		}
	}
}

// yearsLeft is the years of life from this one on, discounted at β. It turns expected consumption into a yearly mean.
func (y *year) yearsLeft() (years float64) {
	for range y.LifetimeYears - y.J {
		years = 1 + y.DiscountFactor*years
	}
	return years
}
