package transition_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"tenure/internal/economy"
	"tenure/internal/parallel"
	"tenure/internal/steps/steady"
	"tenure/internal/steps/transition"
	"tenure/internal/study/artifact"
	"tenure/internal/study/timing"
	"tenure/internal/testenv"
	"tenure/internal/testenv/toy"
)

type search = transition.Search[toy.Parameters]

var model = toy.Model{}

// taxingRent is the search for a path from an economy to a rent tax of 40%.
func taxingRent(t *testing.T, p toy.Parameters, lever string, when timing.Timing) search {
	t.Helper()
	baseline, err := steady.Solve(t.Context(), parallel.Serial{}, model, steady.Search[toy.Parameters]{Parameters: p})
	if err != nil {
		t.Fatal(err)
	}
	p.RentTax = 0.4
	reform := steady.Search[toy.Parameters]{Parameters: p, Baseline: &baseline.Equilibrium, Lever: lever}
	end, err := steady.Solve(t.Context(), parallel.Serial{}, model, reform)
	if err != nil {
		t.Fatal(err)
	}
	return search{Baseline: baseline.Equilibrium, End: end.Equilibrium, Timing: when}
}

func solve(t *testing.T, s search) transition.Solution {
	t.Helper()
	path, err := transition.Solve(t.Context(), parallel.Serial{}, model, s)
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func at(path transition.Solution, period int, name string) float64 {
	i := slices.IndexFunc(path.Points, func(p artifact.Point) bool { return p.Period == period && p.Name == name })
	if i < 0 {
		return math.NaN()
	}
	return path.Points[i].Value
}

func TestEveryDateClearsUnderItsOwnLaw(t *testing.T) {
	const searched = 1e-5
	baseline := toy.Baseline().Exactly()
	for _, lever := range []string{"", "income_tax"} {
		path := solve(t, taxingRent(t, toy.Baseline(), lever, timing.Timing{Periods: 9, Announce: 2, PhaseIn: 3}))
		stock := baseline.Rent()
		// Period 0 is the baseline, and the tax starts to rise after two more.
		for period, rate := range []float64{0.1, 0.1, 0.1, 0.2, 0.3, 0.4, 0.4, 0.4, 0.4, 0.4} {
			law := baseline.WithRentTax(rate)
			if lever != "" {
				law = law.Balanced(baseline)
				testenv.Near(t, "the lever", at(path, period, steady.LeverValue), law.IncomeTax, searched)
			}
			var rent float64
			rent, stock = law.NextRent(stock, 0.3)
			testenv.Near(t, "rent", at(path, period, "rent"), rent, searched)
			testenv.Near(t, "its index", at(path, period, "rent_index"), rent/baseline.Rent(), searched)
			testenv.Near(t, "revenue", at(path, period, transition.RevenueShare), law.Revenue()/1.32, searched)
			testenv.Near(t, "the gain", at(path, period, "gain_pct")/100, law.GainAt(rent, baseline), searched)
		}
	}
}

// Revenue is far from 1, so slopes in money would mislead a search whose residual is a share of it.
func TestAModelsOwnSlopesSavePaths(t *testing.T) {
	p := toy.Baseline()
	p.IncomeTax, p.RentTax, p.Points, p.OwnSlopes = 0.85, 0.39, 1, true
	path := solve(t, taxingRent(t, p, "income_tax", timing.Timing{Periods: 20, Announce: 5, PhaseIn: 5}))
	law := p.Exactly().WithRentTax(0.392).Balanced(p.Exactly())
	rent, _ := law.NextRent(p.Exactly().Rent(), 0.3)
	testenv.Near(t, "the rent as the tax starts to rise", at(path, 6, "rent"), rent, 1e-6)
	if paths := path.Summary.Get("path_solves"); !(paths <= 4) {
		t.Errorf("the search took %g paths", paths)
	}
}

func TestALeverStepsDownFromTheTopOfItsRange(t *testing.T) {
	for from, want := range map[float64]float64{0.2: 0.01, 0.895: -0.01} {
		p := toy.Baseline()
		p.IncomeTax = from
		moved, step, err := transition.MoveLever[toy.Parameters]("income_tax")(p, 0.01)
		if err != nil || step != want || moved.IncomeTax != from+want {
			t.Errorf("from %g it takes a step of %g to %g: %v", from, step, moved.IncomeTax, err)
		}
	}
}

// Housing closes about 46% of its gap a year. Its whole move is 11% of it, so a tenth of that is left until the fourth year.
func TestAPathThatEndsShortOfItsSteadyStateSaysSo(t *testing.T) {
	for periods, want := range map[int]bool{3: true, 5: false} {
		path := solve(t, taxingRent(t, toy.Baseline(), "", timing.Timing{Periods: periods}))
		got := slices.ContainsFunc(path.Caveats, func(c economy.Caveat) bool { return c.About == economy.AboutHorizon && c.Name == "housing" })
		if got != want {
			t.Errorf("a path of %d periods has the caveats %v", periods, path.Caveats)
		}
	}
}

func TestFaultsAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(*search){
		"at date 0, the model's books": func(s *search) { s.Baseline.Parameters.Unbooked, s.End.Parameters.Unbooked = 0.01, 0.01 },
		"5 periods is too short":       func(s *search) { s.End.Parameters.EndTolerance = 1e-3 }, // the rent ends below its steady state
		"cannot change points":         func(s *search) { s.End.Parameters.Points++ },
	} {
		s := taxingRent(t, toy.Baseline(), "", timing.Timing{Periods: 5})
		spoil(&s)
		if _, err := transition.Solve(t.Context(), parallel.Serial{}, model, s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
