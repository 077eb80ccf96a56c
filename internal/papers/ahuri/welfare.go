package ahuri

import (
	"fmt"

	"tenure/internal/econ/stats"
	"tenure/internal/papers/ahuri/usercost"
)

// A Position is what an income unit has to live on in a year, with rents and
// prices as they are: disposable income, plus capital gains, less the costs
// and taxes of its housing, lump sums spread over the years it is held.
type Position struct {
	Weight float64 `col:"weight"`
	Gross  float64 `col:"gross_income" unit:"AUD/year"`
	Net    float64 `col:"net_position" unit:"AUD/year" doc:"disposable income plus capital gains, less housing costs and taxes"`
	Tenure string  `col:"tenure"`
}

// LandlordPositions count rental property only. Its running costs are in net rent already.
func (e *Economy) LandlordPositions() []Position {
	outlook := e.Outlook()
	outlook.Costs = Described
	positions := make([]Position, len(e.Landlords))
	for i := range e.Landlords {
		owner := &e.Landlords[i]
		relief := e.Policy.claims(owner).capped(owner)
		net := owner.Assessment.Disposable() + relief.writeoff + relief.credit
		for _, l := range owner.Portfolio {
			net += l.Value * e.holding(l, outlook).LandlordGain(e.Policy.relief(l))
		}
		positions[i] = Position{owner.Weight, owner.GrossIncome(), net, owner.Tenure}
	}
	return positions
}

// OccupierPositions take each owner's home to be a separate house of three bedrooms.
func (e *Economy) OccupierPositions(occupiers []Occupier) []Position {
	positions := make([]Position, len(occupiers))
	for i, o := range occupiers {
		bidder := e.Bidder(o)
		home := usercost.Holding{
			Interest: e.InterestRate, PriceGrowth: e.Inflation + e.RealCapitalGain, Depreciation: e.Depreciation * e.Missing.BuildingShare,
			Years: bidder.Stay, TaxRate: bidder.TaxRate, StampDuty: e.stampDuty.rate(o.State, o.HomeValue), Brokerage: e.Missing.Brokerage,
		}
		owning := o.HomeValue*(home.OwnerGain()-e.Equations.PropertyTax.rate(o.State, SeparateHouse, 3)) - e.InterestRate*o.Mortgage
		positions[i] = Position{o.Weight, bidder.Income, o.Assessment.Disposable() + owning, o.Tenure}
	}
	return positions
}

// A Gain is how a group fares under a reform.
type Gain struct {
	Group string
	Mass  float64 // share of the population
	// OfIncome is the group's gain as a share of its gross income before the reform.
	OfIncome     float64
	Dollars      float64 // a year, for the average member
	ShareGaining float64
}

// noticeable is the least gain, in dollars a year, that is not rounding.
const noticeable = 0.005

// Gains are a population's, whole and in groups. Empty groups are left out.
type Gains struct {
	All                Gain
	ByIncome, ByTenure []Gain
}

// Compare sets the same units' positions before and after a reform side by side.
func Compare(before, after []Position) Gains {
	incomes, weights := make([]float64, len(before)), make([]float64, len(before))
	for i, p := range before {
		incomes[i], weights[i] = p.Gross, p.Weight
	}
	total := stats.Sum(weights)
	add := func(to []Gain, group string, weight func(i int) float64) []Gain {
		var dollars, income, gaining stats.Average
		for i := range before {
			w, change := weight(i), after[i].Net-before[i].Net
			dollars.Add(change, w)
			income.Add(before[i].Gross, w)
			gaining.AddShare(change > noticeable, w)
		}
		if dollars.Mass == 0 {
			return to
		}
		// A floor of a dollar keeps the ratio finite for a group with no income.
		return append(to, Gain{group, dollars.Mass / total, dollars.Mean() / max(income.Mean(), 1), dollars.Mean(), gaining.Mean()})
	}
	gains := Gains{All: add(nil, "all", func(i int) float64 { return weights[i] })[0]}
	for q, members := range stats.Groups(incomes, weights, 5) {
		gains.ByIncome = add(gains.ByIncome, fmt.Sprintf("quintile %d", q+1), func(i int) float64 { return members[i] })
	}
	for _, tenure := range []string{Renter, Mortgaged, Outright} {
		gains.ByTenure = add(gains.ByTenure, tenure, func(i int) float64 { return weights[i] * dummy(before[i].Tenure == tenure) })
	}
	return gains
}
