package solver

import (
	"math"
	"slices"
	"sort"
)

// A chooser finds the best housing choice in each state without solving most
// of them. For any marginal utility λ, a choice is worth at most
//
//	max_c [U(c, s) − λc]  +  λ·(cash + proceeds)  +  max_a' [continuation(a') − λa'],
//
// and at the λ of the choice to beat this bound is tight. It rules out choices
// first for a block of nodes and then node by node, so the result is that of an
// exhaustive search.
type chooser struct {
	*year
	house, wage int
	proceeds    []float64 // by house chosen
	cursors     []int32   // by option
	guesses     []plan    // by node of the block
	shortlist   []candidate
	runnersUp   []plan
	moves       []move
	_           [128]byte // keeps each worker's chooser on its own cache lines
}

// A candidate is an option on a shortlist, with the terms of its bound at hand.
type candidate struct {
	scale, proceeds float64
	conjugate       *[multiplierCount]float64
	cashAt          int32 // in the cashTable, at node 0
	option          int32
}

// destitute marks a state in which no choice leaves anything to consume. Its
// household is taken to lose everything and consume next to nothing.
const (
	destitute   = -1
	subsistence = 1e-3
)

func (c *chooser) chooseForHouse(y *year, house int) {
	s := y.space
	if c.year == nil {
		c.proceeds, c.cursors = make([]float64, s.houses()), make([]int32, len(y.options))
		c.guesses = make([]plan, s.blockLength())
	}
	states := s.start[house+1] - s.start[house]
	c.year, c.house = y, house
	c.moves = slices.Grow(y.policy[house][:0], states+states/4)
	for h, size := range y.houses {
		c.proceeds[h] = y.Proceeds(y.prices, y.houses[house], size)
	}
	length := s.blockLength()
	for c.wage = 0; c.wage < s.wages; c.wage++ {
		for first := s.floor[house]; first < len(s.units); {
			end := min((first/length+1)*length, len(s.units))
			c.chooseInBlock(first, end)
			first = end
		}
	}
	y.policy[house] = c.moves
}

func (c *chooser) chooseInBlock(first, end int) {
	s, guesses := c.space, c.guesses[:end-first]
	for i := range guesses {
		c.guess(first+i, &guesses[i])
	}
	c.drawShortlist(first, guesses)
	for i := range guesses {
		guessed := guesses[i].option
		c.maximise(first+i, &guesses[i])
		if guesses[i].option != guessed {
			c.promote(guesses[i].option)
		}
		c.record(s.state(c.house, first+i, c.wage), &guesses[i])
	}
}

// guess solves the choice that was best last time.
func (c *chooser) guess(node int, p *plan) {
	u := c.utility
	utility := u.of(subsistence, 0)
	worst := utility + c.continuations[c.wage].nodes[c.space.zero].value
	last := max(c.steps[c.space.state(c.house, node, c.wage)].option, 0)
	if !c.solve(last, node, worst, p) && !c.solve(0, node, worst, p) {
		*p = plan{value: worst, utility: utility, consumption: subsistence, segment: int32(c.space.zero), option: destitute}
	}
}

func (c *chooser) marginal(p *plan) float64 { return c.utility.curvature * p.utility / p.consumption }

// mayKeepDebt reports whether an owner who stays could owe more than the limit (Swiss eq. 5).
func (c *chooser) mayKeepDebt(node int) bool {
	return c.before[node] < c.after[c.space.limit[c.house]] && c.StayersKeepMortgage
}

// conjugateKeepingDebt is the present house's conjugate at a multiplier, with the debts beyond its limit.
func (c *chooser) conjugateKeepingDebt(multiplier int) float64 {
	ahead, marginal := &c.continuations[c.house*c.space.wages+c.wage], c.utility.multipliers[multiplier].marginal
	most := ahead.conjugate[multiplier]
	for _, n := range ahead.nodes[c.space.floor[c.house]:c.space.limit[c.house]] {
		most = max(most, n.value-marginal*n.position)
	}
	return most
}

// drawShortlist lists the options that might come within the band of a guess.
func (c *chooser) drawShortlist(first int, guesses []plan) {
	u, table := c.utility, &c.cashTables[c.wage]
	k := u.multiplierNear(c.marginal(&guesses[len(guesses)/2]))
	marginal, surplus := u.multipliers[k].marginal, u.multipliers[k].surplus
	toBeat, richest := math.Inf(1), math.Inf(-1)
	for i := range guesses {
		p, base := &guesses[i], table.cash[first+i]
		toBeat = min(toBeat, p.value-c.band*c.marginal(p)-marginal*base)
		richest = max(richest, base)
	}
	edges := table.edge[first/c.space.blockLength()*len(c.options):][:len(c.options)]
	c.shortlist = c.shortlist[:0]
	for h, proceeds := range c.proceeds {
		ahead := &c.continuations[h*c.space.wages+c.wage]
		needed := toBeat - marginal*proceeds - ahead.conjugate[k]
		affordable := c.after[c.space.limit[h]] - richest - proceeds
		if h == c.house && c.mayKeepDebt(first) {
			needed, affordable = toBeat-marginal*proceeds-c.conjugateKeepingDebt(k), math.Inf(-1)
		}
		from := c.firstOption[h]
		row := edges[from:c.firstOption[h+1]]
		for s, scale := range u.scale[:len(row)] {
			if scale*surplus+marginal*row[s] > needed && row[s] > affordable {
				c.shortlist = append(c.shortlist, candidate{scale, proceeds, &ahead.conjugate, int32((from + s) * len(c.before)), int32(from + s)})
			}
		}
	}
}

