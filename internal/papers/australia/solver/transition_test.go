package solver

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"tenure/internal/economy"
	"tenure/internal/papers/australia"
	"tenure/internal/parallel"
	"tenure/internal/steps/transition"
	"tenure/internal/study/timing"
	"tenure/internal/testenv"
)

// removal ends negative gearing in the small economy.
// Its few types make demand far lumpier than the paper's, hence the wide tolerances.
func removal(t *testing.T, supply string) (baseline, end *Equilibrium) {
	e := small(t)
	e.Grid.IncomeStates, e.SupplyInTransition = 5, supply
	e.Solver.PathTolerance, e.Solver.EndTolerance = 3e-3, 0.01
	baseline = equilibrium(t, e, nil, "")
	e.LossDeductibility = 0
	return baseline, equilibrium(t, e, baseline, "tax_scale")
}

func findPath(t *testing.T, baseline, end *Equilibrium, when timing.Timing) (transition.Solution, error) {
	return transition.Solve(t.Context(), parallel.Serial{}, Model{}, transition.Search[parameters]{Baseline: *baseline, End: *end, Timing: when})
}

// byDate lists a path's numbers from date 0.
func byDate(solved transition.Solution) []economy.Summary {
	dates := make([]economy.Summary, int(solved.Summary.Get("periods"))+1)
	for _, point := range solved.Points {
		dates[point.Period].Add(point.Name, point.Value)
	}
	return dates[1:]
}

func TestAnnouncedTransitionClearsUnderBothSupplyRules(t *testing.T) {
	for _, rule := range []string{"long_run", "accumulation"} {
		baseline, end := removal(t, rule)
		dates := byDate(must(findPath(t, baseline, end, timing.Timing{Periods: 14, Announce: 2})))
		e, stock := baseline.Parameters, baseline.Summary.Get("housing_stock")
		for _, d := range dates {
			maintained := e.BaselineSupply(d.Get("price"))
			stock = (1-e.DepreciationRate)*stock + e.DepreciationRate*maintained
			if rule == "long_run" {
				stock = maintained
			}
			testenv.Near(t, rule+" housing", d.Get("housing_demand")/stock, 1, 3.1e-3)
			testenv.Near(t, rule+" rental", (d.Get("rental_demand")-d.Get("rental_supply"))/stock, 0, 3.1e-3)
			testenv.Near(t, rule+" budget", d.Get("net_revenue")/baseline.Accounts.Sum(), 1, 3e-3)
		}
		if early, late := 1-dates[0].Get("tax_scale"), 1-dates[3].Get("tax_scale"); math.Abs(early) > late/2 {
			t.Errorf("%s: taxes fall by %g before the reform and %g after it", rule, early, late)
		}
	}
}

// atConstantPrices is a change of parameters from and back to some households, whose prices never move.
func atConstantPrices(t *testing.T, h *Households, dates ...parameters) (*pathSearch, timeline) {
	change := &pathSearch{run: parallel.Serial{}, before: Population{{1, h}}, start: h.mass, end: h}
	change.Baseline.Parameters = h.t.Parameters
	change.Baseline.Prices = []float64{h.t.prices.House, h.t.prices.Rent}
	return change, must(change.timeline(dates, slices.Repeat([][]float64{change.Baseline.Prices}, len(dates))))
}

func TestConstantPricesReproduceTheSteadyState(t *testing.T) {
	e := small(t)
	h := households(t, e, paperPrices)
	_, line := atConstantPrices(t, h, slices.Repeat([]parameters{e}, 12)...)
	outcomes := must(line.simulate(t.Context(), parallel.Serial{}))
	for date, o := range outcomes {
		got, want := reflect.ValueOf(o.Totals), reflect.ValueOf(h.Totals)
		for i := range got.NumField() {
			if got.Field(i).CanFloat() {
				testenv.Near(t, got.Type().Field(i).Name, got.Field(i).Float(), want.Field(i).Float(), 1e-12)
			}
		}
		for _, line := range h.Totals.Accounts() {
			testenv.Near(t, line.Name, o.Accounts().Get(line.Name), line.Value, 1e-12)
		}
		if !slices.Equal(o.newborns, h.t.newbornsOf(h.ages[0])) {
			t.Errorf("newborns at date %d are %v", date, o.newborns)
		}
	}
	if !reflect.DeepEqual(outcomes, must(line.simulate(t.Context(), parallel.On(3)))) {
		t.Error("three workers differ from one")
	}
}

// A gift to everyone for one date is its own compensation, less the interest that savings would have earned.
func TestCompensationUndoesAGift(t *testing.T) {
	const gift = 0.02
	e := small(t)
	e.Grid.Refinement, e.MaxDebtToIncome = 3, 100
	e.InterestRate, e.MortgagePremium = 0, 0
	h := households(t, e, paperPrices)
	generous := e
	generous.Transfer = gift
	change, line := atConstantPrices(t, h, generous, e)
	alive := must(change.living(t.Context(), line))
	testenv.Near(t, "compensation", alive.compensation/gift, -1, 0.03)
	testenv.Near(t, "share gaining", alive.groups()[0].ShareGaining, 1, 1e-6)
	born := must(line.simulate(t.Context(), parallel.Serial{}))[0].newborns
	testenv.Near(t, "newborns' compensation", h.t.newbornCompensation(h.t.newbornsOf(h.ages[0]), born)/gift, -1, 0.05)

	e.InterestRate = 0.25
	testenv.Near(t, "a gift as a perpetuity", aggregateGain(&e, -gift, []float64{0, 0}), 0.2*gift, 1e-12)
	testenv.Near(t, "a gift to every cohort", aggregateGain(&e, -gift*e.Life.NewbornShare(), []float64{-gift, -gift, -gift}), gift*e.Life.NewbornShare(), 1e-12)
}

func TestNewsPredictsALastingRiseInRent(t *testing.T) {
	e := small(t)
	e.Grid.IncomeStates = 5
	step := 0.005 * paperPrices.Rent
	around := Equilibrium{Mix: Mix{Parameters: e, Prices: []float64{paperPrices.House, paperPrices.Rent}}}
	news, _, err := measureNews(t.Context(), parallel.Serial{}, around, []float64{0.01, step}, nil)
	if err != nil {
		t.Fatal(err)
	}
	excess := func(rent float64) float64 {
		h := households(t, e, australia.Prices{House: paperPrices.House, Rent: rent})
		return h.t.outputs(h.Totals)[1]
	}
	predicted := 0.0
	for ahead := -1; ahead < len(e.Life); ahead++ {
		for later := range e.Life {
			predicted += news(1, 1, ahead, later) * step
		}
	}
	testenv.Near(t, "predicted over actual excess rental demand", predicted/(excess(paperPrices.Rent+step)-excess(paperPrices.Rent)), 1, 0.1)
}

func TestAPathCannotSwitchTheHouseShockOff(t *testing.T) {
	baseline := &Equilibrium{Mix: Mix{Parameters: small(t)}}
	end := *baseline
	end.Parameters.DepreciationShockSD = 0
	if _, err := findPath(t, baseline, &end, timing.Timing{Periods: 3}); err == nil || !strings.Contains(err.Error(), "house shock") {
		t.Errorf("got %v", err)
	}
}
