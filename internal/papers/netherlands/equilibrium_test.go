package netherlands

import (
	"context"
	"math"
	"strings"
	"testing"

	"tenure/internal/parallel"
	"tenure/internal/testenv"
)

func everyone(Newborn) bool { return true }

func cleared(t *testing.T, r Reform, baseline *Population) *Equilibrium {
	t.Helper()
	eq, err := Clear(context.Background(), parallel.Serial{}, r, baseline.Anchor())
	if err != nil {
		t.Fatal(err)
	}
	return eq
}

func TestNullReformChangesNothing(t *testing.T) {
	e := coarse(t)
	baseline := solved(t, e, BaselinePrice)
	eq := cleared(t, Reform{Economy: e, Balance: "tax_level"}, baseline)
	gain := NewbornGain(e.ConsumptionExponent(), baseline.Newborns, eq.Newborns, everyone)
	if eq.Price != 1 || eq.TaxLevel != e.TaxLevel || gain.ConsumptionEquivalent != 0 || gain.ShareGaining != 0 {
		t.Errorf("price %g, tax level %g, gain %+v", eq.Price, eq.TaxLevel, gain)
	}
}

func TestEachLeverClearsBothMarkets(t *testing.T) {
	e := coarse(t)
	baseline := solved(t, e, BaselinePrice)
	before := baseline.Total()
	for _, name := range Levers() {
		r := Reform{Economy: e, Balance: name}
		r.FirstTimeExemptionPct = 100
		eq := cleared(t, r, baseline)
		after := eq.Total()
		testenv.Near(t, name+": demand over supply", after.Housing()/before.Housing()/math.Pow(eq.Price, 0.2), 1, 2e-5)
		testenv.Near(t, name+": revenue over spending", after.Revenue()/before.Revenue(), 1, 2e-5)
		testenv.Near(t, name+": rent", eq.Rent/eq.Price, 0.02546, 1e-5)
		if eq.Parameters == r.Parameters {
			t.Errorf("%s did not move", name)
		}
	}
	_, err := Clear(context.Background(), parallel.Serial{}, Reform{Economy: e, Balance: "transfer"}, baseline.Anchor())
	if err == nil || !strings.Contains(err.Error(), "choose from property_tax_rate_pct") {
		t.Errorf("an unknown lever gives %v", err)
	}
}

func TestFixedPricesStayPut(t *testing.T) {
	e := coarse(t)
	baseline := solved(t, e, BaselinePrice)
	e.TransferTaxRatePct, e.FixedPrices = 0, true
	eq := cleared(t, Reform{Economy: e}, baseline)
	gain := NewbornGain(e.ConsumptionExponent(), baseline.Newborns, eq.Newborns, everyone)
	if eq.Price != 1 || eq.Solves != 1 || eq.BudgetGap >= 0 || gain.ConsumptionEquivalent <= 0 || gain.TaxChange >= 0 {
		t.Errorf("an unfunded cut gives price %g after %d solves, budget gap %g, gain %+v", eq.Price, eq.Solves, eq.BudgetGap, gain)
	}
}

// Raising consumption by 1% is the same as raising the weight of flow utility,
// which is what household size does; A.6 must find that 1% again.
func TestConsumptionEquivalentRecoversAKnownGain(t *testing.T) {
	e := coarse(t)
	baseline := solved(t, e, BaselinePrice)
	richer := coarse(t)
	for j := range richer.Profiles {
		richer.Profiles[j].HouseholdSize *= math.Pow(1.01, -0.82/2)
	}
	gain := NewbornGain(e.ConsumptionExponent(), baseline.Newborns, solved(t, richer, BaselinePrice).Newborns, everyone)
	testenv.Near(t, "consumption equivalent", gain.ConsumptionEquivalent, 0.01, 1e-4)
	testenv.Near(t, "share gaining", gain.ShareGaining, 1, 1e-12)
}
