package analysis

import (
	"math"

	"tenure/internal/econ/stats"
	"tenure/internal/model/australia"
)

// Moves are the yearly rates of Table 5, among households that survive the period.
type Moves struct {
	OwnerToOwner, OwnerToRenter   float64 // shares of owners
	RenterToOwner, RenterToRenter float64 // shares of renters; a renter moves by changing size
	LandlordPersistence           float64
	GearedPersistence             float64

	// OwnershipYears is the mean time from buying a house to selling it or dying.
	OwnershipYears float64
}

// MeasureMoves follows every household into the next period.
func MeasureMoves(e australia.Economy, population australia.Population) Moves {
	var trade, sell, buy, resize, letAgain, loseAgain stats.Average
	var owners, arrivals float64
	later := population[0].Households
	// follow counts the chance that something holds of a household next period.
	follow := func(h *australia.Household, mass float64, count func(next *australia.Household, mass float64)) {
		later.Successors(h, func(state australia.State, chance float64) {
			next := later.At(state)
			count(&next, mass*chance)
		})
	}
	population.Each(func(h *australia.Household) {
		survivors := h.Mass * e.Life.Survival[h.State.Age]
		moves := h.NextHouse != h.House
		if moves && h.NextHouse > 0 {
			arrivals += survivors
		}
		if !h.Owner() {
			buy.AddShare(moves, survivors)
			follow(h, survivors, func(next *australia.Household, mass float64) {
				resize.AddShare(!moves && next.DwellingIndex != h.DwellingIndex, mass)
			})
			return
		}
		owners += h.Mass
		trade.AddShare(moves && h.NextHouse > 0, survivors)
		sell.AddShare(h.NextHouse == 0, survivors)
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
		OwnershipYears:      years * owners / arrivals, // Little's law
	}
}

// yearlyRate is the constant yearly chance that compounds to a period's.
func yearlyRate(perPeriod stats.Average) float64 { return 1 - math.Pow(1-perPeriod.Mean(), 1.0/years) }
