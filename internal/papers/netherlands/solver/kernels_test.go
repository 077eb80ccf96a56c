package solver

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"sort"
	"testing"

	"tenure/internal/testenv"
)

func TestPowerMatchesPow(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, exponent := range []float64{-10, -2, -1.82, 0.1, 0.55, 1} {
		p := newPower(exponent)
		for range 2000 {
			x := math.Exp(40*random.Float64() - 20)
			testenv.Near(t, "power over Pow", p.of(x)/math.Pow(x, exponent), 1, 1e-10*(1+math.Pow(exponent/2, 4)))
		}
	}
}

func TestVectorKernelsGiveThePlainBits(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for n := 1; n <= 70; n++ {
		stride := n + random.IntN(5)
		weights, rows := make([]float64, 1+n%7), make([]float64, 7*stride)
		for _, numbers := range [][]float64{weights, rows} {
			for i := range numbers {
				numbers[i] = random.NormFloat64()
			}
		}
		got, want := make([]float64, n), make([]float64, n)
		combine(got, rows, stride, weights)
		combinePlain(want, rows, stride, weights)
		if !slices.Equal(got, want) {
			t.Fatalf("combine differs at length %d", n)
		}
		invert(got)
		invertPlain(want)
		if !slices.Equal(got, want) {
			t.Fatalf("invert differs at length %d", n)
		}
	}
}

func TestEnvelopeKernelsGiveThePlainBits(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	rising := func(n int, step float64) []float64 {
		x := make([]float64, n)
		for i := 1; i < n; i++ {
			x[i] = x[i-1] + step*random.ExpFloat64()
		}
		return x
	}
	p := newPower(-1.82)
	for range 300 {
		nodes, points := 2+random.IntN(90), 1+random.IntN(60)
		c := curve{append(rising(nodes, 2), wall[:]...), rising(nodes, 1), rising(nodes, -1)}
		cash := rising(points, math.Exp(6*random.Float64()-2))
		var out [2]plans
		var kept [2]best
		incumbent := rising(points+1, 0.01)
		for i := range out {
			out[i] = plans{make([]float64, points), make([]float64, points), make([]float64, points), make([]position, points)}
			kept[i] = best{nil, slices.Clone(incumbent), make([]float64, points+1), make([]position, points+1), make([]int32, points+1)}
		}
		count := c.trace(&out[0], cash, -0.5, 0, c.needed[nodes-1])
		p.raise(out[0].slope[:count], out[0].spending)
		kept[0].keepBetter(1, &out[0], count, 7, 3, 2)

		count = c.tracePlain(&out[1], cash, -0.5, 0, c.needed[nodes-1], 0)
		p.raisePlain(out[1].slope[:count], out[1].spending)
		kept[1].keepBetterPlain(1, &out[1], 0, count, 7, 3, 2)
		if !reflect.DeepEqual(out[0], out[1]) || !reflect.DeepEqual(kept[0], kept[1]) {
			t.Fatalf("the kernels differ on %d nodes and %d points", nodes, points)
		}
	}
}

func TestAxisLocatesAsASearchDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for _, n := range []int{5, 17, 100, 400, 4000} {
		a := newAxis(1, 2600, n, 0)
		points := append([]float64{-5, 1e9}, a.nodes...)
		for range 500 {
			points = append(points, math.Exp(8*random.Float64()))
		}
		places := make([]place, len(points))
		a.locate(places, points, 0)
		for i, x := range points {
			x = min(max(x, a.nodes[0]), a.top())
			want := min(sort.Search(n, func(k int) bool { return a.nodes[k] > x })-1, n-2)
			if places[i].node != want {
				t.Fatalf("%d nodes: %g is in cell %d, want %d", n, x, places[i].node, want)
			}
			testenv.Near(t, "located point", places[i].in(a.nodes), x, 1e-9)
		}
	}
}

// The future has a convex kink, as a purchase next year gives it, so the
// endogenous grid folds back on itself.
func TestEnvelopeMatchesGridSearch(t *testing.T) {
	future := func(a float64) (value, slope float64) {
		renting, buying := -30/(a+300), -14/(a+110)
		if renting > buying {
			return renting, -renting / (a + 300)
		}
		return buying, -buying / (a + 110)
	}
	const outlay = 7
	u := felicity{-0.4, newCurvature(-0.82)}
	assets, cash := newAxis(0, 400, 400, 0).nodes, newAxis(1, 420, 150, 0).nodes
	row := make([]float64, 2*len(assets))
	for i, a := range assets {
		row[i], row[len(assets)+i] = future(a)
	}
	invert(row)
	b := best{cash, slices.Repeat([]float64{math.Inf(-1)}, len(cash)), make([]float64, len(cash)), make([]position, len(cash)), make([]int32, len(cash))}
	var e envelope
	e.begin(assets, len(cash))
	e.improve(&b, 1, u, outlay, row)
	if slices.IsSorted(e.needed[:len(assets)]) {
		t.Fatal("the test's problem is concave")
	}
	for k, x := range cash {
		want := math.Inf(-1)
		for a := 0.0; a < x-outlay && a <= 400; a += 0.05 {
			w, _ := future(a)
			want = max(want, u.scale*math.Pow(x-outlay-a, u.exponent)+w)
		}
		if x <= outlay {
			if b.option[k] != 0 {
				t.Errorf("cash of %g cannot cover the outlay", x)
			}
			continue
		}
		testenv.Near(t, "value", b.value[k], want, 2e-7)
	}
}
