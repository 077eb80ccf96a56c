package solver

import (
	"math"

	"gonum.org/v1/gonum/floats"

	model "tenure/internal/papers/australia2026"
)

// negligible is a mass of households that is not worth following.
const negligible = 1e-13

// A step takes one group through its period.
type step struct {
	*cohort
	w           *workspace
	g           *group
	d, assessed *date
	// who is the household as each of those dates' laws sees it.
	who, assessedWho model.Earner
	occupants        []occupant
	ending           []float64
}

// forward counts the households of one period of life, and moves them to the next.
func (c *cohort) forward(age int, d, assessed *date) {
	c.run.For(c.incomes(), func(worker, income int) {
		s := step{
			cohort: c, w: c.workspace(worker), g: &c.groups[age][income], d: d, assessed: assessed, ending: c.chosen[income],
			who: d.Earner(&c.earnings, age, income), assessedWho: assessed.Earner(&c.earnings, age, income),
			occupants: d.occupants[c.earnings.Tastes[income]],
		}
		s.g.totals, s.g.checks = model.Totals{}, checks{}
		s.g.households, s.g.spending, s.g.paid = [tenures]float64{}, [tenures]float64{}, [tenures]float64{}
		clear(s.w.byWealth)
		clear(s.ending)
		for layer := range c.active {
			s.beginPeriod(layer)
		}
		for layer := range c.active {
			c.fillCurves(s.w, d, &s.who, age, income, layer)
			s.endPeriod(layer)
		}
	})
	if age+1 == c.ages() {
		return
	}
	for next := range c.groups[age+1] {
		mass := c.groups[age+1][next].mass
		clear(mass)
		for income, chosen := range c.chosen {
			if chance := d.Life[age].Survival * c.earnings.Transition[income][next]; chance > 0 {
				floats.AddScaled(mass, chance, chosen[:len(mass)])
			}
		}
	}
}

// eachDwelling divides the households of a state by the dwelling that they choose, which they do after the shocks from up to to.
func (c *cohort) eachDwelling(g *group, d *date, layer, house, point int, visit func(dwelling int, mass float64, from, to int)) {
	state, shocks := c.offsets[house]+point, len(c.shocks)
	mass, dwellings := g.mass[layer*c.states+state], g.dwellings[(layer*c.states+state)*shocks:][:shocks]
	if mass < negligible {
		return
	}
	if d.mayLet[state] < 1 {
		visit(house, mass*(1-d.mayLet[state]), 0, shocks)
	}
	for from, to := 0, 1; from < shocks; to++ {
		if to == shocks || dwellings[to] != dwellings[from] {
			visit(int(dwellings[from]), mass*d.mayLet[state], from, to)
			from = to
		}
	}
}

// beginPeriod takes a layer's households from their states to the wealth grid.
func (s *step) beginPeriod(layer int) {
	for house := range s.houses {
		for point := range s.savings[house] {
			s.eachDwelling(s.g, s.d, layer, house, point, func(dwelling int, mass float64, from, to int) {
				s.dwell(layer, house, dwelling, point, mass, from, to)
			})
		}
	}
}

func (s *step) dwell(layer, house, dwelling, point int, mass float64, from, to int) {
	used := use(house, dwelling)
	holding := s.holdingIndex(layer, house, dwelling, point)
	o := &s.d.options[holding]
	own, other := at(s.grid, s.w.byWealth, int(o.layer), used), at(s.grid, s.w.byWealth, int(o.otherLayer), used)
	wealth, counted := s.d.wealth(&s.who, o), 0.0
	for shock := from; shock < to; shock++ {
		m, shocked := mass*s.shockChances[shock], wealth+s.d.shocks[house][shock]
		k, weight := s.wealth.locate(shocked)
		own[k] += m * (1 - o.otherShare) * (1 - weight)
		own[k+1] += m * (1 - o.otherShare) * weight
		if o.otherShare > 0 {
			other[k] += m * o.otherShare * (1 - weight)
			other[k+1] += m * o.otherShare * weight
		}
		counted += m
		if shocked < leastWealth {
			s.g.checks.insolvent += m
			s.g.totals.CountLetOff(m * (leastWealth - shocked))
		}
		if shocked > s.d.Grid.MaxWealth {
			s.g.totals.CountLetOff(m * (s.d.Grid.MaxWealth - shocked))
		}
		if shocked > s.d.Grid.MaxWealth || point == len(s.savings[house])-1 {
			s.g.checks.atTop += m
		}
	}
	if o.NextLoss > s.d.Grid.MaxLoss {
		s.g.checks.atTopLoss += counted
	}
	budget, losing := &s.assessed.options[holding].Budget, &s.assessed.losing[s.holdingIndex(0, house, dwelling, point)]
	paid := s.g.totals.NetPayments()
	s.assessed.CountHolding(&s.g.totals, counted, &s.assessedWho, s.holding(layer, house, dwelling, point), budget, losing)
	s.g.paid[tenureOf(house, dwelling)] += s.g.totals.NetPayments() - paid
}

