package us

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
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

	slopes := mat.NewDense(2*years, 2*years, nil)
	for unknown := range 2 {
		moved := calm.prices
		moved.Rent *= math.Exp(shock)
		if unknown == 0 {
			moved.House *= math.Exp(shock)
		}
		shocked := stationary(calm.model, calm.space, moved, calm.band)
		shocked.before = calm.before
		yearAfter := calm
		yearAfter.before = shocked.after

		// response[market][t] is to a change that lay ahead years ahead in year 0.
		var response, previous [2][]float64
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
			for market := range 2 {
				response[market] = make([]float64, years)
				response[market][0] = now[market] - usual[market]
				for t := 1; t < years; t++ {
					response[market][t] = displaced.dot(forecasts[market][t-1])
					if ahead >= 0 {
						response[market][t] += previous[market][t-1]
					}
				}
				for t := 0; t < years && ahead >= 0; t++ {
					slopes.Set(market*years+t, unknown*years+ahead, response[market][t]/shock/calm.HousingStock)
				}
			}
			previous = response
		}
	}
	for built := range years { // see Economy.build
		response := calm.SupplyElasticity * calm.PopulationGrowth
		for t := built + 1; t < years; t++ {
			response /= 1 + calm.PopulationGrowth
			slopes.Set(t, built, slopes.At(t, built)-response)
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
