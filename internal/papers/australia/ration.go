package australia

import (
	"math"
	"slices"
)

// A blocked state would like more debt than equation 7 allows, given a dwelling.
type blocked struct {
	cash, taxable float64
	bound         float64 // its value if it could borrow freely
	state         int32
	limit         uint16 // the lowest saving open to it
	dwelling      uint8
}

// A ladder holds the envelopes of one house's mortgages, from every limit up to no debt.
// Built from the top down, they share their tails: the envelope from a limit
// is the walk that starts at its rung.
type ladder []rung

type rung struct {
	cost, value float64
	until       float64 // the cash at which next overtakes it
	since       float64 // the cash at which it overtakes previous, on the envelope with no limit
	next        int32
	previous    int32
}

func (k *kernel) forgetRations() {
	k.unlevered = k.unlevered[:0]
	n := 2 * len(k.dwellings) * len(k.houses)
	k.ladders = slices.Grow(k.ladders[:0], n)[:n]
	for i := range k.ladders {
		k.ladders[i] = k.ladders[i][:0]
	}
}

// ladder builds on first use: most ages and incomes need none.
func (k *kernel) ladder(held, dwelling, bought int) ladder {
	slot := &k.ladders[(min(held, 1)*len(k.dwellings)+dwelling)*len(k.houses)+bought]
	if len(*slot) == 0 {
		*slot = k.curves.buildLadder(*slot, k.stays[bought][:k.Grid.debtPoints()-k.Grid.floor(bought)+1], k.weights(held)[dwelling])
	}
	return *slot
}

func (c *curves) buildLadder(l ladder, options []option, weight float64) ladder {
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

// ration finds the best choice within the debt limit for each blocked state
// that could still gain: first among those without debt, then house by house.
func (k *kernel) ration(house int, policy []choice) {
	open := k.stillOpen()
	if len(open) == 0 {
		return
	}
	richest := math.Inf(-1)
	for i := range open {
		richest = max(richest, open[i].cash)
	}
	k.menu = k.curves.link(affordable(merge(k.menu, k.deposits(house), k.unleveredMoves(), -k.sale(k.prices, k.houses[house])), richest))
	for len(open) > 0 {
		n, dwelling := 1, int(open[0].dwelling)
		for n < len(open) && open[n].dwelling == open[0].dwelling {
			n++
		}
		k.menu = k.curves.envelope(k.menu, k.weights(house)[dwelling])
		k.withoutDebt(open[:n], k.weights(house)[dwelling], policy)
		k.withDebt(open[:n], house, policy)
		open = open[n:]
	}
}

// stillOpen drops the blocked states that another dwelling has served better, and finds the limits of the rest.
func (k *kernel) stillOpen() []blocked {
	open, limit, needs := k.blocked[:0], k.Grid.debtPoints(), k.needs
	for _, b := range k.blocked {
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
	return k.stays[house][k.Grid.debtPoints()-k.Grid.floor(house):]
}

func (k *kernel) unleveredMoves() []option {
	if len(k.unlevered) == 0 {
		for h, house := range k.houses {
			k.unlevered, k.spare = merge(k.spare, k.unlevered, k.deposits(h), k.purchase(k.prices, house)), k.unlevered
		}
		k.unlevered = k.curves.envelope(k.curves.link(k.unlevered), k.leastWeight())
	}
	return k.unlevered
}

func (k *kernel) withoutDebt(states []blocked, weight float64, policy []choice) {
	menu, curves, best, at := k.menu, k.curves, k.best, 0
	for i := range states {
		b := &states[i]
		if b.cash < menu[0].from {
			continue
		}
		for at+1 < len(menu) && b.cash >= menu[at+1].from {
			at++
		}
		for b.cash < menu[at].from {
			at--
		}
		if v := menu[at].value - weight*curves.power(b.cash-menu[at].cost); v > best[b.state] {
			best[b.state], policy[b.state] = v, menu[at].choice|choose(0, 0, int(b.dwelling))
		}
	}
}

// withDebt tries each house for blocked states that share a dwelling. It overwrites them.
func (k *kernel) withDebt(states []blocked, held int, policy []choice) {
	states = slices.DeleteFunc(states, func(b blocked) bool { return int(b.limit) == k.Grid.debtPoints() })
	richest := math.Inf(-1)
	for i := range states {
		richest = max(richest, states[i].cash-k.chosen[states[i].limit])
	}
	for bought := 1; bought < len(k.houses); bought++ {
		if cost := k.MovingCost(k.prices, k.houses[held], k.houses[bought]); cost < richest {
			k.climb(states, held, bought, cost, policy)
		}
	}
}

func (k *kernel) climb(states []blocked, held, bought int, movingCost float64, policy []choice) {
	dwelling, floor := int(states[0].dwelling), int32(k.Grid.floor(bought))
	l, weight := k.ladder(held, dwelling, bought), k.weights(held)[dwelling]
	curves, best, debtFree := k.curves, k.best, l[len(l)-1].since
	free := int32(0) // the best rung with no limit
	for i := range states {
		b := &states[i]
		cash, at := b.cash-movingCost, max(int32(b.limit)-floor, 0)
		if cash >= debtFree || cash-l[at].cost < minConsumption {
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
