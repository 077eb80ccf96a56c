package solver

import (
	"math"
	"slices"
	"testing"

	"tenure/internal/economy"
	model "tenure/internal/papers/australia2026"
	"tenure/internal/parallel"
	"tenure/internal/steps/steady"
	"tenure/internal/testenv"
)

// The numbers are those of commit bddca8d.
func TestWithoutTheNewerKeysResultsAreAsReleased(t *testing.T) {
	effects := reformed(t, equilibrium(t, coarse(t)), act).Summary
	for name, want := range map[string]float64{
		"price": 0.99696833, "rent": 4.03661714, "ownership_rate": 0.66737201, "cev_pct": 0.39190782, "revenue_change_bn": 1.37393235,
	} {
		testenv.Near(t, name, effects.Get(name), want, 1e-7)
	}
}

func TestThreeTastesAreThreeEconomiesAddedUp(t *testing.T) {
	p := small(t)
	together, apart := held(t, p).Summary, economy.Summary{}
	for _, z := range []float64{-1.2247449, 0, 1.2247449} {
		one := p
		one.PremiumSD, one.OwnershipPremium = 0, p.OwnershipPremium*math.Exp(z*p.PremiumSD)
		apart.AddScaled(1.0/3, held(t, one).Summary)
	}
	for _, name := range []string{"ownership_rate", "landlord_rate", "housing_stock", "net_revenue"} {
		testenv.Near(t, name, together.Get(name)/apart.Get(name), 1, 1e-5)
	}
}

// elasticityOfLetting moves the rent alone, and bisects for the let housing whose cost makes landlords let just that much.
func elasticityOfLetting(t *testing.T, baseline economy.Equilibrium[parameters], elasticity float64) float64 {
	const step = -0.03
	p := baseline.Parameters
	p.LettingElasticity = elasticity
	from, err := originOf(&baseline)
	if err != nil {
		t.Fatal(err)
	}
	low, high := 1+2*step*elasticity, 1.0
	for range 8 {
		multiple := (low + high) / 2
		c, _, err := solveSteady(t.Context(), parallel.On(2), p, from.Prices(&p, 1, baseline.Prices[1]*math.Exp(step), multiple))
		if err != nil {
			t.Fatal(err)
		}
		if all := model.Sum(c.totals().byAge); all.Let() > multiple*baseline.Summary.Get("housing_let") {
			low = multiple
		} else {
			high = multiple
		}
	}
	return math.Log((low+high)/2) / step
}

func meanGain(p economy.Population) (mean float64) {
	for _, cell := range p.Cells {
		mean += cell.Gain
	}
	return 100 * mean
}

func compare(t *testing.T, baseline, reform economy.Equilibrium[parameters]) economy.Population {
	c, err := Model{}.Compare(t.Context(), parallel.On(2), baseline, reform, reform.Parameters)
	if err != nil {
		t.Fatal(err)
	}
	return c.Living
}

func outrightOwnersLoseFromAFallInPrice(t *testing.T, baseline economy.Equilibrium[parameters]) {
	var cohorts [2]*cohort
	for i, price := range []float64{1, 0.99} {
		var err error
		cohorts[i], _, err = solveSteady(t.Context(), parallel.On(2), baseline.Parameters, model.Prices{House: price, Rent: baseline.Prices[1]})
		if err != nil {
			t.Fatal(err)
		}
	}
	before, after := cohorts[0], cohorts[1]
	var owners economy.Cell
	for age := range before.groups {
		for income, g := range before.groups[age] {
			for house := 1; house < len(before.houses); house++ {
				for point, saving := range before.savings[house] {
					if state := before.offsets[house] + point; saving >= 0 && g.mass[state] > negligible {
						owners.Add(g.mass[state], baseline.Parameters.Gain(g.value[state], after.groups[age][income].value[state]), 0)
					}
				}
			}
		}
	}
	gain := 100 * owners.Gain / owners.Mass
	t.Logf("outright owners gain %.3f%%, and %.0f%% of them gain", gain, 100*owners.Gaining/owners.Mass)
	if !(gain < 0) {
		t.Errorf("a fall of 1%% in the price alone is worth %g%% to outright owners", gain)
	}
}

