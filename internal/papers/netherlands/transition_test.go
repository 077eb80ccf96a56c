package netherlands

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"tenure/internal/parallel"
	"tenure/internal/testenv"
)

// brief is a life of 14 years, with rents high enough that most buy within it.
func brief(t *testing.T) Economy {
	e := coarse(t)
	e.WorkingYears, e.LifetimeYears = 10, 14
	e.MinHouseSize, e.MaxHouseSize, e.RentalOperatingCostPct, e.BequestStrength, e.BequestLuxury = 60, 240, 3.5, 40, 100
	e.SuitabilityShockProbabilityPct, e.LowSuitability = 10, 0.6
	e.Grid.MaxAssets = 900
	return e
}

// transitionTo announces a reform at date 0, and starts it some dates later.
func transitionTo(t *testing.T, r Reform, delay int) (Transition, *Population, *Equilibrium) {
	e := brief(t)
	baseline := solved(t, e, BaselinePrice)
	end := cleared(t, r, baseline)
	dates := append(slices.Repeat([]Parameters{e.Parameters}, delay), slices.Repeat([]Parameters{r.Parameters}, 30-delay)...)
	return Transition{Before: e, Anchor: baseline.Anchor(), Dates: dates, After: end.Parameters, EndPrice: end.Price, Balance: r.Balance, Tolerance: 3e-4}, baseline, end
}

