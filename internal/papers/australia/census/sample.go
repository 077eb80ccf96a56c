package census

import (
	"math"

	"tenure/internal/econ/stats"
)

// A measure reads a number from a record, and says whether the record counts.
type measure[Record any] func(*Record) (value float64, counts bool)

// A sample is records with the weights to use for them, which may be a group's
// share of their own or a bootstrap draw.
type sample[Record any] struct {
	records     []Record
	weights     []float64
	interpolate bool
	minCellSize int
}

func (s sample[Record]) weighted(weights []float64) sample[Record] {
	s.weights = weights
	return s
}

func (p Population) households() sample[Household] {
	return sample[Household]{p.Households, each(p.Households, func(h *Household) float64 { return h.Weight }), p.Interpolate, p.MinCellSize}
}

func (p Population) returns() sample[Return] {
	return sample[Return]{p.Returns, each(p.Returns, func(r *Return) float64 { return r.Weight }), p.Interpolate, p.MinCellSize}
}

func each[Record any](records []Record, read func(*Record) float64) []float64 {
	values := make([]float64, len(records))
	for i := range records {
		values[i] = read(&records[i])
	}
	return values
}

func (s sample[Record]) visit(of measure[Record], use func(value, weight float64)) {
	for i, weight := range s.weights {
		if weight > 0 {
			if value, counts := of(&s.records[i]); counts {
				use(value, weight)
			}
		}
	}
}

// discloses reports whether a statistic would rest on too few records, or be a share that counts too few.
func (s sample[Record]) discloses(of measure[Record]) bool {
	if s.minCellSize <= 1 {
		return false
	}
	var all, zeros, ones int
	s.visit(of, func(value, _ float64) {
		all++
		if value == 0 {
			zeros++
		} else if value == 1 {
			ones++
		}
	})
	few := func(count int) bool { return count > 0 && count < s.minCellSize }
	return few(all) || zeros+ones == all && (few(zeros) || few(ones))
}

// HideLoneGap hides a second of some shares that add up to one, if just one is
// hidden: the smallest. Otherwise subtraction would reveal the first.
func HideLoneGap(shares []float64) {
	gaps, smallest := 0, -1
	for i, share := range shares {
		if math.IsNaN(share) {
			gaps++
		} else if share > 0 && (smallest < 0 || share < shares[smallest]) {
			smallest = i
		}
	}
	if gaps == 1 && smallest >= 0 {
		shares[smallest] = math.NaN()
	}
}

func (s sample[Record]) mean(of measure[Record]) float64 {
	if s.discloses(of) {
		return math.NaN()
	}
	var average stats.Average
	s.visit(of, average.Add)
	return average.Mean()
}

func (s sample[Record]) quantile(p float64, of measure[Record]) float64 {
	if s.discloses(of) {
		return math.NaN()
	}
	// The model's states take few distinct values, so merging them first leaves little to sort.
	// Values that differ only by rounding must merge too, or there would be no gap to interpolate across.
	var values, weights []float64
	place := map[float32]int{}
	s.visit(of, func(value, weight float64) {
		i, seen := place[float32(value)]
		if !seen {
			i = len(values)
			place[float32(value)], values, weights = i, append(values, value), append(weights, 0)
		}
		weights[i] += weight
	})
	if s.interpolate {
		return stats.InterpolatedQuantile(values, weights, p)
	}
	return stats.Quantile(values, weights, p)
}

func (s sample[Record]) median(of measure[Record]) float64 { return s.quantile(0.5, of) }

func indicator(yes bool) float64 {
	if yes {
		return 1
	}
	return 0
}
