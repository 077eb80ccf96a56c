package australia2026

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"tenure/internal/econ/markov"
)

// Earnings are the product of an age profile, a part that lasts for life, and a part that follows a Markov chain.
type Earnings struct {
	// These are by income state: a taste for owning, a permanent type, and a state of the chain.
	Levels, Shares []float64
	Tastes         []int // places in Parameters.Premiums
	Transition     [][]float64
	// Profile is dollars a period at a level of 1, and Population the share of households, by period of life.
	Profile, Population []float64
	// Misfit says how the chain fails to stand for the process, if it does.
	Misfit string
}

// Earnings builds the process, with the mean that the parameters give.
func (p *Parameters) Earnings() (Earnings, error) {
	process := markov.AR1{Persistence: p.IncomePersistence, InnovationSD: p.IncomeSD * math.Sqrt(1-p.IncomePersistence*p.IncomePersistence)}
	discretise := markov.Rouwenhorst
	if p.Grid.IncomeChain == "tauchen_hussey" {
		discretise = markov.TauchenHussey
	}
	chain, err := discretise(process, p.Grid.IncomeStates)
	if err != nil {
		return Earnings{}, err
	}
	e := Earnings{Misfit: process.Misfit(chain)}
	types, shares := markov.NormalNodes(p.Grid.PermanentTypes, 0, p.PermanentIncomeSD)
	tastes := len(p.Premiums())
	for taste := range tastes {
		for k, permanent := range types {
			first := len(e.Levels)
			for i, state := range chain.States {
				row := make([]float64, tastes*len(types)*chain.Len())
				copy(row[first:], chain.Transition[i])
				e.Transition = append(e.Transition, row)
				e.Levels = append(e.Levels, math.Exp(permanent+state))
				e.Shares = append(e.Shares, shares[k]*chain.Stationary[i]/float64(tastes))
				e.Tastes = append(e.Tastes, taste)
			}
		}
	}

	alive := 1.0
	for _, age := range p.Life {
		e.Population = append(e.Population, alive)
		e.Profile = append(e.Profile, age.Income*Years*p.MeanEarnings)
		alive *= age.Survival
	}
	floats.Scale(1/floats.Sum(e.Population), e.Population)
	// Those at the least earnings do not move with the profile, so its scale is found by repeated correction.
	for range 40 {
		mean := 0.0
		for age, population := range e.Population {
			for state, share := range e.Shares {
				mean += population * share * p.Earner(&e, age, state).Earnings
			}
		}
		floats.Scale(Years*p.MeanEarnings/mean, e.Profile)
	}
	return e, nil
}

// An Earner is what the law and lenders know of a household, apart from what it owns.
type Earner struct {
	Age       int     // in years
	Earnings  float64 // a period
	Pensioner bool
}

// Earner describes the households of a period of life and an income state.
func (p *Parameters) Earner(e *Earnings, age, state int) Earner {
	const middle = 1 + 1e-9
	years := p.Life[age].Age
	earnings := max(e.Profile[age]*e.Levels[state], Years*p.LeastEarnings)
	return Earner{Age: years, Earnings: earnings, Pensioner: years >= p.PensionAge && e.Levels[state] <= middle}
}
