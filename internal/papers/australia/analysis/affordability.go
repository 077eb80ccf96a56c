package analysis

import (
	"math"

	"tenure/internal/econ/stats"
	"tenure/internal/papers/australia"
)

// IncomeBands are the edges of the bands of earnings, as ranks within a tenure.
var IncomeBands = [...]float64{0, 0.05, 0.25, 0.75, 0.95, 1}

// A Change compares a band of households after a reform with the same states
// before it. Each field is the relative change in the band's mean.
type Change struct {
	// Figure 11, at the baseline's choices.
	Expenditure    float64 // needed to reach the baseline's utility in the period
	AfterTaxIncome float64
	// Tables C-1 and C-2, at each economy's own choices.
	CostToIncome float64
	Size         float64
}

// Affordability is how a reform changes the cost of housing, by tenure and income band.
type Affordability struct {
	Renters, Owners [len(IncomeBands) - 1]Change
	Matched         float64 // share of the population covered
}

// pair accumulates a mean before and after a reform.
type pair struct{ before, after float64 }

func (p *pair) add(mass, before, after float64) {
	p.before += mass * before
	p.after += mass * after
}

func (p pair) change() float64 { return p.after/p.before - 1 }

type bandSums struct{ expenditure, income, burden, size pair }

// MeasureAffordability matches households as EulerWedges does.
func MeasureAffordability(baseline, reform Solved) (Affordability, error) {
	if err := checkComparable(baseline, reform); err != nil {
		return Affordability{}, err
	}
	var a Affordability
	for _, tenure := range []struct {
		owners  bool
		changes []Change
	}{{false, a.Renters[:]}, {true, a.Owners[:]}} {
		ranks := earningsOf(baseline, tenure.owners)
		sums := make([]bandSums, len(tenure.changes))
		baseline.Households.Each(func(h *australia.Household) {
			if h.Owner() != tenure.owners {
				return
			}
			twin := reform.Households.At(h.State)
			matched := min(h.Mass, twin.Mass)
			low, high := ranks.Ranks(h.Earnings)
			if a.Matched += matched; matched == 0 || h.Consumption <= 0 {
				return
			}
			for band := range sums {
				if overlap := min(high, IncomeBands[band+1]) - max(low, IncomeBands[band]); overlap > 0 {
					sums[band].add(matched*overlap/(high-low), baseline, reform, h, &twin)
				}
			}
		})
		for band, sum := range sums {
			tenure.changes[band] = Change{sum.expenditure.change(), sum.income.change(), sum.burden.change(), sum.size.change()}
		}
	}
	return a, nil
}

func earningsOf(s Solved, owners bool) stats.Distribution {
	var earnings, masses []float64
	s.Households.Each(func(h *australia.Household) {
		switch last := len(earnings) - 1; {
		case h.Owner() != owners:
		case last >= 0 && earnings[last] == h.Earnings:
			masses[last] += h.Mass
		default:
			earnings, masses = append(earnings, h.Earnings), append(masses, h.Mass)
		}
	})
	return stats.NewDistribution(earnings, masses)
}

func (b *bandSums) add(mass float64, baseline, reform Solved, h, twin *australia.Household) {
	unmoved := reform.Budget(reform.Prices, h.Position)
	utility := baseline.bundle(h.Consumption, h.Dwelling)
	b.expenditure.add(mass, baseline.expenditure(utility, h, h.Budget), reform.expenditure(utility, h, unmoved))
	b.income.add(mass, baseline.afterTax(h.Position, h.Budget), reform.afterTax(h.Position, unmoved))
	b.burden.add(mass, baseline.burden(h), reform.burden(twin))
	b.size.add(mass, h.Dwelling, twin.Dwelling)
}

// expenditure is Appendix B.6. The ownership premium scales both sides of its
// constraint alike, so it drops out.
func (s Solved) expenditure(bundle float64, h *australia.Household, b australia.Budget) float64 {
	if !h.Owner() {
		return leastCost(bundle, s.ConsumptionShare, s.Prices.Rent, s.MinRentedSize)
	}
	debtShare, taxRate := h.Debt()/h.HouseValue, 0.0
	if b.TaxableIncome > 0 {
		taxRate = b.Tax / b.TaxableIncome
	}
	finance := debtShare*(s.InterestRate+s.MortgagePremium) + (1-debtShare)*(1-taxRate)*s.InterestRate
	return leastCost(bundle, s.ConsumptionShare, s.Prices.House*(finance+s.DepreciationRate), s.MinOwnedSize)
}

// leastCost minimises c + price·h subject to c^α·h^(1−α) = bundle and h ≥ smallest.
func leastCost(bundle, alpha, price, smallest float64) float64 {
	dwelling := max(bundle*math.Pow((1-alpha)/(alpha*price), alpha), smallest)
	return math.Pow(bundle/math.Pow(dwelling, 1-alpha), 1/alpha) + price*dwelling
}

// afterTax is the paper's footnote 36.
func (s Solved) afterTax(x australia.Position, b australia.Budget) float64 {
	return x.Earnings + s.InterestRate*max(x.Saving, 0) + b.NetRentalIncome + b.Benefits - b.Tax
}

// burden is rent, or an owner's interest and depreciation, over gross income.
func (s Solved) burden(h *australia.Household) float64 {
	record := surveyed(&s.Parameters, s.Prices, h)
	return (record.RentPaid + record.OwnerCost(s.DepreciationRate/years)) / record.Income
}
