package solve_test

import (
	"context"
	"slices"
	"testing"

	"tenure/internal/economy"
	"tenure/internal/steps/solve"
	"tenure/internal/steps/steady"
	"tenure/internal/study/artifact"
	"tenure/internal/testenv"
	"tenure/internal/testenv/toy"
	"tenure/internal/testenv/toy/toystudy"
	"tenure/pipeline"
)

const reforms = `
[scenarios]
swap = { set.rent_tax = 0.4, balance = "income_tax", transition.periods = 4 }
first_raise = { set = { rent_tax = 0.4, income_tax = 0.3 }, balance = "income_tax" }
slack = { set.tax_cap = 5 }
tastes = { set.housing_share = 0.3 }
`

var (
	baseline = toy.Baseline().Exactly()
	swap     = baseline.WithRentTax(0.4).Balanced(baseline)
)

func TestTheErrorStageFindsTheFinerGridsReform(t *testing.T) {
	p := toystudy.New(t, reforms)
	var finer economy.Summary
	for _, row := range toystudy.Artifact[artifact.Finer](p, p.Solvers.Error("swap"), artifact.FinerName) {
		finer.Add(row.Name, row.Value)
	}
	testenv.Near(t, "rent", finer.Get("rent"), swap.On(90).Rent(), 1e-5)
	testenv.Near(t, "rent tax", finer.Get(steady.AccountPrefix+"rent_tax"), 0.4*swap.On(90).RentPaid(), 1e-5)
	if rows := toystudy.Artifact[artifact.Finer](p, p.Solvers.Error("slack"), artifact.FinerName); len(rows) > 0 {
		t.Errorf("a reform that binds on no one is exact, but has the rows %v", rows)
	}
}

func TestTheBudgetBeforeAnyResponseHasTheLeverAsWritten(t *testing.T) {
	p := toystudy.New(t, reforms)
	for scenario, incomeTax := range map[string]float64{"swap": 0.2, "first_raise": 0.3} {
		stage, _ := p.Solvers.Welfare(scenario, economy.Paper)
		static := economy.Summary(toystudy.Artifact[economy.Number](p, stage, artifact.StaticName))
		testenv.Near(t, scenario+": income tax", static.Get("income_tax"), incomeTax*6.05, 1e-12)
		testenv.Near(t, scenario+": rent tax", static.Get("rent_tax"), 0.4*1.1, 1e-12)
	}
}

func TestTheLivingAreComparedWhereTheyCanBe(t *testing.T) {
	p := toystudy.New(t, reforms)
	living := func(scenario string) []artifact.Group {
		stage, _ := p.Solvers.Welfare(scenario, economy.Paper)
		return toystudy.Artifact[artifact.Group](p, stage, artifact.WelfareName)
	}
	// The mean tenant spends $48,400.
	testenv.Near(t, "dollars a year", living("swap")[0].MeanMoney, 48_400*swap.Gain(baseline), 0.1)
	if groups := living("tastes"); len(groups) > 0 {
		t.Errorf("other tastes give the gains %v", groups)
	}
}

func TestAPathRunsBetweenTheStoredSteadyStates(t *testing.T) {
	p := toystudy.New(t, reforms)
	points := toystudy.Artifact[artifact.Point](p, p.Transition("swap"), artifact.PathName)
	first := slices.IndexFunc(points, func(point artifact.Point) bool { return point.Period == 1 && point.Name == "rent" })
	rent, _ := swap.NextRent(baseline.Rent(), 0.3)
	testenv.Near(t, "the first rent", points[first].Value, rent, 1e-5)
}

var estimate = pipeline.NewKind("test.estimate", func(_ context.Context, task *pipeline.Task, _ struct{}) error {
	estimates := economy.Summary{{Name: "housing_share", Value: 0.5}, {Name: "rent_tax", Value: 0}, {Name: "no_parameter", Value: 1}}
	return artifact.Write(task, solve.IncomeName, estimates)
})

func TestEstimatesReplaceAllButWhatAScenarioSets(t *testing.T) {
	p := toystudy.New(t, "")
	setup := solve.Setup[toy.Parameters]{Parameters: toy.Baseline(), Keep: []string{"rent_tax"}}
	inputs := pipeline.Inputs{solve.IncomeInput: pipeline.From(p.Add(estimate.Stage("estimate", struct{}{}, nil)))}
	stage := p.Add(toystudy.Kinds.Steady.Stage("estimated", solve.Steady[toy.Parameters]{Setup: setup}, inputs))
	want := baseline
	want.HousingShare = 0.5
	testenv.Near(t, "rent", p.Summary(stage).Get("rent"), want.Rent(), 1e-5)
}
