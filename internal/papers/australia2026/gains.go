package australia2026

import "math"

// Tax on capital gains is due on a sale, but to follow each purchase price would add a
// state. Instead a landlord pays, each period, the expected tax on a sale that comes
// with a fixed chance. The time since purchase is then geometric, and the property's
// value has since followed the trend, times a lognormal shock with a mean of 1.

// expectedGains tabulates the mean gain on a sale, for a dollar of value, against the
// carried loss that is set against it, for a dollar of value. A sale never makes a loss.
type expectedGains [lossSteps + 1]float64

const (
	lossSteps = 75
	lossStep  = 0.02
)

// newExpectedGains raises the cost base by a share of inflation.
func (t *Period) newExpectedGains(indexation float64) *expectedGains {
	const negligible = 1e-7
	var table expectedGains
	fading := (1 + compounded(indexation*t.Inflation)) / t.trend
	proceeds, costBase := 1-t.SellingCost/100, 1+t.StampDuty/100
	for held, chance := 1.0, t.SaleChance; chance > negligible; held++ {
		costBase *= fading
		sd := t.HouseShockSD / 100 * math.Sqrt(held)
		for k := range table {
			table[k] += chance * meanExcess(proceeds, sd, costBase+float64(k)*lossStep)
		}
		chance *= 1 - t.SaleChance
	}
	return &table
}

// meanExcess is E max(x − floor, 0), for a lognormal x whose log has the standard deviation sd.
func meanExcess(mean, sd, floor float64) float64 {
	if sd == 0 {
		return max(mean-floor, 0)
	}
	normal := func(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }
	d := math.Log(mean/floor)/sd + sd/2
	return mean*normal(d) - floor*normal(d-sd)
}

// on returns the mean gain on selling housing of some value, after a carried loss.
func (g *expectedGains) on(value, loss float64) float64 {
	at := min(loss/value/lossStep, lossSteps)
	k := min(int(at), lossSteps-1)
	return value * (g[k] + (at-float64(k))*(g[k+1]-g[k]))
}
