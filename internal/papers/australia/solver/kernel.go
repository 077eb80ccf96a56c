package solver

import (
	"math"
	"slices"
	"sync"

	"tenure/internal/parallel"
)

// A choice packs three grid indices.
type choice uint32

func choose(saving, house, dwelling int) choice { return choice(saving | house<<16 | dwelling<<24) }

func (c choice) saving() int   { return int(uint16(c)) }
func (c choice) house() int    { return int(uint8(c >> 16)) }
func (c choice) dwelling() int { return int(c >> 24) }

// A solution is that of equation 12 for one age at one date.
type solution struct {
	continuation []float64 // discounted value of ending the period in each state
	value        []float64 // of starting it in each state, before the house shock
	policy       []choice  // by state and house shock
}

func (t *period) newSolution() solution {
	return solution{make([]float64, t.states()), make([]float64, t.states()), make([]choice, t.states()*len(t.shocks))}
}

// A kernel solves equation 12 for one age and income state at a time, and holds
// one worker's buffers. A household that moves cares about its old house only through
// its cash, so the options of buying each house are merged once and shared. The holders
// of a house add those of staying in it. Then, for each dwelling that they could live
// in, the kernel builds the upper envelope of these options and reads each state's choice off it.
type kernel struct {
	*period
	age, income  int
	earned       float64
	continuation []float64 // by house and saving

	stays          [][]option // by house: keep it and pick a saving
	moves          []option   // buy any house, before the proceeds of a sale
	options, spare []option
	best           []float64 // by shock and carried saving

	// For choose.go.
	segments []segment
	starts   []float64
	located  []location

	// For debtlimit.go.
	unlevered      []option // moves that need no debt; built on first use
	constrained    []constrained
	mortgageTables []mortgageTable // by tenure, dwelling and house
}

// prepare lists the options of an age and income state, given the values of the next age.
func (k *kernel) prepare(t *period, age, income int, next []float64) {
	k.period, k.age, k.income = t, age, income
	k.earned = t.earnings(age, income)
	k.expect(next)
	k.stays = slices.Grow(k.stays[:0], len(t.houses))[:len(t.houses)]
	k.moves = k.moves[:0]
	k.forgetDebtLimits()
	for h, house := range t.houses {
		floor := t.floors[h]
		row := k.continuation[h*t.points+floor : (h+1)*t.points]
		stays := slices.Grow(k.stays[h][:0], len(row))[:len(row)]
		for i, value := range row {
			stays[i].cost, stays[i].value, stays[i].choice = t.chosen[floor+i], value, choose(floor+i, h, 0)
		}
		k.stays[h] = stays
		k.moves, k.spare = merge(k.spare, k.moves, stays, t.Purchase(t.prices, house)), k.moves
	}
	k.moves = t.curves.envelope(t.curves.link(k.moves), t.leastWeight())
}

// expect fills in equation 12's β[κ E V(x') + (1-κ) v(b)].
func (k *kernel) expect(next []float64) {
	k.continuation = append(k.continuation[:0], k.bequest...)
	row, survival := k.continuation, k.Life[k.age].Survival
	for i, bequest := range row {
		if !math.IsInf(bequest, -1) { // forbidden even to those sure to survive
			row[i] *= k.DiscountFactor * (1 - survival)
		}
	}
	if survival == 0 {
		if k.LastPeriod == "sell" {
			for i := k.points; i < len(row); i++ {
				row[i] = math.Inf(-1)
			}
		}
		return
	}
	for z, chance := range k.chain.Transition[k.income] {
		weight := k.DiscountFactor * survival * chance
		for i, value := range next[k.row(z, 0):][:len(row)] {
			row[i] += weight * value
		}
	}
}

// leastWeight has the envelope that contains all others.
func (t *period) leastWeight() float64 {
	return min(t.ownerWeights[len(t.dwellings)-1], t.renterWeights[len(t.dwellings)-1])
}

// solve fills in the values and policy of the holders of one house.
func (k *kernel) solve(house int, out solution) {
	value, policy := out.value[k.row(k.income, house):], out.policy[k.shockRow(k.income, house, 0):]
	floor, shocks := k.floors[house], k.shockCount(house)
	first, last := k.Grid.DwellingRange(house)
	k.best = slices.Grow(k.best[:0], shocks*k.points)[:shocks*k.points]
	k.constrained = k.constrained[:0]
	copy(out.continuation[k.row(k.income, house)+floor:], k.continuation[house*k.points+floor:(house+1)*k.points])
	insolvent := k.insolventChoice(house)
	for i := range k.best {
		k.best[i], policy[i] = k.insolvent, insolvent
	}
	sale := k.Sale(k.prices, k.houses[house])
	k.options = k.curves.link(affordable(merge(k.options, k.stays[house], k.moves, -sale), k.mostCash(house)))
	for dwelling := last; dwelling >= first; dwelling-- {
		k.options = k.curves.envelope(k.options, k.weights(house)[dwelling])
		k.flatten(k.options, dwelling)
		k.tryDwelling(house, dwelling, policy)
	}
	k.applyDebtLimit(house, policy)
	value = value[floor:k.points]
	clear(value)
	for shock := range shocks {
		chance := k.chance(house, shock)
		for i, v := range k.best[shock*k.points+floor:][:len(value)] {
			value[i] += chance * v
		}
	}
}

// mostCash bounds the cash of a house's holders, since tax is never negative.
func (k *kernel) mostCash(house int) float64 { return k.earned + k.richest[house] }

// insolventChoice gives up the house and the debt.
func (t *period) insolventChoice(house int) choice {
	first, last := t.Grid.DwellingRange(house)
	if house == 0 {
		last = first
	}
	return choose(t.zero+1, 0, last)
}

// solveAge solves every state of one age, given the values of the next.
func (k *kernel) solveAge(t *period, age int, next []float64, out solution) {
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
