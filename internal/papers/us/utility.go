package us

import "math"

// Utility is eq. 18, or its limit at a risk aversion of one.
func (e *Economy) Utility(consumption, shelter float64) float64 {
	logBundle := e.ConsumptionShare*math.Log(consumption) + (1-e.ConsumptionShare)*math.Log(shelter)
	if e.RiskAversion == 1 {
		return logBundle
	}
	return math.Exp((1-e.RiskAversion)*logBundle) / (1 - e.RiskAversion)
}

// NearLogUtility reports whether utility is mostly a constant, so that a percentage change in it says nothing.
func (e *Economy) NearLogUtility() bool { return math.Abs(e.RiskAversion-1) < 0.25 }
