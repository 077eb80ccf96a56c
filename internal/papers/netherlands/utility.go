package netherlands

import "math"

// Utility (1) is q^θ (c^(1−φ) s^φ)^(1−θ) / (1−θ). Given the house, or given
// that a renter splits spending optimally, it is a scale times a power of one amount spent.

// theta is θ. The solver interpolates 1/V, which needs V < 0, so log utility is
// solved as θ = 1.001: the same but for a constant, and a thousandth more curvature.
func (p *Parameters) theta() float64 { return max(p.RiskAversion, 1.001) }

// ConsumptionExponent is the power of non-durable consumption in (1).
func (p *Parameters) ConsumptionExponent() float64 { return (1 - p.HousingShare) * (1 - p.theta()) }

// SpendingExponent is the power of a renter's total spending.
func (p *Parameters) SpendingExponent() float64 { return 1 - p.theta() }

// OwnerScale is (1) at c = 1.
func (y *Year) OwnerScale(services float64) float64 {
	theta := y.theta()
	return math.Pow(y.HouseholdSize, theta) * math.Pow(services, y.HousingShare*(1-theta)) / (1 - theta)
}

// RenterScale is (1) at total spending of 1, of which a share φ is rent (A.2).
func (y *Year) RenterScale() float64 {
	phi := y.HousingShare
	return y.OwnerScale(phi/y.Rent) * math.Pow(1-phi, y.ConsumptionExponent())
}

// BequestUtility is (2), with its derivative.
func (p *Parameters) BequestUtility(bequest float64) (value, marginal float64) {
	marginal = p.BequestStrength * math.Pow(bequest+p.BequestLuxury, -p.theta())
	return marginal * (bequest + p.BequestLuxury) / (1 - p.theta()), marginal
}

// ConsumptionEquivalent is Δ of A.6, in closed form: scaling consumption by 1+Δ scales
// the utility that flows from it and leaves the bequest's alone. It stops at 100%, since
// utility is bounded, and no consumption can match a large enough bequest for those near death.
func (p *Parameters) ConsumptionEquivalent(valueGain, flowUtility float64) float64 {
	ratio := 1 + valueGain/flowUtility
	if ratio <= 0 {
		return 1
	}
	return min(math.Exp(math.Log(ratio)/p.ConsumptionExponent())-1, 1)
}
