package australia

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"tenure/internal/parallel"
	"tenure/internal/testenv"
)

// removal ends negative gearing in the small economy, after some periods' notice.
// Its few types make demand far lumpier than the paper's, hence the wide tolerances.
func removal(t *testing.T, supply string, notice, periods int) Change {
	e := small(t)
	e.Grid.IncomeStates, e.SupplyInTransition, e.Solver.PathTolerance, e.Solver.EndTolerance = 5, supply, 3e-3, 0.01
	baseline := must(e.Baseline(t.Context(), parallel.Serial{}, nil))
	reform := e
	reform.LossDeductibility = 0
	dates := slices.Concat(slices.Repeat([]Parameters{e.Parameters}, notice), slices.Repeat([]Parameters{reform.Parameters}, periods-notice))
	return Change{e, baseline, dates, must(reform.Reform(t.Context(), parallel.Serial{}, nil, baseline, TaxScale))}
}

func TestAnnouncedTransitionClearsUnderBothSupplyRules(t *testing.T) {
	for _, rule := range []string{"long_run", "accumulation"} {
		c := removal(t, rule, 2, 14)
		path := must(c.Solve(t.Context(), parallel.Serial{}, nil))
		e, stock, revenue := c.Before, c.Baseline.HousingSupply, c.Baseline.Totals.NetRevenue()
		for _, d := range path.Dates {
			maintained := e.BaselineSupply(d.Prices.House)
			if stock += e.DepreciationRate * (maintained - stock); rule == "long_run" {
				stock = maintained
			}
			testenv.Near(t, rule+" housing", d.Totals.HousingDemand/stock, 1, 3.1e-3)
			testenv.Near(t, rule+" rental", (d.Totals.RentalDemand-d.Totals.RentalSupply)/stock, 0, 3.1e-3)
			testenv.Near(t, rule+" budget", d.Totals.NetRevenue()/revenue, 1, 3e-3)
			testenv.Near(t, rule+" mass", d.Totals.Mass, 1, 1e-12)
		}
		if early, late := 1-path.Dates[0].Setting, 1-path.Dates[3].Setting; math.Abs(early) > late/2 {
			t.Errorf("%s: taxes fall by %g before the reform and %g after it", rule, early, late)
		}
		if path.Solves > solvesPerDate*len(path.Dates) {
			t.Errorf("%s: %d solves", rule, path.Solves)
		}
	}
}

// constant is the timeline of a change at prices and a lever that never move.
func constant(t *testing.T, c Change, h *Households) timeline {
	x := slices.Repeat([][]float64{{h.t.prices.House, h.t.prices.Rent}}, len(c.Dates))
	return timeline{must(c.periods(x)), h.mass, h}
}

func TestConstantPricesReproduceTheSteadyState(t *testing.T) {
	e := small(t)
	h := must(e.Households(t.Context(), parallel.Serial{}, paperPrices))
	line := constant(t, Change{Before: e, Baseline: SteadyState{Prices: paperPrices}, Dates: slices.Repeat([]Parameters{e.Parameters}, 12)}, h)
	out := must(line.simulate(t.Context(), parallel.Serial{}))
	for date, totals := range out.totals {
		for i, want := range h.Totals.fields() {
			testenv.Near(t, "a total", *totals.fields()[i], *want, 1e-12)
		}
		if !slices.Equal(out.newborns[date].values, h.NewbornValues()) {
			t.Errorf("newborns at date %d have values %v", date, out.newborns[date].values)
		}
	}
	if !reflect.DeepEqual(out, must(line.simulate(t.Context(), parallel.On(3)))) {
		t.Error("three workers differ from one")
	}
}

// A gift to everyone for one date is its own compensation, less the interest that savings would have earned.
func TestCompensationUndoesAGift(t *testing.T) {
	const gift = 0.02
	e := small(t)
	e.Grid.Refinement, e.InterestRate, e.MortgagePremium, e.MaxDebtToIncome = 3, 0, 0, 100
	h := must(e.Households(t.Context(), parallel.Serial{}, paperPrices))
	c := Change{Before: e, Baseline: SteadyState{Prices: paperPrices, Totals: h.Totals, NewbornValues: h.NewbornValues()}, Dates: []Parameters{e.Parameters, e.Parameters}}
	c.Dates[0].Transfer = gift
	path := &Transition{Dates: make([]Date, 2), change: c, before: Population{{1, h}}, line: constant(t, c, h)}
	var owed, gaining float64
	if err := path.EachLiving(t.Context(), parallel.Serial{}, func(r *Household, fate Fate) {
		owed += r.Mass * fate.Compensation
		gaining += r.Mass * float64(count(fate.Gain > 0))
	}); err != nil {
		t.Fatal(err)
	}
	testenv.Near(t, "compensation", owed/gift, -1, 0.03)
	testenv.Near(t, "share gaining", gaining, 1, 1e-6)
	_, newborns := h.t.newbornWelfare(h.NewbornValues(), must(path.line.simulate(t.Context(), parallel.Serial{})).newborns[0])
	testenv.Near(t, "newborns' compensation", newborns/gift, -1, 0.05)

	h.t.InterestRate = 0.25 // for discounting alone
	testenv.Near(t, "perpetuity", path.AggregateGain(-gift), 0.2*gift/h.Totals.Consumption, 1e-12)
}

func TestNewsPredictsALastingRiseInRent(t *testing.T) {
	e := small(t)
	e.Grid.IncomeStates = 5
	unknowns, _ := e.unknowns(paperPrices, NoLever)
	news, _, err := e.news(t.Context(), parallel.Serial{}, NoLever, unknowns)
	if err != nil {
		t.Fatal(err)
	}
	at := func(rent float64) outputs {
		return must(e.Households(t.Context(), parallel.Serial{}, Prices{paperPrices.House, rent})).Totals.outputs()
	}
	before, after := at(paperPrices.Rent), at(paperPrices.Rent+unknowns[1].Step)
	predicted := 0.0
	for ahead := -1; ahead < len(e.Life.Income); ahead++ {
		for later := range e.Life.Income {
			predicted += news(1, 1, ahead, later) * unknowns[1].Step
		}
	}
	testenv.Near(t, "predicted over actual excess rental demand", predicted/(after[1]-before[1]), 1, 0.1)
}

func TestTransitionsThatCannotBe(t *testing.T) {
	c := removal(t, "accumulation", 0, 2)
	c.Dates[1].Solver.EndTolerance = 1e-3
	if _, err := c.Solve(t.Context(), parallel.Serial{}, nil); err == nil || !strings.Contains(err.Error(), "2 periods is too short") {
		t.Errorf("a short horizon gives %v", err)
	}
	c.Dates[1].MinOwnedSize = 0.3
	if _, err := c.Solve(t.Context(), parallel.Serial{}, nil); err == nil || !strings.Contains(err.Error(), "min_owned_size") {
		t.Errorf("new sizes give %v", err)
	}
}
