package solver

import "tenure/internal/papers/australia"

// EachPooled is Each with the owners of like ages pooled across incomes and
// ages: one record, with all their mass, stands for those who hold the same
// house and saving, draw the same shock and live in the same dwelling. That
// leaves a fifteenth as many records, for statistics in which an owner's
// earnings and next choices play no part. band numbers the ages that are alike.
func (h *Households) EachPooled(band func(years int) int, visit func(*australia.Household)) {
	type pool struct {
		first australia.State
		mass  float64
	}
	t := h.t
	var record australia.Household
	var pools []pool
	places := make([]int32, len(t.houses)*len(t.shocks)*len(t.dwellings)*t.points) // into pools, from 1
	for age, solved := range h.ages {
		if age > 0 && band(t.Life[age].Age) != band(t.Life[age-1].Age) {
			clear(places)
		}
		t.eachState(age, func(s australia.State) {
			switch mass := h.massAt(s); {
			case mass == 0:
			case s.House == 0:
				pools = append(pools, pool{s, mass})
			default:
				dwelling := t.choiceAt(s, solved).dwelling()
				place := &places[((s.House*len(t.shocks)+s.Shock)*len(t.dwellings)+dwelling)*t.points+s.Saving]
				if *place == 0 {
					pools = append(pools, pool{first: s})
					*place = int32(len(pools))
				}
				pools[*place-1].mass += mass
			}
		})
	}
	for _, p := range pools {
		h.describe(p.first, &record)
		record.Mass = p.mass
		visit(&record)
	}
}
