package solver

import (
	"cmp"
	"slices"

	model "tenure/internal/papers/australia2026"
)

// A date is a period with all that depends on neither age nor income worked out on the grid.
type date struct {
	*model.Period
	occupants [][]occupant // by taste and dwelling; the renter is 0
	options   []option     // by holding; see grid.holdingIndex
	columns   columns
	taxSteps  []taxStep
	losing    []model.LossShares // by holding of the first layer
	shocks    [][]float64        // to wealth, by house
	// By house.
	proceeds, purchaseCosts []float64
	mostCash                []float64 // after the best shock, and before earnings and taxes
	// By state.
	bequests, mayLet []float64
}

// An option is a budget, with the layers between which it divides households.
type option struct {
	model.Budget
	layer, otherLayer int32
	otherShare        float64
}

// columns repeat the options a field at a time, for the vector loops.
type columns struct {
	cash, income, gain, newGain, newShare, otherShare []float64
	// The places of an option's layers among values by layer, use and wealth.
	own, other []int32
}

// A taxStep is a threshold of the tax scale, with the rise in the rate at it.
type taxStep struct{ from, rise float64 }

func (g *grid) newDate(t *model.Period, pow powers) *date {
	d := &date{Period: t, shocks: make([][]float64, len(g.houses))}
	for _, premium := range t.Premiums() {
		occupants := []occupant{newRenter(t, pow)}
		for _, size := range g.houses[1:] {
			occupants = append(occupants, newOwner(t, pow, size, premium))
		}
		d.occupants = append(d.occupants, occupants)
	}
	for house, size := range g.houses {
		d.proceeds, d.purchaseCosts = append(d.proceeds, t.Proceeds(size)), append(d.purchaseCosts, t.PurchaseCost(size))
		for _, shock := range g.shocks {
			d.shocks[house] = append(d.shocks[house], shock*t.HouseShockSD/100*t.Price*size)
		}
		for point, saving := range g.savings[house] {
			d.bequests = append(d.bequests, t.BequestUtility(size, saving))
			d.mayLet = append(d.mayLet, t.MayLet(g.holding(0, house, house, point), g.debtStep(house)))
		}
	}
	below := 0.0
	for _, bracket := range t.Scale() {
		d.taxSteps = append(d.taxSteps, taxStep{bracket.From, bracket.Rate - below})
		below = bracket.Rate
	}
	g.tabulateOptions(d)
	return d
}

func (g *grid) tabulateOptions(d *date) {
	t := d.Period
	d.options, d.losing = make([]option, 0, g.layers*g.holdings()+lanes), make([]model.LossShares, 0, g.holdings())
	for layer := range g.layers {
		for house := range g.houses {
			for dwelling := min(house, 1); dwelling <= house; dwelling++ {
				for point := range g.savings[house] {
					h := g.holding(layer, house, dwelling, point)
					d.options = append(d.options, g.newOption(t, h))
					if layer == 0 {
						d.losing = append(d.losing, t.LossShares(h, g.debtStep(house)))
					}
				}
			}
		}
	}
	for house := range g.houses {
		held := d.options[g.holdingIndex(0, house, min(house, 1), 0):g.holdingIndex(0, house+1, 1, 0)]
		richest := slices.MaxFunc(held, func(a, b option) int { return cmp.Compare(a.Cash, b.Cash) })
		d.mostCash = append(d.mostCash, richest.Cash+slices.Max(d.shocks[house]))
	}
	d.options = append(d.options, make([]option, lanes)...) // spares, since the loops take whole lanes
	d.columns = g.newColumns(d.options)
}

func (g *grid) newColumns(options []option) columns {
	n, perLayer := len(options), int32(g.uses()*len(g.wealth.points))
	numbers := func() []float64 { return make([]float64, n) }
	c := columns{numbers(), numbers(), numbers(), numbers(), numbers(), numbers(), make([]int32, n), make([]int32, n)}
	for i := range options {
		o := &options[i]
		c.cash[i], c.income[i], c.gain[i], c.newGain[i], c.newShare[i] = o.Cash, o.Income, o.Gain, o.NewGain, o.NewShare
		c.own[i], c.other[i], c.otherShare[i] = o.layer*perLayer, o.otherLayer*perLayer, o.otherShare
	}
	return c
}

func (g *grid) newOption(t *model.Period, h model.Holding) option {
	o := option{Budget: t.Budget(h)}
	switch {
	case h.Grandfathered:
		o.layer = int32(g.lossLayers)
		if h.Dwelling < h.House { // the sale on which gains are taxed ends grandfathering
			o.otherShare = t.SaleChance
		}
	case g.lossLayers > 1:
		k, weight := g.losses.locate(o.NextLoss)
		o.layer, o.otherLayer, o.otherShare = int32(k), int32(k+1), weight
	}
	return o
}

// wealth is what a household has to choose with, if it sells its house and before the shock to that.
func (d *date) wealth(who *model.Earner, o *option) float64 {
	onIncome, onGains := d.Taxes(who, &o.Taxable)
	return who.Earnings + o.Cash - onIncome - onGains
}
