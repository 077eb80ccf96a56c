package solver

import (
	"math"
	"math/bits"
	"sort"
)

// A chooser finds the best housing choice in each state without solving most of them.
// It first solves the choice that was best last time. Its bounds then rule out the others,
// for a block of nodes and then node by node, so the result is that of an exhaustive search.
type chooser struct {
	*year
	bounds      bounds
	house, wage int
	table       *wageTable
	cursors     []int32 // by option
	shortlist   []int32
	moves       []move
	surprise    int32 // the best option at the end of the last block, if that was not its guess; otherwise -1

	// These are of the block. Its nodes count from first, and the house has those from and to.
	first, from, to int
	band            float64 // zero unless its moves are listed
	indebted        bool    // some of its owners may keep a debt beyond the limit
	guessed         [blockLength]int32
	best            [blockLength]plan
	runnersUp       [blockLength][]plan
	// The savings of each option that is guessed, and then room for one more.
	savings [blockLength + 1]savings
	guesses int

	_ [128]byte // keeps each worker's chooser on its own cache lines
}

// destitute marks a state in which no choice leaves anything to consume. Its
// household is taken to lose everything and consume next to nothing.
const (
	destitute   = -1
	subsistence = 1e-3
)

// chooser readies a worker's for the owners of a house who earn one wage. It will add to moves.
func (y *year) chooser(worker, house, wage int, moves []move) *chooser {
	c, houses := &y.choosers[worker], y.space.houses()
	if c.year == nil {
		c.cursors, c.shortlist = make([]int32, len(y.options)), make([]int32, len(y.options)+1)
	}
	c.year, c.house, c.wage, c.table = y, house, wage, &y.wageTables[wage]
	c.moves, c.surprise = moves, -1
	b := &c.bounds
	b.options, b.firstOption, b.scale = y.options, y.firstOption, y.utility.scale
	b.proceeds, b.lowest = y.proceeds[house*houses:][:houses], y.lowest
	b.conjugates, b.width = c.table.conjugates, c.table.width
	return c
}

// chooseInBlock sets the values and steps of a block's states, and lists their moves if asked.
func (c *chooser) chooseInBlock(block int, listed bool) {
	s := c.space
	c.first, c.band = block*blockLength, 0
	c.from, c.to = max(s.floor[c.house]-c.first, 0), min(len(s.units)-c.first, blockLength)
	if listed {
		c.band = c.year.band
	}
	c.bounds.cash, c.bounds.edge = c.table.cash[c.first:], c.table.edge[block*len(c.options):]
	state := s.state(c.house, c.first, c.wage)
	c.guesses, c.indebted = 0, c.mayKeepDebt(c.first+c.from)
	for i := c.from; i < c.to; i++ {
		c.guess(i, c.steps[state+i*s.wages].option)
	}
	c.maximise()
	if c.surprise = c.best[c.to-1].option; c.surprise == c.guessed[c.to-1] {
		c.surprise = -1
	}
	for i := c.from; i < c.to; i++ {
		c.record(state+i*s.wages, i, listed)
	}
}

// guess solves the choice that was best last time at a node of the block.
func (c *chooser) guess(i int, last int32) {
	p := &c.best[i]
	worst := c.utility.subsisting + c.table.continuations[0].nodes[c.space.zero].value
	saved := c.save(max(last, 0), 1<<i)
	if saved == &c.savings[c.guesses] {
		c.guesses++
	}
	if !c.solve(saved, i, worst, p) && !c.solve(c.save(0, 1<<i), i, worst, p) {
		*p = plan{value: worst, utility: c.utility.subsisting, consumption: subsistence, segment: int32(c.space.zero), option: destitute}
	}
	c.guessed[i], c.runnersUp[i] = p.option, c.runnersUp[i][:0]
}

func (c *chooser) marginal(p *plan) float64 { return c.utility.curvature * p.utility / p.consumption }

// aim sets a node's bound to rule out all that does not come within the band of its best choice so far.
func (c *chooser) aim(i int) {
	b, marginal := &c.bounds, c.marginal(&c.best[i])
	k := c.utility.multiplierNear(marginal)
	b.multiplier[i], b.toBeat[i] = k, c.best[i].value-c.band*marginal
	b.marginal[i], b.surplus[i] = c.utility.multipliers[k].marginal, c.utility.multipliers[k].surplus
}

// maximise replaces the guesses by the best choices, and leaves those near them in c.runnersUp.
func (c *chooser) maximise() {
	b := &c.bounds
	for i := range blockLength {
		if c.from <= i && i < c.to {
			c.aim(i)
		} else {
			b.toBeat[i] = math.Inf(1)
		}
	}
	// Where the guesses are poor, the choice that beat the last one rules out more.
	if c.surprise >= 0 && c.band == 0 {
		c.consider(c.surprise, 1<<c.to-1<<c.from)
	}
	middle := (c.from + c.to) / 2
	whole := blockBound{b.multiplier[middle], b.marginal[middle], b.surplus[middle], math.Inf(1), math.Inf(-1)}
	for i := c.from; i < c.to; i++ {
		if toBeat := b.toBeat[i] - whole.marginal*b.cash[i]; toBeat < whole.toBeat {
			whole.toBeat = toBeat
		}
		if b.cash[i] > whole.richest {
			whole.richest = b.cash[i]
		}
	}
	if c.indebted {
		c.considerStaying()
	}
	list := c.shortlist[:b.shortlist(c.shortlist, &whole)]
	for {
		place, nodes := b.nextHopeful(list)
		if nodes == 0 {
			return
		}
		option := list[place]
		list = list[place+1:]
		if !c.indebted || c.options[option].house != c.house {
			c.consider(option, nodes)
		}
	}
}

