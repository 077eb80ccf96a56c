package solver

import (
	"context"
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"tenure/internal/parallel"
	"tenure/internal/testenv"
)

func solve[P Parameters](t *testing.T, p P, search Search) SteadyState {
	t.Helper()
	state, err := Solve(t.Context(), parallel.Serial{}, p, search)
	if err != nil {
		t.Fatal(err)
	}
	housing, rental := state.Residuals()
	testenv.Near(t, "housing market", housing, 0, 1.01*p.Common().Solver.Tolerance)
	testenv.Near(t, "rental market", rental, 0, 1.01*p.Common().Solver.Tolerance)
	return state
}

func fromAfar[P Parameters](t *testing.T, p P) {
	want := solve(t, p, Search{}).Prices
	for _, off := range []us.Prices{{1.2, 0.8}, {0.8, 1.2}, {1.2, 1.2}, {0.8, 0.8}} {
		got := solve(t, p, Search{Start: us.Prices{want.House * off.House, want.Rent * off.Rent}}).Prices
		testenv.Near(t, "relative price", got.House/want.House, 1, 1e-3)
		testenv.Near(t, "relative rent", got.Rent/want.Rent, 1, 1e-3)
	}
}

func TestMarketsClearFromAfar(t *testing.T) {
	fromAfar(t, smallUS())
	fromAfar(t, smallSwiss())
}

func TestLeverRestoresRevenue(t *testing.T) {
	p := smallUS()
	base := solve(t, p, Search{})
	p.InterestDeductibility = 0
	reform := solve(t, p, Search{Baseline: &base.Baseline, Lever: "income_tax_shift"})
	testenv.Near(t, "relative revenue", reform.Revenue()/base.Revenue(), 1, 1e-4)
	if reform.Lever >= 0 || reform.Prices.House >= base.Prices.House {
		t.Errorf("ending the deduction should cut rates and prices, not give a shift of %g and a price of %g", reform.Lever, reform.Prices.House)
	}
}

func TestLeverThatCannotBalanceIsNamed(t *testing.T) {
	p := smallUS()
	p.Grid.AssetNodes = 40
	base := solve(t, p, Search{})
	p.PropertyTaxRate = 0.005 // only a negative credit could make up for it
	_, err := Solve(t.Context(), parallel.Serial{}, p, Search{Baseline: &base.Baseline, Lever: "interest_credit"})
	if err == nil || !strings.Contains(err.Error(), "no interest_credit keeps revenue") {
		t.Errorf("got error %v", err)
	}
}

func TestElasticSupplyDampsThePrice(t *testing.T) {
	p := smallSwiss()
	base := solve(t, p, Search{})
	p.ImputedRentShare = 0
	search := Search{Baseline: &base.Baseline}
	fixed := solve(t, p, search)
	p.SupplyElasticity = 0.5
	elastic := solve(t, p, search)
	testenv.Near(t, "stock", elastic.Stock, 0.65*math.Sqrt(elastic.Prices.House/base.Prices.House), 1e-12)
	if q := elastic.Prices.House; q <= base.Prices.House || q >= fixed.Prices.House {
		t.Errorf("price %g is not between %g and %g", q, base.Prices.House, fixed.Prices.House)
	}
}

func TestWorkersChangeNothing(t *testing.T) {
	p := smallUS()
	base := solve(t, p, Search{})
	p.InterestDeductibility, p.Grid.AssetNodes = 0, 200 // enough for two levels
	search := Search{Baseline: &base.Baseline}
	three, err := Solve(t.Context(), parallel.On(3), p, search)
	if err != nil || !reflect.DeepEqual(three, solve(t, p, search)) {
		t.Errorf("three workers gave another result than one (error: %v)", err)
	}
}

func TestFailuresAreExplained(t *testing.T) {
	for want, change := range map[string]func(*USParameters){
		"top of the asset grid":    func(p *USParameters) { p.Grid.MaxDeposits = 1 },
		"cannot afford":            func(p *USParameters) { p.Solver.StartPrice, p.Solver.StartRent = 40, 2 },
		"shelter_sizes lacks":      func(p *USParameters) { p.HouseSizes = []float64{1, 1.7} },
		"house_sizes must rise":    func(p *USParameters) { p.HouseSizes = []float64{2, 1} },
		"housing_stock is 9":       func(p *USParameters) { p.HousingStock = 9 },
		"risk_aversion":            func(p *USParameters) { p.RiskAversion = 1 },
		"too short":                func(p *USParameters) { p.Lifetime = 5 },
		"income_tax":               func(p *USParameters) { p.IncomeTax = brackets(10, 0.1, 5, 0.2) },
		"must be positive numbers": func(p *USParameters) { p.Solver.StartPrice = -1 },
	} {
		p := smallUS()
		change(&p)
		if _, err := SolveAt(t.Context(), parallel.Serial{}, p, p.Start()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if _, err := Solve(stopped, parallel.Serial{}, smallUS(), Search{}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled search gave %v", err)
	}
}
