package solver

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"tenure/internal/economy"
	"tenure/internal/papers/switzerland"
	"tenure/internal/papers/us"
	"tenure/internal/parallel"
	paths "tenure/internal/steps/transition"
	"tenure/internal/steps/welfare"
	"tenure/internal/study/artifact"
	"tenure/internal/study/timing"
	"tenure/internal/testenv"
)

func pathOf[P us.Refinable[P]](t *testing.T, c economy.Change[P], announce, years int) paths.Solution {
	t.Helper()
	search := paths.Search[P]{Baseline: c.Baseline, End: c.End, Timing: timing.Timing{Periods: years, Announce: announce}}
	path, err := paths.Solve(t.Context(), parallel.Serial{}, Model[P]{}, search)
	if err != nil {
		t.Fatal(err)
	}
	for _, residual := range slices.Concat(series(path, "housing_residual"), series(path, "rental_residual")) {
		testenv.Near(t, "excess demand", residual, 0, 1e-3)
	}
	return path
}

// series starts with the baseline.
func series(path paths.Solution, name string) (values []float64) {
	for _, point := range path.Points {
		if point.Name == name {
			values = append(values, point.Value)
		}
	}
	return values
}

// With every sum of money 10% larger, each household consumes 10% more and lives in the same house.
func TestGainIsInConsumption(t *testing.T) {
	for _, riskAversion := range []float64{2.5, 1} {
		p := smallUS()
		p.RiskAversion = riskAversion
		h, o := settled(t, p, us.Prices{House: 3.05, Rent: 0.241}, 1)
		richer := *h.model
		richer.LandlordFixedCost *= 1.1
		richer.wages.Levels = floats.ScaleTo(make([]float64, h.space.wages), 1.1, h.wages.Levels)
		p.CurrencyPerUnit /= 1.1
		richer.Code = p.TaxCode()
		at := stationary(&richer, h.space, us.Prices{House: 1.1 * 3.05, Rent: 1.1 * 0.241}, h.band)
		at.before = floats.ScaleTo(at.before, 1.1, h.before)
		h.enter(at)
		if err := h.converge(t.Context(), 1e-6); err != nil {
			t.Fatal(err)
		}
		living := h.livingPopulation(mixture{{o, 1}}.members(), func(i int) float64 { return h.value[o.cells[i].from] })
		groups := welfare.Groups(smallUS().Units(), living)
		for _, g := range groups {
			testenv.Near(t, g.Group, g.MeanPct, 10, 0.01)
			testenv.Near(t, g.Group+" gaining", g.ShareGaining, 1, 1e-12)
		}
		snapshot, _ := mixture{{o, 1}}.snapshot(o.prices, 1)
		dollars := 38428 * snapshot.Population.Mean(us.Everyone, func(h *us.Household) float64 { return h.Consumption })
		testenv.Near(t, "the mean gain in dollars", groups[0].MeanMoney, 0.1*dollars, 3)
	}
}

func TestAnnouncedReformIsPricedAtOnce(t *testing.T) {
	after := smallUS()
	after.InterestDeductibility = 0
	change := changeOf(t, smallUS(), after, "")
	path := pathOf(t, change, 4, 50)
	prices, revenue := series(path, "price"), series(path, "income_tax_revenue")
	if prices[1] > 0.99*prices[0] {
		t.Errorf("the news moved the price only from %g to %g", prices[0], prices[1])
	}
	testenv.Near(t, "last price", prices[50]/change.End.Prices[0], 1, 5e-3)
	if revenue[5] < 1.01*revenue[4] {
		t.Errorf("income tax is %g in the last year of the old rules and %g in the next", revenue[4], revenue[5])
	}
	groups := welfare.Groups(after.Units(), path.Populations...)
	gainOf := func(group string) float64 {
		return groups[slices.IndexFunc(groups, func(g artifact.Group) bool { return g.Group == group })].MeanPct
	}
	if renters, landlords := gainOf("renters"), gainOf("landlords"); renters <= 0 || landlords >= 0 {
		t.Errorf("cheaper housing should help renters and hurt landlords, who gain %g%% and %g%%", renters, landlords)
	}
}

func TestOnlyStayersKeepTheirMortgage(t *testing.T) {
	for _, keep := range []bool{true, false} {
		p := smallSwiss()
		p.StayersKeepMortgage = keep
		h, _ := settled(t, p, us.Prices{House: 8.4, Rent: 0.42}, 1.1)
		fallen := stationary(h.model, h.space, us.Prices{House: 8.2, Rent: 0.42}, h.band)
		fallen.before = h.after
		h.enter(fallen)
		h.solve(h.expected)
		o, above := observe(fallen, h.policy.moves, h.mass), 0.0
		for i := range o.cells {
			if owner := householdOf(o, i); owner.Position < -0.75*8.2*owner.House-1e-9 {
				above += owner.Mass
				if owner.Position < owner.NetPosition-1e-9 || owner.House != o.houses[o.cells[i].house] {
					t.Fatalf("this household moves or borrows more while above the limit: %+v", owner)
				}
			}
		}
		if (above > 0) != keep {
			t.Errorf("with the rule %v, a share %g owes more than the limit", keep, above)
		}
	}
}

func TestElasticStockGrowsByItsLaw(t *testing.T) {
	before := smallSwiss()
	before.SupplyElasticity = 0.5
	after := before
	after.ImputedRentShare = 0.35
	path := pathOf(t, changeOf[switzerland.Parameters](t, before, after, ""), 0, 25)
	prices, total, population := series(path, "price"), 0.65, 1.0
	for year, stock := range series(path, "housing_supply")[1:] {
		testenv.Near(t, "stock per household", stock, total/population, 1e-8)
		total += 0.008 * 0.65 * population * math.Sqrt(prices[year+1]/prices[0])
		population *= 1.008
	}
}

// The slopes from one backward pass must be those of actual paths.
func TestSlopesMatchDifferences(t *testing.T) {
	const years, shock, unknowns = 12, 1e-3, 3
	p := smallUS()
	p.StayersKeepMortgage = false
	change := changeOf(t, p, p, "income_tax_shift")
	change.Dates = slices.Repeat([]us.Parameters{p}, years)
	path, err := Model[us.Parameters]{}.Transition(t.Context(), parallel.Serial{}, change)
	if err != nil {
		t.Fatal(err)
	}
	slopes, _ := path.Slopes(t.Context(), []float64{shock, shock, 2 * shock}, paths.MoveLever[us.Parameters]("income_tax_shift"))
	conditions := func(moved int) (all []float64) {
		dates, prices := slices.Clone(change.Dates), make([][]float64, years)
		for year := range years {
			x := append(coordinatesOf(change.End.Prices), 0)
			if moved/unknowns == year {
				x[moved%unknowns] += shock
			}
			prices[year], dates[year].IncomeTaxShift = pricesAt(x), x[leverIndex]
		}
		trial, _ := path.Solve(t.Context(), dates, prices)
		for _, balance := range trial.Dates {
			all = append(all, balance.Excess[0], balance.Excess[1], balance.Accounts.Sum())
		}
		return all
	}
	calm := conditions(years * unknowns)
	for _, column := range []int{0, 15, 13, 14} {
		moved := conditions(column)
		for i := range moved {
			testenv.Near(t, "slope", slopes.At(i, column)*shock, moved[i]-calm[i], 0.1*floats.Distance(moved, calm, math.Inf(1)))
		}
	}
}
