package solver

import (
	"math"
	"testing"

	"tenure/internal/papers/australia"
	"tenure/internal/papers/australia/australiatest"
	"tenure/internal/parallel"
	"tenure/internal/steps/conformance"
	"tenure/internal/steps/steady"
	"tenure/internal/testenv"
)

type parameters = australia.Parameters

var (
	paper, small = australiatest.Paper, australiatest.Small
	paperPrices  = australiatest.Prices
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func households(t testing.TB, p parameters, at australia.Prices) *Households {
	return must(Solve(t.Context(), parallel.Serial{}, p, at))
}

// equilibrium solves a reform, or with no baseline an economy in its own right.
func equilibrium(t testing.TB, p parameters, baseline *Equilibrium, lever string) *Equilibrium {
	t.Helper()
	s, err := steady.Solve(t.Context(), parallel.Serial{}, Model{}, steady.Search[parameters]{Parameters: p, Baseline: baseline, Lever: lever})
	if err != nil {
		t.Fatal(err)
	}
	return &s.Equilibrium
}

func TestReformsClearUnderEveryLever(t *testing.T) {
	e := small(t)
	baseline := equilibrium(t, e, nil, "")
	testenv.Near(t, "baseline supply", baseline.Summary.Get("housing_stock"), e.BaselineSupply(baseline.Prices[0]), 1e-6)
	e.LossDeductibility = 0
	for _, lever := range []string{"", "transfer", "rental_assistance", "tax_scale", "land_tax"} {
		s := equilibrium(t, e, baseline, lever)
		var mass, stock, unlet, revenue float64
		must(SolveMix(t.Context(), parallel.Serial{}, s.Mix)).Each(func(h *australia.Household) {
			mass += h.Mass
			stock += h.Mass * h.NextHouse
			unlet += h.Mass * (h.House - h.Dwelling)
			revenue += h.Mass * (h.Tax + h.LandTax - h.Benefits)
		})
		testenv.Near(t, "mass", mass, 1, 1e-12)
		testenv.Near(t, "housing market", stock/e.BaselineSupply(s.Prices[0]), 1, 1.05e-4)
		testenv.Near(t, "rental market", unlet/stock, 0, 1.05e-4)
		if lever == "" {
			if revenue <= baseline.Accounts.Sum()*1.001 {
				t.Errorf("revenue went from %g to %g", baseline.Accounts.Sum(), revenue)
			}
			continue
		}
		testenv.Near(t, lever+": revenue of the cross-section", revenue/baseline.Accounts.Sum(), 1, 1e-3)
	}
}

func TestElasticityLeavesTheBaselineAndShapesReforms(t *testing.T) {
	e := small(t)
	baseline := equilibrium(t, e, nil, "")
	stock := baseline.Summary.Get("housing_stock")
	e.SupplyElasticity = 4.5
	null := equilibrium(t, e, baseline, "transfer")
	testenv.Near(t, "price after a null reform", null.Prices[0]/baseline.Prices[0], 1, 0)
	e.SupplyElasticity, e.LossDeductibility = 0, 0
	fixed := equilibrium(t, e, baseline, "transfer")
	testenv.Near(t, "fixed supply", fixed.Summary.Get("housing_demand")/stock, 1, 1.01e-4)
	e.SupplyElasticity = 2
	further := equilibrium(t, e, fixed, "transfer")
	testenv.Near(t, "supply after a reform of the reform", further.Summary.Get("housing_stock")/e.BaselineSupply(further.Prices[0]), 1, 1e-5)
}

func TestConformance(t *testing.T) {
	e := small(t)
	e.Grid.IncomeStates = 5
	e.Solver.PathTolerance, e.Solver.EndTolerance = 3e-3, 0.01
	conformance.Run(t, conformance.Subject[parameters]{
		Model: Model{}, Baseline: e, Lever: "transfer", NetRevenue: "net_revenue", Periods: 14,
		Reform: func(p *parameters) { p.LossDeductibility = 0 },
		Slack:  func(p *parameters) { p.LossCap = 1e7 },
	})
}

func TestUnusualEconomiesSolve(t *testing.T) {
	for name, change := range map[string]func(*parameters){
		"log utility":     func(p *parameters) { p.RiskAversion = 1 },
		"negative rate":   func(p *parameters) { p.InterestRate = -0.02 },
		"no down payment": func(p *parameters) { p.DownPayment = 0 },
	} {
		e := small(t)
		change(&e)
		baseline := equilibrium(t, e, nil, "")
		// At the same prices, a gift of a thousandth of the unit of money is worth about that share of spending.
		e.Transfer = 0.001
		gift := must(steady.Solve(t.Context(), parallel.Serial{}, Model{}, steady.Search[parameters]{Parameters: e, Baseline: baseline, Prices: baseline.Prices}))
		testenv.Near(t, name+": gain from a gift", gift.Summary.Get("cev_pct"), 0.17, 0.08)
	}
}

// Under log utility, the gain is the rise in value over the sum of the weights on each period's utility.
func TestLogUtilityHasItsOwnFormulaForGains(t *testing.T) {
	e := small(t)
	e.RiskAversion = 1
	lived := func(h *Households) (value, weights float64) {
		h.Each(func(r *australia.Household) {
			dwelling := r.Dwelling
			if r.Owner() {
				dwelling *= e.OwnershipPremium
			}
			weight := r.Mass * math.Pow(e.DiscountFactor, float64(r.State.Age))
			onBequest := e.DiscountFactor * (1 - e.Life[r.State.Age].Survival) * e.BequestIntensity
			value += weight * (e.ConsumptionShare*math.Log(r.Consumption) + (1-e.ConsumptionShare)*math.Log(dwelling))
			value += weight * onBequest * math.Log(r.NextSaving+e.Sale(paperPrices, r.NextHouse))
			weights += weight * (1 + onBequest)
		})
		return value, weights
	}
	before := households(t, e, paperPrices)
	e.Transfer = 0.02
	after := households(t, e, paperPrices)
	was, weights := lived(before)
	is, _ := lived(after)
	gain := e.Gain(meanValue(before.t.newbornsOf(before.ages[0])), meanValue(after.t.newbornsOf(after.ages[0])))
	testenv.Near(t, "gain over the formula's", gain/math.Expm1((is-was)/weights), 1, 0.002)
}

// Whether the baseline counts stamp duty or only the reform does, abolishing it needs the same land tax.
func TestStampDutyIsReplacedHoweverItIsCounted(t *testing.T) {
	var rates []float64
	for _, counted := range []bool{false, true} {
		e := small(t)
		e.CountStampDuty = counted
		baseline := equilibrium(t, e, nil, "")
		duty := baseline.Summary.Get("buying_costs")
		e.CountStampDuty, e.BuyingCost = true, 0
		reform := equilibrium(t, e, baseline, "land_tax")
		testenv.Near(t, "duty lost", baseline.Accounts.Get("stamp_duty")-reform.Accounts.Get("stamp_duty"), duty, 1e-12)
		static := must(Model{}.Compare(t.Context(), parallel.Serial{}, *baseline, *reform, e)).Static
		testenv.Near(t, "revenue lost before any response", (baseline.Accounts.Sum()-static.Sum())/duty, 1, 0.01)
		rates = append(rates, reform.Parameters.LandTax)
	}
	if !(rates[0] > 0.002) {
		t.Errorf("the land tax is %g", rates[0])
	}
	testenv.Near(t, "land tax", rates[0], rates[1], 2e-5)
}

// By hand: $1,000 a year for each of 8,766,400 households costs $8,766.4 million a year.
func TestATransferInDollars(t *testing.T) {
	e := small(t)
	baseline := equilibrium(t, e, nil, "")
	e.Transfer = 2000.0 / 269_280
	static := must(Model{}.Compare(t.Context(), parallel.Serial{}, *baseline, *baseline, e)).Static
	testenv.Near(t, "cost, $ million a year", e.Units().National(static.Sum()-baseline.Accounts.Sum()), -8766.4, 1e-6)
}

func TestOtherReadings(t *testing.T) {
	e := small(t)
	e.RentalClearing, e.LastPeriod = "chosen", "sell"
	var unfilled, kept float64
	must(SolveMix(t.Context(), parallel.Serial{}, equilibrium(t, e, nil, "").Mix)).Each(func(h *australia.Household) {
		unfilled += h.Mass * (h.NextHouse - h.Dwelling)
		if h.State.Age == len(e.Life)-1 {
			kept += h.Mass * h.NextHouse
		}
	})
	testenv.Near(t, "houses chosen less dwellings", unfilled, 0, 1e-4)
	testenv.Near(t, "houses kept at the last age", kept, 0, 0)
}
