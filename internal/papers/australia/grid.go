package australia

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"tenure/internal/econ/markov"
)

// tauchenWidth is the half-width of a Tauchen chain, in long-run standard deviations.
const tauchenWidth = 2.5

// IncomeProcess is equation 4.
func (p Parameters) IncomeProcess() markov.AR1 {
	return markov.AR1{Persistence: p.IncomePersistence, InnovationSD: p.IncomeShockSD}
}

// IncomeChain discretises it.
func (p Parameters) IncomeChain() (markov.Chain, error) {
	process := p.IncomeProcess()
	switch p.Grid.IncomeChain {
	case "tauchen_hussey":
		return markov.WideTauchenHussey(process, p.Grid.IncomeStates, p.Grid.IncomeChainWidth)
	case "tauchen":
		return markov.Tauchen(process, p.Grid.IncomeStates, tauchenWidth)
	case "rouwenhorst":
		return markov.Rouwenhorst(process, p.Grid.IncomeStates)
	}
	return markov.Chain{}, fmt.Errorf("unknown income chain %q", p.Grid.IncomeChain)
}

// HouseShocks returns the values of ω and their probabilities.
func (p Parameters) HouseShocks() (values, chances []float64) {
	if p.DepreciationShockSD == 0 {
		return []float64{0}, []float64{1}
	}
	if p.WorstHouseShock == 0 {
		return markov.NormalNodes(p.Grid.HouseShocks, 0, p.DepreciationShockSD)
	}
	values = floats.Span(make([]float64, p.Grid.HouseShocks), -p.WorstHouseShock, p.WorstHouseShock)
	chances = bellShaped(values)
	floats.Scale(p.DepreciationShockSD, values)
	return values, chances
}

// bellShaped gives symmetric nodes chances proportional to exp(−k·z²), and finds by bisection the k at which their variance is 1.
func bellShaped(nodes []float64) []float64 {
	chances := make([]float64, len(nodes))
	low, high := -15.0, 15.0
	for range 60 {
		k, excessVariance := (low+high)/2, 0.0
		for i, z := range nodes {
			chances[i] = math.Exp(-k * z * z)
			excessVariance += chances[i] * (z*z - 1)
		}
		if excessVariance > 0 {
			low = k
		} else {
			high = k
		}
	}
	floats.Scale(1/floats.Sum(chances), chances)
	return chances
}

// Houses lists what a household may own: nothing, then rising sizes.
func (p Parameters) Houses() []float64 {
	houses := []float64{0}
	for i := range p.Grid.OwnedSizes {
		share := float64(i) / float64(p.Grid.OwnedSizes-1)
		multiple := math.Pow(p.Grid.LargestSize, share)
		if p.Grid.SizeSpacing == "even" {
			multiple = 1 + share*(p.Grid.LargestSize-1)
		}
		houses = append(houses, p.MinOwnedSize*multiple)
	}
	return houses
}

// Dwellings lists what a household may live in: sizes that can only be rented, then the owned sizes.
func (p Parameters) Dwellings() []float64 {
	var dwellings []float64
	for i := range p.Grid.RentedSizes {
		dwellings = append(dwellings, p.MinRentedSize+(p.MinOwnedSize-p.MinRentedSize)*float64(i)/float64(p.Grid.RentedSizes))
	}
	return append(dwellings, p.Houses()[1:]...)
}

// DwellingRange gives the first and last dwelling open to the holder of a house.
func (g *Grid) DwellingRange(house int) (first, last int) {
	if house == 0 {
		return 0, g.RentedSizes + g.OwnedSizes - 1
	}
	return g.RentedSizes, g.RentedSizes + house - 1
}
