package solver

import (
	"context"
	"math"

	"tenure/internal/papers/us"
)

// The value of an estate is kept out of the expected values that are iterated, and added to the
// continuations and to each step's utility instead. So no kernel knows of it.

// bequestWeights give, by wage, the discounted chance of death times all of a bequest's utility
// that does not depend on the estate. They are nil if households do not care for their estates.
func bequestWeights(e *us.Economy, wages *us.Wages, u *preferences) (weights []float64) {
	if wages.BequestMotive == 0 {
		return nil
	}
	exponent := u.curvature / e.ConsumptionShare // 1 − σ
	for w, wage := range wages.Levels {
		ofShelter := math.Pow(wage, (1-e.ConsumptionShare)*exponent) / exponent
		weights = append(weights, e.DiscountFactor*wages.Death[w]*wages.BequestMotive*us.HeirYears*ofShelter)
	}
	return weights
}

// withBequests returns a house's part of expected, with the value of the estate added to each state.
func (y *year) withBequests(house int, expected []float64) []float64 {
	s := y.space
	from, to := s.start[house], s.start[house+1]
	if y.bequestWeights == nil {
		return expected[from:to]
	}
	if !y.tabulated {
		for node := s.floor[house]; node < len(y.after); node++ {
			estate := y.Estate(y.prices, y.after[node], y.houses[house])
			for w, wage := range y.wages.Levels {
				y.bequests[s.state(house, node, w)] = y.bequestWeights[w] * y.utility.consumptionPower.of(us.HeirsConsumption(wage, estate))
			}
		}
	}
	for k := from; k < to; k++ {
		y.ahead[k] = expected[k] + y.bequests[k]
	}
	return y.ahead[from:to]
}

// at interpolates values by state where the step leads.
func (p *step) at(values []float64, wages int) float64 {
	below := values[p.to]
	return below + p.share*(values[int(p.to)+wages]-below)
}

// bequestValues returns the part of each state's value that is due to the estate, or nil if there is none.
func (h *households) bequestValues(ctx context.Context) []float64 {
	const tolerance = 1e-5 // in money
	if h.bequestWeights == nil {
		return nil
	}
	chosen, wages := h.steps, h.space.wages
	defer func() { h.steps = chosen }()
	h.steps = make([]step, len(chosen))
	for k, s := range chosen {
		s.utility = s.at(h.bequests, wages)
		h.steps[k] = s
	}
	expected := make([]float64, len(chosen))
	h.evaluate(ctx, expected, &h.accelerator, tolerance*h.utility.typicalMarginal)
	values := make([]float64, len(chosen))
	for k, s := range h.steps {
		values[k] = s.utility + s.at(expected, wages)
	}
	return values
}

// ofBequests is the part of a state's value that is due to the estate.
func (o *outcome) ofBequests(state int32) float64 {
	if o.bequestValues == nil {
		return 0
	}
	return o.bequestValues[state]
}
