package solver

import (
	"tenure/internal/economy"
	model "tenure/internal/papers/netherlands"
	"tenure/internal/param"
)

// The tables of a steady state.
const (
	AgesName     = "ages"     // of Age
	MovesName    = "moves"    // of Move
	GroupsName   = "groups"   // of Group; reforms only
	newbornsName = "newborns" // of Newborn
)

// Targets are the rows of Table 2.
var Targets = []string{"wealth_to_income", "wealth_79_to_66", "wealth_inequality_79", "median_value_to_income",
	"ownership_rate_pct", "owner_to_owner_pct", "same_size_to_one_step"}

func steadyLevels(d model.Date, p *Population) economy.Summary {
	s := yearLevels(d, p.Total())
	m := p.Moments()
	s.Add("wealth_79_to_66", m.WealthLastToRetired)
	s.Add("wealth_inequality_79", m.WealthInequality)
	s.Add("median_value_to_income", m.MedianValueToIncome)
	s.Add("same_size_to_one_step", m.SameSizeToOneStep)
	s.Add("lifetime_consumption", p.Lifetime(model.Consumption, 1/(1+d.RealReturn())))
	return s
}

// yearLevels gives the numbers that a steady state and a date of a transition share.
func yearLevels(d model.Date, t model.Tally) economy.Summary {
	var s economy.Summary
	s.Add("price", d.Price)
	s.Add("rent", d.Rent)
	for _, lever := range levers {
		value, _ := param.Get(*d.Parameters, lever.Name) // every lever is a parameter
		s.Add(lever.Name, value)
	}
	s.Add("ownership_rate_pct", t.OwnershipPct())
	s.Add("owner_to_owner_pct", t.OwnerToOwnerPct())
	s.Add("owner_to_renter_pct", t.OwnerToRenterPct())
	s.Add("owner_mobility_pct", t.MobilityPct())
	s.Add("wealth_to_income", t.WealthToIncome())
	s.Add("mean_income", t[model.Income])
	s.Add("mortgage_debt", t[model.Debt])
	s.Add("housing_demand", t.Housing())
	s.Add("mean_home_value", d.Price*t[model.OwnedHousing]/t[model.Owners])
	s.Add("mean_rent_paid", d.Rent*t[model.RentedHousing]/(t[model.Households]-t[model.Owners]))
	s.Add("rental_demand", t[model.RentedHousing])
	s.Add("rental_supply", t[model.RentedHousing]) // landlords supply any amount at the rent of (27)
	s.Add("income_tax_revenue", t[model.IncomeTax])
	s.Add("property_tax_revenue", t[model.PropertyTax])
	s.Add("transfer_tax_revenue", t[model.TransferTax])
	s.Add("revenue", t.Revenue())
	s.Add("insolvent_share", t[model.Insolvent])
	return s
}

// An Age is one row of the ages artifact.
type Age struct {
	Age              int     `col:"age" unit:"years"`
	Owners           float64 `col:"owners" unit:"share of all households" doc:"at the start of the year"`
	OwnershipPct     float64 `col:"ownership_rate_pct" unit:"%"`
	LowOwnershipPct  float64 `col:"ownership_rate_low_pct" unit:"%" doc:"with low education"`
	HighOwnershipPct float64 `col:"ownership_rate_high_pct" unit:"%" doc:"with high education"`
	OwnerToOwnerPct  float64 `col:"owner_to_owner_pct" unit:"% of owners"`
	OwnerToRenterPct float64 `col:"owner_to_renter_pct" unit:"% of owners"`
	UpPct            float64 `col:"up_pct" unit:"% of owners" doc:"who buy a larger house"`
	DownPct          float64 `col:"down_pct" unit:"% of owners" doc:"who buy a smaller house"`
}

func ages(d model.Date, p *Population) []Age {
	rows := make([]Age, d.LifetimeYears)
	for j := range rows {
		t := p.Age(j)
		rows[j] = Age{
			d.FirstAge + j, t[model.OwnersAtStart], t.OwnershipPct(), p.ByAge[model.Low][j].OwnershipPct(), p.ByAge[model.High][j].OwnershipPct(),
			t.OwnerToOwnerPct(), t.OwnerToRenterPct(), t.Percent(model.MovesUp, model.OwnersAtStart), t.Percent(model.MovesDown, model.OwnersAtStart),
		}
	}
	return rows
}

// A Move is one row of the moves artifact.
type Move struct {
	Steps    int     `col:"steps" doc:"up in house size"`
	Ratio    float64 `col:"size_ratio" doc:"the new house over the old"`
	SharePct float64 `col:"share_pct" unit:"% of repeat buyers"`
}

func moves(d model.Date, p *Population) []Move {
	var rows []Move
	all := p.Total()[model.OwnerToOwner]
	for steps := 1 - d.Grid.HouseSizes; steps < d.Grid.HouseSizes; steps++ {
		rows = append(rows, Move{steps, d.SizeRatio(steps), 100 * p.Movers(steps) / all})
	}
	return rows
}
