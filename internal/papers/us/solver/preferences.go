package solver

import (
	"math"
	"slices"

	"tenure/internal/papers/us"
)

// preferences is eq. 18, written U(c, s) = weight(s)·c^curvature.
type preferences struct {
	curvature, inverseCurvature float64 // α(1 − σ)
	// By shelter size. Where marginal utility is λ, consumption is scale·demand.of(λ).
	weight, scale            []float64
	consumptionPower, demand *power

	subsisting float64 // the utility of the destitute
	// typicalMarginal converts sums of money into utility for tolerances.
	typicalMarginal float64
	// A grid of marginal utilities λ for bounding values. It is even in their bits, and so roughly in logs.
	multipliers                      []multiplier
	firstMultiplier, multiplierShift int
}

// A multiplier is a λ on the budget. The most that U(c, s) − λc can be is scale(s)·surplus.
type multiplier struct{ marginal, surplus float64 }

// mostMultipliers is no multiple of 64, or the houses' conjugates would compete for the same lines of the cache.
const mostMultipliers = 648

// leastCurvature is how near to one risk aversion comes in the solver, whose formulas divide by 1 − σ.
// Log utility is solved at that distance, which moves results far less than the grids do.
const leastCurvature = 1e-4

func newPreferences(e us.Economy, wages []float64) *preferences {
	if math.Abs(e.RiskAversion-1) < leastCurvature {
		e.RiskAversion = 1 + leastCurvature
	}
	g := e.ConsumptionShare * (1 - e.RiskAversion)
	u := &preferences{curvature: g, inverseCurvature: 1 / g, consumptionPower: newPower(g), demand: newPower(1 / (g - 1))}
	for _, shelter := range e.ShelterSizes {
		weight := math.Pow(shelter, (1-e.ConsumptionShare)*(1-e.RiskAversion)) / (1 - e.RiskAversion)
		u.weight = append(u.weight, weight)
		u.scale = append(u.scale, math.Pow(g*weight, 1/(1-g)))
	}
	u.scale = slices.Grow(u.scale, lanes) // the vector kernel reads past the end
	u.subsisting = u.of(subsistence, 0)
	const typicalConsumption = 0.6
	u.typicalMarginal = e.ConsumptionShare * math.Pow(typicalConsumption, g-1)
	const spentOfWealth, spentOfWage = 0.1, 0.1
	u.spanMultipliers(spentOfWage*slices.Min(wages), slices.Max(wages)+spentOfWealth*e.Grid.MaxDeposits)
	return u
}

// spanMultipliers covers the marginal utilities between two levels of consumption, with up to
// sixteen to each doubling. Beyond them the bounds still hold, but rule out little.
func (u *preferences) spanMultipliers(poorest, richest float64) {
	bitsAt := func(consumption float64, shelter int) int {
		return int(math.Float64bits(u.curvature * u.of(consumption, shelter) / consumption))
	}
	ends := []int{bitsAt(poorest, 0), bitsAt(poorest, len(u.weight)-1), bitsAt(richest, 0), bitsAt(richest, len(u.weight)-1)}
	low, high, shift := slices.Min(ends), slices.Max(ends), mantissaBits-4
	for high>>shift-low>>shift >= mostMultipliers {
		shift++
	}
	u.firstMultiplier, u.multiplierShift = low>>shift, shift
	for k := low >> shift; k <= high>>shift; k++ {
		marginal := math.Float64frombits(uint64(k<<shift | 1<<(shift-1)))
		u.multipliers = append(u.multipliers, multiplier{marginal, marginal * u.demand.of(marginal) * (u.inverseCurvature - 1)})
	}
}

func (u *preferences) of(consumption float64, shelter int) float64 {
	return u.weight[shelter] * u.consumptionPower.of(consumption)
}

// multiplierNear returns the multiplier closest to a marginal utility.
func (u *preferences) multiplierNear(marginal float64) int {
	return min(max(int(math.Float64bits(marginal)>>(u.multiplierShift&63))-u.firstMultiplier, 0), len(u.multipliers)-1)
}

// gain is the proportional rise in consumption, in every year and event, that
// takes a lifetime value from before to after. It leaves the part that is due to bequests as it was.
func (u *preferences) gain(before, after, ofBequests float64) float64 {
	return math.Pow((after-ofBequests)/(before-ofBequests), 1/u.curvature) - 1
}