// endPeriod takes a layer's households from the wealth grid to their next states.
//
// A point of wealth stands for the households within half a step of it. Where the best
// plan changes between two points, the wealth at which it does is interpolated, and those
// beyond it follow the neighbour's plan. That keeps demand nearly continuous in prices.
func (s *step) endPeriod(layer int) {
	for house := range s.houses {
		for dwelling := min(house, 1); dwelling <= house; dwelling++ {
			plans := at(s.grid, s.g.plans, layer, use(house, dwelling))
			var own outcome
			for k, mass := range at(s.grid, s.w.byWealth, layer, use(house, dwelling)) {
				if mass < negligible {
					continue
				}
				if own.plan != plans[k] { // under one plan, saving rises with wealth
					own.segment = 0
				}
				own = s.follow(layer, dwelling, plans[k], k, own.segment)
				rest := mass
				for _, neighbour := range [2]int{k - 1, k + 1} {
					if neighbour < 0 || neighbour == len(plans) || plans[neighbour] == plans[k] {
						continue
					}
					rival := s.follow(layer, dwelling, plans[neighbour], k, 0)
					lead := math.Abs(own.value - rival.value)
					lag := s.follow(layer, dwelling, rival.plan, neighbour, 0).value - s.follow(layer, dwelling, own.plan, neighbour, 0).value
					if lead < lag {
						switching := mass * (0.5 - lead/(lead+lag))
						s.settle(house, dwelling, &rival, switching)
						rest -= switching
					}
				}
				s.settle(house, dwelling, &own, rest)
			}
		}
	}
}

// An outcome is where a plan leads from a point of wealth.
type outcome struct {
	plan                    plan
	layer, segment          int
	saving, spending, value float64
}

// follow searches the plan's curve from some segment up.
func (s *step) follow(layer, dwelling int, p plan, k, from int) outcome {
	if s.grandfathered(layer) && p&keeps == 0 {
		layer = 0
	}
	cash := s.wealth.points[k] - s.outlay(s.d, &s.who, dwelling, p)
	saving, value, segment := s.w.curves[layer][p.house()].best(p.run(), from, &s.occupants[dwelling], cash)
	return outcome{p, layer, segment, saving, cash - saving, value}
}

func (s *step) settle(house, dwelling int, o *outcome, mass float64) {
	next := o.plan.house()
	k, weight := s.locateSaving(next, o.saving)
	state := o.layer*s.states + s.offsets[next] + k
	s.ending[state] += mass * (1 - weight)
	s.ending[state+1] += mass * weight

	spending := o.spending - s.d.LostRent*(s.houses[house]-s.houses[dwelling])
	choice := model.Choice{House: s.houses[next], Bought: next > 0 && o.plan&keeps == 0, Spending: spending, Saving: o.saving}
	paidFor := s.houses[dwelling]
	if house == 0 {
		choice.Rented, paidFor = s.d.Rented(o.spending), s.d.SmallestRented
		choice.Spending += s.d.Rent * paidFor
	}
	paid := s.g.totals.NetPayments()
	s.assessed.CountChoice(&s.g.totals, mass, &s.assessedWho, choice)
	s.g.paid[tenureOf(house, dwelling)] += s.g.totals.NetPayments() - paid
	s.g.households[tenureOf(house, dwelling)] += mass
	s.g.spending[tenureOf(house, dwelling)] += mass * (spending + s.d.Rent*paidFor)
}
