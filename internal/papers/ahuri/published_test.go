package ahuri_test

import (
	"math"
	"testing"

	"tenure/internal/papers/ahuri"
	"tenure/internal/testenv"
)

// published returns a printed number by its exhibit, row and column.
func published(t *testing.T) func(exhibit, row, column string) float64 {
	numbers := map[[3]string]float64{}
	for _, r := range testenv.CSV(t, "data/published/ahuri.csv") {
		numbers[[3]string(r)] = testenv.Number(t, r[3])
	}
	return func(exhibit, row, column string) float64 {
		value, ok := numbers[[3]string{exhibit, row, column}]
		if !ok {
			t.Fatalf("%s has no %s, %s", exhibit, row, column)
		}
		return value
	}
}

// policyResults are how Tables 7 and 8 compare with the paper's.
type policyResults struct {
	worstGap, leastCut float64 // of the overall means; by the credit in the lowest quartile
	ordered            bool
}

func comparePolicies(t *testing.T, e *ahuri.Economy) policyResults {
	printed, results := published(t), policyResults{leastCut: math.Inf(1), ordered: true}
	for exhibit, gain := range map[string]float64{"table-7": 0, "table-8": 0.01} {
		outlook, previous := e.Outlook(), math.Inf(1)
		outlook.RealGain = gain
		for _, policy := range e.Compared.Policies() {
			mean := e.EffectiveTaxRates(e.Eligible(), outlook, policy.Policy).Mean
			results.worstGap = max(results.worstGap, math.Abs(mean-printed(exhibit, "all", policy.Key)))
			results.ordered, previous = results.ordered && mean < previous, mean
		}
		lowest := e.RentQuartiles()[0].Members
		cut := e.EffectiveTaxRates(lowest, outlook, ahuri.Policy{}).Mean - e.EffectiveTaxRates(lowest, outlook, e.Compared.Credit()).Mean
		results.leastCut = min(results.leastCut, cut)
	}
	return results
}

func TestDefaultReadingIsCloseToTables7And8(t *testing.T) {
	p, data := shipped(t)
	if got := comparePolicies(t, build(t, p, data)); !(got.worstGap <= 0.04 && got.ordered && got.leastCut >= 0.12) {
		t.Errorf("got %+v, want a gap of at most 0.04, the paper's order and a cut of at least 0.12", got)
	}
}

func TestSyntheticTaxRatesAreWithinThePrintedRange(t *testing.T) {
	p, data := shipped(t)
	highest := ahuri.SpreadOf(build(t, p, data).Landlords, func(l ahuri.Landlord) float64 { return l.TaxRate.Measured }).Max
	if printed := published(t)("table-5", "decile_10", "max_mtr"); highest > printed {
		t.Errorf("the highest rate is %g, and the paper's %g", highest, printed)
	}
}
