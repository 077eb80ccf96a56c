package netherlands

import "math"

// Utility (1) is q^θ (c^(1−φ) s^φ)^(1−θ) / (1−θ). Given the house, or given
// that a renter splits spending optimally, it is a power of one amount spent.
type felicity struct {
	scale float64
	*curvature
}

// curvature is the exponent of a felicity, with the two powers that it needs.
type curvature struct {
	exponent float64
	slope    *power // x^(exponent−1)
	inverse  *power // x^(1/(1−exponent))
}

func newCurvature(exponent float64) *curvature {
	return &curvature{exponent, newPower(exponent - 1), newPower(1 / (1 - exponent))}
}

func (f felicity) of(spending float64) float64 { return f.scale * spending * f.slope.of(spending) }

// ConsumptionExponent is the power of non-durable consumption in (1).
func (p Parameters) ConsumptionExponent() float64 {
	return (1 - p.HousingShare) * (1 - p.RiskAversion)
}

// utilityOfHousing is (1) at c = 1.
func (y *year) utilityOfHousing(services float64) float64 {
	theta := y.RiskAversion
	return math.Pow(y.householdSize, theta) * math.Pow(services, y.HousingShare*(1-theta)) / (1 - theta)
}

// ownerFelicity is (1) as a function of non-durable consumption.
func (y *year) ownerFelicity(h int, z suitability) felicity {
	services := y.sizes[h]
	if z == unsuitable {
		services *= y.LowSuitability
	}
	return felicity{y.utilityOfHousing(services), y.ownerCurvature}
}

// renterFelicity is (1) as a function of total spending, of which a share φ is rent (A.2).
func (y *year) renterFelicity() felicity {
	phi := y.HousingShare
	return felicity{y.utilityOfHousing(phi/y.rent) * math.Pow(1-phi, y.ConsumptionExponent()), y.renterCurvature}
}

// bequestUtility is (2), with its derivative.
func (p *Parameters) bequestUtility(bequest float64) (value, marginal float64) {
	marginal = p.BequestStrength * math.Pow(bequest+p.BequestLuxury, -p.RiskAversion)
	return marginal * (bequest + p.BequestLuxury) / (1 - p.RiskAversion), marginal
}

// consumptionEquivalent is Δ of A.6, in closed form: scaling consumption by
// 1+Δ scales the utility that flows from it and leaves the bequest's alone.
func consumptionEquivalent(valueGain, flowUtility, consumptionExponent float64) float64 {
	return math.Pow(1+valueGain/flowUtility, 1/consumptionExponent) - 1
}
