// Package synthetic draws stand-ins for the two restricted surveys behind the
// AHURI model. Investors and properties are built to the margins of the
// paper's Tables 2 to 5; how those margins combine is assumed, and so is
// everything about households. No record describes a real person.
package synthetic

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// Seed is that of the samples in data/ahuri.
const Seed = 1997

// SampleHouseholds is the size of the household sample in data/ahuri.
const SampleHouseholds = 4000

type source struct{ *rand.Rand }

func newSource(seed, stream uint64) source { return source{rand.New(rand.NewPCG(seed, stream))} }

func (s source) between(low, high float64) float64 { return low + (high-low)*s.Float64() }
func (s source) chance(p float64) bool             { return s.Float64() < p }
func (s source) noise(int) float64                 { return s.NormFloat64() }

// ordered lists 0 to n−1 by rising score, which it asks for once each.
func ordered(n int, score func(i int) float64) []int {
	order, scores := make([]int, n), make([]float64, n)
	for i := range n {
		order[i], scores[i] = i, score(i)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(scores[a], scores[b]) })
	return order
}

// deal gives n items a category each, in the given proportions: the first to the lowest scores.
func deal(n int, proportions []float64, score func(i int) float64) []int {
	total := 0.0
	for _, p := range proportions {
		total += p
	}
	categories, order := make([]int, n), ordered(n, score)
	from, below := 0, 0.0
	for category, p := range proportions {
		below += p
		to := int(math.Round(below / total * float64(n)))
		for _, i := range order[from:to] {
			categories[i] = category
		}
		from = to
	}
	return categories
}

// A knot is a point of a quantile function.
type knot struct{ share, value float64 }

// spread gives n items values along a quantile function by rising score. It
// is linear between knots but for the last piece, which bends to give the mean.
func spread(n int, knots []knot, mean float64, score func(i int) float64) []float64 {
	values, order := make([]float64, n), ordered(n, score)
	for low, high := 0.1, 50.0; high-low > 1e-9; {
		bend, sum := (low+high)/2, 0.0
		for rank, i := range order {
			share := float64(rank) / float64(n-1)
			k := 1 + slices.IndexFunc(knots[1:], func(k knot) bool { return share <= k.share })
			along := (share - knots[k-1].share) / (knots[k].share - knots[k-1].share)
			if k == len(knots)-1 {
				along = math.Pow(along, bend)
			}
			values[i] = knots[k-1].value + along*(knots[k].value-knots[k-1].value)
			sum += values[i]
		}
		if sum/float64(n) > mean {
			low = bend
		} else {
			high = bend
		}
	}
	return values
}

// A target is a variable's published mean and range.
type target struct{ mean, min, max float64 }

// fit draws n values, moves the extremes to the ends of the range, and scales the rest to the mean.
func (t target) fit(n int, draw func(i int) float64) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = draw(i)
	}
	lowest, highest := slices.Index(values, slices.Min(values)), slices.Index(values, slices.Max(values))
	for range 50 {
		values[lowest], values[highest] = t.min, t.max
		sum := 0.0
		for _, v := range values {
			sum += v
		}
		for i := range values {
			values[i] = min(max(values[i]*t.mean*float64(n)/sum, t.min), t.max)
		}
	}
	return values
}

// round keeps some decimals, which also hides the last bits in which processors differ.
func round(x float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(x*scale) / scale
}
