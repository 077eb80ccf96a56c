//go:build check

package solver

import (
	"testing"

	model "tenure/internal/papers/australia2026"
	"tenure/internal/testenv"
)

// An earlier prototype, written apart in C, solved this model at other parameters. Its renters
// choose among sixteen sizes where ours choose freely, and its grids differ.
func TestEffectsAgreeWithThePrototype(t *testing.T) {
	p := shipped(t)
	withoutNewerKeys(&p)
	p.DiscountRate, p.HousingShare, p.OwnershipPremium, p.BequestIntensity = -0.73, 22, 0.70284, 1.7714
	p.NetHoldingCost, p.LandlordCost, p.RentalLoanLTV, p.RepaidByAge = -0.929, 5010, 71.152, 0
	p.SmallestOwned, p.LargestOwned, p.SmallestRented = 721_099, 5_150_000, 381_000
	p.IncomePersistence, p.IncomeSD, p.LeastEarnings, p.Grid.IncomeChain = 0.837, 0.5848, 0, "tauchen_hussey"
	p.Grid.MaxSaving, p.Grid.MaxWealth = 3e6, 8e6
	baseline := equilibrium(t, p)
	for name, c := range map[string]struct {
		reform                func(*parameters)
		rent, owners, revenue float64
	}{
		"quarantine": {quarantine, 3.51, 1.84, 3.30},
		"indexation": {indexation, -2.61, -1.26, -1.25},
		"act":        {act, 0.15, 0.45, 1.55},
	} {
		effects := reformed(t, baseline, c.reform).Summary
		t.Log(name, effects.Get("rent_change_pct"), effects.Get("ownership_change"), effects.Get("revenue_change_bn"))
		testenv.Near(t, name+": rent, %", effects.Get("rent_change_pct"), c.rent, 0.4)
		testenv.Near(t, name+": owners, points", effects.Get("ownership_change"), c.owners, 0.3)
		testenv.Near(t, name+": revenue, $ billion", effects.Get("revenue_change_bn"), c.revenue, 0.3)
	}
}

// The rents under other elasticities come from the baseline's slopes, and not from a search.
func TestOtherRentsAreNearThoseThatASearchFinds(t *testing.T) {
	baseline := equilibrium(t, shipped(t))
	for name, reform := range map[string]func(*parameters){"quarantine": quarantine, "indexation": indexation, "act": act} {
		approximate := reformed(t, baseline, reform).Summary
		for _, other := range model.OtherLetting {
			exact := reformed(t, baseline, func(p *parameters) {
				reform(p)
				p.LettingElasticity = other.Elasticity
			}).Summary.Get("rent_change_pct")
			t.Log(name, other.Label, approximate.Get(other.Effect()), exact)
			testenv.Near(t, name+", "+other.Label, approximate.Get(other.Effect()), exact, 0.4)
		}
	}
}

func TestLetHousingHasItsElasticityAtFullSize(t *testing.T) {
	baseline := equilibrium(t, shipped(t))
	for _, elasticity := range []float64{0.3, 1, 2} {
		found := elasticityOfLetting(t, baseline, elasticity)
		t.Log(elasticity, found)
		testenv.Near(t, "the elasticity", found, elasticity, elasticity/10)
	}
}

func TestWhoLosesAtFullSize(t *testing.T) {
	baseline := equilibrium(t, shipped(t))
	outrightOwnersLoseFromAFallInPrice(t, baseline)
	theLivingLoseFromAnUnspentQuarantine(t, baseline)
}
