package solver

import (
	"math"

	"gonum.org/v1/gonum/floats"

	model "tenure/internal/papers/australia2026"
)

// backward finds the values and choices of one period of life, from the values of the next.
func (c *cohort) backward(age int, d *date) {
	layers, houses := c.heldAt(age)
	c.run.For(c.incomes(), func(worker, income int) {
		w, g, who := c.workspace(worker), &c.groups[age][income], d.Earner(&c.earnings, age, income)
		occupants := d.occupants[c.earnings.Tastes[income]]
		for layer := range layers {
			c.fillCurves(w, d, &who, age, income, layer)
		}
		for layer := range min(layers, c.lossLayers) {
			c.planMoves(w.movers[:houses], d, &who, occupants, w.curves[layer])
			c.planHouses(w, g, d, &who, occupants, layer, houses)
			if layer == 0 && layers > c.lossLayers { // a move ends grandfathering, and leaves no loss
				c.planHouses(w, g, d, &who, occupants, c.lossLayers, houses)
			}
		}
		for layer := range layers {
			for house := range houses {
				c.chooseDwellings(w, g, d, &who, layer, house, c.reach[age][house])
			}
		}
	})
}

// fillCurves takes the expectation, over death and the next income, of ending a period in each state of a layer.
func (c *cohort) fillCurves(w *workspace, d *date, who *model.Earner, age, income, layer int) {
	discount, survival := d.DiscountFactor(), d.Life[age].Survival
	for house, size := range c.houses {
		savings := c.savings[house]
		limit := max(-d.DebtLimit(who, size), savings[0])
		first, weight := c.locateSaving(house, limit)
		expected, from := w.expected[:len(savings)-first], c.offsets[house]+first
		for i, bequest := range d.bequests[from:][:len(expected)] {
			expected[i] = discount * (1 - survival) * bequest
		}
		for next, chance := range c.earnings.Transition[income] {
			if chance *= discount * survival; chance > 0 {
				floats.AddScaled(expected, chance, c.groups[age+1][next].value[layer*c.states+from:][:len(expected)])
			}
		}
		if weight > 1-1e-6 { // too short a segment would have a slope of rounding errors
			first, weight, expected = first+1, 0, expected[1:]
			limit = savings[first]
		}
		curve := &w.curves[layer][house]
		curve.saving = append(curve.saving[:0], savings[first:]...)
		curve.value = append(curve.value[:0], expected...)
		curve.saving[0] = limit
		curve.value[0] += weight * (expected[1] - expected[0])
		curve.measure(&d.occupants[0][0]) // renters of all tastes are alike
	}
}

// outlay is what a plan takes out of wealth, apart from saving.
func (g *grid) outlay(d *date, who *model.Earner, dwelling int, p plan) float64 {
	switch house := p.house(); {
	case p&keeps != 0:
		return d.proceeds[house]
	case dwelling == 0 && house > 0:
		grant, dutyRelief := d.FirstHomeAid(who, g.houses[house])
		return d.purchaseCosts[house] - grant - dutyRelief
	default:
		return d.purchaseCosts[house]
	}
}

// planMoves finds the best house to move to, or none, from each dwelling and point of wealth.
func (c *cohort) planMoves(byDwelling []envelope, d *date, who *model.Earner, occupants []occupant, curves []curve) {
	for house := 2; house < len(curves); house++ {
		extra := d.PurchaseCost(c.houses[house] - c.houses[house-1])
		curves[house-1].markDominated(&curves[house], extra)
		// A first buyer who is spared duty saves less by taking the smaller house.
		_, onLarger := d.FirstHomeAid(who, c.houses[house])
		_, onSmaller := d.FirstHomeAid(who, c.houses[house-1])
		curves[house].markDominated(&curves[house-1], onLarger-onSmaller-extra)
	}
	for dwelling, movers := range byDwelling {
		for k := range movers.values {
			movers.values[k] = math.Inf(-1)
		}
		for house := range curves {
			p := moveTo(house)
			movers.raise(&c.wealth, &curves[house], &occupants[dwelling], c.outlay(d, who, dwelling, p), p)
		}
	}
}

// planHouses sets keeping each of the first few houses against the best move.
func (c *cohort) planHouses(w *workspace, g *group, d *date, who *model.Earner, occupants []occupant, layer, houses int) {
	for house := range houses {
		// The points of wealth that its holders can reach, with the next, and with that one's neighbour.
		points := min(c.wealth.above(max(who.Earnings+d.mostCash[house], leastWealth))+2, len(c.wealth.points))
		for dwelling := min(house, 1); dwelling <= house; dwelling++ {
			e := envelope{at(c.grid, w.byWealth, layer, use(house, dwelling))[:points], at(c.grid, g.plans, layer, use(house, dwelling))[:points]}
			copy(e.values, w.movers[dwelling].values)
			copy(e.plans, w.movers[dwelling].plans)
			if house > 0 {
				e.raise(&c.wealth, &w.curves[layer][house], &occupants[dwelling], d.proceeds[house], keeps|moveTo(house))
			}
		}
	}
}

// chooseDwellings values a house with each saving from the point first up, by trying every dwelling after every shock.
func (c *cohort) chooseDwellings(w *workspace, g *group, d *date, who *model.Earner, layer, house, first int) {
	shocks := d.shocks[house]
	state, points := c.offsets[house]+first, len(c.savings[house])-first
	wealth := w.wealth[:(points+lanes-1)/lanes*lanes]
	values := w.best.values[:len(shocks)*len(wealth)]
	for i := range values {
		values[i] = math.Inf(-1)
	}
	for dwelling := house; dwelling >= min(house, 1); dwelling-- {
		holding := c.holdingIndex(layer, house, dwelling, first)
		d.wealths(wealth, who, holding)
		d.tryDwelling(w.best, dwelling, holding, wealth, shocks, w.byWealth[use(house, dwelling)*len(c.wealth.points):], &c.wealth)
		if dwelling == house {
			copy(w.withoutLetting, values)
		}
	}
	dwellings := g.dwellings[(layer*c.states+state)*len(shocks):]
	for point := range points {
		free, barred := 0.0, 0.0
		for shock, chance := range c.shockChances {
			i := shock*len(wealth) + point
			free += chance * values[i]
			barred += chance * w.withoutLetting[i]
			dwellings[point*len(shocks)+shock] = uint8(w.best.dwellings[i])
		}
		g.value[layer*c.states+state+point] = free + (1-d.mayLet[state+point])*(barred-free)
	}
}
