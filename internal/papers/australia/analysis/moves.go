package analysis

import (
	"math"

	"tenure/internal/econ/stats"
	"tenure/internal/papers/australia"
	"tenure/internal/papers/australia/solver"
)

// Moves are the yearly rates of Table 5. Purchases and sales are over all owners or renters, as the
// paper says. The other rates need a household's next period, so they are among survivors.
type Moves struct {
	OwnerToOwner, OwnerToRenter   float64 // shares of owners
	RenterToOwner, RenterToRenter float64 // shares of renters; a renter moves by changing size
	LandlordPersistence           float64
	GearedPersistence             float64
}

// MeasureMoves follows every household into the next period.
func MeasureMoves(e australia.Parameters, population solver.Population) Moves {
	var trade, sell, buy, resize, letAgain, loseAgain stats.Average
	later := population[0].Households
	// follow counts the chance that something holds of a household next period.
	follow := func(h *australia.Household, mass float64, count func(next *australia.Household, mass float64)) {
		later.Successors(h, func(state australia.State, chance float64) {
			next := later.At(state)
			count(&next, mass*chance)
		})
	}
	population.Each(func(h *australia.Household) {
		survivors := h.Mass * e.Life[h.State.Age].Survival
		moves := h.NextHouse != h.House
		if !h.Owner() {
			buy.AddShare(moves, h.Mass)
			follow(h, survivors, func(next *australia.Household, mass float64) {
				resize.AddShare(!moves && next.DwellingIndex != h.DwellingIndex, mass)
			})
			return
		}
		trade.AddShare(moves && h.NextHouse > 0, h.Mass)
		sell.AddShare(h.NextHouse == 0, h.Mass)
		if h.Landlord() {
			follow(h, survivors, func(next *australia.Household, mass float64) {
				letAgain.AddShare(next.Landlord(), mass)
				if h.Geared() {
					loseAgain.AddShare(next.Geared(), mass)
				}
			})
		}
	})
	return Moves{
		OwnerToOwner: yearlyRate(trade), OwnerToRenter: yearlyRate(sell),
		RenterToOwner: yearlyRate(buy), RenterToRenter: yearlyRate(resize),
		LandlordPersistence: math.Pow(letAgain.Mean(), 1.0/years),
		GearedPersistence:   math.Pow(loseAgain.Mean(), 1.0/years),
	}
}

// YearsInHouse is the mean time for which owners have had their present house
// by the end of a period, which is what a survey can ask them.
func YearsInHouse(e australia.Parameters, population solver.Population) (float64, error) {
	chain, err := e.IncomeChain()
	if err != nil {
		return 0, err
	}
	// A household's time in its house does not affect its choices, so the mean
	// for each state can be carried forward. The house shock is left out of the key.
	before := map[australia.State]*stats.Average{}
	var all stats.Average
	population.Each(func(h *australia.Household) {
		elapsed, state := 0.0, h.State
		state.Shock = 0
		if h.Owner() {
			elapsed = years
			if earlier := before[state]; earlier != nil && earlier.Mass > 0 {
				elapsed += earlier.Mean()
			}
			all.Add(elapsed, h.Mass)
		}
		if h.NextHouse == 0 {
			return
		}
		if h.NextHouse != h.House {
			elapsed = 0
		}
		for income, chance := range chain.Transition[state.Income] {
			next := australia.State{Age: state.Age + 1, Income: income, House: h.NextHouseIndex, Saving: h.NextSavingIndex}
			if before[next] == nil {
				before[next] = new(stats.Average)
			}
			before[next].Add(elapsed, h.Mass*chance)
		}
	})
	return all.Mean(), nil
}

// yearlyRate is the constant yearly chance that compounds to a period's.
func yearlyRate(perPeriod stats.Average) float64 { return 1 - math.Pow(1-perPeriod.Mean(), 1.0/years) }
