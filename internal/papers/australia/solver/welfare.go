package solver

import (
	"math"

	"tenure/internal/economy"
	"tenure/internal/papers/australia"
)

// newbornsName is a steady state's table of newborns, by income state.
const newbornsName = "newborns"

// A newborn is a household in one income state as it enters the economy.
type newborn struct {
	Share    float64 `col:"share" doc:"of all newborns"`
	Value    float64 `col:"value" doc:"expected lifetime utility"`
	Endowed  float64 `col:"endowed_value" doc:"the same with the smallest deposit of the grid"`
	Spending float64 `col:"spending" doc:"on goods and rent in its first period"`
}

func (n *newborn) add(weight float64, other newborn) {
	n.Share += weight * other.Share
	n.Value += weight * other.Value
	n.Endowed += weight * other.Endowed
	n.Spending += weight * other.Spending
}

func (t *period) newbornsOf(first solution) []newborn {
	newborns := make([]newborn, t.chain.Len())
	for z, share := range t.chain.Stationary {
		var h australia.Household
		t.describe(australia.State{Income: z, Saving: t.zero}, first, &h)
		state := t.newbornState(z)
		newborns[z] = newborn{share, first.value[state], first.value[state+1], h.Spending(t.prices)}
	}
	return newborns
}

func meanValue(newborns []newborn) (value float64) {
	for _, n := range newborns {
		value += n.Share * n.Value
	}
	return value
}

// meanGains averages equation 15 over newborns' income states, as it stands and in goods alone.
func meanGains(p *australia.Parameters, before, after []newborn) (s economy.Summary) {
	for z, n := range after {
		gain := p.Gain(before[z].Value, n.Value)
		s.AddScaled(100*n.Share, economy.Summary{{Name: "cev_pct", Value: gain}, {Name: "goods_cev_pct", Value: p.GoodsGain(gain)}})
	}
	return s
}

// newbornCompensation is the wealth ψ_t that would undo a cohort's gain before its
// income is drawn. Gains are close to linear in wealth, which carries the first step
// of the grid on to the debts that no renter may hold.
func (t *period) newbornCompensation(before, after []newborn) float64 {
	endowedValue := 0.0
	for _, n := range after {
		endowedValue += n.Share * n.Endowed
	}
	bare := t.Gain(meanValue(before), meanValue(after))
	endowed := t.Gain(meanValue(before), endowedValue)
	return -bare / (endowed - bare) * t.carried[t.zero+1]
}

// gainOver is equation 15 for a state, against the value that it had.
func (t *period) gainOver(was float64, s australia.State, solved solution) float64 {
	if was <= t.insolvent { // it had no consumption to scale
		return 0
	}
	var after australia.Household
	t.describe(s, solved, &after)
	return t.Gain(was, after.Value)
}

// compensation is ψ₀, the change in a household's savings that would undo its gain. It walks
// along the savings grid to where the gain changes sign, and interpolates; past an end of the grid it extrapolates.
func (t *period) compensation(was, gain float64, s australia.State, solved solution) float64 {
	if gain == 0 {
		return 0
	}
	gainWith := func(saving int) float64 {
		moved := s
		moved.Saving = saving
		return t.gainOver(was, moved, solved)
	}
	onGrid := func(saving int) bool { return saving >= t.floors[s.House] && saving < t.points }
	step := -int(math.Copysign(1, gain))
	at, next := s.Saving, s.Saving+step
	if !onGrid(next) {
		next = at - step
	}
	there := gainWith(next)
	for next == at+step && there*gain > 0 && onGrid(next+step) {
		at, gain = next, there
		next += step
		there = gainWith(next)
	}
	slope := (there - gain) / (t.carried[next] - t.carried[at])
	if !(slope > 0) { // insolvent either way
		return t.carried[at] - t.carried[s.Saving]
	}
	return t.carried[at] - gain/slope - t.carried[s.Saving]
}

// aggregateGain is the measure of Kindermann and Krueger: the perpetuity that the present value
// of all compensations would buy. living is the compensation of those alive at date 0, and
// newborns that of a household born at each date from 1, the last of them standing for all later ones.
func aggregateGain(p *australia.Parameters, living float64, newborns []float64) float64 {
	if p.InterestRate < 0 { // the present value has no bound
		return math.NaN()
	}
	discount, entering := 1/(1+p.InterestRate), p.Life.NewbornShare()
	owed, factor := living, discount
	for _, compensation := range newborns[:len(newborns)-1] {
		owed += factor * entering * compensation
		factor *= discount
	}
	return -(1-discount)*owed - factor*entering*newborns[len(newborns)-1]
}
