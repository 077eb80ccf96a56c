package australia

import (
	"cmp"
	"context"
	"slices"

	"tenure/internal/parallel"
)

// A State is a point of the state space, as grid indices counted from zero.
// The savings grid moves with the price, so equal states of two economies hold
// equal deposits, or debts that are equal shares of the price.
type State struct {
	Age, Income, Shock, House, Saving int
}

// A Household is one occupied state, with what it chooses.
type Household struct {
	State State
	Mass  float64
	Years int // age at the start of the period
	Position
	Budget
	HouseValue  float64 // p·h₋₁
	Consumption float64
	NextSaving  float64
	NextHouse   float64
	Value       float64 // V(x), equation 12

	// Grid indices of the choices; DwellingIndex is into Parameters.Dwellings.
	NextSavingIndex, NextHouseIndex, DwellingIndex int
}

// Owner reports whether the household came into the period with a house.
func (h *Household) Owner() bool { return h.House > 0 }

// Landlord reports whether it lets part of that house.
func (h *Household) Landlord() bool { return h.Let() > 0 }

// Geared reports whether it lets at a loss.
func (h *Household) Geared() bool { return h.NetRentalIncome < 0 }

// Debt is its mortgage.
func (h *Household) Debt() float64 { return max(-h.Saving, 0) }

// Wealth is its net worth before the house shock.
func (h *Household) Wealth() float64 { return h.Saving + h.HouseValue }

// At describes any state whose saving is within its house's limit, occupied or not.
func (h *Households) At(s State) Household {
	var out Household
	h.describe(s, &out)
	return out
}

// Successors visits the states that a household may be in next period, with
// their probabilities given that it survives.
func (h *Households) Successors(of *Household, visit func(next State, chance float64)) {
	if of.State.Age+1 == len(h.slabs) {
		return
	}
	for income, chance := range h.t.chain.Transition[of.State.Income] {
		for shock := range h.t.shockCount(of.NextHouseIndex) {
			visit(State{of.State.Age + 1, income, shock, of.NextHouseIndex, of.NextSavingIndex}, chance*h.t.chance(of.NextHouseIndex, shock))
		}
	}
}

func (h *Households) describe(s State, out *Household) {
	h.t.describe(s, h.slabs[s.Age], out)
	out.Mass = h.massAt(s)
}

func (h *Households) massAt(s State) float64 {
	return h.mass[s.Age][h.t.row(s.Income, s.House)+s.Saving] * h.t.chance(s.House, s.Shock)
}

func (t *period) choiceAt(s State, solution slab) choice {
	return solution.policy[t.shockRow(s.Income, s.House, s.Shock)+s.Saving]
}

func (t *period) describe(s State, solution slab, out *Household) {
	c := t.choiceAt(s, solution)
	out.State, out.Years = s, t.Life.Age(s.Age)
	out.Position = Position{t.earnings(s.Age, s.Income), t.carried[s.Saving], t.houses[s.House], t.depreciation(s.House, s.Shock), t.dwellings[c.dwelling()]}
	out.Budget = t.Budget(t.prices, out.Position)
	out.HouseValue = t.prices.House * out.House
	out.Consumption = out.Cash - t.chosen[c.saving()] - t.moving[s.House*len(t.houses)+c.house()]
	out.NextSaving, out.NextHouse = t.chosen[c.saving()], t.houses[c.house()]
	out.NextSavingIndex, out.NextHouseIndex, out.DwellingIndex = c.saving(), c.house(), c.dwelling()
	if out.Value = t.insolvent; out.Consumption > powerTableStart {
		utility := -t.weights(s.House)[c.dwelling()] * t.curves.power(out.Consumption)
		out.Value = max(out.Value, utility+solution.continuation[t.row(s.Income, c.house())+c.saving()])
	}
}

// eachState visits one age's states in a fixed order.
func (t *period) eachState(age int, visit func(State)) {
	for income := range t.chain.Len() {
		for house := range t.houses {
			for shock := range t.shockCount(house) {
				for saving := t.Grid.floor(house); saving < t.points; saving++ {
					visit(State{age, income, shock, house, saving})
				}
			}
		}
	}
}

// Each visits every occupied state, youngest first. The record is reused between calls.
func (h *Households) Each(visit func(*Household)) {
	Population{{1, h}}.Each(visit)
}

// A Population is the households of a steady state: one solution for each
// point of its mix, the heaviest first.
type Population []Part

// A Part is a share of a population.
type Part struct {
	Weight float64
	*Households
}

// Population solves the households of a steady state again, from its Lever and Mix.
func (e Economy) Population(ctx context.Context, run parallel.Runner, s SteadyState) (Population, error) {
	var population Population
	for _, point := range s.Mix {
		h, err := e.WithLever(s.Lever, point.Setting).Households(ctx, run, point.Prices)
		if err != nil {
			return nil, err
		}
		population = append(population, Part{point.Weight, h})
	}
	slices.SortStableFunc(population, func(a, b Part) int { return cmp.Compare(b.Weight, a.Weight) })
	return population, nil
}

// Each visits every occupied state, youngest first, once for each different
// choice that the parts make in it. A record's budget is that of the heaviest
// part that makes its choice. The record is reused between calls.
func (p Population) Each(visit func(*Household)) {
	var record Household
	choices, masses := make([]choice, len(p)), make([]float64, len(p))
	for age := range p[0].slabs {
		p[0].t.eachState(age, func(s State) {
			for i, part := range p {
				choices[i], masses[i] = part.t.choiceAt(s, part.slabs[age]), 0
				masses[slices.Index(choices, choices[i])] += part.Weight * part.massAt(s)
			}
			for i, mass := range masses {
				if mass > 0 {
					p[i].t.describe(s, p[i].slabs[age], &record)
					record.Mass = mass
					visit(&record)
				}
			}
		})
	}
}
