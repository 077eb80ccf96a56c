package australia

import (
	"fmt"
	"math"

	"tenure/internal/econ/markov"
)

// tauchenWidth is the half-width of a Tauchen chain, in long-run standard deviations.
const tauchenWidth = 2.5

// IncomeChain discretises equation 4.
func (p Parameters) IncomeChain() (markov.Chain, error) {
	process := markov.AR1{Persistence: p.IncomePersistence, InnovationSD: p.IncomeShockSD}
	switch p.Grid.IncomeChain {
	case "tauchen_hussey":
		return markov.TauchenHussey(process, p.Grid.IncomeStates)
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
	return markov.NormalNodes(p.Grid.HouseShocks, 0, p.DepreciationShockSD)
}

// Houses lists what a household may own: nothing, then geometrically rising sizes.
func (p Parameters) Houses() []float64 {
	houses := []float64{0}
	for i := range p.Grid.OwnedSizes {
		houses = append(houses, p.MinOwnedSize*math.Pow(p.Grid.LargestSize, float64(i)/float64(p.Grid.OwnedSizes-1)))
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

// SavingsGrid has each house's loan-to-value limit (equation 6) as a point, so it moves with the price.
func (p Parameters) SavingsGrid(price float64) []float64 {
	houses, steps := p.Houses(), p.Grid.DebtSteps*p.Grid.Refinement
	var grid []float64
	for h := len(houses) - 1; h > 0; h-- {
		for k := range steps {
			size := houses[h] + (houses[h-1]-houses[h])*float64(k)/float64(steps)
			grid = append(grid, -(1-p.DownPayment)*price*size)
		}
	}
	for _, dollars := range p.Grid.deposits() {
		grid = append(grid, dollars/p.IncomeUnit)
	}
	return grid
}

// deposits is the part of the savings grid from zero up, in dollars.
func (g Grid) deposits() []float64 {
	const slack = 1e-6 // keeps an end point from being lost to rounding
	var points []float64
	small, large := g.SmallStep/float64(g.Refinement), g.LargeStep/float64(g.Refinement)
	for k := 0.0; k*small < g.SmallStepsEnd-slack; k++ {
		points = append(points, k*small)
	}
	for k := 0.0; g.SmallStepsEnd+k*large < g.MaxSaving+slack; k++ {
		points = append(points, g.SmallStepsEnd+k*large)
	}
	return points
}

// Floor is the index on the savings grid of the most that a house can be mortgaged for. For no house it is that of zero.
func (g *Grid) Floor(house int) int { return (g.OwnedSizes - house) * g.DebtSteps * g.Refinement }

// DwellingRange gives the first and last dwelling open to the holder of a house.
func (g *Grid) DwellingRange(house int) (first, last int) {
	if house == 0 {
		return 0, g.RentedSizes + g.OwnedSizes - 1
	}
	return g.RentedSizes, g.RentedSizes + house - 1
}