// promote moves an option to the head of the shortlist, since a strong runner-up met early rules out more.
func (c *chooser) promote(option int32) {
	for i := range c.shortlist {
		if c.shortlist[i].option == option {
			c.shortlist[0], c.shortlist[i] = c.shortlist[i], c.shortlist[0]
			return
		}
	}
}

// maximise replaces the guess by the best choice, and leaves those near it in c.runnersUp.
func (c *chooser) maximise(node int, best *plan) {
	u, cash := c.utility, c.cashTables[c.wage].cash[node:]
	keeps, guessed := c.mayKeepDebt(node), best.option
	c.runnersUp = c.runnersUp[:0]

	marginal := c.marginal(best)
	k, toBeat := u.multiplierNear(marginal), best.value-c.band*marginal
	for rest := c.shortlist; len(rest) > 0; rest = rest[1:] {
		if !keeps {
			if rest = skipHopeless(rest, cash, u.multipliers[k], k, toBeat); len(rest) == 0 {
				return
			}
		}
		var p plan
		if o := rest[0].option; o == guessed || !c.solve(o, node, toBeat, &p) {
			continue
		}
		if p.value > best.value {
			p, *best = *best, p
			marginal = c.marginal(best)
			k, toBeat = u.multiplierNear(marginal), best.value-c.band*marginal
		}
		if p.value > toBeat && p.option != destitute {
			c.runnersUp = append(c.runnersUp, p)
		}
	}
}

// skipHopeless drops candidates from the head of a list while their bound at multiplier k is too low.
//
//go:noinline
func skipHopeless(list []candidate, cash []float64, r multiplier, k int, toBeat float64) []candidate {
	for i := range list {
		e := &list[i]
		if e.scale*r.surplus+r.marginal*(cash[e.cashAt]+e.proceeds)+e.conjugate[k] > toBeat {
			return list[i:]
		}
	}
	return nil
}

// solve overwrites p with the best plan for an option if that is worth more than atLeast.
func (c *chooser) solve(option int32, node int, atLeast float64, p *plan) bool {
	choice := c.options[option]
	ahead := &c.continuations[choice.house*c.space.wages+c.wage]
	resources := c.cashTables[c.wage].cash[int(option)*len(c.before)+node] + c.proceeds[choice.house]
	found := ahead.save(c.utility, choice.shelter, resources, atLeast, &c.cursors[option], p)
	if choice.house == c.house && c.mayKeepDebt(node) {
		if found {
			atLeast = p.value
		}
		floor, limit := c.space.floor[c.house], c.space.limit[c.house]
		lowest := max(c.before[node], c.after[floor])
		from := floor + sort.Search(limit-floor, func(i int) bool { return c.after[floor+i+1] > lowest })
		found = ahead.search(c.utility, choice.shelter, resources, atLeast, from, limit, lowest, p) || found
	}
	if found {
		p.option = option
	}
	return found
}

// record stores a state's value and moves. A runner-up's weight falls from the
// best choice's to nothing as its loss grows to the width of the band.
func (c *chooser) record(state int, best *plan) {
	first := c.moveOf(state, best, 1)
	c.value[state] = best.value
	c.steps[state] = step{best.utility, first.share, first.to, best.option}
	c.moves = append(c.moves, first)
	if len(c.runnersUp) == 0 {
		return
	}
	start, total, width := len(c.moves)-1, 1.0, c.band*c.marginal(best)
	for i := range c.runnersUp {
		if weight := 1 - (best.value-c.runnersUp[i].value)/width; weight > 0 {
			c.moves = append(c.moves, c.moveOf(state, &c.runnersUp[i], weight))
			total += weight
		}
	}
	for i := start; i < len(c.moves); i++ {
		c.moves[i].fraction /= total
	}
}

func (c *chooser) moveOf(state int, p *plan, fraction float64) move {
	house, below, above := c.options[max(p.option, 0)].house, c.after[p.segment], c.after[p.segment+1]
	return move{
		from: int32(state), to: int32(c.space.state(house, int(p.segment), c.wage)), option: p.option,
		share: (p.position - below) / (above - below), fraction: fraction,
	}
}
