package netherlands

import "math"

// Moments are the calibration targets of Table 2. Wealth is measured at the
// end of the year, and income is gross.
type Moments struct {
	WealthToIncome      float64
	WealthLastToRetired float64 // median wealth at the last age over that at retirement
	WealthInequality    float64 // the 67th percentile over the 33rd, at the last age
	MedianValueToIncome float64 // among owners
	OwnershipPct        float64
	OwnerToOwnerPct     float64 // of those who begin the year as owners
	SameSizeToOneStep   float64 // among repeat buyers
}

// Moments measures the population.
func (p *Population) Moments() Moments {
	t, s := p.Total(), &p.spreads
	return Moments{
		WealthToIncome:      t[Wealth] / t[Income],
		WealthLastToRetired: s.wealthAtDeath.quantile(0.5) / s.wealthAtRetirement.quantile(0.5),
		WealthInequality:    s.wealthAtDeath.quantile(0.67) / s.wealthAtDeath.quantile(0.33),
		MedianValueToIncome: s.valueToIncome.quantile(0.5),
		OwnershipPct:        t.Percent(Owners, Households),
		OwnerToOwnerPct:     t.Percent(OwnerToOwner, OwnersAtStart),
		SameSizeToOneStep:   p.Movers(0) / (p.Movers(-1) + p.Movers(1)),
	}
}

// Movers is the mass of repeat buyers who climb so many steps of the house ladder.
func (p *Population) Movers(steps int) float64 { return p.spreads.sizeSteps[sameSize+steps] }

// MobilityPct is section 5.1's mobility: all purchases, in percent of owners.
func (t Tally) MobilityPct() float64 { return t.Percent(Purchases, Owners) }

// Lifetime is a newborn's expected sum of a quantity, discounted by a factor a year.
func (p *Population) Lifetime(q Quantity, discount float64) float64 {
	years := len(p.ByAge[Low])
	sum := 0.0
	for j := range years {
		sum += math.Pow(discount, float64(j)) * p.Age(j)[q]
	}
	return sum * float64(years)
}

// Value is a newborn's expected lifetime utility, from the value function.
func (p *Population) Value() float64 {
	sum := 0.0
	for _, b := range p.Newborns {
		sum += b.Mass * b.Value
	}
	return sum
}
