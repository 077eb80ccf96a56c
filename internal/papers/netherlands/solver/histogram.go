package solver

import (
	"math"

	"tenure/internal/econ/stats"
)

// A histogram holds mass at points evenly spaced in asinh x: about 0.5% apart,
// but for those near zero. Mass is divided between neighbouring points, so
// quantiles move smoothly with the parameters.
type histogram [histogramPoints]float64

const (
	histogramPoints = 4001
	histogramStep   = 0.005
)

func (h *histogram) put(x, mass float64) {
	if at := math.Asinh(x)/histogramStep + histogramPoints/2; !math.IsNaN(at) {
		at = min(max(at, 0), histogramPoints-1)
		node := min(int(at), histogramPoints-2)
		place{node, at - float64(node)}.put(h[:], mass)
	}
}

func (h *histogram) quantile(p float64) float64 {
	points := make([]float64, histogramPoints)
	for i := range points {
		points[i] = float64(i-histogramPoints/2) * histogramStep
	}
	return math.Sinh(stats.InterpolatedQuantile(points, h[:], p))
}

// histograms are the distributions behind Table 2 and Figure 4.
type histograms struct {
	wealthAtRetirement, wealthAtDeath, valueToIncome histogram
	sizeSteps                                        [2*maxHouseSizes - 1]float64 // repeat buyers, by steps up in house size
}

const (
	maxHouseSizes = 64
	sameSize      = maxHouseSizes - 1 // the index in sizeSteps of no change
)

func (s *histograms) add(other *histograms, weight float64) {
	addScaled(s.wealthAtRetirement[:], other.wealthAtRetirement[:], weight)
	addScaled(s.wealthAtDeath[:], other.wealthAtDeath[:], weight)
	addScaled(s.valueToIncome[:], other.valueToIncome[:], weight)
	addScaled(s.sizeSteps[:], other.sizeSteps[:], weight)
}

func addScaled(sum, part []float64, weight float64) {
	sum = sum[:len(part)]
	for i, x := range part {
		sum[i] += weight * x
	}
}
