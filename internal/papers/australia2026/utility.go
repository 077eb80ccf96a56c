package australia2026

import "math"

// leastBequest keeps the utility of dying with nothing finite.
const leastBequest = 300

// Curvature is 1 − σ. Log utility is taken as its limit, so that one formula serves.
func (p *Parameters) Curvature() float64 { return min(1-p.RiskAversion, -1e-5) }

// GoodsShare is α, the weight of goods in the composite of goods and housing.
func (p *Parameters) GoodsShare() float64 { return 1 - p.HousingShare/100 }

// DiscountFactor is β, for a period.
func (p *Parameters) DiscountFactor() float64 { return 1 / (1 + compounded(p.DiscountRate)) }

// Premiums are the ownership premiums of the lifelong tastes, which are equally common and independent of earnings.
func (p *Parameters) Premiums() []float64 {
	if p.PremiumSD == 0 {
		return []float64{p.OwnershipPremium}
	}
	step := math.Exp(math.Sqrt(1.5) * p.PremiumSD)
	return []float64{p.OwnershipPremium / step, p.OwnershipPremium, p.OwnershipPremium * step}
}

// Utility is that of a period's goods, in a dwelling of some size. An owner's size is multiplied by its premium.
func (p *Parameters) Utility(goods, dwelling float64) float64 {
	composite := math.Pow(goods, p.GoodsShare()) * math.Pow(dwelling, 1-p.GoodsShare())
	return math.Pow(composite, p.Curvature()) / p.Curvature()
}

// Gain is the share by which goods, housing and bequests would all have to rise to take lifetime utility from before to after.
func (p *Parameters) Gain(before, after float64) float64 {
	return math.Pow(after/before, 1/p.Curvature()) - 1
}

// BequestUtility is that of leaving a house, which is sold, and a saving.
func (t *Period) BequestUtility(house, saving float64) float64 {
	bequest := max(saving+t.Proceeds(house), leastBequest)
	return t.BequestIntensity * math.Pow(bequest, t.Curvature()) / t.Curvature()
}

// Rented is the dwelling that a renter takes, given what it spends beyond the rent of the smallest.
func (t *Period) Rented(spending float64) float64 {
	return max(t.SmallestRented, t.HousingShare/100*(t.SmallestRented+spending/t.Rent))
}