func theLivingLoseFromAnUnspentQuarantine(t *testing.T, baseline economy.Equilibrium[parameters]) {
	p := baseline.Parameters
	quarantine(&p)
	gain := meanGain(compare(t, baseline, search(t, steady.Search[parameters]{Parameters: p, Baseline: &baseline})))
	t.Logf("the living gain %.3f%%", gain)
	if !(gain < 0) {
		t.Errorf("with the revenue kept, the living gain %g%%", gain)
	}
}

func TestLetting(t *testing.T) {
	baseline := equilibrium(t, small(t))
	halfDiscount := func(elasticity float64) economy.Summary {
		p := baseline.Parameters
		p.GainsDiscount, p.LettingElasticity = 25, elasticity
		return search(t, steady.Search[parameters]{Parameters: p, Baseline: &baseline}).Summary
	}
	t.Run("let housing has the elasticity asked for", func(t *testing.T) {
		testenv.Near(t, "the elasticity", elasticityOfLetting(t, baseline, 1), 1, 0.1)
	})
	t.Run("the cost holds the rent down", func(t *testing.T) {
		with, without, slack := halfDiscount(1), halfDiscount(0), halfDiscount(20)
		rise, unchecked := with.Get("rent_change_pct"), without.Get("rent_change_pct")
		if !(0 < rise && rise < 0.75*unchecked) || !(with.Get("lost_letting_rent_bn") > 0) {
			t.Errorf("rent rises %g%% with the cost and %g%% without, and landlords lose $%g billion", rise, unchecked, with.Get("lost_letting_rent_bn"))
		}
		testenv.Near(t, "the rise under an elasticity that does not bind", slack.Get("rent_change_pct"), unchecked, 0.05) // as near as two searches end
		testenv.Near(t, "the rent lost under it", slack.Get("lost_letting_rent_bn"), 0, 0)
		testenv.Near(t, "the rise without the cost, from the slopes", with.Get("rent_no_letting_cost_pct"), unchecked, unchecked/10)
	})
	t.Run("outright owners", func(t *testing.T) { outrightOwnersLoseFromAFallInPrice(t, baseline) })
	t.Run("an unspent tax rise", func(t *testing.T) { theLivingLoseFromAnUnspentQuarantine(t, baseline) })

	// When a little less is let, the fall in the marginal cost and the lost rent cancel, and leave no one better off.
	t.Run("landlords bear the lost rent", func(t *testing.T) {
		p, prices := baseline.Parameters, []float64{1, baseline.Prices[1], 0.99}
		at := search(t, steady.Search[parameters]{Parameters: p, Prices: baseline.Prices})
		p.LettingElasticity = 0.9
		cheaper := search(t, steady.Search[parameters]{Parameters: p, Baseline: &at, Prices: prices})
		// A rise in the rent that landlords get and tenants do not pay would be worth this much.
		from, _ := originOf(&at)
		subsidy := -from.prices(&p, prices).LettingCost / 100 * from.Let / p.MeanEarnings * 100
		path := tryPath(t, at, cheaper, 2)
		for name, gain := range map[string]float64{
			"newborns": cheaper.Summary.Get("cev_pct"), "the living": meanGain(compare(t, at, cheaper)),
			"newborns on a path": path.Welfare[1].Get("cev_pct"), "the living on a path": path.TotalWelfare.Get("living_cev_pct"),
		} {
			testenv.Near(t, name, gain, 0, subsidy/10)
		}
		if !slices.ContainsFunc(path.Populations[0].Splits, func(s economy.Split) bool { return len(s.Groups) == 3 }) {
			t.Error("the living are not shown by taste")
		}
	})
}
