package matching

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"tenure/internal/papers/ahuri/usercost"
	"tenure/internal/parallel"
)

// market has coarse incomes, so that many tie with each other and with what offers need.
func market(offerCount, householdCount int) (offers []Offer, households []Household) {
	random := rand.New(rand.NewPCG(1, 2))
	between := func(low, high float64) float64 { return low + (high-low)*random.Float64() }
	for range offerCount {
		costs := usercost.Holding{
			Interest: 0.072, PriceGrowth: 0.025, Depreciation: between(0.003, 0.01), Maintenance: between(0.01, 0.04),
			PropertyTax: between(0.004, 0.01), StampDuty: between(0.015, 0.05), Brokerage: between(0.023, 0.036),
		}
		offers = append(offers, Offer{costs, between(0.06, 0.11), 5000 * float64(random.IntN(24)-2)})
	}
	for range householdCount {
		households = append(households, Household{between(0, 0.6), between(0, 1), between(1, 25), 5000 * float64(random.IntN(20)), float64(random.IntN(4))})
	}
	return offers, households
}

func everyPair(o Offer, group []Household) (s Shares) {
	mass := 0.0
	for _, h := range group {
		cheaper, affordable := h.Bid(o.Costs) > o.ReservationRate, h.Income >= o.IncomeNeeded
		if cheaper {
			s.Cheaper += h.Weight
		}
		if affordable {
			s.Affordable += h.Weight
		}
		if cheaper && affordable {
			s.Both += h.Weight
		}
		mass += h.Weight
	}
	return Shares{s.Cheaper / mass, s.Affordable / mass, s.Both / mass}
}

func gap(a, b Shares) float64 {
	return max(math.Abs(a.Cheaper-b.Cheaper), math.Abs(a.Affordable-b.Affordable), math.Abs(a.Both-b.Both))
}

func TestMatchAgreesWithEveryPair(t *testing.T) {
	varied, households := market(120, 900)
	sameLumpSums := slices.Clone(varied)
	for i := range sameLumpSums {
		c := &sameLumpSums[i].Costs
		c.StampDuty, c.Brokerage, c.Depreciation = 0.03, 0.025, 0.005
	}
	for name, c := range map[string]struct {
		offers    []Offer
		classes   int
		tolerance float64
	}{
		"a class for each offer":        {varied, 1000, 1e-12},
		"only running costs differ":     {sameLumpSums, 1, 1e-12},
		"eight classes are close to it": {varied, 8, 0.04},
	} {
		result, err := Match(t.Context(), parallel.Serial{}, c.offers, households, 3, c.classes)
		if err != nil {
			t.Fatal(err)
		}
		groups := byIncome(households, 3)
		for i, o := range c.offers {
			worst := gap(result.All(i), everyPair(o, households))
			for g, group := range groups {
				worst = max(worst, gap(result.Shares[g][i], everyPair(o, group)))
			}
			if !(worst <= c.tolerance) {
				t.Errorf("%s: offer %d is out by %g", name, i, worst)
			}
		}
	}
}

func TestIncomeGroupsRiseAndHaveEqualWeight(t *testing.T) {
	_, households := market(0, 1000)
	groups := byIncome(households, 5)
	if all := slices.Concat(groups...); len(all) != 1000 || !slices.IsSortedFunc(all, func(a, b Household) int { return cmp.Compare(a.Income, b.Income) }) {
		t.Error("the groups are not the households in order of income")
	}
	total := averageWeight(households) * 1000
	for g, group := range groups {
		if mass := averageWeight(group) * float64(len(group)); math.Abs(mass-total/5) > 3 {
			t.Errorf("group %d weighs %g of %g", g, mass, total)
		}
	}
}

func averageWeight(households []Household) (mean float64) {
	for _, h := range households {
		mean += h.Weight / float64(len(households))
	}
	return mean
}

func TestFewerHouseholdsThanGroups(t *testing.T) {
	offers, households := market(5, 1)
	households[0].Weight = 2
	result, err := Match(t.Context(), parallel.Serial{}, offers, households, 5, 8)
	for i, o := range offers {
		if err != nil || gap(result.All(i), everyPair(o, households)) != 0 {
			t.Errorf("offer %d: got %v, %v", i, result.All(i), err)
		}
	}
}

func TestWorkersDoNotChangeTheResult(t *testing.T) {
	offers, households := market(300, 2000)
	serial, _ := Match(t.Context(), parallel.Serial{}, offers, households, 5, 8)
	shared, _ := Match(t.Context(), parallel.On(4), offers, households, 5, 8)
	if !reflect.DeepEqual(serial, shared) {
		t.Error("four workers gave another result than one")
	}
}

func TestCancellation(t *testing.T) {
	offers, households := market(10, 10000)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Match(ctx, parallel.Serial{}, offers, households, 1, 2); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
