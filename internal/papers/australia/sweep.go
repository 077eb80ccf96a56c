package australia

import (
	"math"
	"slices"
)

// A step is an option of an envelope, laid out for sweep.
type step struct {
	cost, value float64
	need        float64 // the least taxable income that allows it
	choice      choice
}

// A landing is where a state falls on an envelope.
type landing struct {
	cash, taxable float64
	step          int
}

// lookAhead is how many steps land tests at once, without branching.
const lookAhead = 5

// lay lists an envelope's steps, and the cash at which each starts.
func (k *kernel) lay(envelope []option, dwelling int) {
	steps := slices.Grow(k.steps[:0], len(envelope))[:len(envelope)]
	froms := slices.Grow(k.froms[:0], len(envelope)+lookAhead+1)[:len(envelope)]
	needs := k.needs
	for i := range envelope {
		o := &envelope[i]
		steps[i], froms[i] = step{o.cost, o.value, needs[o.choice.saving()], o.choice | choose(0, 0, dwelling)}, o.from
	}
	for range lookAhead + 1 {
		froms = append(froms, math.Inf(1))
	}
	k.steps, k.froms = steps, froms
}

// sweep tries the laid envelope's dwelling in every state of a house.
func (k *kernel) sweep(house, dwelling int, policy []choice) {
	floor, ledger := k.Grid.floor(house), k.ledger(house, dwelling)
	n := k.points - floor
	k.landings = slices.Grow(k.landings[:0], len(ledger))[:len(ledger)]
	for shock := range k.shockCount(house) {
		afterTax(k.landings[shock*n:][:n], ledger[shock*n:], k.earned, k.brackets)
	}
	land(k.landings, n, k.froms)
	for shock := range k.shockCount(house) {
		k.improve(k.landings[shock*n:][:n], shock*k.points+floor, k.weights(house)[dwelling], policy)
	}
}

// improve keeps, in a row of states, the better of the best so far and the step landed on.
func (k *kernel) improve(landings []landing, start int, weight float64, policy []choice) {
	for len(landings) > 0 && landings[0].step < 0 {
		landings, start = landings[1:], start+1
	}
	steps, powers := k.steps, &k.curves.powers
	best, policy := k.best[start:][:len(landings)], policy[start:][:len(landings)]
	for i := range landings {
		l := &landings[i]
		s := &steps[l.step]
		c := l.cash - s.cost
		v := s.value - weight*powers[math.Float64bits(c)>>cellShift%powerCells].at(c)
		if l.taxable < s.need {
			if v > best[i] {
				k.blocked = append(k.blocked, blocked{cash: l.cash, taxable: l.taxable, bound: v, state: int32(start + i), dwelling: uint8(s.choice.dwelling())})
			}
			continue
		}
		// Values are negative, so the greater has the lesser bits; integers compile to conditional moves.
		kept, tried, picked, offered := math.Float64bits(best[i]), math.Float64bits(v), policy[i], s.choice
		if tried < kept {
			picked = offered
		}
		best[i], policy[i] = math.Float64frombits(min(kept, tried)), picked
	}
}

// afterTax completes a row of budgets. Taxable income rises along it, so the bracket only moves forward.
func afterTax(out []landing, ledger []entry, earned float64, brackets []bracket) {
	ledger = ledger[:len(out)]
	for i := 0; i < len(out); brackets = brackets[1:] {
		b := brackets[0]
		for ; i < len(out); i++ {
			taxable := earned + ledger[i].taxable
			if taxable > b.until {
				break
			}
			out[i].cash, out[i].taxable = earned+ledger[i].cash-(b.intercept+b.rate*taxable), taxable
		}
	}
}

// land finds each state's step, or -1 where it affords none. Cash rises along
// each row of n states, so the search starts from the state before. The rows
// take turns, which lets the processor overlap their searches.
func land(landings []landing, n int, froms []float64) {
	for i := 0; i < len(landings); i += n {
		passed, _ := slices.BinarySearch(froms, math.Nextafter(landings[i].cash, math.Inf(1)))
		landings[i].step = passed - 1
	}
	for saving := 1; saving < n; saving++ {
		for i := saving; i < len(landings); i += n {
			cash, passed := landings[i].cash, landings[i-1].step+1
			next := (*[lookAhead + 1]float64)(froms[passed:])
			for next[lookAhead] <= cash {
				passed += lookAhead + 1
				next = (*[lookAhead + 1]float64)(froms[passed:])
			}
			landings[i].step = passed - 1 + count(next[0] <= cash) + count(next[1] <= cash) + count(next[2] <= cash) + count(next[3] <= cash) + count(next[4] <= cash)
		}
	}
}

func count(yes bool) int {
	if yes {
		return 1
	}
	return 0
}
