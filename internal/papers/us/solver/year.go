package solver

import (
	"math"
	"slices"

	"tenure/internal/papers/us"
	"tenure/internal/parallel"
)

// A setting is everything that households take as given in one year.
type setting struct {
	*model
	space  *space
	prices us.Prices
	// The nodes in money, as brought into the year and as carried out of it.
	before, after []float64
	band          float64 // of indifference, in money
}

// stationary returns the setting of a year whose prices were also last year's.
func stationary(m *model, s *space, at us.Prices, band float64) setting {
	positions := s.positions(m.Collateral(at))
	return setting{model: m, space: s, prices: at, before: positions, after: positions, band: band}
}

// A move is what some of the households in a state do.
type move struct {
	from     int32
	to       int32   // state at or below the new position, before the wage changes
	option   int32   // destitute if there is no affordable one
	share    float64 // how far the position lies towards the next node
	fraction float64 // of the state's households
}

// A policy lists the moves of every state in order, house by house.
type policy [][]move

// A step is the best move of a state, as policy evaluation needs it.
type step struct {
	utility, share float64
	to             int32
	option         int32
}

// A year solves the Bellman equation (eq. 11) once. It keeps its tables from
// call to call, and each state's last choice as the first to try.
type year struct {
	setting
	runner parallel.Runner

	value  []float64 // by state
	steps  []step    // by state
	policy policy

	tabulated     bool
	cashTables    []cashTable    // by wage
	continuations []continuation // by house, then wage
	choosers      []chooser      // by worker
	change        []float64      // by house
}

func newYear(m *model, s *space, runner parallel.Runner) *year {
	y := &year{
		setting: setting{model: m, space: s}, runner: runner,
		value: make([]float64, s.size()), steps: make([]step, s.size()), policy: make(policy, s.houses()),
		cashTables: make([]cashTable, s.wages), continuations: make([]continuation, s.houses()*s.wages),
		choosers: make([]chooser, runner.Workers()), change: make([]float64, s.houses()),
	}
	for w := range y.cashTables {
		y.cashTables[w] = cashTable{make([]float64, len(m.options)*len(s.units)), make([]float64, blockCount*len(m.options))}
	}
	return y
}

// enter moves to another setting on the same space.
func (y *year) enter(next setting) { y.setting, y.tabulated = next, false }

// solve finds the best choices given the discounted expected value of each
// state carried into next year. It replaces that with the same for states
// carried into this year, and returns the largest change.
func (y *year) solve(expected []float64) float64 {
	s := y.space
	if !y.tabulated {
		y.tabulate(0)
	}
	y.eachHouse(func(_, h int) {
		for o := max(y.firstOption[h], 1); o < y.firstOption[h+1] && !y.tabulated; o++ {
			y.tabulate(o)
		}
		for w := range s.wages {
			y.continuations[h*s.wages+w].build(y.utility, y.after, expected[s.start[h]+w:], s.wages, s.floor[h], s.limit[h])
		}
	})
	y.tabulated = true
	y.eachHouse(func(worker, h int) {
		y.choosers[worker].chooseForHouse(y, h)
		y.change[h] = y.expect(expected[s.start[h]:s.start[h+1]], y.value[s.start[h]:s.start[h+1]])
	})
	return slices.Max(y.change)
}

// eachHouse shares the houses among workers. Larger ones take longer, so they go first.
func (y *year) eachHouse(body func(worker, house int)) {
	last := y.space.houses() - 1
	y.runner.For(last+1, func(worker, item int) { body(worker, last-item) })
}

// expect sets expected to β·E[value], node by node, and returns the largest
// change, or NaN if there is one.
func (m *model) expect(expected, value []float64) float64 {
	n := len(m.wages.Levels)
	var mean vector
	change, check := 0.0, 0.0
	for k := 0; k < len(value); k += n {
		m.wages.believe.times(value[k:][:n], &mean)
		row := expected[k:][:n]
		for w, old := range row {
			row[w] = m.DiscountFactor * mean[w]
			if moved := math.Abs(row[w] - old); moved > change {
				change = moved
			}
		}
		check += mean[0]
	}
	if math.IsNaN(check) {
		return check
	}
	return change
}