// mayKeepDebt reports whether an owner who stays could owe more than the limit (Swiss eq. 5).
func (c *chooser) mayKeepDebt(node int) bool {
	return c.before[node] < c.bounds.lowest[c.house] && c.StayersKeepMortgage
}

// considerStaying goes through the present house's options, with a bound that allows for debts beyond its limit.
func (c *chooser) considerStaying() {
	b, ahead := &c.bounds, &c.table.continuations[c.house]
	for i := c.from; i < c.to; i++ {
		marginal, surplus, conjugate := b.marginal[i], b.surplus[i], ahead.conjugate[b.multiplier[i]]
		for _, n := range ahead.nodes[c.space.floor[c.house]:c.space.limit[c.house]] {
			conjugate = max(conjugate, n.value-marginal*n.position)
		}
		for o := c.firstOption[c.house]; o < c.firstOption[c.house+1]; o++ {
			bound := b.scale[c.options[o].shelter]*surplus + marginal*(b.cash[o*b.width+i]+b.proceeds[c.house]) + conjugate
			if bound > b.toBeat[i] {
				c.consider(int32(o), 1<<i)
			}
		}
	}
}

// consider solves an option at some nodes, and keeps it where it is the best so far or near it.
func (c *chooser) consider(option int32, nodes uint) {
	saved := c.save(option, nodes)
	for ; nodes != 0; nodes &= nodes - 1 {
		i := bits.TrailingZeros(nodes) % blockLength
		var p plan
		if option == c.guessed[i] || !c.solve(saved, i, c.bounds.toBeat[i], &p) {
			continue
		}
		if best := &c.best[i]; p.value > best.value {
			p, *best = *best, p
			c.aim(i)
		}
		if p.value > c.bounds.toBeat[i] && p.option != destitute {
			c.runnersUp[i] = append(c.runnersUp[i], p)
		}
	}
}

// save returns an option's savings at some nodes at least. They last until the next call, unless the option is guessed.
func (c *chooser) save(option int32, nodes uint) *savings {
	k := c.guesses - 1
	for k >= 0 && c.savings[k].option != option {
		k--
	}
	if k < 0 {
		k = c.guesses
		c.savings[k].option, c.savings[k].found = option, 0
	}
	saved := &c.savings[k]
	if nodes&^saved.found != 0 {
		b, choice := &c.bounds, c.bounds.options[option]
		saved.cash, saved.proceeds = (*[blockLength]float64)(b.cash[int(option)*b.width:]), b.proceeds[choice.house]
		saved.scale, saved.weight = c.utility.scale[choice.shelter], c.utility.weight[choice.shelter]
		saved.ahead = &c.table.continuations[choice.house]
		c.cursors[option] = int32(saved.find(c.utility.consumptionPower, int(c.cursors[option]), nodes))
	}
	return saved
}

// solve overwrites p with the best plan for an option at a node of the block, if that is worth more than atLeast.
func (c *chooser) solve(saved *savings, i int, atLeast float64, p *plan) bool {
	ahead, resources, choice := saved.ahead, saved.cash[i]+saved.proceeds, &c.bounds.options[saved.option]
	found := saved.value[i] > atLeast
	if found {
		e := saved.edge[i]
		if from, to := int(ahead.vertices[e]), int(ahead.vertices[e+1]); to > from+1 && saved.position[i] > ahead.hull[e].position {
			found = ahead.search(c.utility, choice.shelter, resources, atLeast, from, to, ahead.hull[e].position, p)
		} else {
			p.value, p.utility, p.segment = saved.value[i], saved.utility[i], int32(from)
			p.position, p.consumption = saved.position[i], resources-saved.position[i]
		}
	}
	if node := c.first + i; c.indebted && choice.house == c.house && c.mayKeepDebt(node) {
		if found {
			atLeast = p.value
		}
		floor, limit := c.space.floor[c.house], c.space.limit[c.house]
		lowest := max(c.before[node], c.after[floor])
		from := floor + sort.Search(limit-floor, func(i int) bool { return c.after[floor+i+1] > lowest })
		found = ahead.search(c.utility, choice.shelter, resources, atLeast, from, limit, lowest, p) || found
	}
	if found {
		p.option = saved.option
	}
	return found
}

// record stores a state's value and step, and its moves if they are listed. A runner-up's
// weight falls from the best choice's to nothing as its loss grows to the width of the band.
func (c *chooser) record(state, i int, listed bool) {
	best := &c.best[i]
	to, share := c.destination(best)
	c.value[state] = best.value
	step := &c.steps[state]
	step.utility, step.share, step.to, step.option = best.utility, share, to, best.option
	if c.bequestWeights != nil {
		step.utility += step.at(c.bequests, c.space.wages)
	}
	if !listed {
		return
	}
	start := len(c.moves)
	c.moves = append(c.moves, move{int32(state), to, best.option, int32(c.house), share, 1})
	if len(c.runnersUp[i]) == 0 {
		return
	}
	total, width := 1.0, c.band*c.marginal(best)
	for k := range c.runnersUp[i] {
		p := &c.runnersUp[i][k]
		if weight := 1 - (best.value-p.value)/width; weight > 0 {
			to, share := c.destination(p)
			c.moves = append(c.moves, move{int32(state), to, p.option, int32(c.house), share, weight})
			total += weight
		}
	}
	for k := start; k < len(c.moves); k++ {
		c.moves[k].fraction /= total
	}
}

// destination returns the state at or below a plan's position, and how far that lies towards the next node.
func (c *chooser) destination(p *plan) (state int32, share float64) {
	below, above := c.after[p.segment], c.after[p.segment+1]
	return int32(c.space.state(c.options[max(p.option, 0)].house, int(p.segment), c.wage)), (p.position - below) / (above - below)
}
