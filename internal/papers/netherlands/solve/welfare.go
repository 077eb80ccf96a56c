package solve

import (
	"errors"
	"fmt"
	"math"

	model "tenure/internal/papers/netherlands"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// A WealthBand holds the newborns with wealth in (Above, UpTo].
type WealthBand struct {
	Key, Label  string
	Above, UpTo float64
}

// WealthBands divide newborns into about equal parts. The paper does not print its own.
var WealthBands = []WealthBand{
	{"none", "No wealth", -1, 0},
	{"up_to_15k", "Up to €15,000", 0, 15},
	{"15k_to_45k", "€15,000 to €45,000", 15, 45},
	{"over_45k", "Over €45,000", 45, math.Inf(1)},
}

func (w WealthBand) holds(b model.Newborn) bool { return w.Above < b.Wealth && b.Wealth <= w.UpTo }

// A Group is the newborns of one education, income node and wealth band.
type Group struct {
	Education  string  `col:"education"`
	IncomeNode int     `col:"income_node" doc:"from 1, the lowest"`
	Wealth     string  `col:"wealth"`
	Mass       float64 `col:"mass" unit:"share of newborns"`
	GainPct    float64 `col:"cev_pct" unit:"% of consumption"`
	TaxChange  float64 `col:"tax_change" unit:"€1,000" doc:"in expected lifetime taxes, discounted at β"`
}

func groupOf(dimension, name string, g model.Gain) artifact.Group {
	return artifact.Group{Dimension: dimension, Group: name, Mass: g.Mass, MeanPct: 100 * g.ConsumptionEquivalent, ShareGaining: g.ShareGaining}
}

// writeWelfare stores the gains by group, and returns that of all newborns.
func writeWelfare(task *pipeline.Task, base reference, eq *model.Equilibrium) (float64, error) {
	before, err := artifact.Read[model.Newborn](task, BaselineInput, NewbornsName)
	if err != nil {
		return 0, err
	}
	if len(before) != len(eq.Newborns) {
		return 0, model.ErrIncomparable
	}
	gain := func(belongs func(model.Newborn) bool) model.Gain {
		return model.NewbornGain(base.ConsumptionExponent, before, eq.Newborns, belongs)
	}

	all := gain(func(model.Newborn) bool { return true })
	welfare := []artifact.Group{groupOf("all", "all", all)}
	for _, e := range model.Educations {
		welfare = append(welfare, groupOf("education", e.String(), gain(func(b model.Newborn) bool { return b.Education == e })))
	}
	for n := range eq.Grid.Incomes {
		welfare = append(welfare, groupOf("initial_income", fmt.Sprint("state_", n+1), gain(func(b model.Newborn) bool { return b.IncomeNode == n })))
	}
	var groups []Group
	for _, band := range WealthBands {
		welfare = append(welfare, groupOf("initial_wealth", band.Key, gain(band.holds)))
		for _, e := range model.Educations {
			for n := range eq.Grid.Incomes {
				g := gain(func(b model.Newborn) bool { return b.Education == e && b.IncomeNode == n && band.holds(b) })
				groups = append(groups, Group{e.String(), n + 1, band.Key, g.Mass, 100 * g.ConsumptionEquivalent, g.TaxChange})
			}
		}
	}
	return all.ConsumptionEquivalent, errors.Join(artifact.Write(task, artifact.WelfareName, welfare), artifact.Write(task, GroupsName, groups))
}
