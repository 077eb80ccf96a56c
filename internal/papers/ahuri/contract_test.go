package ahuri_test

import (
	"math"
	"strings"
	"testing"

	"tenure/internal/econ/schedule"
	"tenure/internal/papers/ahuri"
	"tenure/internal/papers/ahuri/solver"
	"tenure/internal/parallel"
	"tenure/internal/steps/conformance"
	"tenure/internal/steps/steady"
	"tenure/internal/testenv"
)

func TestConforms(t *testing.T) {
	p, data := shipped(t)
	p.Data, p.Equations.Estimate = &data, false
	conformance.Run(t, conformance.Subject[ahuri.Parameters]{
		Model: solver.Model{}, Baseline: p, NetRevenue: "net_tax_paid",
		Reform: func(p *ahuri.Parameters) { p.StampDutyScale, p.Policy.CreditRate = 0.5, 0.04 },
		Slack:  func(p *ahuri.Parameters) { p.Policy.CreditRentLimit = 200 },
	})
}

// simulate solves an economy and a reform of it.
func simulate(t *testing.T, p ahuri.Parameters, data ahuri.Data, reform func(*ahuri.Parameters)) (before, after steady.Solution[ahuri.Parameters]) {
	t.Helper()
	p.Data = &data
	before, err := steady.Solve(t.Context(), parallel.Serial{}, solver.Model{}, steady.Search[ahuri.Parameters]{Parameters: p})
	if err != nil {
		t.Fatal(err)
	}
	reform(&p)
	if after, err = steady.Solve(t.Context(), parallel.Serial{}, solver.Model{}, steady.Search[ahuri.Parameters]{Parameters: p, Baseline: &before.Equilibrium}); err != nil {
		t.Fatal(err)
	}
	return before, after
}

func TestWinnersGainWhatTheGovernmentLoses(t *testing.T) {
	p, data := shipped(t)
	landlords := 0.0
	for _, v := range data.Investors {
		landlords += v.Weight
	}
	for name, reform := range map[string]func(*ahuri.Parameters){
		"a credit":      func(p *ahuri.Parameters) { p.Policy = p.Compared.Credit() },
		"gains tax":     func(p *ahuri.Parameters) { p.TaxableGainShare = 0.75 },
		"no stamp duty": func(p *ahuri.Parameters) { p.StampDutyScale = 0 },
	} {
		before, after := simulate(t, p, data, reform)
		gained := landlords*after.Summary.Get("landlords_gain_aud") + p.Households*after.Summary.Get("households_gain_aud")
		lost := 1e6 * (before.Summary.Get(steady.NationalRevenue) - after.Summary.Get(steady.NationalRevenue))
		testenv.Near(t, name+": gains over the loss of revenue", gained/lost, 1, 1e-9)
	}
}

func TestNationalDutyByHand(t *testing.T) {
	p, data := oneLandlord(t, 40000, 200000)
	data.Households = []ahuri.Household{{Family: ahuri.Family{Weight: 1, Tenure: ahuri.Renter, Age: 40, State: "nsw"}, Stay: 5}}
	before, after := simulate(t, p, data, func(p *ahuri.Parameters) { p.StampDuty = schedule.Schedule{{Rate: 0.05}} })
	// 100 landlords pay $10,000 and not $5,490, as a yearly sum that grows with rent for ten years.
	netGrowth := 0.025 - 0.4*0.014 - (1-0.315)*0.072
	want := 100 * (10000 - 5490) * netGrowth / math.Expm1(10*netGrowth)
	testenv.Near(t, "the extra duty", 1e6*p.Units().National(after.Accounts.Get("stamp_duty")-before.Accounts.Get("stamp_duty")), want, 1e-6)
}

func TestAReformIsComparedOnTheSameProperties(t *testing.T) {
	p, data := shipped(t)
	p.RealCapitalGain = 0.02
	generous := ahuri.Policy{CreditRate: 0.04}
	before, after := simulate(t, p, data, func(p *ahuri.Parameters) { p.Policy = generous })
	e, sum, count := build(t, p, data), 0.0, 0.0
	for _, l := range e.Eligible() {
		if change := e.EffectiveTaxRate(l, p.Outlook(), generous) - e.EffectiveTaxRate(l, p.Outlook(), p.Policy); !math.IsNaN(change) {
			sum += change
			count++
		}
	}
	if excluded := after.Summary.Get("at_pole"); excluded != 387-count || excluded <= before.Summary.Get("at_pole") {
		t.Fatalf("the reform excludes %g properties, and %g have both rates", excluded, count)
	}
	testenv.Near(t, "the change", after.Summary.Get("all")-before.Summary.Get("all"), sum/count, 1e-12)
}

func TestALawDatePastItsTableWarns(t *testing.T) {
	p, data := shipped(t)
	before, after := simulate(t, p, data, func(p *ahuri.Parameters) { p.LawDate = "2024-07-01" })
	if before.Caveats != nil || !strings.Contains(after.Caveats.String(), "dated 2001-03-20") {
		t.Errorf("the baseline has the caveats %q, and the reform %q", before.Caveats, after.Caveats)
	}
}
