package solver

import model "tenure/internal/papers/australia2026"

// A date is a period with all that depends on neither age nor income worked out on the grid.
type date struct {
	*model.Period
	dwellers []dweller   // by dwelling; the renter is 0
	options  [][]option  // by layer and use, then by point of saving
	shocks   [][]float64 // to wealth, by house
	// By state.
	bequests, mayLet []float64
}

// An option is a budget, with the layers between which it divides households.
type option struct {
	model.Budget
	layer, otherLayer int32
	otherShare        float64
}

func (g *grid) newDate(t *model.Period, pow powers) *date {
	d := &date{Period: t, dwellers: []dweller{newRenter(t, pow)}, shocks: make([][]float64, len(g.houses))}
	for house, size := range g.houses {
		if house > 0 {
			d.dwellers = append(d.dwellers, newOwner(t, pow, size))
		}
		for _, shock := range g.shocks {
			d.shocks[house] = append(d.shocks[house], shock*t.HouseShockSD/100*t.Price*size)
		}
		for point, saving := range g.savings[house] {
			d.bequests = append(d.bequests, t.BequestUtility(size, saving))
			d.mayLet = append(d.mayLet, t.MayLet(g.holding(0, house, house, point), g.debtStep(house)))
		}
	}
	for layer := range g.layers {
		for house := range g.houses {
			for dwelling := min(house, 1); dwelling <= house; dwelling++ {
				options := make([]option, len(g.savings[house]))
				for point := range options {
					options[point] = g.newOption(t, g.holding(layer, house, dwelling, point))
				}
				d.options = append(d.options, options)
			}
		}
	}
	return d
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
