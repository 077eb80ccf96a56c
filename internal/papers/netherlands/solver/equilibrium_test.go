package solver

import (
	"context"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tenure/internal/economy"
	model "tenure/internal/papers/netherlands"
	"tenure/internal/parallel"
	"tenure/internal/param"
	"tenure/internal/steps/conformance"
	"tenure/internal/steps/steady"
	"tenure/internal/steps/welfare"
	"tenure/internal/testenv"
)

type solution = steady.Solution[model.Parameters]

func alone(ctx context.Context, p model.Parameters) (solution, error) {
	return steady.Solve(ctx, parallel.Serial{}, Model{}, steady.Search[model.Parameters]{Parameters: p})
}

func baselineOf(t *testing.T, p model.Parameters) solution {
	t.Helper()
	baseline, err := alone(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return baseline
}

func reformOf(t *testing.T, baseline solution, lever string, change func(*model.Parameters)) solution {
	t.Helper()
	search := steady.Search[model.Parameters]{Parameters: baseline.Parameters, Baseline: &baseline.Equilibrium, Lever: lever}
	change(&search.Parameters)
	reform, err := steady.Solve(t.Context(), parallel.Serial{}, Model{}, search)
	if err != nil {
		t.Fatal(err)
	}
	return reform
}

func abolish(p *model.Parameters) { p.TransferTaxRatePct = 0 }

func TestConforms(t *testing.T) {
	conformance.Run(t, conformance.Subject[model.Parameters]{
		Model: Model{}, Baseline: brief(t), Reform: abolish, Lever: "tax_level", NetRevenue: "revenue", Periods: 24,
		Slack: func(p *model.Parameters) { p.FirstTimeExemptionPct, p.ExemptionPriceCap = 100, 10 },
	})
}

func TestEachLeverClearsBothMarkets(t *testing.T) {
	before := baselineOf(t, coarse(t))
	for _, lever := range levers {
		after := reformOf(t, before, lever.Name, func(p *model.Parameters) { p.FirstTimeExemptionPct = 100 })
		ratio := func(name string) float64 { return after.Summary.Get(name) / before.Summary.Get(name) }
		testenv.Near(t, lever.Name+": demand over supply", ratio("housing_demand")/math.Pow(ratio("price"), 0.2), 1, 2e-5)
		testenv.Near(t, lever.Name+": revenue over spending", ratio("revenue"), 1, 2e-5)
		testenv.Near(t, lever.Name+": rent", after.Summary.Get("rent")/after.Prices[0], 0.02546, 1e-5)
		if len(param.Changed(before.Parameters, after.Parameters)) != 2 {
			t.Errorf("%s did not move", lever.Name)
		}
	}
}

func TestFixedPricesStayPut(t *testing.T) {
	before := baselineOf(t, coarse(t))
	after := reformOf(t, before, "", func(p *model.Parameters) { p.TransferTaxRatePct, p.FixedPrices = 0, true })
	if s := after.Summary; s.Get("price") != 1 || s.Get("solves") != 1 || after.Accounts.Sum() >= before.Accounts.Sum() || !(s.Get("cev_pct") > 0) {
		t.Errorf("an unfunded cut gives %v", s)
	}
}

// Raising consumption by 1% is the same as raising the weight of flow utility,
// which is what household size does; A.6 must find that 1% again.
func TestConsumptionEquivalentRecoversAKnownGain(t *testing.T) {
	e, richer := coarse(t), coarse(t)
	for j := range richer.Profiles {
		richer.Profiles[j].HouseholdSize *= math.Pow(1.01, -0.82/2)
	}
	baseline := solved(t, e, 1)
	before, after := baseline.Newborns, solved(t, richer, 1).Newborns
	testenv.Near(t, "the pooled gain", poolNewborns(before, after, everyone).gainPct(&e), 1, 0.01)
	all := welfare.Groups(e.Units(), newbornPopulation(&e, before, after))[0]
	testenv.Near(t, "the mean gain", all.MeanPct, 1, 0.01)
	testenv.Near(t, "share gaining", all.ShareGaining, 1, 1e-12)
	yearly := baseline.Lifetime(model.Consumption, 0.988) / baseline.Lifetime(model.Households, 0.988)
	testenv.Near(t, "the gain in euros a year", all.MeanMoney, 0.01*1000*yearly, 3)
}

func TestBudgetBeforeAnyoneRespondsByHand(t *testing.T) {
	before := baselineOf(t, coarse(t))
	after := reformOf(t, before, "", func(p *model.Parameters) { p.PropertyTaxRatePct, p.TransferTaxRatePct = 0.21, 3 })
	c, err := Model{}.Compare(t.Context(), parallel.Serial{}, before.Equilibrium, after.Equilibrium, after.Parameters)
	if err != nil {
		t.Fatal(err)
	}
	// A tenth of a per cent of all that 7.9 million households own, and half as much again of the transfer tax.
	owned := 1000 * (before.Summary.Get("housing_demand") - before.Summary.Get("rental_demand"))
	want := 7.9 * (0.001*owned + 0.5*1000*before.Summary.Get("transfer_tax_revenue"))
	testenv.Near(t, "millions of euros a year", after.Parameters.Units().National(c.Static.Sum()-before.Accounts.Sum()), want, 1e-6)
}

func TestTheAssetGridGrowsToWhatHouseholdsNeed(t *testing.T) {
	gain := func(p model.Parameters) (float64, int) {
		reform := reformOf(t, baselineOf(t, p), "", func(p *model.Parameters) { p.MortgageRatePct, p.InterestRatePct, p.FixedPrices = 7, 5.7, true })
		return reform.Summary.Get("cev_pct"), doublingsOf(reform.Equilibrium)
	}
	roomy := coarse(t)
	roomy.Grid.MaxAssets, roomy.Grid.Assets, roomy.Grid.Cash = 12000, 42, 120
	got, grew := gain(coarse(t))
	want, roomyGrew := gain(roomy)
	if grew == 0 || roomyGrew != 0 {
		t.Errorf("the grids doubled %d and %d times", grew, roomyGrew)
	}
	testenv.Near(t, "the gain", got, want, 0.05)
}

func TestLogUtilityAndNegativeRatesSolve(t *testing.T) {
	effect := func(theta float64) (ownership, gain float64) {
		p := coarse(t)
		p.RiskAversion, p.BequestStrength, p.InterestRatePct, p.MortgageRatePct = theta, 10, -0.5, -0.2
		baseline := baselineOf(t, p)
		reform := reformOf(t, baseline, "", func(p *model.Parameters) { p.TaxLevel, p.FixedPrices = 1.01*p.TaxLevel, true })
		return baseline.Summary.Get("ownership_rate_pct"), reform.Summary.Get("cev_pct")
	}
	ownership, gain := effect(1)
	nearOwnership, nearGain := effect(1.02)
	testenv.Near(t, "ownership", ownership, nearOwnership, 1)
	testenv.Near(t, "the gain", gain, nearGain, 0.02)
	if !(gain > 1 && gain < 1.6) {
		t.Errorf("1%% more income is worth %g%% of consumption", gain)
	}
}

func TestTheAccurateGridReportsTheStudysIncomeStates(t *testing.T) {
	p := Model{}.Refine(brief(t), economy.Accurate)
	newborns := solved(t, p, 1).Newborns
	var masses []float64
	for _, g := range welfare.Groups(p.Units(), newbornPopulation(&p, newborns, newborns)) {
		if g.Dimension == "initial_income" {
			masses = append(masses, g.Mass)
		}
	}
	if p.Grid.Incomes <= 3 || !floats.EqualApprox(masses, []float64{0.25, 0.5, 0.25}, 1e-9) {
		t.Errorf("%d states are reported as %v", p.Grid.Incomes, masses)
	}
}

func TestAReformCanBeTheBaselineOfItsOwnRepeal(t *testing.T) {
	baseline := baselineOf(t, brief(t))
	abolished := reformOf(t, baseline, "", abolish)
	restored := reformOf(t, abolished, "", func(p *model.Parameters) { p.TransferTaxRatePct = 2 })
	testenv.Near(t, "the price", restored.Prices[0], 1, 1e-4)
	testenv.Near(t, "both gains together", (1+abolished.Summary.Get("cev_pct")/100)*(1+restored.Summary.Get("cev_pct")/100), 1, 1e-4)
}
