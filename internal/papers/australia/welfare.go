package australia

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tenure/internal/parallel"
)

// NewbornGain averages equation 15 over newborns' income states.
func (p *Parameters) NewbornGain(before, after []float64) (float64, error) {
	chain, err := p.IncomeChain()
	if err != nil {
		return 0, err
	}
	if len(before) != chain.Len() || len(after) != chain.Len() {
		return 0, fmt.Errorf("welfare cannot be compared between %d and %d income states", len(before), len(after))
	}
	return p.meanGain(chain.Stationary, before, after), nil
}

func (p *Parameters) meanGain(shares, before, after []float64) float64 {
	gain := 0.0
	for z, share := range shares {
		gain += share * p.Gain(before[z], after[z])
	}
	return gain
}

// newbornWelfare returns a cohort's mean gain, and the wealth ψ_t that would
// undo it before income is drawn. Gains are close to linear in wealth, which
// carries the first step of the grid on to the debts that no renter may hold.
func (t *period) newbornWelfare(baseline []float64, born newborns) (gain, compensation float64) {
	shares := t.chain.Stationary
	exAnte := func(values []float64) float64 {
		return t.Gain(floats.Dot(shares, baseline), floats.Dot(shares, values))
	}
	bare, endowed := exAnte(born.values), exAnte(born.endowed)
	return t.meanGain(shares, baseline, born.values), -bare / (endowed - bare) * t.carried[t.Grid.debtPoints()+1]
}

// A Fate is what a reform does to a household alive when it is announced.
type Fate struct {
	Gain         float64 // consumption-equivalent variation, as a fraction
	Compensation float64 // ψ₀: the change in its savings that would leave it as well off as before
}

// EachLiving visits the baseline's households, as they would have acted at date 0, with their fates.
func (t *Transition) EachLiving(ctx context.Context, run parallel.Runner, visit func(*Household, Fate)) error {
	c := t.change
	before, err := c.Before.Households(ctx, run, c.Baseline.Prices)
	if err != nil {
		return err
	}
	first := make([]slab, len(before.slabs))
	err = t.line.eachCohort(ctx, run, 0, func(born int, life *lifetime) {
		first[-born] = slab{continuation: slices.Clone(life.slabs[-born].continuation), policy: slices.Clone(life.slabs[-born].policy)}
	})
	if err != nil {
		return err
	}
	now := t.line.periods[0]
	t.before.Each(func(h *Household) {
		was := before.At(h.State).Value
		gainWith := func(saving int) float64 {
			var after Household
			s := h.State
			s.Saving = saving
			now.describe(s, first[s.Age], &after)
			return now.Gain(was, after.Value)
		}
		gain := gainWith(h.State.Saving)
		visit(h, Fate{gain, now.compensation(h.State, gain, gainWith)})
	})
	return nil
}

// compensation walks along the savings grid to where the gain changes sign, and
// interpolates; past an end of the grid it extrapolates.
func (t *period) compensation(s State, gain float64, gainWith func(saving int) float64) float64 {
	if gain == 0 {
		return 0
	}
	step := -int(math.Copysign(1, gain))
	onGrid := func(saving int) bool { return saving >= t.Grid.floor(s.House) && saving < t.points }
	at, next := s.Saving, s.Saving+step
	if !onGrid(next) {
		next = at - step
	}
	there := gainWith(next)
	for next == at+step && there*gain > 0 && onGrid(next+step) {
		at, next, gain = next, next+step, there
		there = gainWith(next)
	}
	slope := (there - gain) / (t.carried[next] - t.carried[at])
	if !(slope > 0) { // insolvent either way
		return t.carried[at] - t.carried[s.Saving]
	}
	return t.carried[at] - gain/slope - t.carried[s.Saving]
}

// AggregateGain is the measure of Kindermann and Krueger: the perpetuity that
// the present value of all compensations would buy, as a fraction of baseline
// consumption. living is the sum of mass times Compensation over EachLiving.
func (t *Transition) AggregateGain(living float64) float64 {
	end, c := t.line.end, t.change
	discount, entering := 1/(1+end.t.InterestRate), c.Before.Life.newbornShare()
	owed := living
	for date := 1; date < len(t.Dates); date++ {
		owed += math.Pow(discount, float64(date)) * entering * t.Dates[date].NewbornCompensation
	}
	_, lasting := end.t.newbornWelfare(c.Baseline.NewbornValues, end.t.newbornsOf(end.slabs[0]))
	flow := (1-discount)*owed + math.Pow(discount, float64(len(t.Dates)))*entering*lasting
	return -flow / c.Baseline.Totals.Consumption
}
