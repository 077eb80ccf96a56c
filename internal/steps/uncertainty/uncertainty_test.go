package uncertainty

import (
	"math"
	"strings"
	"testing"

	process "tenure/internal/econ/income"
	"tenure/internal/steps/income/fit"
	"tenure/internal/study/artifact"
	"tenure/internal/table"
	"tenure/internal/testenv"
	"tenure/internal/testenv/toy"
	"tenure/internal/testenv/toy/toystudy"
)

const exhibitID = "reform-taxed-uncertainty"

// riskAndItsError is the delta method by hand, on the panel's own estimates.
func riskAndItsError(p project) (r, relativeError float64) {
	stored := p.artifacts("income/estimate")
	estimates, err := table.DecodeRows[process.Process](stored[fit.ProcessName])
	check(p.t, err)
	pairs, err := table.DecodeRows[artifact.Pair](stored[artifact.CovarianceName])
	check(p.t, err)
	rho, variance := estimates[0].Persistence, estimates[0].PersistentVariance
	slopesOfLog := map[string]float64{"income_persistence": 2 * rho / (1 - rho*rho), "persistent_variance": 1 / variance}
	sum := 0.0
	for _, pair := range pairs {
		term := slopesOfLog[pair.First] * slopesOfLog[pair.Second] * pair.Covariance
		if sum += term; pair.First != pair.Second {
			sum += term
		}
	}
	return risk(rho, variance), math.Sqrt(sum)
}

func TestSamplingErrorHasItsClosedForm(t *testing.T) {
	const wealth, wealthError = 0.4, 0.012
	files := map[string]string{"panel.csv": panelOf(500, 1), "targets.csv": "moment,value,standard_error\nwealth,0.4,0.012\n"}
	within := func(what string, got, want float64) {
		t.Helper()
		t.Logf("%s: %.6g, want %.6g", what, got, want)
		testenv.Near(t, what, got, want, 0.02*math.Abs(want))
	}

	// Caution is wealth / risk, so the effect is −0.1 wealth² risk^(−3/2).
	both := newProject(t, withPanel+withTargets, files)
	r, riskError := riskAndItsError(both)
	effect, found := -0.1*wealth*wealth*math.Pow(r, -1.5), both.table(exhibitID)
	within("effect", number(found, "wealth", "change"), effect)
	within("from both", number(found, "wealth", "sampling"), -effect*math.Hypot(2*wealthError/wealth, 1.5*riskError))
	testenv.Near(t, "search noise", number(found, "wealth", "search"), 0, 1e-5)
	estimates := both.table("calibration-estimates")
	within("caution's own error", number(estimates, "caution", "standard_error"), wealthError/r)
	within("its total error", number(estimates, "caution", "total_standard_error"), wealth/r*math.Hypot(wealthError/wealth, riskError))

	if found.Cells["wealth"]["sampling"].Flag.Symbol != "" {
		t.Error("a smooth effect is marked as uneven")
	}

	found = newProject(t, withPanel, files).table(exhibitID)
	within("from the panel", number(found, "wealth", "sampling"), 0.1*2.5*2.5*math.Sqrt(r)*riskError/2)

	found = newProject(t, withTargets, files).table(exhibitID)
	within("from the targets", number(found, "wealth", "sampling"), 0.1*2*2*math.Sqrt(0.2)*2*wealthError/wealth)
}

func TestAPartThatDoesNotApplySaysWhyAndIsNoNumber(t *testing.T) {
	for keys, reasons := range map[string][]string{
		"":          {"no finer grid", "estimates nothing", "calibrates nothing", "declares no variants"},
		withTargets: {"no finer grid", "without variances", "declares no variants"},
	} {
		p := newProject(t, keys, map[string]string{"targets.csv": "moment,value\nwealth,0.4\n"})
		stored := p.artifacts(exhibitID)
		for _, reason := range reasons {
			if !strings.Contains(string(stored["md"]), reason) {
				t.Errorf("the table does not say %q:\n%s", reason, stored["md"])
			}
		}
		for _, column := range []string{"numerical", "sampling", "low", "high"} {
			if value := number(p.table(exhibitID), "wealth", column); !math.IsNaN(value) {
				t.Errorf("%s is %v", column, value)
			}
		}
	}
}

// The toy clears a market, balances a budget and has finer grids. Its rent goes with the root of the calibrated share.
func TestAllFourPartsOfAReformOfAReform(t *testing.T) {
	p := toystudy.New(t, `
calibrate = { targets = "targets.csv", parameters = ["housing_share"], bounds.housing_share = [0.1, 0.5] }
scenarios.taxed.set.rent_tax = 0.4
scenarios.repeal = { baseline = "taxed", set.rent_tax = 0 }
robustness = { headlines = [], variants.dearer.scenarios.taxed.set.rent_tax = 0.6 }
`)
	check(t, writeFile(p.Data.Dir, "targets.csv", "moment,value,variance\nrent,1.1,0.0004\n"))
	repeal, err := p.Case("repeal")
	check(t, err)
	_, err = Add(p.Study, p.Plan, repeal)
	check(t, err)
	fitted := toy.Baseline().Exactly()
	fitted.HousingShare *= 1.1 * 1.1 / fitted.RentPaid()
	effect := func(e toy.Exact, tax float64) float64 { return e.WithRentTax(0).Rent() - e.WithRentTax(tax).Rent() }
	accurate := effect(fitted.On(30), 0.4)

	found := p.Table("reform-repeal-uncertainty")
	found.Near("rent", "change", accurate, 1e-4)
	found.Near("rent", "numerical", accurate-effect(fitted.On(math.Inf(1)), 0.4), 1e-4)
	found.Near("rent", "sampling", effect(fitted, 0.4)*0.02/1.1, 3e-5)
	found.Near("rent_money", "sampling", 10_000*effect(fitted, 0.4)*0.02/1.1, 0.3)
	found.Near("rent", "low", accurate, 1e-4)
	found.Near("rent", "high", accurate+effect(fitted, 0.6)-effect(fitted, 0.4), 1e-4)
}

// The effect goes with the square of a target whose standard error is half of itself.
func TestAnEffectThatBendsIsMarked(t *testing.T) {
	keys := strings.Replace(withTargets, "[0.5, 6]", "[0.01, 12]", 1)
	found := newProject(t, keys, map[string]string{"targets.csv": "moment,value,standard_error\nwealth,0.4,0.2\n"}).table(exhibitID)
	if found.Cells["wealth"]["sampling"].Flag.Symbol == "" {
		t.Error("it is not marked")
	}
}
