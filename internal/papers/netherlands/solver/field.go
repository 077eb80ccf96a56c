package solver

import "slices"

// suitability is z of an owner's house.
type suitability int

const (
	suitable suitability = iota
	unsuitable
)

// A field holds numbers for every state of one age. Its rows run along the
// asset axis, and are ordered by block and then income node. The first two
// blocks are the households without a house, by history; the rest are owners.
type field struct {
	data           []float64
	width, incomes int
}

// ownerBlock orders owners by debt node, house and suitability.
func (s *space) ownerBlock(k, h int, z suitability) int { return 2 + 2*(k*len(s.sizes)+h) + int(z) }

func (s *space) blocks(debts []float64) int { return s.ownerBlock(len(debts), 0, suitable) }

// shape resizes the field, leaving its contents undefined.
func (f *field) shape(blocks, incomes, width int) {
	size := blocks * incomes * width
	f.data, f.width, f.incomes = slices.Grow(f.data[:0], size)[:size], width, incomes
}

func (f *field) row(block, n int) []float64 { return f.from(block, n)[:f.width] }

func (f *field) block(block int) []float64 { return f.from(block, 0)[:f.incomes*f.width] }

func (f *field) from(block, n int) []float64 { return f.data[(block*f.incomes+n)*f.width:] }

// newFields makes room for a number at each state of the ages from first to last. Other ages are left empty.
func newFields(life []year, first, last int) []field { return reshape(nil, life, first, last) }

// reshape is newFields in the memory of earlier fields of the same ages.
func reshape(fields []field, life []year, first, last int) []field {
	fields = resize(fields, len(life))
	for j := first; j <= last; j++ {
		fields[j].shape(life[j].blocks(life[j].debts), len(life[j].incomes), len(life[j].savings))
	}
	return fields
}

// atDebt returns an owner's row between two debt nodes, using buffer if it must.
func (s *space) atDebt(buffer []float64, f *field, debt place, h int, z suitability, n int) []float64 {
	block := s.ownerBlock(debt.node, h, z)
	if debt.weight == 0 {
		return f.row(block, n)
	}
	buffer = buffer[:f.width]
	combine(buffer, f.from(block, n), 2*len(s.sizes)*f.incomes*f.width, []float64{1 - debt.weight, debt.weight})
	return buffer
}

// expectIncome sets a block to its discounted expectation, as of the end of
// this year, over next year's income. Pensions do not change.
func (y *year) expectIncome(expected, next []float64) {
	width := len(expected) / len(y.incomes)
	if y.J >= y.WorkingYears-1 {
		combine(expected, next, 0, []float64{y.DiscountFactor})
		return
	}
	var weights [maxIncomes]float64
	for n, chances := range y.chain.Transition {
		for m, chance := range chances {
			weights[m] = y.DiscountFactor * chance
		}
		combine(expected[n*width:][:width], next, width, weights[:len(chances)])
	}
}

const maxIncomes = 31

// expectSuitability averages, in place, the suitable block of a pair over next year's shock.
func (y *year) expectSuitability(pair []float64) {
	if p := y.ShockProbability(); p > 0 {
		combine(pair[:len(pair)/2], pair, len(pair)/2, []float64{1 - p, p})
	}
}
