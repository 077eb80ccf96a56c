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

// TaxRates summarise King-Fullerton rates. AtPole counts the properties left
// out because their reservation rate is below pole_margin: the tax rate runs
// to infinity at zero, and changes sign beyond it.
type TaxRates struct {
	Spread
	AtPole int
}

// ReservationRate is a property's under a policy.
func (e *Economy) ReservationRate(l *Letting, o Outlook, p Policy) float64 {
	return e.holding(l, o).ReservationRate(p.relief(l))
}

// EffectiveTaxRate is a property's King-Fullerton rate, or NaN at the pole.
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

func taxRatesOf[Item any](items []Item, rate func(Item) float64) TaxRates {
	spread := SpreadOf(items, rate)
	return TaxRates{spread, len(items) - spread.Count}
}

// EffectiveTaxRates are those of some properties under a policy.
func (e *Economy) EffectiveTaxRates(lettings []*Letting, o Outlook, p Policy) TaxRates {
	return taxRatesOf(lettings, func(l *Letting) float64 { return e.EffectiveTaxRate(l, o, p) })
}

// StateTaxContribution is how much stamp duty, land tax and property tax add
// to the King-Fullerton rate without relief.
func (e *Economy) StateTaxContribution(lettings []*Letting, o Outlook) TaxRates {
	without := o
	without.WithoutStateTaxes = true
	return taxRatesOf(lettings, func(l *Letting) float64 {
		return e.EffectiveTaxRate(l, o, Policy{}) - e.EffectiveTaxRate(l, without, Policy{})
	})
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
