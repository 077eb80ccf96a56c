package solver

import "tenure/internal/papers/australia"

// formerLandlords is the mass that was a landlord a period earlier, and that was negatively geared.
type formerLandlords struct{ all, geared float64 }

// landlordsAhead follows landlords one period on, by age and by state before the house shock.
type landlordsAhead struct {
	*Households
	occupied [][]float64
	arriving [][]formerLandlords
}

func newLandlordsAhead(h *Households, occupied [][]float64) landlordsAhead {
	arriving := make([][]formerLandlords, len(occupied))
	for age := range arriving {
		arriving[age] = make([]formerLandlords, len(occupied[age]))
	}
	return landlordsAhead{h, occupied, arriving}
}

// visit takes households from the youngest up, and returns the part of each that was a landlord.
func (l landlordsAhead) visit(h *australia.Household) formerLandlords {
	place := func(s australia.State) int { return l.t.row(s.Income, s.House) + s.Saving }
	age := h.State.Age
	if h.Landlord() {
		surviving := h.Mass * l.t.Life[age].Survival
		l.Successors(h, func(next australia.State, chance float64) {
			to := &l.arriving[next.Age][place(next)]
			to.all += surviving * chance
			if h.Geared() {
				to.geared += surviving * chance
			}
		})
	}
	arrived, share := l.arriving[age][place(h.State)], h.Mass/l.occupied[age][place(h.State)]
	return formerLandlords{share * arrived.all, share * arrived.geared}
}
