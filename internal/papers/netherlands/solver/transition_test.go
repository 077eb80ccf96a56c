package solver

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tenure/internal/econ/residents"
	"tenure/internal/economy"
	model "tenure/internal/papers/netherlands"
	"tenure/internal/parallel"
	paths "tenure/internal/steps/transition"
	"tenure/internal/steps/welfare"
	"tenure/internal/study/timing"
	"tenure/internal/testenv"
)

func pathTo(t *testing.T, run parallel.Runner, baseline, end solution, announce int) paths.Solution {
	t.Helper()
	search := paths.Search[model.Parameters]{Baseline: baseline.Equilibrium, End: end.Equilibrium, Timing: timing.Timing{Periods: 30, Announce: announce}}
	path, err := paths.Solve(t.Context(), run, Model{}, search)
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// byPeriod starts with the baseline.
func byPeriod(path paths.Solution) []economy.Summary {
	periods := make([]economy.Summary, 31)
	for _, point := range path.Points {
		periods[point.Period].Add(point.Name, point.Value)
	}
	return periods
}

func TestAnnouncedAbolitionClearsEveryDateAndArrives(t *testing.T) {
	baseline := baselineOf(t, brief(t))
	end := reformOf(t, baseline, "tax_level", abolish)
	path := pathTo(t, parallel.Serial{}, baseline, end, 2)
	periods := byPeriod(path)
	for _, now := range periods {
		ratio := func(name string) float64 { return now.Get(name) / periods[0].Get(name) }
		testenv.Near(t, "demand over supply", ratio("housing_demand")/math.Pow(ratio("price"), 0.2), 1, 3.1e-4)
		testenv.Near(t, "revenue over spending", ratio("revenue"), 1, 3.1e-4)
	}
	const purchases = "owner_mobility_pct"
	if waiting, rush := periods[2].Get(purchases), periods[3].Get(purchases); !(waiting < baseline.Summary.Get(purchases) && rush > end.Summary.Get(purchases)) {
		t.Errorf("purchases are %g just before abolition and %g just after", waiting, rush)
	}
	for name, tolerance := range map[string]float64{"price": 5e-4, "ownership_rate_pct": 0.1, "cev_pct": 3e-3} {
		testenv.Near(t, "the last "+name, periods[30].Get(name), end.Summary.Get(name), tolerance)
	}
	if again := pathTo(t, parallel.On(3), baseline, end, 2); !reflect.DeepEqual(again.Points, path.Points) || !reflect.DeepEqual(again.Populations[0].Cells, path.Populations[0].Cells) {
		t.Error("three workers give another path")
	}
}

// With nothing to clear, the path is known: cohorts born after the reform live
// as in its steady state, and those too old for an exemption as they did before.
func TestExemptionAtFixedPricesReachesOnlyTheYoung(t *testing.T) {
	baseline := baselineOf(t, brief(t))
	end := reformOf(t, baseline, "", func(p *model.Parameters) { p.FixedPrices, p.FirstTimeExemptionPct, p.ExemptionAgeLimit = true, 100, 29 })
	path := pathTo(t, parallel.Serial{}, baseline, end, 0)
	periods := byPeriod(path)
	for _, name := range []string{"ownership_rate_pct", "revenue", "mortgage_debt", "wealth_to_income", "cev_pct"} {
		testenv.Near(t, name+" once the living are gone", periods[14].Get(name), end.Summary.Get(name), 1e-9)
	}
	for _, cell := range path.Populations[0].Cells {
		if eligible := cell.Age < 29 && cell.Class == residents.Renters; cell.Gain < -1e-15 || !eligible && cell.Gain != 0 || cell.Age == 25 && eligible && cell.Gain == 0 {
			t.Errorf("the exemption gives %+v", cell)
		}
	}
}

// Compare reads the living's values off one life. A path at fixed prices solves each
// cohort on its own debts, so it shows what is lost where the reform moves the debt nodes.
func TestComparingSteadyStatesAgreesWithAPathThatJumps(t *testing.T) {
	e := brief(t)
	e.Grid.LoanNodes = "vintage"
	baseline := baselineOf(t, e)
	for limit, tolerance := range map[float64]float64{100: 1e-9, 70: 0.03} {
		end := reformOf(t, baseline, "", func(p *model.Parameters) { p.FixedPrices, p.PropertyTaxRatePct, p.MaxLoanToValuePct = true, 0.5, limit })
		c, err := welfare.Compare(t.Context(), parallel.Serial{}, Model{}, baseline.Equilibrium, end.Equilibrium, end.Parameters)
		if err != nil {
			t.Fatal(err)
		}
		units := baseline.Parameters.Units()
		got, want := welfare.Groups(units, c.Living), welfare.Groups(units, pathTo(t, parallel.Serial{}, baseline, end, 0).Populations...)
		for i := range 11 { // all, and the deciles
			testenv.Near(t, "the gain of "+got[i].Group, got[i].MeanPct, want[i].MeanPct, tolerance*math.Abs(want[i].MeanPct))
		}
	}
}

// A price that jumps must leave debts in euros where they were.
func TestAPriceJumpFallsOnEquity(t *testing.T) {
	e := brief(t)
	e.BuyerCostPct, e.SellerCostPct = 0, 0
	o, err := newSteadyCohorts(t.Context(), parallel.Serial{}, model.NewDate(&e, 1, 1), 0)
	if err != nil {
		t.Fatal(err)
	}
	dates := []model.Date{model.NewDate(&e, 1.1, 1.11), model.NewDate(&e, 1.11, 1.11), model.NewDate(&e, 1.11, 1.11)}
	followed, err := o.follow(t.Context(), parallel.Serial{}, dates)
	if err != nil {
		t.Fatal(err)
	}
	carried := o.total(e.LifetimeYears - 1) // by all but the dying
	inherited := 0.0
	for _, b := range solved(t, e, 1).Newborns {
		inherited += b.Mass * b.Wealth / float64(e.LifetimeYears)
	}
	now := followed.totals[0]
	in := inherited + now[model.Income] + 1.012/1.016*carried[model.Savings] + 1.1*carried[model.OwnedHousing] - 1.025*carried[model.Debt] + 0.016*now[model.Debt]
	out := now[model.Consumption] + dates[0].Rent*now[model.RentedHousing] + 0.015*1.1*now[model.OwnedHousing] + now.Revenue() + now[model.Wealth]
	testenv.Near(t, "outgoings over means", out/in, 1, 1e-6)
}

// The shocks are small, since the news leaves out how the effects of different ages interact.
func TestNewsAgreesWithFollowingEveryCohort(t *testing.T) {
	const horizon = 20
	e := brief(t)
	e.InvestorTransferTaxRatePct, e.Grid.Assets, e.Grid.Cash = 8, 12, 40
	o, err := newSteadyCohorts(t.Context(), parallel.Serial{}, model.NewDate(&e, 1, 1), 0)
	if err != nil {
		t.Fatal(err)
	}
	taxed := e
	taxed.PropertyTaxRatePct += 1e-4
	shocks := []model.Date{model.NewDate(&e, 1.00002, 1.00002), model.NewDate(&taxed, 1, 1)}
	effects, err := o.newsOf(t.Context(), parallel.On(2), shocks)
	if err != nil {
		t.Fatal(err)
	}
	for i, shock := range shocks {
		for _, from := range []int{0, 5, 16} {
			dates := append(o.until(from, shock), slices.Repeat([]model.Date{shock}, horizon-from)...)
			followed, err := o.follow(t.Context(), parallel.Serial{}, dates)
			if err != nil {
				t.Fatal(err)
			}
			var got, want [2][]float64
			for date, total := range followed.totals {
				linear, direct := effects[i].atDate(date, from), outcomeOf(total)
				direct.add(outcomeOf(o.total(e.LifetimeYears)), -1)
				got = [2][]float64{append(got[0], linear.housing), append(got[1], linear.revenue)}
				want = [2][]float64{append(want[0], direct.housing), append(want[1], direct.revenue)}
			}
			for q, name := range []string{"housing", "revenue"} {
				gap := floats.Distance(got[q], want[q], 2) / floats.Norm(want[q], 2)
				testenv.Near(t, fmt.Sprintf("the relative error of %s under shock %d from date %d", name, i, from), gap, 0, 0.005)
			}
		}
	}
}

func TestTransitionsCannotChangeWhoIsAlive(t *testing.T) {
	before, after := brief(t), brief(t)
	after.WorkingYears++
	if err := paths.Check(before, after); err == nil || !strings.Contains(err.Error(), "working_years") {
		t.Errorf("a later retirement gives %v", err)
	}
}

func TestAPhasedExemptionKeepsItsCap(t *testing.T) {
	none, capped := brief(t), brief(t)
	capped.FirstTimeExemptionPct, capped.ExemptionPriceCap = 100, 300
	from, _ := none.PhaseInEnds(capped)
	_, to := capped.PhaseInEnds(none)
	if from.ExemptionPriceCap != 300 || to.ExemptionPriceCap != 300 {
		t.Errorf("the cap starts at %g when phased in, and ends at %g when phased out", from.ExemptionPriceCap, to.ExemptionPriceCap)
	}
}
