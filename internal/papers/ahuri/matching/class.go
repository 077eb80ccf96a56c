package matching

import (
	"context"
	"slices"

	"tenure/internal/papers/ahuri/usercost"
)

// A class is a set of offers that households bid for through their average.
type class struct {
	average usercost.Holding
	// hurdles are the bids for the average property that win each offer, rising.
	hurdles []float64
	offers  []int // for each hurdle, its offer
	// needs pairs the income that an offer needs with its place in hurdles, rising.
	needs []ranked
}

func classify(offers []Offer, reference Household, count int) []class {
	order := make([]ranked, len(offers))
	for i, o := range offers {
		order[i] = ranked{o.Costs.StampDuty, i}
		if !o.Costs.BrokerageUnpaid {
			order[i].key += o.Costs.Brokerage
		}
	}
	sortRanked(order)
	classes := make([]class, min(count, len(offers)))
	for c := range classes {
		classes[c] = newClass(offers, order[c*len(order)/len(classes):(c+1)*len(order)/len(classes)], reference)
	}
	return classes
}

// newClass overwrites and reorders members.
func newClass(offers []Offer, members []ranked, reference Household) class {
	own := make([]Offer, len(members))
	for i, m := range members {
		own[i] = offers[m.index]
	}
	c := class{average: AverageCosts(own)}
	averageBid := reference.Bid(c.average)
	for i, o := range own {
		members[i].key = o.ReservationRate - (reference.Bid(o.Costs) - averageBid)
	}
	sortRanked(members)
	for place, m := range members {
		c.hurdles, c.offers = append(c.hurdles, m.key), append(c.offers, m.index)
		c.needs = append(c.needs, ranked{offers[m.index].IncomeNeeded, place})
	}
	sortRanked(c.needs)
	return c
}

// sweep fills in the class's shares of one group, which is sorted by income.
// Going down from the richest, it reads each offer's tally at the moment when
// just those who can afford it have bid.
func (c *class) sweep(ctx context.Context, group []Household, mass float64, shares []Shares) {
	wins := make(tally, len(c.hurdles)+1)
	waiting, counted := len(group), 0.0
	admitDownTo := func(income float64) {
		for ; waiting > 0 && group[waiting-1].Income >= income; waiting-- {
			if waiting%4096 == 0 && ctx.Err() != nil {
				return
			}
			h := group[waiting-1]
			cleared, _ := slices.BinarySearch(c.hurdles, h.Bid(c.average))
			wins.add(cleared, h.Weight)
			counted += h.Weight
		}
	}
	for i := len(c.needs) - 1; i >= 0; i-- {
		need := c.needs[i]
		admitDownTo(need.key)
		shares[c.offers[need.index]] = Shares{Affordable: min(counted/mass, 1), Both: min(wins.at(need.index)/mass, 1)}
	}
	admitDownTo(group[0].Income)
	for place, offer := range c.offers {
		shares[offer].Cheaper = min(wins.at(place)/mass, 1)
	}
}

// A tally is a Fenwick tree that adds a weight to the first so many places,
// and reads one place, each in logarithmic time.
type tally []float64

func (t tally) add(places int, weight float64) {
	for i := places; i > 0; i -= i & -i {
		t[i] += weight
	}
}

func (t tally) at(place int) (sum float64) {
	for i := place + 1; i < len(t); i += i & -i {
		sum += t[i]
	}
	return sum
}
