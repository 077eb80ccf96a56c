package solver

import (
	"cmp"
	"context"
	"math"

	"tenure/internal/economy"
	"tenure/internal/papers/us"
	"tenure/internal/param"
)

// Numbers that a steady state keeps for its reforms.
const (
	supplyPriceName  = "supply_price" // at which the supply curve meets the baseline
	newbornValueName = "newborn_value"
)

// A mixture is the outcomes of one year at almost the same prices, each with its share of the economy.
type mixture []weighted

type weighted struct {
	*outcome
	weight float64
}

func (mix mixture) snapshot(at us.Prices, stock float64) (us.Snapshot, error) {
	cells := 0
	for _, part := range mix {
		cells += len(part.cells)
	}
	s := us.Snapshot{Prices: at, Stock: stock, Population: make(us.Population, cells)}
	rest := s.Population
	for _, part := range mix {
		if err := part.check(); err != nil {
			return s, err
		}
		for i := range part.cells {
			part.household(&rest[i], &part.cells[i])
			rest[i].Mass *= part.weight
		}
		rest = rest[len(part.cells):]
	}
	return s, nil
}

// supplyPointOf is where the supply curve of a baseline's reforms meets it.
func supplyPointOf[P us.Country](baseline *economy.Equilibrium[P]) us.SupplyPoint {
	return us.SupplyPoint{Price: baseline.Prices[0], Stock: baseline.Summary.Get("housing_supply") / baseline.Parameters.Common().HousingStock}
}

func (m *model) levelsOf(country us.Country, s us.Snapshot) economy.Summary {
	levels := append(s.Markets(), country.Statistics(s)...)
	left := func(h *us.Household) float64 {
		return m.wages.Death[h.WageState] * m.Estate(s.Prices, h.Position, h.House)
	}
	levels.Add("estates", s.Population.Mean(us.Everyone, left))
	return levels
}

// Describe implements economy.Households.
func (s *search[P]) Describe(ctx context.Context, found economy.Mix[P]) (d economy.Description, err error) {
	var bequestValues []float64
	if !s.LevelsOnly { // the last trial is as near as any
		bequestValues = s.households.bequestValues(ctx)
	}
	var mix mixture
	for _, part := range found.Parts {
		s.trials[part.ID].bequestValues = bequestValues
		mix = append(mix, weighted{s.trials[part.ID], part.Weight})
	}
	at := pricesOf(found.Prices)
	snapshot, err := mix.snapshot(at, s.model.Supply(at.House, s.supply))
	if err != nil {
		return d, err
	}
	newborns := mix.newborns()
	d.Levels = s.model.levelsOf(found.Parameters, snapshot)
	d.Levels.Add(newbornValueName, meanValue(newborns))
	d.Levels.Add(supplyPriceName, cmp.Or(s.supply.Price, at.House))
	if s.LevelsOnly {
		return d, nil
	}
	d.Caveats = append(d.Caveats, s.model.wages.Caveats...)
	d.Tables = economy.Tables{
		economy.NewTable(newbornsName, newborns),
		{Name: livingName, Encode: func() ([]byte, error) { return economy.NewTable(livingName, mix.members()).Encode() }},
	}
	if s.Baseline == nil {
		d.Tables = append(d.Tables, found.Parameters.Tables(snapshot)...)
		return d, nil
	}
	for _, lever := range found.Parameters.Levers() { // a reform of a balanced economy inherits its lever
		if value, _ := param.Get(found.Parameters, lever.Name); !math.IsNaN(s.Baseline.Summary.Get(lever.Name)) {
			d.Levels.Add(lever.Name, value)
		}
	}
	if !s.Welfare {
		return d, nil
	}
	before, err := economy.Rows[newborn](s.Baseline.Tables, newbornsName)
	if err != nil {
		return d, err
	}
	d.Welfare = s.model.newbornGains(before, meanValue(newborns))
	d.Populations = []economy.Population{s.model.newbornPopulation(before, newborns)}
	return d, nil
}
