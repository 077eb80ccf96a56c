package australia

import (
	"math"
	"slices"
	"sync"

	"tenure/internal/parallel"
)

// A choice holds grid indices.
type choice struct {
	saving          uint16
	house, dwelling uint8
}

// A slab is the solution for one age at one date.
type slab struct {
	continuation []float64 // discounted value of ending the period in each state
	value        []float64 // of starting it in each state, before the house shock
	policy       []choice  // by state and house shock
}

func (t *period) newSlab() slab {
	return slab{make([]float64, t.states()), make([]float64, t.states()), make([]choice, t.states()*len(t.shocks))}
}

// A kernel solves equation 12 for one age and income state at a time. It holds
// one worker's buffers.
type kernel struct {
	*period
	age, income  int
	earned       float64
	continuation []float64 // by house and saving

	stays       [][]option // by house: keep it and pick a saving
	moves       []option   // buy any house, before the proceeds of a sale
	menu, spare []option
	best        []float64 // by shock and carried saving
	blocked     []blocked
	ladders     []ladder // by tenure, dwelling and house
}

// prepare takes expectations over next period's values, and lists the options.
func (k *kernel) prepare(t *period, age, income int, next []float64) {
	k.period, k.age, k.income, k.earned = t, age, income, t.earnings(age, income)
	k.continuation = slices.Grow(k.continuation[:0], t.perIncome())[:t.perIncome()]
	k.stays = slices.Grow(k.stays[:0], len(t.houses))[:len(t.houses)]
	k.moves = k.moves[:0]
	k.forgetLadders()
	survival := t.Life.Survival[age]
	for h, house := range t.houses {
		floor := t.Grid.floor(h)
		row := k.continuation[h*t.points+floor : (h+1)*t.points]
		for i, bequest := range t.bequest[h*t.points+floor:][:len(row)] {
			row[i] = bequest // -Inf must survive a survival rate of one
			if !math.IsInf(bequest, -1) {
				row[i] *= t.DiscountFactor * (1 - survival)
			}
		}
		if survival > 0 {
			for z, chance := range t.chain.Transition[income] {
				weight := t.DiscountFactor * survival * chance
				for i, value := range next[t.row(z, h)+floor:][:len(row)] {
					row[i] += weight * value
				}
			}
		}
		stays := k.stays[h][:0]
		for i, value := range row {
			stays = append(stays, option{cost: t.chosen[floor+i], value: value, choice: choice{uint16(floor + i), uint8(h), 0}})
		}
		k.stays[h] = stays
		k.moves, k.spare = merge(k.spare[:0], k.moves, stays, t.purchase(t.prices, house), math.Inf(1)), k.moves
	}
	last := len(t.dwellings) - 1
	k.moves = t.curves.envelope(t.curves.link(k.moves), min(t.ownerWeights[last], t.renterWeights[last]))
}

// solve fills in the values and policy of the holders of one house.
func (k *kernel) solve(house int, out slab) {
	value, policy := out.value[k.row(k.income, house):], out.policy[k.shockRow(k.income, house, 0):]
	floor, shocks := k.Grid.floor(house), k.shockCount(house)
	first, last := k.Grid.dwellingRange(house)
	k.best = slices.Grow(k.best[:0], shocks*k.points)[:shocks*k.points]
	k.blocked = k.blocked[:0]
	copy(out.continuation[k.row(k.income, house)+floor:], k.continuation[house*k.points+floor:(house+1)*k.points])
	broke := k.insolventChoice(house)
	for i := range k.best {
		k.best[i], policy[i] = k.insolvent, broke
	}
	sale := k.sale(k.prices, k.houses[house])
	k.menu = k.curves.link(merge(k.menu[:0], k.stays[house], k.moves, -sale, math.Inf(1)))
	for dwelling := last; dwelling >= first; dwelling-- {
		weight := k.weights(house)[dwelling]
		k.menu = k.curves.envelope(k.menu, weight)
		for shock := range shocks {
			k.sweep(k.ledger(house, dwelling, shock), shock*k.points+floor, dwelling, weight, policy)
		}
	}
	k.ration(house, policy)
	value = value[floor:k.points]
	clear(value)
	for shock := range shocks {
		chance := k.chance(house, shock)
		for i, v := range k.best[shock*k.points+floor:][:len(value)] {
			value[i] += chance * v
		}
	}
}

// insolventChoice gives up the house and the debt.
func (t *period) insolventChoice(house int) choice {
	first, last := t.Grid.dwellingRange(house)
	if house == 0 {
		last = first
	}
	return choice{uint16(t.Grid.debtPoints() + 1), 0, uint8(last)}
}

// sweep tries one dwelling in a row of states. Cash and taxable income both
// rise along the row, so the tax bracket and the best option only move forward.
func (k *kernel) sweep(ledger []entry, start, dwelling int, weight float64, policy []choice) {
	menu, best := k.menu, k.best[start:][:len(ledger)]
	policy = policy[start:][:len(ledger)]
	at, bracket := -1, 0
	for i, e := range ledger {
		taxable := k.earned + e.taxable
		for taxable > k.brackets[bracket].until {
			bracket++
		}
		cash := k.earned + e.cash - (k.brackets[bracket].intercept + k.brackets[bracket].rate*taxable)
		for at+1 < len(menu) && cash >= menu[at+1].from {
			at++
		}
		if at < 0 {
			continue
		}
		o := &menu[at]
		if v := o.value - weight*k.curves.power(cash-o.cost); v > best[i] {
			if k.debtAllowed(k.chosen[o.choice.saving], taxable) {
				best[i], policy[i] = v, choice{o.choice.saving, o.choice.house, uint8(dwelling)}
			} else {
				k.blocked = append(k.blocked, blocked{cash: cash, taxable: taxable, bound: v, state: int32(start + i), dwelling: uint8(dwelling)})
			}
		}
	}
}

// solveAge solves every state of one age, given the values of the next.
func (k *kernel) solveAge(t *period, age int, next []float64, out slab) {
	for z := range t.chain.Len() {
		k.prepare(t, age, z, next)
		for h := range t.houses {
			k.solve(h, out)
		}
	}
}

// kernels lends each worker a kernel, whose buffers outlive one solve.
type kernels []*kernel

var idleKernels = sync.Pool{New: func() any { return new(kernel) }}

func newKernels(run parallel.Runner) kernels { return make(kernels, run.Workers()) }

func (ks kernels) of(worker int) *kernel {
	if ks[worker] == nil {
		ks[worker] = idleKernels.Get().(*kernel)
	}
	return ks[worker]
}

func (ks kernels) release() {
	for _, k := range ks {
		if k != nil {
			k.period = nil
			idleKernels.Put(k)
		}
	}
}
