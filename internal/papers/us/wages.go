package us

import (
	"fmt"

	"tenure/internal/econ/markov"
)

// Life says how households age and die. Estates are lost, and each death
// brings a newborn renter who owns nothing.
type Life struct {
	Lifetime float64 `toml:"lifetime" range:"[2,500]"` // L, expected years
	// Ageing is "ladder" if households are born on the lowest wage, age into
	// the next and die from the highest (eq. 1), or "uniform" if all face the
	// same risk of death and newborns draw from the long-run wage distribution.
	Ageing string `toml:"ageing" choices:"ladder,uniform"`
	// DeathForeseen is whether households plan for the loss of their estate.
	DeathForeseen bool `toml:"death_foreseen"`
}

func (l Life) validate(wageStates int) error {
	if l.Ageing == "ladder" && l.Lifetime <= float64(wageStates) {
		return fmt.Errorf("lifetime is %g years, too short to climb a ladder of %d wages", l.Lifetime, wageStates)
	}
	return nil
}

// A wageProcess is the law of motion of wages and death.
type wageProcess struct {
	levels []float64
	death  []float64 // chance of dying
	birth  []float64 // shares of newborns
	// The chance of living on, from a row's wage to a column's; its transpose;
	// and what households expect in its place.
	survive, arrive, believe matrix
}

// over adds ageing to a chain of wage shocks.
func (l Life) over(shocks markov.Chain, levels []float64) wageProcess {
	n, ladder := len(levels), l.Ageing == "ladder"
	p := wageProcess{levels: levels, death: make([]float64, n), birth: make([]float64, n)}
	ages := make([]float64, n)
	for w, share := range shocks.Stationary {
		if ladder {
			// Eq. 1 has 1/(p·L), and p = pΠ solves to 1/L + (1 − n/L)·p*, with p* stationary for the shocks.
			ages[w] = 1 / (1 + (l.Lifetime-float64(n))*share)
		} else {
			ages[w], p.death[w], p.birth[w] = 1/l.Lifetime, 1/l.Lifetime, share
		}
	}
	if ladder {
		p.birth[0], p.death[n-1] = 1, ages[n-1]
	}
	survive := func(from, to int) float64 {
		chance := (1 - ages[from]) * shocks.Transition[from][to]
		if ladder && to == from+1 {
			chance += ages[from]
		}
		return chance
	}
	p.survive = newMatrix(n, survive)
	p.arrive = newMatrix(n, func(to, from int) float64 { return survive(from, to) })
	p.believe = newMatrix(n, func(from, to int) float64 {
		switch {
		case l.DeathForeseen:
			return survive(from, to)
		case ladder:
			return survive(from, to) + p.death[from]*p.birth[to]
		}
		return shocks.Transition[from][to]
	})
	return p
}
