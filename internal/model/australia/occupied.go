package australia

// EachAbove is Each for the states that hold more than a given mass. Most
// occupied states hold next to nothing, so a tiny floor saves most of the work.
func (h *Households) EachAbove(floor float64, visit func(*Household)) {
	var record Household
	for age := range h.slabs {
		h.t.eachState(age, func(s State) {
			if h.massAt(s) > floor {
				h.describe(s, &record)
				visit(&record)
			}
		})
	}
}
