package solver

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"

	"tenure/internal/econ/residents"
	"tenure/internal/econ/stats"
	"tenure/internal/economy"
	"tenure/internal/papers/australia"
	"tenure/internal/papers/australia/census"
)

// LivingName is a transition's table of Group rows, with everyone first. It holds the medians
// and the crossed groups that the paper's exhibits need, and the shared steps do not give.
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
	// TenureBefore has the landlords, and the negatively geared, of the period before the announcement.
	TenureBefore = "tenure_before"
)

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
	mass, gain                 float64
	earnings, wealth, spending float64
	years                      int
	tenure                     uint8 // into australia.Tenures
	geared, mortgaged          bool
	earlier                    formerLandlords
}

// living are the households alive when a reform is announced.
type living struct {
	members      []member    // by rising gain, so that a group's median needs no sort
	byWealth     [][]float64 // the mass that each gives to each quintile
	compensation float64     // summed over them
}

// living values a path for the baseline's households, who are grouped as they would have acted at date 0.
func (t *pathSearch) living(ctx context.Context, line timeline) (l living, err error) {
	prices := PricesOf(t.Baseline.Prices)
	before, err := Solve(ctx, t.run, t.Baseline.Parameters, prices)
	if err != nil {
		return l, err
	}
	first := make([]solution, len(before.ages))
	err = line.eachCohort(ctx, t.run, 0, func(born int, life *lifetime) {
		solved := life.ages[-born]
		first[-born] = solution{continuation: slices.Clone(solved.continuation), policy: slices.Clone(solved.policy)}
	})
	if err != nil {
		return l, err
	}
	t.solves += 1 + float64(len(first)+1)/2
	now := line.periods[0]
	l.members = make([]member, 0, t.before.Len())
	landlords := newLandlordsAhead(before, t.start)
	t.before.Each(func(h *australia.Household) {
		was, solved := before.At(h.State).Value, first[h.State.Age]
		gain := now.gainOver(was, h.State, solved)
		l.compensation += h.Mass * now.compensation(was, gain, h.State, solved)
		l.members = append(l.members, member{
			mass: h.Mass, gain: gain, earnings: h.Earnings, wealth: h.Wealth(), spending: h.Spending(prices),
			years: h.Years, tenure: uint8(h.Tenure()), geared: h.Geared(), mortgaged: h.Debt() > 0,
			earlier: landlords.visit(h),
		})
	})
	slices.SortFunc(l.members, func(a, b member) int { return cmp.Compare(a.gain, b.gain) })
	l.byWealth = stats.Groups(l.column(func(m *member) float64 { return m.wealth }), l.column(func(m *member) float64 { return m.mass }), 5)
	return l, nil
}

func (l living) groups() []Group {
	all := l.column(func(m *member) float64 { return m.mass })
	groups := []Group{l.group(All, "overall", all, nil)}
	for t, tenure := range australia.Tenures {
		groups = append(groups, l.group(Tenure, tenure, all, func(m *member) bool { return int(m.tenure) == t }))
	}
	groups = append(groups,
		l.group(Tenure, "negatively_geared", all, func(m *member) bool { return m.geared }),
		l.group(Mortgage, "owners_no_mortgage", all, func(m *member) bool { return m.tenure > 0 && !m.mortgaged }),
		l.group(Mortgage, "owners_with_mortgage", all, func(m *member) bool { return m.mortgaged }),
		l.group(TenureBefore, residents.Landlords, l.column(func(m *member) float64 { return m.earlier.all }), nil),
		l.group(TenureBefore, "negatively_geared", l.column(func(m *member) float64 { return m.earlier.geared }), nil))

	withTenures := func(dimension, name string, weights []float64, in func(*member) bool) {
		groups = append(groups, l.group(dimension, name, weights, in))
		for t, tenure := range australia.Tenures {
			groups = append(groups, l.group(Crossed(tenure, dimension), name, weights, func(m *member) bool { return int(m.tenure) == t && (in == nil || in(m)) }))
		}
	}
	for g, label := range census.ByAge.Labels() {
		withTenures(Age, label, all, func(m *member) bool { return census.AgeGroup(m.years) == g })
	}
	for q, weights := range stats.Groups(l.column(func(m *member) float64 { return m.earnings }), all, 5) {
		withTenures(Income, strconv.Itoa(q+1), weights, nil)
	}
	for q, weights := range l.byWealth {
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
			below += weights[i]
			g.MedianPct = 100 * m.gain
		}
	}
	return g
}

// The flags in a cell's Kind.
const (
	gearedFlag = 1 << iota
	mortgagedFlag
)

// population pools the members into cells, for the shared steps to group. A cell's Wealth is its quintile.
func (l living) population() economy.Population {
	p := economy.Population{Name: "living", Dimension: All, Group: "overall", Standard: residents.Splits()}
	places := map[economy.Cell]int{}
	for quintile, masses := range l.byWealth {
		for i, mass := range masses {
			if mass == 0 {
				continue
			}
			m := &l.members[i]
			cell := economy.Cell{
				Age: m.years, Income: m.earnings, Wealth: float64(quintile), Class: australia.Tenures[m.tenure],
				Kind: gearedFlag*count(m.geared) + mortgagedFlag*count(m.mortgaged),
			}
			place, known := places[cell]
			if !known {
				place = len(p.Cells)
				places[cell] = place
				p.Cells = append(p.Cells, cell)
			}
			p.Cells[place].Add(mass, m.gain, m.spending)
		}
	}
	tenure, age := economy.Split{Dimension: Tenure}, economy.Split{Dimension: Age}
	for _, key := range australia.Tenures {
		tenure.Groups = append(tenure.Groups, economy.Group{Key: key, Has: func(c *economy.Cell) bool { return c.Class == key }})
	}
	tenure.Groups = append(tenure.Groups, economy.Group{Key: "negatively_geared", Has: func(c *economy.Cell) bool { return c.Kind&gearedFlag != 0 }})
	for g, label := range census.ByAge.Labels() {
		age.Groups = append(age.Groups, economy.Group{Key: label, Has: func(c *economy.Cell) bool { return census.AgeGroup(c.Age) == g }})
	}
	p.Splits = []economy.Split{
		tenure,
		{Dimension: Mortgage, Groups: []economy.Group{
			{Key: "owners_no_mortgage", Has: func(c *economy.Cell) bool { return c.Class != residents.Renters && c.Kind&mortgagedFlag == 0 }},
			{Key: "owners_with_mortgage", Has: func(c *economy.Cell) bool { return c.Kind&mortgagedFlag != 0 }},
		}},
		age,
		{Dimension: Income, Parts: 5, Rank: func(c *economy.Cell) float64 { return c.Income }},
		{Dimension: Wealth, Parts: 5, Rank: func(c *economy.Cell) float64 { return c.Wealth }},
	}
	return p
}
