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

// A ladder holds the envelopes of one house's savings from every limit up.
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

func (k *kernel) forgetLadders() {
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
		*slot = k.curves.buildLadder(*slot, k.stays[bought], k.weights(held)[dwelling])
	}
	return *slot
}

func (c *curves) buildLadder(l ladder, options []option, weight float64) ladder {
	l = slices.Grow(l, len(options))[:len(options)]
	perWeight := 1 / weight
	for i := len(options) - 1; i >= 0; i-- {
		r := rung{cost: options[i].cost, value: options[i].value, until: math.Inf(1), since: math.Inf(-1), next: -1}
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
		l[i] = r
	}
	for i := int32(0); l[i].next >= 0; i = l[i].next {
		l[l[i].next].since, l[l[i].next].previous = l[i].until, i
	}
	return l
}

// ration finds the best choice within the debt limit for each blocked state that could still gain.
func (k *kernel) ration(house int, policy []choice) {
	open, limit := k.blocked[:0], k.Grid.debtPoints()
	for _, b := range k.blocked {
		if b.bound <= k.best[b.state] {
			continue
		}
		for !k.debtAllowed(k.chosen[limit], b.taxable) {
			limit++
		}
		for limit > 0 && k.debtAllowed(k.chosen[limit-1], b.taxable) {
			limit--
		}
		b.limit = uint16(limit)
		open = append(open, b)
	}
	for len(open) > 0 {
		n, richest := 0, math.Inf(-1)
		for ; n < len(open) && open[n].dwelling == open[0].dwelling; n++ {
			richest = max(richest, open[n].cash-k.chosen[open[n].limit])
		}
		for bought := range k.houses {
			if cost := k.MovingCost(k.prices, k.houses[house], k.houses[bought]); cost < richest {
				k.climb(open[:n], house, bought, cost, policy)
			}
		}
		open = open[n:]
	}
}

// climb tries one house for blocked states that share a dwelling.
func (k *kernel) climb(states []blocked, held, bought int, movingCost float64, policy []choice) {
	dwelling, floor := states[0].dwelling, int32(k.Grid.floor(bought))
	l, weight := k.ladder(held, int(dwelling), bought), k.weights(held)[dwelling]
	curves, best := k.curves, k.best
	free := int32(0) // the best rung with no limit
	for i := range states {
		b := &states[i]
		cash, at := b.cash-movingCost, max(int32(b.limit)-floor, 0)
		if cash-l[at].cost < minConsumption {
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
			best[b.state], policy[b.state] = v, choice{uint16(floor + at), uint8(bought), dwelling}
		}
	}
}
