package solver

import (
	"math"
	"slices"

	"tenure/internal/papers/australia"
)

// Equation 7 limits debt by taxable income, which differs between states, so the
// states that it constrains cannot share one envelope. Their best choice either has
// no debt, and is found on an envelope of such options that they do share, or is a
// mortgage on some house between their limit and zero. For each house, one pass from
// the least debt to the most builds the envelopes for all limits at once. A state is
// skipped if its value without the limit is below what another dwelling already gives it.

// A constrained state would like more debt than equation 7 allows, given a dwelling.
type constrained struct {
	cash, taxable float64
	bound         float64 // its value if it could borrow freely
	state         int32
	limit         uint16 // the lowest saving open to it
	dwelling      uint8
}

// A mortgageTable holds the envelopes of one house's mortgages, from every limit up to no debt.
// Built from the top down, they share their tails: the envelope from a limit
// is the walk that starts at the mortgage of that size.
type mortgageTable []mortgage

type mortgage struct {
	cost, value float64
	until       float64 // the cash at which next overtakes it
	since       float64 // the cash at which it overtakes previous, on the envelope with no limit
	next        int32
	previous    int32
}

func (k *kernel) forgetDebtLimits() {
	k.unlevered = k.unlevered[:0]
	n := 2 * len(k.dwellings) * len(k.houses)
	k.mortgageTables = slices.Grow(k.mortgageTables[:0], n)[:n]
	for i := range k.mortgageTables {
		k.mortgageTables[i] = k.mortgageTables[i][:0]
	}
}

// mortgageTable builds on first use: most ages and incomes need none.
func (k *kernel) mortgageTable(held, dwelling, bought int) mortgageTable {
	slot := &k.mortgageTables[(min(held, 1)*len(k.dwellings)+dwelling)*len(k.houses)+bought]
	if len(*slot) == 0 {
		*slot = k.curves.buildMortgageTable(*slot, k.stays[bought][:k.zero-k.floors[bought]+1], k.weights(held)[dwelling])
	}
	return *slot
}

func (c *curves) buildMortgageTable(l mortgageTable, options []option, weight float64) mortgageTable {
	l = slices.Grow(l, len(options))[:len(options)]
	perWeight := 1 / weight
	for i := len(options) - 1; i >= 0; i-- {
		r := &l[i]
		r.cost, r.value, r.until, r.since, r.next = options[i].cost, options[i].value, math.Inf(1), math.Inf(1), -1
		for rival := int32(i + 1); rival > 0 && int(rival) < len(l); rival = l[rival].next {
			if !(l[rival].value > r.value) {
				continue
			}
			o := option{cost: l[rival].cost, value: l[rival].value}
			c.compare(&options[i], &o)
			if from := c.overtakes(&o, perWeight); from < l[rival].until {
				r.until, r.next = from, rival
				break
			}
		}
	}
	l[0].since = math.Inf(-1)
	for i := int32(0); l[i].next >= 0; i = l[i].next {
		l[l[i].next].since, l[l[i].next].previous = l[i].until, i
	}
	return l
}

// applyDebtLimit finds the best choice within the debt limit for each constrained state
// that could still gain: first among those without debt, then house by house.
func (k *kernel) applyDebtLimit(house int, policy []choice) {
	open := k.stillOpen()
	if len(open) == 0 {
		return
	}
	richest := math.Inf(-1)
	for i := range open {
		richest = max(richest, open[i].cash)
	}
	k.options = k.curves.link(affordable(merge(k.options, k.deposits(house), k.unleveredMoves(), -k.Sale(k.prices, k.houses[house])), richest))
	for len(open) > 0 {
		n, dwelling := 1, int(open[0].dwelling)
		for n < len(open) && open[n].dwelling == open[0].dwelling {
			n++
		}
		k.options = k.curves.envelope(k.options, k.weights(house)[dwelling])
		k.withoutDebt(open[:n], k.weights(house)[dwelling], policy)
		k.withDebt(open[:n], house, policy)
		open = open[n:]
	}
}

// stillOpen drops the constrained states that another dwelling has served better, and finds the limits of the rest.
func (k *kernel) stillOpen() []constrained {
	open, limit, needs := k.constrained[:0], k.zero, k.needs
	for _, b := range k.constrained {
		if b.bound <= k.best[b.state] {
			continue
		}
		for b.taxable < needs[limit] {
			limit++
		}
		for limit > 0 && b.taxable >= needs[limit-1] {
			limit--
		}
		b.limit = uint16(limit)
		open = append(open, b)
	}
	return open
}

func (k *kernel) deposits(house int) []option {
	return k.stays[house][k.zero-k.floors[house]:]
}

func (k *kernel) unleveredMoves() []option {
	if len(k.unlevered) == 0 {
		for h, house := range k.houses {
			k.unlevered, k.spare = merge(k.spare, k.unlevered, k.deposits(h), k.Purchase(k.prices, house)), k.unlevered
		}
		k.unlevered = k.curves.envelope(k.curves.link(k.unlevered), k.leastWeight())
	}
	return k.unlevered
}

func (k *kernel) withoutDebt(states []constrained, weight float64, policy []choice) {
	options, curves, best, at := k.options, k.curves, k.best, 0
	for i := range states {
		b := &states[i]
		if b.cash < options[0].from {
			continue
		}
		for at+1 < len(options) && b.cash >= options[at+1].from {
			at++
		}
		for b.cash < options[at].from {
			at--
		}
		if v := options[at].value - weight*curves.power(b.cash-options[at].cost); v > best[b.state] {
			best[b.state], policy[b.state] = v, options[at].choice|choose(0, 0, int(b.dwelling))
		}
	}
}

// withDebt tries each house for constrained states that share a dwelling. It overwrites them.
func (k *kernel) withDebt(states []constrained, held int, policy []choice) {
	states = slices.DeleteFunc(states, func(b constrained) bool { return int(b.limit) == k.zero })
	richest := math.Inf(-1)
	for i := range states {
		richest = max(richest, states[i].cash-k.chosen[states[i].limit])
	}
	for bought := 1; bought < len(k.houses); bought++ {
		if cost := k.MovingCost(k.prices, k.houses[held], k.houses[bought]); cost < richest {
			k.tryMortgages(states, held, bought, cost, policy)
		}
	}
}

func (k *kernel) tryMortgages(states []constrained, held, bought int, movingCost float64, policy []choice) {
	dwelling, floor := int(states[0].dwelling), int32(k.floors[bought])
	l, weight := k.mortgageTable(held, dwelling, bought), k.weights(held)[dwelling]
	curves, best, debtFree := k.curves, k.best, l[len(l)-1].since
	free := int32(0) // the best mortgage with no limit
	for i := range states {
		b := &states[i]
		cash, at := b.cash-movingCost, max(int32(b.limit)-floor, 0)
		if cash >= debtFree || cash-l[at].cost < australia.MinConsumption {
			continue
		}
		if cash >= l[at].until {
			for cash >= l[free].until {
				free = l[free].next
			}
			for cash < l[free].since {
				free = l[free].previous
			}
			for at = max(at, free); cash >= l[at].until; {
				at = l[at].next
			}
		}
		if v := l[at].value - weight*curves.power(cash-l[at].cost); v > best[b.state] {
			best[b.state], policy[b.state] = v, choose(int(floor+at), bought, dwelling)
		}
	}
}
