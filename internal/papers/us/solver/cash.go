package solver

import "math"

// A cashTable tabulates Budget.Cash for one wage, at every housing choice and node.
type cashTable struct {
	cash []float64 // by option, then node
	// edge is, by block of nodes and then option, the most by which the
	// option's cash exceeds that of option 0 anywhere in the block.
	edge []float64
}

// blockCount is the most blocks into which the nodes are divided.
const blockCount = 32

func (s *space) blockLength() int { return max((len(s.units)+blockCount-1)/blockCount, 6) }

// tabulate fills the cashTables for one option. Option 0 must come first.
func (y *year) tabulate(option int) {
	m, s := y.model, y.space
	house, shelter := m.houses[m.options[option].house], m.ShelterSizes[m.options[option].shelter]
	nodes, length := len(y.before), s.blockLength()
	// A landlord's choice of where to put its debt bends cash only between the borrowing limit and zero.
	kinks := [...]int{s.limit[m.options[option].house], s.zero, nodes - 1}
	for w, wage := range m.wages.Levels {
		table := &y.cashTables[w]
		row := table.cash[option*nodes:][:nodes]
		cash := func(position float64) float64 { return m.Cash(y.prices, wage, position, house, shelter) }
		row[0] = cash(y.before[0])
		from := 0
		for _, to := range kinks {
			row[to] = cash(y.before[to])
			fillPiecewiseLinear(row[from:to+1], y.before[from:to+1], cash)
			from = to
		}

		for block, first := 0, 0; first < nodes; block, first = block+1, first+length {
			part := row[first:min(first+length, nodes)]
			base := table.cash[first:][:len(part)]
			most := math.Inf(-1)
			for i, cash := range part {
				if cash-base[i] > most {
					most = cash - base[i]
				}
			}
			table.edge[block*len(m.options)+option] = most
		}
	}
}

// fillPiecewiseLinear sets y = f(x) between the two ends, which are given. A
// stretch whose middle lies on its chord is taken to be straight, so f is
// called only a few times for each kink.
func fillPiecewiseLinear(y, x []float64, f func(float64) float64) {
	last := len(x) - 1
	if last < 2 {
		return
	}
	middle := last / 2
	x0, y0, slope := x[0], y[0], (y[last]-y[0])/(x[last]-x[0])
	y[middle] = f(x[middle])
	if math.Abs(y0+slope*(x[middle]-x0)-y[middle]) > 1e-12 {
		fillPiecewiseLinear(y[:middle+1], x[:middle+1], f)
		fillPiecewiseLinear(y[middle:], x[middle:], f)
		return
	}
	y = y[:last]
	for i := 1; i < len(y); i++ {
		y[i] = y0 + slope*(x[i]-x0)
	}
}
