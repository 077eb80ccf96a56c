package scenarios_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"tenure/internal/economy"
	"tenure/internal/study/artifact"
	"tenure/internal/testenv"
	"tenure/internal/testenv/toy"
	"tenure/internal/testenv/toy/toystudy"
)

const (
	swapOnly = `
[scenarios]
swap = { set.rent_tax = 0.4, balance = "income_tax", transition.periods = 4 }
`
	searched = 1e-5
)

var (
	baseline = toy.Baseline().Exactly()
	swap     = baseline.WithRentTax(0.4).Balanced(baseline)
)

func TestAReformIsComparedWithTheBaselineOnItsOwnGrid(t *testing.T) {
	p := toystudy.New(t, swapOnly)
	for grid, points := range map[economy.Accuracy]float64{economy.Paper: 10, economy.Accurate: 30, economy.Finer: 90} {
		summary := p.Summary(p.Solvers.SteadyOn("swap", grid))
		testenv.Near(t, "rent", summary.Get("rent"), swap.On(points).Rent(), searched)
		testenv.Near(t, "the gain", summary.Get("gain_pct")/100, swap.Gain(baseline), searched)
	}
}

func TestALaterReformKeepsTheLeverUnlessItSetsIt(t *testing.T) {
	p := toystudy.New(t, swapOnly+`
second = { baseline = "swap", set.rent_tax = 0.5 }
third = { baseline = "second", set.rent_tax = 0.6 }
own = { baseline = "swap", set.income_tax = 0.3 }
`)
	own := swap
	own.IncomeTax = 0.3
	for scenario, want := range map[string]toy.Exact{"second": swap.WithRentTax(0.5), "third": swap.WithRentTax(0.6), "own": own} {
		testenv.Near(t, scenario+": revenue", p.Summary(p.Steady(scenario)).Get("revenue"), want.Revenue(), searched)
	}
}

// A rent of 1.1 needs a housing share of 0.275.
func TestACalibrationLeavesAloneWhatAScenarioSets(t *testing.T) {
	p := toystudy.New(t, `
calibrate = { targets = "targets.csv", parameters = ["housing_share"], bounds.housing_share = [0.1, 0.4] }
scenarios = { taxed.set.rent_tax = 0.4, keen.set.housing_share = 0.5 }
`)
	if err := os.WriteFile(filepath.Join(p.Data.Dir, "targets.csv"), []byte("moment,value\nrent,1.1\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	testenv.Near(t, "a reform's rent", p.Summary(p.Steady("taxed")).Get("rent"), 1.1*math.Sqrt(1.1/1.4), 1e-3)
	testenv.Near(t, "the rent at the scenario's own share", p.Summary(p.Steady("keen")).Get("rent"), math.Sqrt(2.2), searched)
}

func TestTheStudyMayHoldPricesAndTheLever(t *testing.T) {
	held := baseline.WithRentTax(0.4)
	held.IncomeTax = 0.1
	for prices, want := range map[string]toy.Exact{"{ rent = 2 }": swap, "{ rent = 2, income_tax = 0.1 }": held} {
		p := toystudy.New(t, "prices.swap = "+prices+swapOnly)
		summary := p.Summary(p.Solvers.SteadyOn("swap", economy.Accurate))
		testenv.Near(t, prices+": housing", summary.Get("housing"), want.On(30).RentPaid()/2, searched)
	}
}

func TestHouseholdsAtGivenPricesAreOnTheGridAskedFor(t *testing.T) {
	p := toystudy.New(t, "")
	stage := p.Add(p.Solvers.At("at", "baseline", []float64{2}, economy.Finer))
	testenv.Near(t, "housing", p.Summary(stage).Get("housing"), baseline.On(90).RentPaid()/2, 1e-12)
}

func TestAnAccuratePathJoinsAccurateSteadyStates(t *testing.T) {
	p := toystudy.New(t, swapOnly)
	points := toystudy.Artifact[artifact.Point](p, p.Solvers.TransitionOn("swap", economy.Accurate), artifact.PathName)
	first := slices.IndexFunc(points, func(point artifact.Point) bool { return point.Period == 1 && point.Name == "rent" })
	rent, _ := swap.On(30).NextRent(baseline.On(30).Rent(), 0.3)
	testenv.Near(t, "the first rent", points[first].Value, rent, searched)
}