func solvedPath(t *testing.T, tr Transition, run parallel.Runner) *Path {
	t.Helper()
	p, err := tr.Solve(t.Context(), run)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func allLiving(Living) bool { return true }

func TestNullTransitionStaysPut(t *testing.T) {
	tr, baseline, _ := transitionTo(t, Reform{Economy: brief(t), Balance: "tax_level"}, 0)
	p := solvedPath(t, tr, parallel.Serial{})
	for _, step := range p.Steps {
		testenv.Near(t, "price", step.Price, 1, 0)
		testenv.Near(t, "newborns' gain", step.NewbornGain, 0, 1e-12)
		for q, want := range baseline.Total() {
			testenv.Near(t, "total", step.Total[q], want, 1e-9)
		}
	}
	gain := p.LivingGain(allLiving)
	testenv.Near(t, "mass of the living", gain.Mass, 1, 1e-8)
	if gain.ConsumptionEquivalent != 0 || gain.ShareGaining != 0 {
		t.Errorf("the living gain %+v", gain)
	}
}

func TestAnnouncedAbolitionClearsEveryDateAndArrives(t *testing.T) {
	r := Reform{Economy: brief(t), Balance: "tax_level"}
	r.TransferTaxRatePct = 0
	tr, baseline, end := transitionTo(t, r, 2)
	p := solvedPath(t, tr, parallel.Serial{})

	before := baseline.Total()
	owners := before[Owners]
	for _, step := range p.Steps {
		housing, budget := tr.Anchor.Gaps(&step.Parameters, step.Price, step.Total)
		testenv.Near(t, "housing gap", housing, 0, 3.1e-4)
		testenv.Near(t, "budget gap", budget, 0, 3.1e-4)
		testenv.Near(t, "mass", step.Total[Households], 1, 1e-8)
		if step.Total[OwnersAtStart] > owners {
			t.Errorf("%g begin a year as owners, after %g ended the last", step.Total[OwnersAtStart], owners)
		}
		owners = step.Total[Owners]
	}
	if waiting, rush := p.Steps[1].Total[Purchases], p.Steps[2].Total[Purchases]; !(waiting < before[Purchases] && rush > end.Total()[Purchases]) {
		t.Errorf("purchases are %g just before abolition and %g just after, against %g and %g in the steady states", waiting, rush, before[Purchases], end.Total()[Purchases])
	}
	last := p.Steps[len(p.Steps)-1]
	testenv.Near(t, "last price", last.Price, end.Price, 5e-4)
	testenv.Near(t, "last ownership", last.Total.OwnershipPct(), end.Total().OwnershipPct(), 0.1)
	testenv.Near(t, "last newborns' gain", last.NewbornGain, NewbornGain(r.ConsumptionExponent(), baseline.Newborns, end.Newborns, everyone).ConsumptionEquivalent, 3e-5)
	youngest := p.LivingGain(func(l Living) bool { return l.Age == 25 })
	testenv.Near(t, "gain of the youngest alive", youngest.ConsumptionEquivalent, p.Steps[0].NewbornGain, 1e-12)
	if again := solvedPath(t, tr, parallel.On(3)); !reflect.DeepEqual(again, p) {
		t.Error("three workers give another path")
	}
}

// With nothing to clear, the path is known: cohorts born after the reform live
// as in its steady state, and those too old for an exemption as they did before.
func TestExemptionAtFixedPricesReachesOnlyTheYoung(t *testing.T) {
	r := Reform{Economy: brief(t)}
	r.FixedPrices, r.FirstTimeExemptionPct, r.ExemptionAgeLimit = true, 100, 29
	tr, baseline, end := transitionTo(t, r, 0)
	p := solvedPath(t, tr, parallel.Serial{})
	for q, want := range end.Total() {
		testenv.Near(t, "total once the living are gone", p.Steps[13].Total[q], want, 1e-9)
	}
	testenv.Near(t, "newborns' gain", p.Steps[0].NewbornGain, NewbornGain(r.ConsumptionExponent(), baseline.Newborns, end.Newborns, everyone).ConsumptionEquivalent, 1e-12)
	left := p.LivingGain(func(l Living) bool { return l.Age >= 29 || l.Tenure != Renter })
	if left.ConsumptionEquivalent != 0 || !(p.LivingGain(allLiving).ConsumptionEquivalent > 0) {
		t.Errorf("owners and the old gain %g, and all %g", left.ConsumptionEquivalent, p.LivingGain(allLiving).ConsumptionEquivalent)
	}
}

// A price that jumps must leave debts in euros where they were.
func TestAPriceJumpFallsOnEquity(t *testing.T) {
	e := brief(t)
	e.BuyerCostPct, e.SellerCostPct = 0, 0
	o, err := newOrigin(t.Context(), parallel.Serial{}, newDate(&e, 1, 1))
	if err != nil {
		t.Fatal(err)
	}
	dates := []date{newDate(&e, 1.1, 1.11), newDate(&e, 1.11, 1.11), newDate(&e, 1.11, 1.11)}
	followed, err := o.follow(t.Context(), parallel.Serial{}, dates)
	if err != nil {
		t.Fatal(err)
	}
	var carried Tally // by all but the dying
	for _, tally := range o.byAge[:e.LifetimeYears-1] {
		carried.Add(tally, 1)
	}
	inherited := 0.0
	for _, b := range solved(t, e, 1).Newborns {
		inherited += b.Mass * b.Wealth / float64(e.LifetimeYears)
	}
	now := followed.totals[0]
	in := inherited + now[Income] + 1.012/1.016*carried[Savings] + 1.1*carried[OwnedHousing] - 1.025*carried[Debt] + 0.016*now[Debt]
	out := now[Consumption] + dates[0].rent*now[RentedHousing] + 0.015*1.1*now[OwnedHousing] + now.Revenue() + now[Wealth]
	testenv.Near(t, "outgoings over means", out/in, 1, 1e-6)
}

func TestTransitionsCannotChangeWhoIsAlive(t *testing.T) {
	before, after := brief(t).Parameters, brief(t).Parameters
	after.WorkingYears++
	if err := CheckTransition(before, after); err == nil || !strings.Contains(err.Error(), "working_years") {
		t.Errorf("a later retirement gives %v", err)
	}
}

func TestAPhasedExemptionKeepsItsCap(t *testing.T) {
	none, capped := brief(t).Parameters, brief(t).Parameters
	capped.FirstTimeExemptionPct, capped.ExemptionPriceCap = 100, 300
	from, _ := PhaseInEnds(none, capped)
	_, to := PhaseInEnds(capped, none)
	if from.ExemptionPriceCap != 300 || to.ExemptionPriceCap != 300 {
		t.Errorf("the cap starts at %g when phased in, and ends at %g when phased out", from.ExemptionPriceCap, to.ExemptionPriceCap)
	}
}
