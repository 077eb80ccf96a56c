package solver

import (
	"math"
	"sort"
)

// best is the best plan so far at each point of an ascending cash grid.
type best struct {
	cash            []float64
	value, marginal []float64 // V and dV/dx
	saving          []position
	option          []int32
}

// An envelope runs Algorithm 1: endogenous grid points with an upper envelope.
//
// Its nodes are the asset nodes with one more at each end: saving nothing out
// of nothing, and saving the most out of endless cash. The two constraints are
// then segments like any other.
type envelope struct {
	curve
	plans
	terms []float64 // spending at each asset node, unscaled, and then the assets
}

// A curve joins the plans that meet the Euler equation.
type curve struct {
	needed   []float64 // spending plus saving, with room for a lookahead
	assets   []float64
	inverseW []float64
}

// plans are what a curve prescribes at points of the cash grid.
type plans struct {
	spending, future, slope []float64 // c, 1/W and c^(exponent−1)
	saving                  []position
}

// lookahead is how many nodes past a rising stretch a kernel may read.
const lookahead = 8

func (e *envelope) begin(assets []float64, points int) {
	n := len(assets)
	e.needed, e.assets, e.inverseW = resize(e.needed, n+2+lookahead), resize(e.assets, n+2), resize(e.inverseW, n+2)
	e.needed[0], e.needed[n+1] = 0, 1e300
	copy(e.assets[1:], assets)
	e.assets[0], e.assets[n+1] = assets[0], assets[n-1]
	e.terms = append(resize(e.terms, n), assets...)
	e.plans = plans{resize(e.spending, points), resize(e.future, points), resize(e.slope, points), resize(e.saving, points)}
}

// improve solves max u(c) + W(a) subject to c + a = cash − outlay and a ≥ 0,
// and records the result wherever it beats the best so far. future holds 1/W
// along the asset axis and then 1/W′: both are nearly linear in assets.
func (e *envelope) improve(b *best, option int32, u felicity, outlay float64, future []float64) {
	n := len(future) / 2
	copy(e.inverseW[1:], future[:n])
	e.inverseW[0], e.inverseW[n+1] = future[0], future[n-1]
	u.inverse.raise(e.terms[:n], future[n:])
	combine(e.needed[1:n+1], e.terms, n, []float64{u.inverse.of(u.scale * u.exponent), 1})

	cash, needed, k := b.cash, e.needed[:n+2], 0
	if cash[0]-outlay <= 0 {
		k = sort.Search(len(cash), func(k int) bool { return cash[k]-outlay > 0 })
	}
	for first := 0; first < len(needed)-1; {
		last := first + 1
		for last < len(needed)-1 && needed[last+1] > needed[last] {
			last++
		}
		k += e.follow(b, k, first, last, option, u, outlay)
		// The curve folds back where W is not concave. Such plans are never optimal.
		for first = last; first < len(needed)-1 && !(needed[first+1] > needed[first]); {
			first++
		}
		for k > 0 && cash[k-1]-outlay > needed[first] {
			k--
		}
	}
}

// follow tries the rising stretch between two nodes on the cash points from k
// that it reaches, and returns how many those are.
func (e *envelope) follow(b *best, k, first, last int, option int32, u felicity, outlay float64) int {
	beyond := (*[lookahead]float64)(e.needed[last+1:])
	kept := *beyond
	*beyond = wall
	count := e.trace(&e.plans, b.cash[k:], outlay, first, e.needed[last])
	*beyond = kept
	u.slope.raise(e.slope[:count], e.spending)
	b.keepBetter(k, &e.plans, count, option, u.scale, u.scale*u.exponent)
	return count
}

var wall = func() (w [lookahead]float64) {
	for i := range w {
		w[i] = math.Inf(1)
	}
	return w
}()
