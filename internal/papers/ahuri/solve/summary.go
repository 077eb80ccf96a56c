package solve

import (
	"fmt"

	"tenure/internal/econ/stats"
	"tenure/internal/papers/ahuri"
	"tenure/internal/study/artifact"
)

// summary begins with Table 7's rows under the scenario's own policy.
func (s simulation) summary() (summary artifact.Summary) {
	outlook, eligible := s.Outlook(), s.Eligible()
	for q, quartile := range s.RentQuartiles() {
		summary.Add(fmt.Sprintf("rent_q%d", q+1), s.EffectiveTaxRates(quartile.Members, outlook, s.Policy).Mean)
	}
	rates, everyRate := s.EffectiveTaxRates(eligible, outlook, s.Policy), s.EffectiveTaxRates(s.All(), outlook, s.Policy)
	summary.Add("all", rates.Mean)
	summary.Add("at_pole", float64(rates.AtPole))
	summary.Add("full_sample", everyRate.Mean)
	summary.Add("full_sample_at_pole", float64(everyRate.AtPole))
	summary.Add("reservation_rate_pct", 100*ahuri.SpreadOf(eligible, func(l *ahuri.Letting) float64 { return s.ReservationRate(l, outlook, s.Policy) }).Mean)
	summary.Add("mean_mtr_pct", 100*ahuri.SpreadOf(eligible, func(l *ahuri.Letting) float64 { return l.Owner.TaxRate.Used }).Mean)

	var bid, landlordTax, householdTax, landTax stats.Average
	held := 0
	for i, o := range s.occupiers {
		bid.Add(s.market.Bids[i], o.Weight)
		householdTax.Add(o.Assessment.NetTax(), o.Weight)
		if o.TaxRate.Clamped() {
			held++
		}
	}
	for _, l := range s.Landlords {
		landlordTax.Add(l.Assessment.NetTax(), l.Weight)
		if l.TaxRate.Clamped() {
			held++
		}
	}
	for _, l := range s.Lettings {
		landTax.Add(l.LandTax, l.Owner.Weight)
	}
	shares := s.MeanShares(s.ValueSegments(1)[0].Members, s.market.All)
	summary.Add("tax_rates_held", float64(held))
	summary.Add("bid_rate_pct", 100*bid.Mean())
	summary.Add("renting_cheaper_pct", 100*shares.Cheaper)
	summary.Add("affordable_pct", 100*shares.Affordable)
	summary.Add("cheaper_and_affordable_pct", 100*shares.Both)
	summary.Add("relief_cost_aud_m", s.FullCost(s.Policy).National/1e6)
	summary.Add("land_tax_aud_m", landTax.Total/1e6)
	summary.Add("landlords_net_tax_aud_m", landlordTax.Total/1e6)
	summary.Add("households_net_tax_aud_m", householdTax.Total/1e6)
	return summary
}
