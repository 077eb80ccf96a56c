package australia2026

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"tenure/internal/economy"
)

// Dwellings differ in how costly they are to let, so the cost of letting one more rises with
// the amount let, L. It is c = κ·R₀·log(L/L₀), where R₀ and L₀ are the rent and the let housing of
// the economy from which reforms start. Every landlord's choice turns on c, which no one deducts.
//
// Only the last dwelling really costs c. The others earn an economic rent, which falls
// by κ·R₀·(L₀ − L) as less is let. Landlords lose it in proportion to what they
// let, and take it as given: it comes out of their spending on goods, and changes no choice.

// leastLettingElasticity keeps the cost of letting from being so steep that no search can clear it.
const leastLettingElasticity = 0.1

// Markets describe the economy from which a chain of reforms starts. The responses are elasticities, to
// the house price, to the rent, and to a cost of letting as a share of the rent.
type Markets struct {
	Let  float64 `col:"let" unit:"dollars a household" doc:"let housing, at the baseline's price"`
	Rent float64 `col:"rent" unit:"cents a year for a dollar of housing"`

	StockToPrice  float64 `col:"stock_to_price"`
	StockToRent   float64 `col:"stock_to_rent"`
	StockToCost   float64 `col:"stock_to_cost"`
	LetToPrice    float64 `col:"let_to_price"`
	LetToRent     float64 `col:"let_to_rent"`
	LetToCost     float64 `col:"let_to_cost"`
	RentedToPrice float64 `col:"rented_to_price"`
	RentedToRent  float64 `col:"rented_to_rent"`
	RentedToCost  float64 `col:"rented_to_cost"`
}

// steepness is the κ that brings the response of let housing to rent down to an elasticity.
// It is 0 if none is asked for, or if landlords respond less than that anyway.
func (m *Markets) steepness(elasticity float64) float64 {
	if elasticity == 0 || !(m.LetToRent > elasticity && m.LetToCost < 0) {
		return 0
	}
	return (m.LetToRent/elasticity - 1) / -m.LetToCost
}

// Prices adds to a house price and a rent what it costs to let, when let housing is a multiple of L₀.
func (m *Markets) Prices(p *Parameters, house, rent, multiple float64) Prices {
	slope := m.steepness(p.LettingElasticity) * m.Rent
	return Prices{House: house, Rent: rent, LettingCost: slope * math.Log(multiple), LostRent: slope * (1/multiple - 1)}
}

// A LettingAssumption is a value of letting_elasticity at which every reform's effect on rent is also given.
type LettingAssumption struct {
	Key, Label, Short string
	Elasticity        float64
}

// OtherLetting spans what is plausible. The elasticity decides the effect on rent, and is weakly known.
var OtherLetting = []LettingAssumption{
	{"inelastic_letting", "an elasticity of letting of 0.3", "0.3", 0.3},
	{"elastic_letting", "an elasticity of letting of 2", "2", 2},
	{"no_letting_cost", "no letting cost", "No limit", 0},
}

// Level names the rent under the assumption.
func (a LettingAssumption) Level() string { return "rent_" + a.Key }

// Effect names the change in rent under the assumption, in per cent.
func (a LettingAssumption) Effect() string { return a.Level() + "_pct" }

// OtherRents gives the rent under each of OtherLetting, for an equilibrium in which let housing is a multiple
// of L₀. It moves the prices along the responses until the markets clear again, and leaves any lever where it is.
func (m *Markets) OtherRents(p *Parameters, at Prices, multiple float64) (rents economy.Summary) {
	for _, other := range OtherLetting {
		k := m.steepness(other.Elasticity)
		conditions := mat.NewDense(3, 3, []float64{
			m.StockToPrice - p.SupplyElasticity, m.StockToRent, m.StockToCost,
			m.LetToPrice - m.RentedToPrice, m.LetToRent - m.RentedToRent, m.LetToCost - m.RentedToCost,
			-k * m.RentedToPrice, -k * m.RentedToRent, 1 - k*m.RentedToCost,
		})
		gaps := mat.NewVecDense(3, []float64{0, 0, k*math.Log(multiple) - at.LettingCost/m.Rent})
		var moves mat.VecDense
		rent := math.NaN()
		if moves.SolveVec(conditions, gaps) == nil {
			rent = at.Rent * math.Exp(moves.AtVec(1))
		}
		rents.Add(other.Level(), rent)
	}
	return rents
}

// Charging returns the period as it would be if landlords counted a share of their lost rent as a cost of letting.
func (t Period) Charging(share float64) *Period {
	t.LettingCost += share * t.LostRent
	return &t
}
