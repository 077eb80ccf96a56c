package solver

import (
	"math"
	"slices"
)

// Given the envelope of a dwelling (see envelope.go), each state's best option is
// the segment of the envelope on which its cash falls. For every state of a house,
// this file takes tax from the budget, locates the cash on the envelope, and keeps
// the option if it beats those of the dwellings tried so far. An option that breaks
// the limit on debt over income is set aside for debtlimit.go.

// A segment is an option of an envelope, in the form that tryDwelling reads.
type segment struct {
	cost, value float64
	need        float64 // the least taxable income that allows it
	choice      choice
}

// A location is where a state falls on an envelope.
type location struct {
	cash, taxable float64
	segment       int
}

// lookAhead is how many segments locate tests at once, without branching.
const lookAhead = 5

// flatten lists an envelope's segments, and the cash at which each starts.
func (k *kernel) flatten(envelope []option, dwelling int) {
	segments := slices.Grow(k.segments[:0], len(envelope))[:len(envelope)]
	starts := slices.Grow(k.starts[:0], len(envelope)+lookAhead+1)[:len(envelope)]
	needs := k.needs
	for i := range envelope {
		o := &envelope[i]
		segments[i] = segment{o.cost, o.value, needs[o.choice.saving()], o.choice | choose(0, 0, dwelling)}
		starts[i] = o.from
	}
	for range lookAhead + 1 {
		starts = append(starts, math.Inf(1))
	}
	k.segments, k.starts = segments, starts
}

// tryDwelling tries the flattened envelope's dwelling in every state of a house.
func (k *kernel) tryDwelling(house, dwelling int, policy []choice) {
	floor, budgets := k.floors[house], k.budgetsOf(house, dwelling)
	n := k.points - floor
	k.located = slices.Grow(k.located[:0], len(budgets))[:len(budgets)]
	for shock := range k.shockCount(house) {
		afterTax(k.located[shock*n:][:n], budgets[shock*n:], k.earned, k.brackets)
	}
	// Cash rises with saving along a row of states, unless tax jumps at the brackets' thresholds.
	rising := n
	if k.TaxCut == "fixed_intercepts" && k.TaxScale < 1 {
		rising = 1
	}
	locate(k.located, rising, k.starts)
	for shock := range k.shockCount(house) {
		for i := 0; i < n; i += rising {
			k.improve(k.located[shock*n+i:][:rising], shock*k.points+floor+i, k.weights(house)[dwelling], policy)
		}
	}
}

// improve keeps, in a row of states, the better of the best so far and the segment that each falls on.
func (k *kernel) improve(located []location, start int, weight float64, policy []choice) {
	for len(located) > 0 && located[0].segment < 0 {
		located, start = located[1:], start+1
	}
	segments, powers := k.segments, &k.curves.powers
	best, policy := k.best[start:][:len(located)], policy[start:][:len(located)]
	for i := range located {
		l := &located[i]
		s := &segments[l.segment]
		c := l.cash - s.cost
		v := s.value - weight*powers[math.Float64bits(c)>>cellShift%powerCells].at(c)
		if l.taxable < s.need {
			if v > best[i] {
				k.constrained = append(k.constrained, constrained{cash: l.cash, taxable: l.taxable, bound: v, state: int32(start + i), dwelling: uint8(s.choice.dwelling())})
			}
			continue
		}
		// Values are negative, so the greater has the lesser bits; integers compile to conditional moves.
		kept, tried := math.Float64bits(best[i]), math.Float64bits(v)
		picked, offered := policy[i], s.choice
		if tried < kept {
			picked = offered
		}
		best[i], policy[i] = math.Float64frombits(min(kept, tried)), picked
	}
}

// afterTax completes a row of budgets, whose neighbours are mostly in the same bracket.
func afterTax(out []location, budgets []pretax, earned float64, brackets []bracket) {
	budgets = budgets[:len(out)]
	for i, in := 0, 0; i < len(out); {
		b := brackets[in]
		for ; i < len(out); i++ {
			taxable := earned + budgets[i].taxable
			if taxable > b.until {
				in++
				break
			}
			if taxable <= b.from { // at a negative rate of interest
				in--
				break
			}
			out[i].cash = earned + budgets[i].cash - (b.intercept + b.rate*taxable)
			out[i].taxable = taxable
		}
	}
}

// locate finds each state's segment, or -1 where it affords none. Cash rises along
// each row of n states, so the search starts from the state before. The rows
// take turns, which lets the processor overlap their searches.
func locate(located []location, n int, starts []float64) {
	for i := 0; i < len(located); i += n {
		passed, _ := slices.BinarySearch(starts, math.Nextafter(located[i].cash, math.Inf(1)))
		located[i].segment = passed - 1
	}
	for saving := 1; saving < n; saving++ {
		for i := saving; i < len(located); i += n {
			cash, passed := located[i].cash, located[i-1].segment+1
			next := (*[lookAhead + 1]float64)(starts[passed:])
			for next[lookAhead] <= cash {
				passed += lookAhead + 1
				next = (*[lookAhead + 1]float64)(starts[passed:])
			}
			located[i].segment = passed - 1 + count(next[0] <= cash) + count(next[1] <= cash) + count(next[2] <= cash) + count(next[3] <= cash) + count(next[4] <= cash)
		}
	}
}

func count(yes bool) int {
	if yes {
		return 1
	}
	return 0
}
