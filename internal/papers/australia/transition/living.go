package transition

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"

	"tenure/internal/econ/stats"
	"tenure/internal/papers/australia"
	"tenure/internal/papers/australia/census"
	"tenure/internal/parallel"
	"tenure/internal/study/artifact"
)

// LivingName is the artifact of Group rows, with everyone first.
const LivingName = "living"

// The dimensions of LivingName. A tenure crossed with age or income is
// Crossed(tenure, Age) or Crossed(tenure, Income).
const (
	All      = "all"
	Tenure   = "tenure"
	Age      = "age"
	Income   = "income_quintile"
	Wealth   = "wealth_quintile"
	Mortgage = "mortgage"
	Cohort   = "cohort" // by age in years
)

// Tenures do not overlap. The dimension Tenure also has "negatively_geared".
var Tenures = []string{"renters", "owner_occupiers", "landlords"}

// Crossed names a dimension within a tenure.
func Crossed(tenure, dimension string) string { return tenure + "_by_" + dimension }

// A Group is how some of those alive at the announcement fare.
type Group struct {
	Dimension    string  `col:"dimension"`
	Group        string  `col:"group"`
	Mass         float64 `col:"mass" unit:"share of the population"`
	MeanPct      float64 `col:"mean_pct" unit:"%" doc:"consumption-equivalent gain"`
	MedianPct    float64 `col:"median_pct" unit:"%"`
	ShareGaining float64 `col:"share_gaining" unit:"share of the group"`
}

// A member is a baseline household.
type member struct {
	mass, gain, earnings, wealth float64
	years                        int
	tenure                       uint8 // into Tenures
	geared, mortgaged            bool
}

type living struct {
	members      []member // by rising gain, so that a group's median needs no sort
	compensation float64
}

func survey(ctx context.Context, run parallel.Runner, t *australia.Transition) (living, error) {
	var l living
	err := t.EachLiving(ctx, run, func(h *australia.Household, fate australia.Fate) {
		m := member{mass: h.Mass, gain: fate.Gain, earnings: h.Earnings, wealth: h.Wealth(), years: h.Years, geared: h.Geared(), mortgaged: h.Debt() > 0}
		if h.Landlord() {
			m.tenure = 2
		} else if h.Owner() {
			m.tenure = 1
		}
		l.members = append(l.members, m)
		l.compensation += h.Mass * fate.Compensation
	})
	slices.SortFunc(l.members, func(a, b member) int { return cmp.Compare(a.gain, b.gain) })
	return l, err
}

func (l living) groups() []Group {
	all := l.column(func(m *member) float64 { return m.mass })
	groups := []Group{l.group(All, "overall", all, nil)}
	for t, tenure := range Tenures {
		groups = append(groups, l.group(Tenure, tenure, all, func(m *member) bool { return int(m.tenure) == t }))
	}
	groups = append(groups,
		l.group(Tenure, "negatively_geared", all, func(m *member) bool { return m.geared }),
		l.group(Mortgage, "owners_no_mortgage", all, func(m *member) bool { return m.tenure > 0 && !m.mortgaged }),
		l.group(Mortgage, "owners_with_mortgage", all, func(m *member) bool { return m.mortgaged }))

	withTenures := func(dimension, name string, weights []float64, in func(*member) bool) {
		groups = append(groups, l.group(dimension, name, weights, in))
		for t, tenure := range Tenures {
			groups = append(groups, l.group(Crossed(tenure, dimension), name, weights, func(m *member) bool { return int(m.tenure) == t && (in == nil || in(m)) }))
		}
	}
	for g, label := range census.ByAge.Labels() {
		withTenures(Age, label, all, func(m *member) bool { return census.AgeGroup(m.years) == g })
	}
	for q, weights := range stats.Groups(l.column(func(m *member) float64 { return m.earnings }), all, 5) {
		withTenures(Income, strconv.Itoa(q+1), weights, nil)
	}
	for q, weights := range stats.Groups(l.column(func(m *member) float64 { return m.wealth }), all, 5) {
		groups = append(groups, l.group(Wealth, strconv.Itoa(q+1), weights, nil))
	}
	ages := l.column(func(m *member) float64 { return float64(m.years) })
	for years := int(slices.Min(ages)); years <= int(slices.Max(ages)); years += australia.YearsPerPeriod {
		groups = append(groups, l.group(Cohort, strconv.Itoa(years), all, func(m *member) bool { return m.years == years }))
	}
	return groups
}

func (l living) column(of func(*member) float64) []float64 {
	values := make([]float64, len(l.members))
	for i := range l.members {
		values[i] = of(&l.members[i])
	}
	return values
}

// group measures the members that pass a test, or all if it is nil.
func (l living) group(dimension, name string, weights []float64, in func(*member) bool) Group {
	var gain, gaining stats.Average
	for i := range l.members {
		if m := &l.members[i]; in == nil || in(m) {
			gain.Add(m.gain, weights[i])
			gaining.AddShare(m.gain > 0, weights[i])
		}
	}
	g := Group{dimension, name, gain.Mass, 100 * gain.Mean(), math.NaN(), gaining.Mean()}
	for i, below := 0, 0.0; below < g.Mass/2; i++ {
		if m := &l.members[i]; in == nil || in(m) {
			below, g.MedianPct = below+weights[i], 100*m.gain
		}
	}
	return g
}

// broad keeps the groups that the general reform exhibits show.
func broad(groups []Group) []artifact.Group {
	var kept []artifact.Group
	for _, g := range groups {
		if slices.Contains([]string{All, Tenure, Mortgage, Age, Income, Wealth}, g.Dimension) {
			kept = append(kept, artifact.Group{Dimension: g.Dimension, Group: g.Group, Mass: g.Mass, MeanPct: g.MeanPct, ShareGaining: g.ShareGaining})
		}
	}
	return kept
}
