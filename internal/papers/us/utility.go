package us

import "math"

// preferences is eq. 18, written U(c, s) = weight(s)·c^curvature.
type preferences struct {
	curvature, inverseCurvature float64 // α(1 − σ)
	// By shelter size. Where marginal utility is λ, consumption is appetite·thrift.of(λ).
	weight, appetite []float64
	felicity, thrift *power

	// typicalMarginal converts sums of money into utility for tolerances.
	typicalMarginal float64
	// A ladder of marginal utilities λ, sixteen to the octave, for bounding values.
	rungs     [rungCount]rung
	firstRung int
}

// On a rung, the most that U(c, s) − λc can be is appetite(s)·surplus.
type rung struct{ marginal, surplus float64 }

const (
	rungShift = mantissaBits - 4
	rungCount = 320
)

func newPreferences(e Economy) *preferences {
	g := e.ConsumptionShare * (1 - e.RiskAversion)
	u := &preferences{curvature: g, inverseCurvature: 1 / g, felicity: newPower(g), thrift: newPower(1 / (g - 1))}
	for _, shelter := range e.ShelterSizes {
		weight := math.Pow(shelter, (1-e.ConsumptionShare)*(1-e.RiskAversion)) / (1 - e.RiskAversion)
		u.weight = append(u.weight, weight)
		u.appetite = append(u.appetite, math.Pow(g*weight, 1/(1-g)))
	}
	const typicalConsumption = 0.6
	u.typicalMarginal = e.ConsumptionShare * math.Pow(typicalConsumption, g-1)
	u.firstRung = int(math.Float64bits(u.typicalMarginal)>>rungShift) - rungCount*3/5
	for k := range u.rungs {
		marginal := math.Float64frombits(uint64(u.firstRung+k)<<rungShift | 1<<(rungShift-1))
		u.rungs[k] = rung{marginal, marginal * u.thrift.of(marginal) * (1/g - 1)}
	}
	return u
}

func (u *preferences) of(consumption float64, shelter int) float64 {
	return u.weight[shelter] * u.felicity.of(consumption)
}

// rungNear returns the rung closest to a marginal utility.
func (u *preferences) rungNear(marginal float64) int {
	return min(max(int(math.Float64bits(marginal)>>rungShift)-u.firstRung, 0), rungCount-1)
}

// gain is the proportional rise in consumption, in every year and event, that
// takes a lifetime value from before to after.
func (u *preferences) gain(before, after float64) float64 {
	return math.Pow(after/before, 1/u.curvature) - 1
}
