package us

import (
	"context"
	"slices"
	"strconv"

	"tenure/internal/econ/stats"
	"tenure/internal/parallel"
)

// An Equilibrium is a solved steady state, as much of it as is needed to solve its households again.
type Equilibrium[P Parameters] struct {
	Parameters P // with any lever at its balancing value
	Prices     Prices
}

// A Gain is what a reform is worth to a group of households, as a
// proportional change in their consumption for the rest of their lives.
type Gain struct {
	Dimension, Group string
	Mass             float64 // share of the living; one for newborns
	Mean             float64
	ShareGaining     float64
}

// GainsAtOnce values a reform as if prices jumped straight to their new steady
// state, taking living households with the houses and debts that they have. If
// the reform changes the sizes or wages on offer only newborns can be compared.
func GainsAtOnce[P Parameters](ctx context.Context, runner parallel.Runner, baseline, reform Equilibrium[P]) ([]Gain, error) {
	was, err := newModel(baseline.Parameters)
	if err != nil {
		return nil, err
	}
	now, err := newModel(reform.Parameters)
	if err != nil {
		return nil, err
	}
	var shared *space
	if was.sameStates(now) {
		shared = newSpace(now, now.Grid.AssetNodes, max(was.collateral(baseline.Prices)/now.collateral(reform.Prices), 1))
	}
	before, old, err := settleAt(ctx, runner, was, baseline.Prices, shared)
	if err != nil {
		return nil, err
	}
	after, _, err := settleAt(ctx, runner, now, reform.Prices, shared)
	if err != nil {
		return nil, err
	}
	if shared == nil {
		return []Gain{newbornGain(was, old.newbornValue, after.atBirth(after.value))}, nil
	}
	surprise := after.setting
	surprise.before = before.after
	after.enter(surprise)
	after.solve(after.expected)
	return gains(old, before.value, after.value), nil
}

// sameStates reports whether a household of one model has a state in the other.
func (m *model) sameStates(other *model) bool {
	return slices.Equal(m.houses, other.houses) && len(m.wages.levels) == len(other.wages.levels)
}

// gainThreshold is the least gain that is told apart from the solver's error.
const gainThreshold = 1e-5

func newbornGain(m *model, before, after float64) Gain {
	gain := Gain{Dimension: "cohort", Group: "newborns", Mass: 1, Mean: m.utility.gain(before, after)}
	if gain.Mean > gainThreshold {
		gain.ShareGaining = 1
	}
	return gain
}

// gains compares two value functions over the households of a baseline, who
// are grouped by what they would have done without the reform.
func gains(baseline *outcome, before, after []float64) []Gain {
	population := baseline.addTo(nil, 1)
	each := make([]float64, len(population))
	for i, c := range baseline.cells {
		each[i] = baseline.utility.gain(before[c.from], after[c.from])
	}
	var list []Gain
	add := func(dimension, group string, masses []float64) {
		var mean, gaining stats.Average
		for i, mass := range masses {
			mean.Add(each[i], mass)
			gaining.AddShare(each[i] > gainThreshold, mass)
		}
		if mean.Mass > 0 {
			list = append(list, Gain{dimension, group, mean.Mass, mean.Mean(), gaining.Mean()})
		}
	}
	for _, g := range []struct {
		dimension, name string
		members         Group
	}{
		{"all", "all", Everyone},
		{"tenure", "renters", (*Household).Rents},
		{"tenure", "owner-occupiers", (*Household).Occupies},
		{"tenure", "landlords", (*Household).Lets},
		{"debt", "owners in debt", (*Household).InDebt},
		{"debt", "outright owners", func(h *Household) bool { return h.Owns() && !h.InDebt() }},
	} {
		masses := make([]float64, len(population))
		for i := range population {
			if g.members(&population[i]) {
				masses[i] = population[i].Mass
			}
		}
		add(g.dimension, g.name, masses)
	}
	wages, masses := population.columns(Everyone, wage)
	for i, quintile := range stats.Groups(wages, masses, 5) {
		add("wage quintile", strconv.Itoa(i+1), quintile)
	}
	return append(list, newbornGain(baseline.model, baseline.atBirth(before), baseline.atBirth(after)))
}
