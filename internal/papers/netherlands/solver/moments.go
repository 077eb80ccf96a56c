package solver

import (
	"math"

	model "tenure/internal/papers/netherlands"
)

// Moments are the targets of Table 2 that a Tally cannot give. Wealth is
// measured at the end of the year, and income is gross.
type Moments struct {
	WealthLastToRetired float64 // median wealth at the last age over that at retirement
	WealthInequality    float64 // the 67th percentile over the 33rd, at the last age
	MedianValueToIncome float64 // among owners
	SameSizeToOneStep   float64 // among repeat buyers
}

// Moments measures the population.
func (p *Population) Moments() Moments {
	s := &p.histograms
	return Moments{
		WealthLastToRetired: s.wealthAtDeath.quantile(0.5) / s.wealthAtRetirement.quantile(0.5),
		WealthInequality:    s.wealthAtDeath.quantile(0.67) / s.wealthAtDeath.quantile(0.33),
		MedianValueToIncome: s.valueToIncome.quantile(0.5),
		SameSizeToOneStep:   p.Movers(0) / (p.Movers(-1) + p.Movers(1)),
	}
}

// Movers is the mass of repeat buyers who move up so many steps in house size.
func (p *Population) Movers(steps int) float64 { return p.histograms.sizeSteps[sameSize+steps] }

// Lifetime is a newborn's expected sum of a quantity, discounted by a factor a year.
func (p *Population) Lifetime(q model.Quantity, discount float64) float64 {
	years := len(p.ByAge[model.Low])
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
