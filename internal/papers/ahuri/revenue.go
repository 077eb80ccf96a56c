package ahuri

import (
	"slices"

	"tenure/internal/economy"
)

// Revenue is what all levels of government take and pay, in dollars a year for the nation.
//
// The household survey covers landlords too, so the investor survey adds only
// what is due to their rental property. A tax paid on buying or selling is spread over
// the years held, as in a Position, so that what units lose is what the government gains.
type Revenue struct {
	IncomeTax, Benefits float64 // households'
	// RentalIncomeTax is the tax that landlords pay, and the benefits they lose, on net rent.
	RentalIncomeTax float64
	// CapitalGainsTax includes recaptured write-offs.
	CapitalGainsTax                 float64
	StampDuty, LandTax, PropertyTax float64
	Writeoffs, Credits              float64
}

// Accounts has a line for each field.
func (r Revenue) Accounts() economy.Summary {
	return economy.Summary{
		{Name: "income_tax", Value: r.IncomeTax},
		{Name: "rental_income_tax", Value: r.RentalIncomeTax},
		{Name: "capital_gains_tax", Value: r.CapitalGainsTax},
		{Name: "stamp_duty", Value: r.StampDuty},
		{Name: "land_tax", Value: r.LandTax},
		{Name: "property_tax", Value: r.PropertyTax},
		{Name: "benefits", Value: -r.Benefits},
		{Name: "writeoffs", Value: -r.Writeoffs},
		{Name: "rent_credit", Value: -r.Credits},
	}
}

// Flows are what the nation's units would have without the government, less what they have to live on.
func Flows(landlords, households []Position) economy.Summary {
	var untaxed, net float64
	for _, p := range slices.Concat(landlords, households) {
		untaxed += p.Weight * (p.Net + p.NetTax)
		net += p.Weight * p.Net
	}
	return economy.Summary{{Name: "untaxed_position", Value: untaxed}, {Name: "net_position", Value: -net}}
}

// Revenue adds up both surveys.
func (e *Economy) Revenue(occupiers []Occupier) (r Revenue) {
	for _, o := range occupiers {
		a, home := o.Assessment, e.home(o)
		r.IncomeTax += o.Weight * (a.IncomeTax + a.Medicare + a.Surcharge)
		r.Benefits += o.Weight * (a.Support + a.FamilyBenefit)
		r.StampDuty += o.Weight * o.HomeValue * home.YearlyStampDuty()
		r.PropertyTax += o.Weight * o.HomeValue * home.PropertyTax
	}
	for i := range e.Landlords {
		owner := &e.Landlords[i]
		relief := e.Policy.claims(owner).capped(owner)
		r.RentalIncomeTax += owner.Weight * (owner.Assessment.NetTax() - owner.WithoutRent.NetTax())
		r.Writeoffs += owner.Weight * relief.writeoff
		r.Credits += owner.Weight * relief.credit
		for _, l := range owner.Portfolio {
			h := e.investment(l)
			r.CapitalGainsTax += owner.Weight * l.Value * h.YearlyGainsTax(e.Policy.relief(l))
			r.StampDuty += owner.Weight * l.Value * h.YearlyStampDuty()
			r.LandTax += owner.Weight * l.LandTax
			r.PropertyTax += owner.Weight * l.Value * l.PropertyTaxRate
		}
	}
	return r
}
