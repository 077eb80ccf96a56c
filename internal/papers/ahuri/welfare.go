package ahuri

import "tenure/internal/papers/ahuri/usercost"

// A Position is what an income unit has to live on in a year, with rents and
// prices as they are: disposable income, plus capital gains, less the costs
// and taxes of its housing, lump sums spread over the years it is held.
type Position struct {
	Weight float64 `col:"weight"`
	Age    float64 `col:"age" unit:"years"`
	Gross  float64 `col:"gross_income" unit:"AUD/year"`
	Net    float64 `col:"net_position" unit:"AUD/year" doc:"disposable income plus capital gains, less housing costs and taxes"`
	NetTax float64 `col:"net_tax" unit:"AUD/year" doc:"how far all taxes and benefits lower it; for a landlord, those due to her rental property"`
	Tenure string  `col:"tenure"`
}

// leastGainBase is about the single age pension of 2001, in dollars a year.
const leastGainBase = 10_000

// GainBase is the income that a unit's gain is a share of. Its floor keeps
// those who report almost no income from deciding every mean.
func (p Position) GainBase() float64 { return max(p.Gross, leastGainBase) }

// investment is a rental property as its owner's position counts it: with all its costs.
func (e *Economy) investment(l *Letting) usercost.Holding {
	outlook := e.Outlook()
	outlook.Costs = Described
	return e.holding(l, outlook)
}

// LandlordPositions count rental property only. Its running costs are in net rent already.
func (e *Economy) LandlordPositions() []Position {
	positions := make([]Position, len(e.Landlords))
	for i := range e.Landlords {
		owner := &e.Landlords[i]
		relief := e.Policy.claims(owner).capped(owner)
		net := owner.Assessment.Disposable() + relief.writeoff + relief.credit
		untaxed := owner.WithoutRent.Disposable()
		for _, l := range owner.Portfolio {
			h := e.investment(l)
			net += l.Value * h.LandlordGain(e.Policy.relief(l))
			h.StampDuty = 0
			untaxed += l.NetRent + l.LandTax + l.Value*(l.PropertyTaxRate+h.OwnerGain())
		}
		positions[i] = Position{owner.Weight, owner.Age, owner.GrossIncome(), net, untaxed - net, owner.Tenure}
	}
	return positions
}

// home takes an owner's home to be a separate house of three bedrooms.
func (e *Economy) home(o Occupier) usercost.Holding {
	bidder := e.Bidder(o)
	return usercost.Holding{
		Interest: e.InterestRate, PriceGrowth: e.Inflation + e.RealCapitalGain, Depreciation: e.Depreciation * e.Missing.BuildingShare,
		Years: bidder.Stay, TaxRate: bidder.TaxRate, StampDuty: e.stampDuty.rate(o.State, o.HomeValue), Brokerage: e.Missing.Brokerage,
		PropertyTax: e.Equations.PropertyTax.rate(o.State, SeparateHouse, 3),
	}
}

// OccupierPositions count the unit's own home.
func (e *Economy) OccupierPositions(occupiers []Occupier) []Position {
	positions := make([]Position, len(occupiers))
	for i, o := range occupiers {
		home, interest := e.home(o), e.InterestRate*o.Mortgage
		net := o.Assessment.Disposable() + o.HomeValue*(home.OwnerGain()-home.PropertyTax) - interest
		home.StampDuty = 0
		untaxed := o.Assessment.PrivateIncome + o.HomeValue*home.OwnerGain() - interest
		positions[i] = Position{o.Weight, o.Age, e.Bidder(o).Income, net, untaxed - net, o.Tenure}
	}
	return positions
}
