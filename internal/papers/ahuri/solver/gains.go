package solver

import (
	"cmp"
	"fmt"
	"slices"

	"tenure/internal/econ/residents"
	"tenure/internal/econ/stats"
	"tenure/internal/economy"
	"tenure/internal/papers/ahuri"
)

const quintiles = 5

// A cell's Kind is its income quintile plus quintiles times its place in tenures.
var tenures = []string{ahuri.Renter, ahuri.Mortgaged, ahuri.Outright}

// addGains reports each survey's units apart, and both together.
func (s *simulation) addGains(d *economy.Description, landlordsAfter, householdsAfter []ahuri.Position) error {
	landlordsBefore, errLandlords := economy.Rows[ahuri.Position](s.baseline.Tables, landlordResults)
	householdsBefore, errHouseholds := economy.Rows[ahuri.Position](s.baseline.Tables, householdResults)
	if err := cmp.Or(errLandlords, errHouseholds); err != nil {
		return err
	}
	landlords := population("landlords", landlordsBefore, landlordsAfter)
	for i := range landlords.Cells {
		landlords.Cells[i].Class = residents.Landlords
	}
	households := population("households", householdsBefore, householdsAfter)
	d.Populations = []economy.Population{everyone(landlords, households), landlords, households}
	for _, p := range d.Populations[1:] {
		sum := total(p)
		d.Welfare.Add(p.Name+"_gain_aud", sum.Money/sum.Mass)
		d.Welfare.Add(p.Name+"_gaining_pct", 100*sum.Gaining/sum.Mass)
	}
	return nil
}

// population has a cell for each unit, or two for one that straddles quintiles.
func population(name string, before, after []ahuri.Position) economy.Population {
	incomes, weights := make([]float64, len(before)), make([]float64, len(before))
	for i, unit := range before {
		incomes[i], weights[i] = unit.Gross, unit.Weight
	}
	p := economy.Population{Name: name, Dimension: name, Group: "all", Surveyed: true, Taxed: true}
	byIncome, byTenure := economy.Split{Dimension: name + " by income"}, economy.Split{Dimension: name + " by tenure"}
	for q, masses := range stats.Groups(incomes, weights, quintiles) {
		for i, unit := range before {
			if masses[i] == 0 {
				continue
			}
			cell := economy.Cell{Age: int(unit.Age), Income: unit.Gross, Class: residents.OwnerOccupiers, Kind: q + quintiles*slices.Index(tenures, unit.Tenure)}
			if unit.Tenure == ahuri.Renter {
				cell.Class = residents.Renters
			}
			cell.Add(masses[i], (after[i].Net-unit.Net)/unit.GainBase(), unit.GainBase())
			cell.Tax = masses[i] * (after[i].NetTax - unit.NetTax)
			p.Cells = append(p.Cells, cell)
		}
		byIncome.Groups = append(byIncome.Groups, economy.Group{Key: fmt.Sprintf("quintile %d", q+1), Has: func(c *economy.Cell) bool { return c.Kind%quintiles == q }})
	}
	for t, tenure := range tenures {
		byTenure.Groups = append(byTenure.Groups, economy.Group{Key: tenure, Has: func(c *economy.Cell) bool { return c.Kind/quintiles == t }})
	}
	p.Splits = []economy.Split{byIncome, byTenure}
	return p
}

// everyone counts landlords once. The household survey covers them without
// saying who they are, so they take the place of an equal share of every household.
func everyone(landlords, households economy.Population) economy.Population {
	all := economy.Population{Name: "everyone", Standard: residents.Splits(), Surveyed: true, Taxed: true, Cells: slices.Clone(landlords.Cells)}
	others := max(1-total(landlords).Mass/total(households).Mass, 0)
	for _, cell := range households.Cells {
		scaled := cell.Emptied()
		scaled.AddScaled(others, &cell)
		all.Cells = append(all.Cells, scaled)
	}
	return all
}

func total(p economy.Population) (sum economy.Cell) {
	for _, cell := range p.Cells {
		sum.Mass += cell.Mass
		sum.Money += cell.Money
		sum.Gaining += cell.Gaining
	}
	return sum
}
