package us

import (
	"context"
	"slices"
	"sort"
	"strconv"

	"tenure/internal/econ/stats"
)

// A Member is a group of identical households in a baseline, as welfare comparisons need it.
type Member struct {
	Mass      float64 `col:"mass"`
	WageState int     `col:"wage_state"`
	Owned     float64 `col:"house" doc:"brought into the year"`
	Brought   float64 `col:"position" doc:"deposits less mortgage, brought into the year"`
	Value     float64 `col:"value" doc:"expected utility over the rest of life"`
	Tenure    string  `col:"tenure" doc:"as chosen in the year"`
	InDebt    bool    `col:"in_debt" doc:"at the end of the year"`
}

var tenures = []string{"renters", "owner_occupiers", "landlords"}

// members lists the households of an outcome, cell by cell.
func (o *outcome) members() []Member {
	list := make([]Member, len(o.cells))
	for i := range o.cells {
		c := &o.cells[i]
		h, tenure := o.household(c), tenures[0]
		if h.Occupies() {
			tenure = tenures[1]
		} else if h.Lets() {
			tenure = tenures[2]
		}
		list[i] = Member{c.mass, h.WageState, o.houses[c.house], h.NetPosition, c.value, tenure, h.InDebt()}
	}
	return list
}

// A Gain is what a reform is worth to a group of households, as a
// proportional change in their consumption for the rest of their lives.
type Gain struct {
	Dimension, Group string
	Mass             float64 // share of the living; one for newborns
	Mean             float64
	ShareGaining     float64
}

// gainThreshold is the least gain that is told apart from the solver's error.
const gainThreshold = 1e-5

// gainsAtOnce values a reform as if prices jumped straight to their new steady
// state, taking a baseline's households with the houses and debts that they
// have. It returns nothing if the reform has no such houses or wages.
func (h *households) gainsAtOnce(ctx context.Context, at setting, living []Member, tolerance float64) ([]Gain, error) {
	highestWage := 0
	for _, member := range living {
		if !slices.Contains(at.houses, member.Owned) {
			return nil, nil
		}
		highestWage = max(highestWage, member.WageState)
	}
	if highestWage != at.space.wages-1 {
		return nil, nil
	}
	if needed := at.overhangOf(living, at.prices); needed > h.space.overhang {
		h = h.onto(newSpace(at.model, at.Grid.AssetNodes, needed))
	}
	s := h.space
	h.enter(stationary(at.model, s, at.prices, at.band))
	if err := h.converge(ctx, tolerance); err != nil {
		return nil, err
	}
	return gains(at.utility, living, func(i int) float64 {
		member := &living[i]
		house := slices.Index(at.houses, member.Owned)
		node := min(max(sort.SearchFloat64s(h.before, member.Brought)-1, s.floor[house]), len(h.before)-2)
		k, share := s.state(house, node, member.WageState), (member.Brought-h.before[node])/(h.before[node+1]-h.before[node])
		return h.value[k] + share*(h.value[k+s.wages]-h.value[k])
	}), nil
}

// overhangOf is the most that any of the living owes as a multiple of the borrowing limit, and at least one.
func (e *Economy) overhangOf(living []Member, at Prices) float64 {
	overhang := 1.0
	for _, member := range living {
		if member.Owned > 0 {
			overhang = max(overhang, -member.Brought/member.Owned/e.collateral(at))
		}
	}
	return overhang
}

// gains compares the value of each of the living with that under a reform.
func gains(u *preferences, living []Member, reformed func(i int) float64) []Gain {
	each, wages, masses := make([]float64, len(living)), make([]float64, len(living)), make([]float64, len(living))
	for i, member := range living {
		each[i], wages[i], masses[i] = u.gain(member.Value, reformed(i)), float64(member.WageState), member.Mass
	}
	var list []Gain
	add := func(dimension, group string, mass func(i int) float64) {
		var mean, gaining stats.Average
		for i, gain := range each {
			mean.Add(gain, mass(i))
			gaining.AddShare(gain > gainThreshold, mass(i))
		}
		if mean.Mass > 0 {
			list = append(list, Gain{dimension, group, mean.Mass, mean.Mean(), gaining.Mean()})
		}
	}
	where := func(belongs func(*Member) bool) func(int) float64 {
		return func(i int) float64 {
			if belongs(&living[i]) {
				return masses[i]
			}
			return 0
		}
	}
	add("all", "living", func(i int) float64 { return masses[i] })
	for _, tenure := range tenures {
		add("tenure", tenure, where(func(m *Member) bool { return m.Tenure == tenure }))
	}
	add("owners", "in_debt", where(func(m *Member) bool { return m.InDebt }))
	add("owners", "outright", where(func(m *Member) bool { return m.Tenure != tenures[0] && !m.InDebt }))
	for q, quintile := range stats.Groups(wages, masses, 5) {
		add("wage_quintile", strconv.Itoa(q+1), func(i int) float64 { return quintile[i] })
	}
	return list
}

// newbornGain is the gain expected before the first wage is drawn.
func newbornGain(u *preferences, before, after float64) Gain {
	gain := Gain{Dimension: "all", Group: "newborns", Mass: 1, Mean: u.gain(before, after)}
	if gain.Mean > gainThreshold {
		gain.ShareGaining = 1
	}
	return gain
}
