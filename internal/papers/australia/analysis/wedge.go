package analysis

import (
	"math"

	"tenure/internal/econ/stats"
	"tenure/internal/papers/australia"
	"tenure/internal/papers/australia/census"
)

// WedgeAges is the number of Table 7's age groups: decades from 21, then 61 and over.
const WedgeAges = 5

// Wedges are mean values of ξ, the gap in renters' Euler equation, as fractions.
type Wedges struct {
	ByAge   [][WedgeAges]float64 // for each economy
	Overall []float64
	// Matched is the share of the first economy's renters that the means cover.
	Matched float64
}

// EulerWedges compares economies on renters who go on renting in all of them.
// A state counts with the least mass it has in any economy: that many of its
// households can be matched one to one.
func EulerWedges(economies ...Solved) (Wedges, error) {
	if err := checkComparable(economies...); err != nil {
		return Wedges{}, err
	}
	byAge, overall := make([][WedgeAges]stats.Average, len(economies)), make([]stats.Average, len(economies))
	twins, renters := make([]australia.Household, len(economies)), 0.0
	economies[0].Households.Each(func(h *australia.Household) {
		if h.Owner() || h.State.Age == len(economies[0].Life)-1 { // the last age has no next period
			return
		}
		renters += h.Mass
		matched := h.Mass
		for i, economy := range economies {
			twins[i] = economy.Households.At(h.State)
			if matched = min(matched, twins[i].Mass); matched == 0 || twins[i].NextHouse > 0 {
				return
			}
		}
		for i, economy := range economies {
			wedge := economy.wedge(&twins[i])
			byAge[i][min(census.AgeGroup(h.Years), WedgeAges-1)].Add(wedge, matched)
			overall[i].Add(wedge, matched)
		}
	})
	w := Wedges{ByAge: make([][WedgeAges]float64, len(economies)), Matched: overall[0].Mass / renters}
	for i := range economies {
		for group, average := range byAge[i] {
			w.ByAge[i][group] = average.Mean()
		}
		w.Overall = append(w.Overall, overall[i].Mean())
	}
	return w, nil
}

// wedge solves U'(C) = β(1+r)·E[κU'(C') + (1−κ)v'(b)]·(1+ξ) for ξ, with C the bundle of goods and housing.
func (s Solved) wedge(h *australia.Household) float64 {
	marginal := func(h *australia.Household) float64 {
		return math.Pow(s.bundle(h.Consumption, h.Dwelling), -s.RiskAversion)
	}
	survival, expected := s.Life[h.State.Age].Survival, 0.0
	s.Households.Successors(h, func(state australia.State, chance float64) {
		next := s.Households.At(state)
		expected += survival * chance * marginal(&next)
	})
	if survival < 1 && s.BequestIntensity > 0 {
		expected += (1 - survival) * s.BequestIntensity * math.Pow(h.NextSaving, -s.RiskAversion)
	}
	return marginal(h)/(s.DiscountFactor*(1+s.InterestRate)*expected) - 1
}

func (s Solved) bundle(consumption, dwelling float64) float64 {
	return math.Pow(consumption, s.ConsumptionShare) * math.Pow(dwelling, 1-s.ConsumptionShare)
}
