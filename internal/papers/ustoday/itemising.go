package ustoday

import (
	"math"

	"tenure/internal/econ/stats"
	"tenure/internal/economy"
	"tenure/internal/papers/us"
)

// FilersName is the table of Filer rows.
const FilersName = "filers"

// A Filer is a group of households with the items of their tax return that decide whether they itemise.
type Filer struct {
	Mass        float64 `col:"mass"`
	Wage        float64 `col:"wage"`
	Income      float64 `col:"income"`
	Interest    float64 `col:"deductible_interest"`
	PropertyTax float64 `col:"deductible_property_tax"`
}

func filersOf(all us.Population) []Filer {
	filers := make([]Filer, len(all))
	for i, h := range all {
		filers[i] = Filer{h.Mass, h.Wage, h.Income + h.ImputedRent, h.DeductibleInterest, h.DeductiblePropertyTax}
	}
	return filers
}

// An IncomeBand is a range of adjusted gross income, in dollars of the law's year.
type IncomeBand struct {
	Key      string
	From, To float64
}

// IncomeBands are those of the IRS's tables, merged until each holds one of the model's wages or more.
var IncomeBands = []IncomeBand{
	{"itemisers_under_50k", math.Inf(-1), 50e3},
	{"itemisers_50k_to_100k", 50e3, 100e3},
	{"itemisers_100k_to_200k", 100e3, 200e3},
	{"itemisers_over_200k", 200e3, math.Inf(1)},
}

// Itemising files returns under the parameters' law for households who keep the homes and loans that
// they have. Their interest stays deductible as it was, since a lower cap on principal spares old loans.
// It gives the shares who itemise, millions of claims for interest, and their sum in billions of the law's dollars.
func (p Parameters) Itemising(filers []Filer) (list economy.Summary) {
	code, dollars := p.TaxCode(), p.LawDollarsPerUnit()
	var itemisers, claims, claimed stats.Average
	byBand := make([]stats.Average, len(IncomeBands))
	for _, f := range filers {
		filing := us.Filing{Accounts: us.Accounts{Wage: f.Wage, Income: f.Income, DeductibleInterest: f.Interest, DeductiblePropertyTax: f.PropertyTax}}
		code.Assess(&filing)
		itemises := filing.Itemises
		itemisers.Add(itemises, f.Mass)
		claimed.Add(itemises*f.Interest*dollars, f.Mass)
		claims.AddShare(f.Interest*dollars >= 1, itemises*f.Mass)
		for i, band := range IncomeBands {
			if income := f.Income * dollars; income >= band.From && income < band.To {
				byBand[i].Add(itemises, f.Mass)
			}
		}
	}
	list.Add("itemisers", itemisers.Mean())
	list.Add("interest_claims_m", claims.Total*p.Households/1e6)
	list.Add("interest_claimed_bn", claimed.Mean()*p.Households/1e9)
	for i, band := range IncomeBands {
		list.Add(band.Key, byBand[i].Mean())
	}
	return list
}
