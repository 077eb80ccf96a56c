package synthetic

import (
	"fmt"
	"math"
	"slices"

	"tenure/internal/papers/ahuri"
)

// A holder is an investor's place for one property.
type holder struct {
	*ahuri.Investor
	number       int
	ownsEligible bool
}

func (s source) properties(m propertyMargins, holders []holder) []ahuri.Property {
	n := len(holders)
	group := make([]ahuri.Property, n)
	knots := slices.Clone(m.weeklyRents)
	for i := range knots {
		knots[i].value *= 52
	}
	// Rent rises with income, as footnote 35 suggests, and Table 2 implies
	// dearer second properties among the owners of eligible ones.
	rent := spread(n, knots, m.rent, func(i int) float64 {
		return s.NormFloat64() + 0.4*math.Log(holders[i].GrossIncome()+5000) + 0.8*one(holders[i].ownsEligible)
	})
	dearest := slices.Index(rent, slices.Max(rent))
	// The scatter of yields is that of Table 9's quartiles.
	value := m.value.fit(n, func(i int) float64 {
		return 25 * math.Pow(rent[i], 0.95) * math.Exp(0.33*s.NormFloat64()+one(i == dearest))
	})
	dwelling := deal(n, m.dwelling, func(i int) float64 { return s.Float64() + one(i == dearest) })
	manager := deal(n, m.manager, s.noise)
	for i, h := range holders {
		group[i] = ahuri.Property{
			ID: fmt.Sprintf("%s-%d", h.ID, h.number), Investor: h.ID, Eligible: m.eligible,
			Rent: round(rent[i], 0), Value: round(value[i], -2),
			Dwelling: []string{ahuri.SemiDetached, ahuri.SeparateHouse, ahuri.BlockOfFlats, ahuri.OtherDwelling, ahuri.SingleFlat}[dwelling[i]],
			Manager:  []string{"self", "agent", "relative", "other"}[manager[i]],
		}
	}
	s.locate(group, holders, m)
	s.describe(group, m)
	s.addAccounts(group, m)
	return group
}

// locate puts each property in its owner's state while that has room, and the dearer ones in capitals.
func (s source) locate(group []ahuri.Property, holders []holder, m propertyMargins) {
	room, inState := slices.Clone(m.state), make([][]*ahuri.Property, len(m.state))
	place := func(i, state int) {
		room[state]--
		group[i].State, inState[state] = ahuri.States[state], append(inState[state], &group[i])
	}
	for i, h := range holders {
		if home := slices.Index(ahuri.States, h.State); room[home] > 0 {
			place(i, home)
		}
	}
	for i := range group {
		if group[i].State == "" {
			place(i, slices.Index(room, slices.Max(room)))
		}
	}
	for state, here := range inState {
		byValue := func(i int) float64 { return math.Log(here[i].Value) + s.NormFloat64() }
		for i, capital := range deal(len(here), []float64{m.state[state] - m.capital[state], m.capital[state]}, byValue) {
			here[i].Capital = capital == 1
		}
	}
}

func (s source) describe(group []ahuri.Property, m propertyMargins) {
	n := len(group)
	bedrooms := deal(n, m.bedrooms, func(i int) float64 {
		return math.Log(group[i].Value) - one(group[i].Dwelling == ahuri.SingleFlat) + 0.5*s.NormFloat64()
	})
	age := deal(n, m.age, s.noise)
	// Years held are exponential about Table 9's mean of three, and longer for older buildings.
	for rank, i := range ordered(n, func(i int) float64 { return float64(age[i]) + s.Float64() }) {
		p := &group[i]
		p.Bedrooms, p.Age, p.YearsHeld = bedrooms[i], math.NaN(), round(-3*math.Log(1-(float64(rank)+0.5)/float64(n)), 1)
		if age[i] < len(ageBands) {
			band := ageBands[age[i]]
			p.Age = float64(band[0] + s.IntN(band[1]-band[0]+1))
		}
	}
	// Land makes up more of dearer properties.
	building := m.building.fit(n, func(i int) float64 {
		return 0.4 * math.Pow(group[i].Value/m.value.mean, -0.25) * math.Exp(0.23*s.NormFloat64())
	})
	brokerage := m.agent.fit(n, func(int) float64 { return 0.027 * math.Exp(0.09*s.NormFloat64()) })
	for i := range group {
		group[i].BuildingShare, group[i].Brokerage = round(building[i], 3), round(brokerage[i], 4)
	}
}

// addAccounts draws vacancies and maintenance as tobits with the signs of Appendix C.
func (s source) addAccounts(group []ahuri.Property, m propertyMargins) {
	n := len(group)
	vacant := m.vacantWeeks.fit(n, func(i int) float64 {
		p := group[i]
		return max(-8.57-3.74*one(p.Capital)+12.34*one(p.Dwelling == ahuri.BlockOfFlats)-1.1*one(p.Bedrooms > 3)+34.25*(p.Yield()-0.065)+16.8*s.NormFloat64(), 0)
	})
	maintenance := target{m.maintenance, 0, 12}.fit(n, func(i int) float64 {
		p := group[i]
		old := 0.37*one(p.Age >= 6) + 0.24*one(p.Age >= 11) + 0.24*one(p.Age >= 21) + 0.19*one(p.Age >= 51) + 0.7*one(math.IsNaN(p.Age))
		return max(-0.5+32.84*p.Yield()+1.3*old+2*s.NormFloat64(), 0)
	})
	mortgage := m.mortgage.fit(n, func(i int) float64 {
		if p := group[i]; p.Value < m.value.max {
			return one(s.chance(0.45)) * s.between(0.2, 0.75) * p.Value
		}
		return m.mortgage.max
	})
	for i := range group {
		p := &group[i]
		p.VacantWeeks, p.Maintenance, p.Mortgage = round(vacant[i], 0), round(maintenance[i]/100*p.Value, 0), round(mortgage[i], 0)
		p.ReportedProfit = round(0.88*p.Rent*(1-p.VacantWeeks/52)-p.Maintenance-0.01*p.Value-mortgageRate*p.Mortgage, 0)
	}
}
