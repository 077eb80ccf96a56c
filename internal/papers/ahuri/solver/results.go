package solver

import (
	"tenure/internal/econ/stats"
	"tenure/internal/papers/ahuri"
	"tenure/internal/papers/ahuri/matching"
)

// The artifacts of a scenario, besides its summary and welfare.
const (
	landlordResults  = "landlords"
	householdResults = "households"
	MatchResults     = "matches"
	propertyResults  = "properties"
)

type landlordRow struct {
	ID string `col:"id"`
	ahuri.Position
	TaxRate         float64 `col:"tax_rate" doc:"implicit marginal rate, as used"`
	MeasuredTaxRate float64 `col:"measured_tax_rate" doc:"before it is held between 0 and max_tax_rate"`
}

func (s *simulation) landlordRows(positions []ahuri.Position) []landlordRow {
	rows := make([]landlordRow, len(s.Landlords))
	for i, position := range positions {
		l := &s.Landlords[i]
		rows[i] = landlordRow{l.ID, position, l.TaxRate.Used, l.TaxRate.Measured}
	}
	return rows
}

type householdRow struct {
	ID string `col:"id"`
	ahuri.Position
	TaxRate float64 `col:"tax_rate" doc:"implicit marginal rate, as used"`
	BidRate float64 `col:"bid_rate" unit:"a year, per dollar of value" doc:"for the average property"`
}

func (s *simulation) householdRows(positions []ahuri.Position) []householdRow {
	rows := make([]householdRow, len(s.occupiers))
	for i, position := range positions {
		rows[i] = householdRow{s.occupiers[i].ID, position, s.occupiers[i].TaxRate.Used, s.market.Bids[i]}
	}
	return rows
}

// Shares are matching.Shares as columns.
type Shares struct {
	Cheaper    float64 `col:"renting_cheaper" unit:"share of households" doc:"bid above the reservation rate"`
	Affordable float64 `col:"affordable" unit:"share of households" doc:"can afford the reservation rent"`
	Both       float64 `col:"cheaper_and_affordable" unit:"share of households"`
}

type propertyRow struct {
	ID               string  `col:"id"`
	NetRent          float64 `col:"net_rent" unit:"AUD/year" doc:"expected; equation 7"`
	ReservationRate  float64 `col:"reservation_rate" unit:"a year, per dollar of value"`
	EffectiveTaxRate float64 `col:"effective_tax_rate" doc:"King-Fullerton; missing where the reservation rate is below pole_margin"`
	OfferedRate      float64 `col:"offered_rate" unit:"a year, per dollar of value" doc:"the reservation rate under matching.costs"`
	Shares
}

func (s *simulation) propertyRows() []propertyRow {
	rows, outlook := make([]propertyRow, len(s.Lettings)), s.Outlook()
	for i, l := range s.All() {
		rows[i] = propertyRow{
			l.ID, l.NetRent, s.ReservationRate(l, outlook, s.Policy), s.EffectiveTaxRate(l, outlook, s.Policy),
			s.market.Offers[i].ReservationRate, Shares(s.market.All(i)),
		}
	}
	return rows
}

// A Match is the mean over a value segment's properties of the shares of an income group.
type Match struct {
	Segment         int     `col:"value_segment" doc:"from 1, cheapest first; 0 is all"`
	Group           int     `col:"income_group" doc:"from 1, poorest first; 0 is all"`
	ValueFrom       float64 `col:"value_from" unit:"AUD"`
	ValueTo         float64 `col:"value_to" unit:"AUD"`
	ReservationRate float64 `col:"reservation_rate" doc:"the segment's mean"`
	Owners          int     `col:"owners" doc:"income units that own the segment's properties"`
	Households      int     `col:"households" doc:"records in the income group, on average"`
	Shares
}

func (s *simulation) matchRows() (rows []Match) {
	segments := append(s.ValueSegments(1), s.ValueSegments(s.Matching.ValueSegments)...)
	for n, segment := range segments {
		var rate stats.Average
		owners := map[*ahuri.Landlord]bool{}
		for _, place := range segment.Members {
			owners[s.Lettings[place].Owner] = true
			rate.Add(s.market.Offers[place].ReservationRate, s.Lettings[place].Owner.Weight)
		}
		add := func(group int, shares func(place int) matching.Shares) {
			households := len(s.occupiers)
			if group > 0 {
				households = max(1, households/len(s.market.Shares))
			}
			rows = append(rows, Match{n, group, segment.From, segment.To, rate.Mean(), len(owners), households, Shares(s.MeanShares(segment.Members, shares))})
		}
		add(0, s.market.All)
		for g, shares := range s.market.Shares {
			if s.market.Mass[g] > 0 {
				add(g+1, func(place int) matching.Shares { return shares[place] })
			}
		}
	}
	return rows
}
