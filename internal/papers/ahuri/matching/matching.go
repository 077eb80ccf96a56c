// Package matching finds, for every rental property, the share of households
// that would rather rent it than buy it, and the share that can afford to,
// without comparing every pair.
//
// A household's bid for a property depends on both. Properties are therefore
// put in classes of similar buying and selling costs. Each household bids once
// for a class's average property, and a property's distance from that average
// is priced as the average household would price it. This is exact for
// maintenance and property tax, and exact altogether with a class a property.
package matching

import (
	"cmp"
	"context"
	"slices"

	"tenure/internal/papers/ahuri/usercost"
	"tenure/internal/parallel"
)

// A Household is a possible tenant.
type Household struct {
	TaxRate, LoanToValue, Stay float64
	Income, Weight             float64
}

// Bid is the household's bid rental rate for a property.
func (h Household) Bid(property usercost.Holding) float64 {
	property.TaxRate, property.Years = h.TaxRate, h.Stay
	return property.BidRate(h.LoanToValue)
}

// An Offer is a property to let at its landlord's reservation rate.
type Offer struct {
	Costs           usercost.Holding
	ReservationRate float64
	// IncomeNeeded is the least income at which the reservation rent is affordable.
	IncomeNeeded float64
}

// Shares are fractions of a group of households.
type Shares struct{ Cheaper, Affordable, Both float64 }

// A Result holds Shares by income group, lowest first, and then by offer.
type Result struct {
	Shares [][]Shares
	Mass   []float64 // of each income group; the shares of an empty one are zero
}

// All is an offer's shares of all households.
func (r Result) All(offer int) Shares {
	var sum Shares
	mass := 0.0
	for group, m := range r.Mass {
		s := r.Shares[group][offer]
		sum = Shares{sum.Cheaper + m*s.Cheaper, sum.Affordable + m*s.Affordable, sum.Both + m*s.Both}
		mass += m
	}
	return Shares{sum.Cheaper / mass, sum.Affordable / mass, sum.Both / mass}
}

// Match takes time in proportion to classes × households × log(offers).
// It needs at least one offer and one household of positive weight.
func Match(ctx context.Context, run parallel.Runner, offers []Offer, households []Household, incomeGroups, classes int) (Result, error) {
	groups := byIncome(households, incomeGroups)
	result := Result{Shares: make([][]Shares, len(groups)), Mass: make([]float64, len(groups))}
	for g, group := range groups {
		result.Shares[g] = make([]Shares, len(offers))
		for _, h := range group {
			result.Mass[g] += h.Weight
		}
	}
	all := classify(offers, averageHousehold(households), classes)
	run.For(len(all)*len(groups), func(_, item int) {
		if g := item % len(groups); result.Mass[g] > 0 {
			all[item/len(groups)].sweep(ctx, groups[g], result.Mass[g], result.Shares[g])
		}
	})
	return result, ctx.Err()
}

// byIncome sorts households by income and cuts them into groups of about equal weight.
func byIncome(households []Household, count int) [][]Household {
	order, total := make([]ranked, len(households)), 0.0
	for i, h := range households {
		order[i] = ranked{h.Income, i}
		total += h.Weight
	}
	sortRanked(order)
	sorted := make([]Household, len(households))
	groups := make([][]Household, count)
	below := 0.0
	for i, r := range order {
		h := households[r.index]
		sorted[i] = h
		g := min(int((below+h.Weight/2)/total*float64(count)), count-1)
		groups[g] = sorted[i-len(groups[g]) : i+1]
		below += h.Weight
	}
	return groups
}

// averageHousehold takes the harmonic mean of stays, since lump sums are spread over them.
func averageHousehold(households []Household) Household {
	var sum Household
	for _, h := range households {
		sum.TaxRate += h.Weight * h.TaxRate
		sum.LoanToValue += h.Weight * h.LoanToValue
		sum.Stay += h.Weight / h.Stay
		sum.Weight += h.Weight
	}
	return Household{TaxRate: sum.TaxRate / sum.Weight, LoanToValue: sum.LoanToValue / sum.Weight, Stay: sum.Weight / sum.Stay}
}

// AverageCosts is the mean property of some offers, which differ only in the fields that it averages.
func AverageCosts(offers []Offer) usercost.Holding {
	mean := func(of func(usercost.Holding) float64) (sum float64) {
		for _, o := range offers {
			sum += of(o.Costs)
		}
		return sum / float64(len(offers))
	}
	costs := offers[0].Costs
	costs.Maintenance = mean(func(h usercost.Holding) float64 { return h.Maintenance })
	costs.PropertyTax = mean(func(h usercost.Holding) float64 { return h.PropertyTax })
	costs.Depreciation = mean(func(h usercost.Holding) float64 { return h.Depreciation })
	costs.StampDuty = mean(func(h usercost.Holding) float64 { return h.StampDuty })
	costs.Brokerage = mean(func(h usercost.Holding) float64 { return h.Brokerage })
	return costs
}

// ranked is a sort key with the position of its owner, which breaks ties.
type ranked struct {
	key   float64
	index int
}

func sortRanked(items []ranked) {
	slices.SortFunc(items, func(a, b ranked) int {
		switch {
		case a.key < b.key:
			return -1
		case a.key > b.key:
			return 1
		}
		return cmp.Compare(a.index, b.index)
	})
}
