package welfare

import (
	"slices"
	"testing"

	"tenure/internal/econ/residents"
	"tenure/internal/economy"
	"tenure/internal/parallel"
	"tenure/internal/param"
	"tenure/internal/study/artifact"
	"tenure/internal/testenv"
	"tenure/internal/testenv/toy"
)

func TestGroupsByHand(t *testing.T) {
	cell := func(age int, income float64, tenure string, mass, gain, consumption float64) economy.Cell {
		c := economy.Cell{Age: age, Income: income, Class: tenure}
		c.Add(mass, gain, consumption)
		return c
	}
	young := economy.Group{Key: "young", Has: func(c *economy.Cell) bool { return c.Age < 40 }}
	living := economy.Population{
		Name: "living", Standard: residents.Splits(), Surveyed: true, Splits: []economy.Split{{Dimension: "own", Groups: []economy.Group{young}}},
		// The masses add up to 2. The gain of the last is too small to count as one.
		Cells: []economy.Cell{
			cell(35, 5, residents.OwnerOccupiers, 1, -0.01, 4),
			cell(34, 1, residents.Renters, 0.5, 0.04, 2),
			cell(65, 9, residents.Landlords, 0.5, 1e-6, 0),
		},
	}
	// A unit of money a period is $500 a year.
	groups := Groups(param.Units{PerUnit: 1000, YearsPerPeriod: 2, Households: 1}, living)
	for _, want := range []artifact.Group{
		{Dimension: "all", Group: "living", Mass: 1, MeanPct: 0.500025, ShareGaining: 0.25, MeanMoney: 0, Respondents: 3},
		{Dimension: "income_decile", Group: "1", Mass: 0.1, MeanPct: 4, ShareGaining: 1, MeanMoney: 40, Respondents: 1},
		// The renters are the poorest quarter, and so half of the third decile.
		{Dimension: "income_decile", Group: "3", Mass: 0.1, MeanPct: 1.5, ShareGaining: 0.5, MeanMoney: 10, Respondents: 2},
		{Dimension: "age", Group: "under_35", Mass: 0.25, MeanPct: 4, ShareGaining: 1, MeanMoney: 40, Respondents: 1},
		{Dimension: "age", Group: "35_to_49", Mass: 0.5, MeanPct: -1, MeanMoney: -20, Respondents: 1},
		{Dimension: "age", Group: "65_plus", Mass: 0.25, MeanPct: 1e-4, Respondents: 1},
		{Dimension: "tenure", Group: residents.OwnerOccupiers, Mass: 0.5, MeanPct: -1, MeanMoney: -20, Respondents: 1},
		{Dimension: "own", Group: "young", Mass: 0.75, MeanPct: 2.0 / 3, ShareGaining: 1.0 / 3, Respondents: 2, Partial: true},
	} {
		name := want.Dimension + "." + want.Group
		i := slices.IndexFunc(groups, func(g artifact.Group) bool { return g.Dimension+"."+g.Group == name })
		if i < 0 {
			t.Fatalf("there is no group %s", name)
		}
		got := groups[i]
		testenv.Near(t, name+": mass", got.Mass, want.Mass, 1e-12)
		testenv.Near(t, name+": per cent", got.MeanPct, want.MeanPct, 1e-9)
		testenv.Near(t, name+": dollars a year", got.MeanMoney, want.MeanMoney, 1e-9)
		testenv.Near(t, name+": share gaining", got.ShareGaining, want.ShareGaining, 1e-9)
		if got.Respondents != want.Respondents || got.Partial != want.Partial {
			t.Errorf("%s is %+v", name, got)
		}
	}
	if slices.ContainsFunc(groups, func(g artifact.Group) bool { return g.Group == "50_to_64" }) {
		t.Error("an empty group is listed")
	}
}

// A search leaves an inert reform's rent a little off, which must make no winners.
func TestOnlyAReformThatDoesSomethingHasWinners(t *testing.T) {
	var baseline, reform economy.Equilibrium[toy.Parameters]
	baseline.Parameters, baseline.Prices = toy.Baseline(), []float64{1}
	reform.Parameters, reform.Prices = toy.Baseline(), []float64{0.9999}
	for inert, want := range map[bool]float64{false: 0.0025, true: 0} {
		reform.Inert = inert
		c, err := Compare(t.Context(), parallel.Serial{}, toy.Model{}, baseline, reform, reform.Parameters)
		if err != nil {
			t.Fatal(err)
		}
		testenv.Near(t, "the gain, in per cent", Groups(reform.Parameters.Units(), c.Living)[0].MeanPct, want, 1e-6)
	}
}
