package us

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"tenure/internal/econ/path"
)

// slopes returns the response of every year's residuals to every year's
// unknowns, near the final steady state, for the cost of two trial paths.
//
// Choices depend only on how far ahead a change lies, so one backward pass
// serves all dates (Auclert, Bardóczy, Rognlie and Straub 2021). The choices are
// smoothed by a wide band, so that the slopes show the trend and not the steps.
func (j *journey) slopes(ctx context.Context) (*mat.Dense, error) {
	const shock = 1e-3
	years, y := len(j.models), j.year
	calm := j.last.setting
	calm.band = max(calm.band, wideBand)
	symmetric := *calm.model
	symmetric.StayersKeepMortgage = false // the rule would make a rise and a fall differ
	calm.model = &symmetric
	copy(y.steps, j.last.steps)
	y.enter(calm)
	y.solve(slices.Clone(j.last.expected))
	mass := slices.Clone(j.last.mass)
	if err := j.last.census.settle(&calm, y.policy, mass, 1e-9); err != nil {
		return nil, err
	}
	usual, usualNext := observe(calm, y.policy, mass).excesses(), calm.advance(y.policy, mass)
	forecasts := calm.forecasts(y.policy, years)

	// news[unknown][ahead+1][market][after], as path.News has it.
	var news [2][][2][]float64
	for unknown := range news {
		moved := calm.prices
		moved.Rent *= math.Exp(shock)
		if unknown == priceIndex {
			moved.House *= math.Exp(shock)
		}
		shocked, yearAfter := stationary(calm.model, calm.space, moved, calm.band), calm
		shocked.before, yearAfter.before = calm.before, shocked.after

		expected := slices.Clone(j.last.expected)
		for ahead := -1; ahead < years; ahead++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if ahead <= 1 {
				y.enter([]setting{yearAfter, shocked, calm}[ahead+1])
			}
			y.solve(expected)
			now := observe(y.setting, y.policy, mass).excesses()
			displaced := difference(y.advance(y.policy, mass), usualNext)
			var effects [2][]float64
			y.runner.For(len(effects), func(_, market int) {
				effects[market] = []float64{now[market] - usual[market]}
				for _, forecast := range forecasts[market] {
					effects[market] = append(effects[market], displaced.dot(forecast))
				}
			})
			news[unknown] = append(news[unknown], effects)
		}
	}
	slopes := path.FromNews(years, len(news), func(market, unknown, ahead, after int) float64 {
		return news[unknown][ahead+1][market][after] / shock / calm.HousingStock
	})
	for built := range years { // a high price adds to later years' stock; see Economy.build
		response := calm.SupplyElasticity * calm.PopulationGrowth
		for t := built + 1; t < years; t++ {
			response /= 1 + calm.PopulationGrowth
			slopes.Set(2*t, 2*built, slopes.At(2*t, 2*built)-response)
		}
	}
	return slopes, nil
}

// excesses returns the housing owned, and the shelter occupied beyond that.
func (o *outcome) excesses() [2]float64 {
	owned, occupied := o.demand()
	return [2]float64{owned, occupied - owned}
}

// forecasts returns what a household in each state, or its successor, is
// expected to add to each of the excesses in each year from now.
func (at *setting) forecasts(moves policy, years int) (forecasts [2][][]float64) {
	s, n := at.space, at.space.wages
	for market := range forecasts {
		current := make([]float64, s.size())
		for _, list := range moves {
			for _, m := range list {
				choice := at.options[max(m.option, 0)]
				owned, occupied := at.houses[choice.house], at.ShelterSizes[choice.shelter]
				current[m.from] += m.fraction * [2]float64{owned, occupied - owned}[market]
			}
		}
		landed := make([]float64, s.size())
		var living vector
		for range years - 1 {
			forecasts[market] = append(forecasts[market], current)
			newborn := at.atBirth(current)
			for k := 0; k < len(landed); k += n {
				at.wages.survive.times(current[k:][:n], &living)
				for w := range n {
					landed[k+w] = living[w] + at.wages.death[w]*newborn
				}
			}
			current = make([]float64, s.size())
			for _, list := range moves {
				for _, m := range list {
					current[m.from] += m.fraction * ((1-m.share)*landed[m.to] + m.share*landed[int(m.to)+n])
				}
			}
		}
	}
	return forecasts
}

// A sparse vector lists its non-zero elements.
type sparse []element

type element struct {
	index int
	value float64
}

func difference(a, b []float64) (d sparse) {
	for i := range a {
		if a[i] != b[i] {
			d = append(d, element{i, a[i] - b[i]})
		}
	}
	return d
}

func (s sparse) dot(x []float64) (sum float64) {
	for _, e := range s {
		sum += e.value * x[e.index]
	}
	return sum
}
