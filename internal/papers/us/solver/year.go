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
	// inhabited marks the blocks whose moves solve lists. Elsewhere it finds values alone.
	inhabited []bool

	tabulated       bool
	wageTables      []wageTable
	bequests, ahead []float64 // by state; see withBequests
	proceeds        []float64 // by house owned, then house chosen
	lowest          []float64 // the least position, by house
	choosers        []chooser // by worker
	moves           [][]move  // by wage, then house
	change          []float64 // by house
}

// A wageTable is all that the households on one wage choose from.
type wageTable struct {
	cashTable
	continuations []continuation // by house
	conjugates    []float64      // those of the continuations, end to end
}

func newYear(m *model, s *space, runner parallel.Runner) *year {
	y := &year{
		setting: setting{model: m, space: s}, runner: runner,
		value: make([]float64, s.size()), steps: make([]step, s.size()), inhabited: make([]bool, s.houses()*s.blocks()),
		wageTables: make([]wageTable, s.wages), choosers: make([]chooser, runner.Workers()),
		proceeds: make([]float64, s.houses()*s.houses()), lowest: make([]float64, s.houses()),
		moves: make([][]move, s.wages*s.houses()), change: make([]float64, s.houses()),
	}
	for w := range y.wageTables {
		table := &y.wageTables[w]
		table.continuations, table.conjugates = make([]continuation, s.houses()), make([]float64, s.houses()*mostMultipliers)
		for h := range table.continuations {
			table.continuations[h].conjugate = (*[mostMultipliers]float64)(table.conjugates[h*mostMultipliers:])
		}
	}
	return y
}

// enter moves to another setting on the same space.
func (y *year) enter(next setting) { y.setting, y.tabulated = next, false }

// foresee fills the tables, given the discounted expected value of each state carried into next year.
func (y *year) foresee(expected []float64) {
	s, stale := y.space, 0
	if !y.tabulated {
		stale = s.wages
		if y.bequestWeights != nil && y.bequests == nil {
			y.bequests, y.ahead = make([]float64, s.size()), make([]float64, s.size())
		}
		for h, house := range y.houses {
			y.lowest[h] = y.after[s.limit[h]]
			for next, size := range y.houses {
				y.proceeds[h*s.houses()+next] = y.Proceeds(y.prices, house, size)
			}
		}
	}
	y.runner.For(stale+s.houses(), func(_, item int) {
		if item < stale {
			y.wageTables[item].tabulate(&y.setting, item)
			return
		}
		h := item - stale
		ahead := y.withBequests(h, expected)
		for w := range y.wageTables {
			y.wageTables[w].continuations[h].build(y.utility, y.after, ahead[w:], s.wages, s.floor[h], s.limit[h])
		}
	})
	y.tabulated = true
}

// solve finds the best choices given the discounted expected value of each
// state carried into next year. It replaces that with the same for states
// carried into this year, and returns the largest change.
func (y *year) solve(expected []float64) float64 {
	s := y.space
	y.foresee(expected)
	// One wage follows another, so that its tables stay in the processor's cache.
	y.runner.For(s.wages*s.houses(), func(worker, item int) {
		w, h := item/s.houses(), item%s.houses()
		c := y.chooser(worker, h, w, y.moves[item][:0])
		for block := s.floor[h] / blockLength; block < s.blocks(); block++ {
			c.chooseInBlock(block, y.inhabited[h*s.blocks()+block])
		}
		y.moves[item] = c.moves
	})
	y.eachHouse(func(_, h int) {
		y.change[h] = y.expect(expected[s.start[h]:s.start[h+1]], y.value[s.start[h]:s.start[h+1]])
	})
	count := 0
	for _, moves := range y.moves {
		count += len(moves)
	}
	y.policy.moves, y.policy.listed = slices.Grow(y.policy.moves[:0], count), append(y.policy.listed[:0], y.inhabited...)
	for _, moves := range y.moves {
		y.policy.moves = append(y.policy.moves, moves...)
	}
	return slices.Max(y.change)
}

// eachHouse shares the houses among workers. Larger ones take longer, so they go first.
func (y *year) eachHouse(body func(worker, house int)) {
	last := y.space.houses() - 1
	y.runner.For(last+1, func(worker, item int) { body(worker, last-item) })
}

// expect sets expected to β·E[value], and returns the largest change, or NaN if there is one.
func (m *model) expect(expected, value []float64) float64 {
	const nodesAtOnce = 16
	var means [nodesAtOnce * us.MostWages]float64
	change, length := 0.0, nodesAtOnce*len(m.wages.Levels)
	for k := 0; k < len(value); k += length {
		part := expected[k:min(k+length, len(value))]
		m.wages.discount.times(means[:len(part)], value[k:])
		for i, old := range part {
			part[i] = means[i]
			if moved := math.Abs(means[i] - old); !(moved <= change) {
				if change = moved; math.IsNaN(change) {
					return change
				}
			}
		}
	}
	return change
}
