package ahuri

import (
	"context"
	"math"

	"tenure/internal/econ/stats"
	"tenure/internal/papers/ahuri/matching"
	"tenure/internal/papers/ahuri/taxben"
	"tenure/internal/parallel"
)

// An Occupier is a household with its taxes.
type Occupier struct {
	*Household
	Assessment taxben.Assessment
	TaxRate    TaxRate
}

// Occupiers assesses households under the economy's law.
func (e *Economy) Occupiers(ctx context.Context, run parallel.Runner, households []Household) ([]Occupier, error) {
	const batch = 4096
	occupiers := make([]Occupier, len(households))
	run.For((len(households)+batch-1)/batch, func(_, item int) {
		if ctx.Err() != nil {
			return
		}
		for i := item * batch; i < min((item+1)*batch, len(households)); i++ {
			occupiers[i] = e.occupier(&households[i])
		}
	})
	return occupiers, ctx.Err()
}

// occupier measures an owner's tax rate on selling the home and banking the equity.
func (e *Economy) occupier(h *Household) Occupier {
	u := h.unit()
	u.Adults = [2]taxben.Person{
		{Age: h.Age, Wages: h.Wages, Other: h.Other, Interest: h.Investment, Annuity: h.Annuity, Claims: claim(h.Payment)},
		{Age: h.PartnerAge, Wages: h.PartnerWages, Other: h.PartnerOther, Interest: h.PartnerInvestment, Annuity: h.PartnerAnnuity, Claims: claim(h.PartnerPayment)},
	}
	u.FinancialAssets = e.surveyBenefits.AssetsBehind(h.Investment+h.PartnerInvestment, h.Couple)
	assessment, shares := e.law.Assess(u), ownership(h.Couple, math.NaN())
	sold := u
	sold.Homeowner = false
	e.bank(&sold, max(h.HomeValue-h.Mortgage, 0), shares)
	return Occupier{h, assessment, e.taxRate(u, assessment, sold, shares)}
}

// Bidder is the household as a possible tenant. An owner who reports no
// loan-to-value ratio would buy with her present one.
func (e *Economy) Bidder(o Occupier) matching.Household {
	loan := e.Missing.LoanToValue
	if o.Tenure != Renter {
		loan = min(o.Mortgage/o.HomeValue, 1)
	}
	return matching.Household{
		TaxRate: o.TaxRate.Used, LoanToValue: or(o.LoanToValue, loan), Stay: or(o.Stay, e.Missing.StayYears),
		Income: o.Assessment.Gross() + o.Assessment.FamilyBenefit, Weight: o.Weight,
	}
}

// A Market sets every property against every household.
type Market struct {
	Offers  []matching.Offer // one for each of the economy's Lettings
	Bidders []matching.Household
	Bids    []float64 // each bidder's rate for the average property
	matching.Result
}

// Match finds who would rent each property at its reservation rate under the economy's policy.
func (e *Economy) Match(ctx context.Context, run parallel.Runner, occupiers []Occupier) (m Market, err error) {
	outlook := e.Outlook()
	outlook.Costs = e.Matching.Costs
	m.Offers = make([]matching.Offer, len(e.Lettings))
	for i, l := range e.All() {
		rate := e.ReservationRate(l, outlook, e.Policy)
		m.Offers[i] = matching.Offer{Costs: e.holding(l, outlook), ReservationRate: rate, IncomeNeeded: rate * l.Value / e.Matching.AffordableShare}
	}
	average := matching.AverageCosts(m.Offers)
	m.Bidders, m.Bids = make([]matching.Household, len(occupiers)), make([]float64, len(occupiers))
	for i, o := range occupiers {
		m.Bidders[i] = e.Bidder(o)
		m.Bids[i] = m.Bidders[i].Bid(average)
	}
	m.Result, err = matching.Match(ctx, run, m.Offers, m.Bidders, e.Matching.IncomeGroups, e.Matching.BidClasses)
	return m, err
}

// MeanShares averages the shares of some lettings, by their owners' weights.
// shares takes a letting's place in the economy.
func (e *Economy) MeanShares(places []int, shares func(place int) matching.Shares) matching.Shares {
	var cheaper, affordable, both stats.Average
	for _, place := range places {
		s, weight := shares(place), e.Lettings[place].Owner.Weight
		cheaper.Add(s.Cheaper, weight)
		affordable.Add(s.Affordable, weight)
		both.Add(s.Both, weight)
	}
	return matching.Shares{Cheaper: cheaper.Mean(), Affordable: affordable.Mean(), Both: both.Mean()}
}

// ValueSegments cuts the places of all lettings into groups of equal count by value.
func (e *Economy) ValueSegments(count int) []Band[int] {
	places := make([]int, len(e.Lettings))
	for i := range places {
		places[i] = i
	}
	return Bands(places, count, func(place int) float64 { return e.Lettings[place].Value })
}
