package ahuri

import (
	"math"
	"slices"

	"tenure/internal/econ/stats"
	"tenure/internal/papers/ahuri/usercost"
)

// A Spread summarises values without weights, as the paper's tables do.
// All but Count are NaN if there are none.
type Spread struct {
	Count              int
	Mean, Min, Max, SD float64
}

// SpreadOf summarises a measure of some items, leaving out those where it is NaN.
func SpreadOf[Item any](items []Item, measure func(Item) float64) Spread {
	var values []float64
	for _, item := range items {
		if value := measure(item); !math.IsNaN(value) {
			values = append(values, value)
		}
	}
	if len(values) == 0 {
		return Spread{0, math.NaN(), math.NaN(), math.NaN(), math.NaN()}
	}
	weights := slices.Repeat([]float64{1}, len(values))
	return Spread{len(values), stats.Mean(values, weights), slices.Min(values), slices.Max(values), stats.SD(values, weights)}
}

// ReservationRate is a property's under a policy.
func (e *Economy) ReservationRate(l *Letting, o Outlook, p Policy) float64 {
	return e.holding(l, o).ReservationRate(p.relief(l))
}

// EffectiveTaxRate is a property's King-Fullerton rate. It divides by the reservation
// rate, so it has a pole at zero, and is NaN where that rate is below pole_margin.
func (e *Economy) EffectiveTaxRate(l *Letting, o Outlook, p Policy) float64 {
	return e.effectiveTaxRate(e.holding(l, o), p.relief(l))
}

func (e *Economy) effectiveTaxRate(h usercost.Holding, r usercost.Relief) float64 {
	rate := h.ReservationRate(r)
	if rate < e.PoleMargin {
		return math.NaN()
	}
	return h.EffectiveTaxRate(rate)
}

// A Treatment is an outlook with a policy: one column of a table of tax rates.
type Treatment struct {
	Outlook
	Policy
}

// CommonSample keeps the properties that have a tax rate under every treatment, so that all compare the same ones.
func (e *Economy) CommonSample(lettings []*Letting, treatments ...Treatment) []*Letting {
	return slices.DeleteFunc(slices.Clone(lettings), func(l *Letting) bool {
		return slices.ContainsFunc(treatments, func(t Treatment) bool { return math.IsNaN(e.EffectiveTaxRate(l, t.Outlook, t.Policy)) })
	})
}

// EffectiveTaxRates are those of some properties under a policy.
func (e *Economy) EffectiveTaxRates(lettings []*Letting, o Outlook, p Policy) Spread {
	return SpreadOf(lettings, func(l *Letting) float64 { return e.EffectiveTaxRate(l, o, p) })
}

// A Band is the items whose measure lies above From, up to and including To.
// The first includes From.
type Band[Item any] struct {
	From, To float64
	Members  []Item
}

// Bands cuts at least one item into groups at the quantiles of a measure, without weights. Ties stay together.
func Bands[Item any](items []Item, count int, measure func(Item) float64) []Band[Item] {
	values := make([]float64, len(items))
	for i, item := range items {
		values[i] = measure(item)
	}
	distribution := stats.NewDistribution(values, slices.Repeat([]float64{1}, len(values)))
	bands, from := make([]Band[Item], count), slices.Min(values)
	for b := range bands {
		bands[b] = Band[Item]{From: from, To: distribution.Quantile(float64(b+1) / float64(count))}
		from = bands[b].To
	}
	for i, item := range items {
		b := slices.IndexFunc(bands, func(b Band[Item]) bool { return values[i] <= b.To })
		bands[b].Members = append(bands[b].Members, item)
	}
	return bands
}

// RentQuartiles are the rows of Tables 7 and 8.
func (e *Economy) RentQuartiles() []Band[*Letting] {
	return Bands(e.Eligible(), 4, (*Letting).WeeklyRent)
}
