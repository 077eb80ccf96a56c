package toy

import "math"

// Baseline has a rent of 1 and revenue of 1.2 without a grid. On this grid incomes are a tenth too high.
func Baseline() Parameters {
	return Parameters{HousingShare: 0.25, Building: 0.3, RentTax: 0.1, IncomeTax: 0.2, Points: 10}
}

// Exact is a steady state without a cap, in closed form. It shares no code with the model.
type Exact struct {
	// Points is math.Inf(1) for no grid at all.
	HousingShare, IncomeTax, RentTax, Points float64
}

// Exactly returns the closed forms of some parameters.
func (p Parameters) Exactly() Exact {
	return Exact{p.HousingShare, p.IncomeTax, p.RentTax, float64(p.Points)}
}

// On is the same law on another grid.
func (e Exact) On(points float64) Exact {
	e.Points = points
	return e
}

// Income is the mean, before tax.
func (e Exact) Income() float64 { return 5.5 * (1 + 1/e.Points) }

// RentPaid is what landlords get of a tenant's spending, at any rent.
func (e Exact) RentPaid() float64 {
	return e.HousingShare * (1 - e.IncomeTax) * e.Income() / (1 + e.RentTax)
}

// Rent is also the stock of housing.
func (e Exact) Rent() float64 { return math.Sqrt(e.RentPaid()) }

// Revenue is the same at any rent.
func (e Exact) Revenue() float64 { return e.IncomeTax*e.Income() + e.RentTax*e.RentPaid() }

// Balanced is the law with the income tax that raises as much as another.
func (e Exact) Balanced(baseline Exact) Exact {
	e.IncomeTax = 1 - (1-baseline.Revenue()/e.Income())/(1-e.HousingShare*e.RentTax/(1+e.RentTax))
	return e
}

// GainAt is every tenant's, as a share of spending, from a year under this law at some rent.
func (e Exact) GainAt(rent float64, baseline Exact) float64 {
	cheaper := baseline.Rent() * (1 + baseline.RentTax) / (rent * (1 + e.RentTax))
	return (1-e.IncomeTax)/(1-baseline.IncomeTax)*math.Pow(cheaper, e.HousingShare) - 1
}

// Gain is that in the long run.
func (e Exact) Gain(baseline Exact) float64 { return e.GainAt(e.Rent(), baseline) }

// NextRent clears a year of a path, given last year's stock and the share that is rebuilt. It also returns the new stock.
func (e Exact) NextRent(stock, building float64) (rent, nextStock float64) {
	kept := (1 - building) * stock
	rent = (math.Sqrt(kept*kept+4*building*e.RentPaid()) - kept) / (2 * building)
	return rent, kept + building*rent
}

// WithRentTax is the law with another tax on rent.
func (e Exact) WithRentTax(rate float64) Exact {
	e.RentTax = rate
	return e
}
