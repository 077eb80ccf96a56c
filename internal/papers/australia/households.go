package australia

import (
	"context"
	"fmt"
	"math"

	"tenure/internal/parallel"
)

// Households is the solution of equation 12 at constant prices, with the
// stationary distribution that follows.
type Households struct {
	Totals Totals

	t     *period
	slabs []slab      // by age
	mass  [][]float64 // by age and state, before the house shock
}

// Households solves the household problem at given prices, whether or not they clear.
func (e Economy) Households(ctx context.Context, run parallel.Runner, at Prices) (*Households, error) {
	t, err := newPeriod(e, at, nil)
	if err != nil {
		return nil, err
	}
	h := &Households{t: t, slabs: make([]slab, len(e.Life.Income)), mass: make([][]float64, len(e.Life.Income))}
	if err := h.solveBackward(ctx, run); err != nil {
		return nil, err
	}
	if err := h.distribute(ctx, run); err != nil {
		return nil, err
	}
	if math.IsNaN(h.Totals.Consumption + h.NewbornValues()[0]) {
		return nil, fmt.Errorf("the household problem met NaN at price %g and rent %g", at.House, at.Rent)
	}
	return h, nil
}

// NewbornValues is the expected lifetime utility of a newborn in each income state.
func (h *Households) NewbornValues() []float64 { return h.t.newbornValues(h.slabs[0].value) }

func (t *period) newbornValues(value []float64) []float64 {
	values := make([]float64, t.chain.Len())
	for z := range values {
		values[z] = value[t.newbornState(z)]
	}
	return values
}

// A share of one age's work: some houses of one income state.
type share struct{ income, firstHouse, lastHouse int }

// shares deals out whole income states, whose options are prepared once, and
// then the last ones a house at a time, so that the workers finish together.
func (t *period) shares(workers int) []share {
	var shares []share
	for z := range t.chain.Len() {
		if z < t.chain.Len()-workers || workers == 1 {
			shares = append(shares, share{z, 0, len(t.houses) - 1})
			continue
		}
		for house := len(t.houses) - 1; house >= 0; house-- {
			shares = append(shares, share{z, house, house})
		}
	}
	return shares
}

func (h *Households) solveBackward(ctx context.Context, run parallel.Runner) error {
	t, ages := h.t, len(h.slabs)
	shares, kernels := t.shares(run.Workers()), newKernels(run)
	defer kernels.release()
	h.slabs[ages-1] = t.newSlab()
	return inPhases(ctx, run, ages, len(shares), func(worker, phase, item int) {
		age, share, k := ages-1-phase, shares[item], kernels.of(worker)
		if item == 0 && age > 0 {
			h.slabs[age-1] = t.newSlab()
		}
		if k.period != t || k.age != age || k.income != share.income {
			k.prepare(t, age, share.income, h.valueAfter(age))
		}
		for house := share.firstHouse; house <= share.lastHouse; house++ {
			k.solve(house, h.slabs[age])
		}
	})
}

func (h *Households) distribute(ctx context.Context, run parallel.Runner) error {
	t, incomes := h.t, h.t.chain.Len()
	totals := make([]Totals, len(h.mass)*incomes)
	ending := [2][]float64{make([]float64, t.states()), make([]float64, t.states())}
	h.mass[0] = t.newborns()
	err := inPhases(ctx, run, len(h.mass), incomes, func(_, age, z int) {
		if z == 0 && age+1 < len(h.mass) {
			h.mass[age+1] = make([]float64, t.states())
		}
		if age > 0 {
			t.survive(age-1, z, ending[(age-1)%2], h.mass[age])
		}
		totals[age*incomes+z] = t.act(age, z, h.mass[age], h.slabs[age].policy, ending[age%2])
	})
	for _, part := range totals {
		h.Totals.add(1, part)
	}
	return err
}
