package solver

import (
	"fmt"
	"math"

	"tenure/internal/econ/stats"
	"tenure/internal/economy"
	"tenure/internal/papers/ahuri"
)

// taxRates are Table 7's rows under the scenario's own policy. A reform's are its baseline's plus
// the mean change over the properties that have a rate in both, so that no change is due to the sample.
func (s *simulation) taxRates() (rates economy.Summary, caveats economy.Caveats, err error) {
	was := map[string]float64{}
	if s.baseline != nil {
		rows, err := economy.Rows[propertyRow](s.baseline.Tables, propertyResults)
		if err != nil {
			return nil, nil, err
		}
		for _, row := range rows {
			was[row.ID] = row.EffectiveTaxRate
		}
	}
	add := func(name string, lettings []*ahuri.Letting) (excluded int) {
		change := ahuri.SpreadOf(lettings, func(l *ahuri.Letting) float64 { return s.EffectiveTaxRate(l, s.Outlook(), s.Policy) - was[l.ID] })
		if s.baseline != nil {
			change.Mean += s.baseline.Summary.Get(name)
		}
		rates.Add(name, change.Mean)
		return len(lettings) - change.Count
	}
	for q, quartile := range s.RentQuartiles() {
		add(fmt.Sprintf("rent_q%d", q+1), quartile.Members)
	}
	eligible := s.Eligible()
	excluded := add("all", eligible)
	rates.Add("at_pole", float64(excluded))
	rates.Add("full_sample_at_pole", float64(add("full_sample", s.All())))
	if excluded*20 > len(eligible) || math.IsNaN(rates.Get("all")) {
		finding := fmt.Sprintf("mean tax rates leave out %d of %d eligible properties, whose reservation rates are below pole_margin",
			excluded, len(eligible))
		caveats.Add(economy.AboutData, economy.Material, finding, "read the reservation rate instead, which leaves out none")
	}
	return rates, caveats, nil
}

func (s *simulation) levels(landlords, households []ahuri.Position) (summary economy.Summary) {
	outlook, eligible := s.Outlook(), s.Eligible()
	summary.Add("reservation_rate_pct", 100*ahuri.SpreadOf(eligible, func(l *ahuri.Letting) float64 { return s.ReservationRate(l, outlook, s.Policy) }).Mean)
	summary.Add("mean_mtr_pct", 100*ahuri.SpreadOf(eligible, func(l *ahuri.Letting) float64 { return l.Owner.TaxRate.Used }).Mean)

	var bid, landlordTax, paid stats.Average
	held := 0
	for i, o := range s.occupiers {
		bid.Add(s.market.Bids[i], o.Weight)
		paid.Add(households[i].NetTax, o.Weight)
		if o.TaxRate.Clamped() {
			held++
		}
	}
	for i, l := range s.Landlords {
		landlordTax.Add(l.Assessment.NetTax(), l.Weight)
		paid.Add(landlords[i].NetTax, l.Weight)
		if l.TaxRate.Clamped() {
			held++
		}
	}
	shares := s.MeanShares(s.ValueSegments(1)[0].Members, s.market.All)
	summary.Add("tax_rates_held", float64(held))
	summary.Add("bid_rate_pct", 100*bid.Mean())
	summary.Add("renting_cheaper_pct", 100*shares.Cheaper)
	summary.Add("affordable_pct", 100*shares.Affordable)
	summary.Add("cheaper_and_affordable_pct", 100*shares.Both)
	summary.Add("relief_cost_aud_m", s.FullCost(s.Policy).National/1e6)
	summary.Add("land_tax_aud_m", s.revenue.LandTax/1e6)
	summary.Add("stamp_duty_aud_m", s.revenue.StampDuty/1e6)
	summary.Add("capital_gains_tax_aud_m", s.revenue.CapitalGainsTax/1e6)
	summary.Add("landlords_net_tax_aud_m", landlordTax.Total/1e6)
	summary.Add("households_net_tax_aud_m", (s.revenue.IncomeTax-s.revenue.Benefits)/1e6)
	summary.Add("net_tax_paid", paid.Total/s.Households)
	return summary
}
