package us

import (
	"errors"
	"fmt"

	"tenure/internal/econ/markov"
	"tenure/internal/economy"
)

// Life says how households age and die. Estates reach no household, and each death brings a newborn
// renter who owns nothing. These count as preferences, since they weigh the years of a life.
type Life struct {
	Lifetime float64 `toml:"lifetime" range:"[2,500]" role:"preference" unit:"years" doc:"Expected length of a household's life, L"`
	// Under "ladder" households are born on the lowest wage, age into the next and die from the highest
	// (eq. 1). Under "uniform" all face the same risk of death, and newborns draw from the long-run wages.
	Ageing        string  `toml:"ageing" choices:"ladder,uniform" role:"preference" doc:"Whether households age through the wages, or all face the same risk of death"`
	DeathForeseen bool    `toml:"death_foreseen" role:"preference" doc:"Whether households plan for the loss of their estate"`
	BequestMotive float64 `toml:"bequest_motive" range:"[0,2]" default:"0" role:"preference" unit:"weight" doc:"Strength of the bequest motive; at 1 a dollar left is worth about as much as a dollar spent"`
}

// MostWages bounds the number of wage states.
const MostWages = 32

func (l Life) agesThroughWages() bool { return l.Ageing == "ladder" }

// Check refuses a life too short for the number of wages.
func (l Life) Check(wageStates int) error {
	if l.BequestMotive > 0 && !l.DeathForeseen {
		return errors.New("bequest_motive needs death_foreseen = true")
	}
	if l.agesThroughWages() && l.Lifetime <= float64(wageStates) {
		return fmt.Errorf("lifetime is %g years, too short to age through %d wages", l.Lifetime, wageStates)
	}
	return nil
}

// Wages are the law of motion of wages and death, by wage state.
type Wages struct {
	Levels        []float64
	Death         []float64 // chance of dying
	Birth         []float64 // shares of newborns
	BequestMotive float64
	// Survival is the chance of living on, from a row's wage to a column's, and Beliefs are what households expect in its place.
	Survival, Beliefs [][]float64
	Caveats           economy.Caveats
}

// Over adds ageing to a chain of wage shocks.
func (l Life) Over(shocks markov.Chain, levels []float64) Wages {
	n := len(levels)
	w := Wages{Levels: levels, Death: make([]float64, n), Birth: make([]float64, n), BequestMotive: l.BequestMotive}
	if l.agesThroughWages() {
		w.Birth[0] = 1
	} else {
		copy(w.Birth, shocks.Stationary)
	}
	for from, share := range shocks.Stationary {
		ages := 1 / l.Lifetime
		if l.agesThroughWages() {
			// Eq. 1 has 1/(p·L), and p = pΠ solves to 1/L + (1 − n/L)·p*, with p* stationary for the shocks.
			ages = 1 / (1 + (l.Lifetime-float64(n))*share)
		}
		survival := make([]float64, n)
		for to, chance := range shocks.Transition[from] {
			survival[to] = (1 - ages) * chance
		}
		if l.agesThroughWages() && from < n-1 {
			survival[from+1] += ages
		} else {
			w.Death[from] = ages
		}
		beliefs := make([]float64, n)
		for to := range beliefs {
			switch {
			case l.DeathForeseen:
				beliefs[to] = survival[to]
			case l.agesThroughWages():
				beliefs[to] = survival[to] + w.Death[from]*w.Birth[to]
			default:
				beliefs[to] = shocks.Transition[from][to]
			}
		}
		w.Survival = append(w.Survival, survival)
		w.Beliefs = append(w.Beliefs, beliefs)
	}
	return w
}
