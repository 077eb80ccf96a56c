package australia

import "math"

// MinConsumption is the least that a household can live on.
const MinConsumption = 1e-4

// Utility is equation 1.
func (p *Parameters) Utility(consumption, dwelling float64, owner bool) float64 {
	if owner {
		dwelling *= p.OwnershipPremium
	}
	return p.crra(math.Pow(consumption, p.ConsumptionShare) * math.Pow(dwelling, 1-p.ConsumptionShare))
}

// BequestUtility is equation 2. No one may plan to die in debt.
func (p *Parameters) BequestUtility(bequest float64) float64 {
	switch {
	case bequest > 0:
		return p.BequestIntensity * p.crra(bequest)
	case bequest == 0 && p.BequestIntensity == 0:
		return 0
	}
	return math.Inf(-1)
}

// InsolventUtility is the value of being able to afford no choice at all. The model has no
// default, so it is low enough that households stay clear of the risk, yet keeps expectations
// finite. The second bound, an endless life on the least consumption, binds where risk aversion is low.
func (p *Parameters) InsolventUtility() float64 {
	endlessLife := 1/(1-p.DiscountFactor) + p.BequestIntensity
	return min(p.crra(1e-6), endlessLife*p.crra(MinConsumption))
}

// Curvature is σ. Log utility is the limit as σ falls to 1, and is solved this close to it.
func (p *Parameters) Curvature() float64 { return max(p.RiskAversion, 1.001) }

func (p *Parameters) crra(x float64) float64 {
	return math.Pow(x, 1-p.Curvature()) / (1 - p.Curvature())
}

// Gain is the consumption-equivalent variation of equation 15, as a fraction.
func (p *Parameters) Gain(before, after float64) float64 {
	return math.Pow(after/before, 1/(1-p.Curvature())) - 1
}

// GoodsGain is the rise in goods alone that raises the bundle of goods and housing by a gain.
func (p *Parameters) GoodsGain(gain float64) float64 {
	return math.Pow(1+gain, 1/p.ConsumptionShare) - 1
}
