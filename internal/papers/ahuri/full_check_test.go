//go:build check

package ahuri_test

import (
	"math"
	"testing"

	"tenure/internal/papers/ahuri"
	"tenure/internal/papers/ahuri/synthetic"
	"tenure/internal/parallel"
)

// The shipped seed is one draw, and every other should do as well.
func TestOtherSeedsAreCloseToTables7And8(t *testing.T) {
	for seed := range uint64(40) {
		p, data := drawn(t, seed)
		if got := comparePolicies(t, build(t, p, data)); !(got.worstGap <= 0.04 && got.ordered && got.leastCut >= 0.12) {
			t.Errorf("seed %d gives %+v", seed, got)
		}
	}
}

func TestBidClassesAreCloseToComparingEveryPair(t *testing.T) {
	p, data := shipped(t)
	e := build(t, p, data)
	occupiers, err := e.Occupiers(t.Context(), parallel.Serial{}, synthetic.Households(synthetic.Seed, synthetic.SampleHouseholds))
	if err != nil {
		t.Fatal(err)
	}
	market, err := e.Match(t.Context(), parallel.Serial{}, occupiers)
	if err != nil {
		t.Fatal(err)
	}
	var gaps []float64
	for i, offer := range market.Offers {
		renting := 0.0
		for _, h := range market.Bidders {
			if h.Bid(offer.Costs) > offer.ReservationRate {
				renting++ // the weights are equal
			}
		}
		gaps = append(gaps, math.Abs(market.All(i).Cheaper-renting/float64(len(market.Bidders))))
	}
	spread := ahuri.SpreadOf(gaps, func(gap float64) float64 { return gap })
	t.Logf("a property's share is out by %.5f on average and %.5f at most", spread.Mean, spread.Max)
	if !(spread.Mean < 0.002 && spread.Max < 0.04) {
		t.Error("that is too far")
	}
}
