package solver

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tenure/internal/econ/path"
	"tenure/internal/economy"
	"tenure/internal/papers/australia"
	"tenure/internal/parallel"
)

// This file finds a path's Jacobian by the fake-news algorithm of Auclert, Bardóczy,
// Rognlie and Straub (2021), for overlapping generations. One backward pass from each
// age gives the policies of those who expect a change some dates ahead. The change that
// one date of such a policy makes to the distribution is then valued with each state's
// expected outputs at later ages, so no cohort has to be simulated forward.

// outputs are what households add to the conditions of an equilibrium:
// housing demand, excess rental demand and net revenue.
type outputs [3]float64

func (t *period) outputs(sum australia.Totals) outputs {
	return outputs{sum.HousingDemand, t.ExcessRentalDemand(sum), sum.NetRevenue()}
}

func (t *period) outputsOf(h *australia.Household) outputs {
	own := australia.Totals{Mass: 1, HousingHeld: h.House, HousingDemand: h.NextHouse, RentalSupply: h.Let()}
	own.Payments[australia.IncomeTax] = h.Tax
	if h.Owner() {
		own.Owners = 1
	} else {
		own.RentalDemand = h.Dwelling
	}
	if h.NextHouse != h.House {
		own.HousingBought = h.NextHouse
	}
	t.SetFlatPayments(t.prices, &own)
	return t.outputs(own)
}

// measureNews finds how households respond, around a steady state, to a step in the price,
// the rent and any lever some dates ahead. It also returns the household solves that it cost.
//
// The shocks are lasting steps, differenced afterwards. A one-date price shock
// brings a capital gain and then a loss whose effects nearly cancel, and their
// curvature would swamp the long-run response.
func measureNews(
	ctx context.Context, run parallel.Runner, around Equilibrium, steps []float64, moveLever economy.MoveLever[australia.Parameters],
) (path.News, float64, error) {
	steps = slices.Clone(steps)
	solveAt := func(shocked int) (_ *Households, err error) {
		p, prices := around.Parameters, slices.Clone(around.Prices)
		p.Grid.Refinement = 1 // slopes need no finer grid
		if shocked == len(prices) {
			p, steps[shocked], err = moveLever(p, steps[shocked])
			if err != nil {
				return nil, err
			}
		} else if shocked >= 0 {
			prices[shocked] += steps[shocked]
		}
		return Solve(ctx, run, p, PricesOf(prices))
	}
	steady, err := solveAt(-1)
	if err != nil {
		return nil, 0, err
	}
	ages, expected := len(steady.ages), steady.expectations(run)
	responses := make([][][]outputs, len(steps)) // by unknown, ahead+1 and after
	for i := range steps {
		shocked, err := solveAt(i)
		if err != nil {
			return nil, 0, err
		}
		if responses[i], err = steady.stepResponse(ctx, run, shocked, expected); err != nil {
			return nil, 0, err
		}
	}
	news := func(condition, unknown, ahead, after int) float64 {
		if ahead >= ages || after >= ages {
			return 0
		}
		step := responses[unknown]
		return (step[ahead+1][after][condition] - step[ahead+2][after][condition]) / steps[unknown]
	}
	return news, 1 + float64(len(steps))*(1+float64(ages+1)/2), nil
}

// stepResponse gives, by ahead+1 and after, the effect of acting for one date
// on the belief that the shocked economy starts `ahead` dates later.
func (h *Households) stepResponse(ctx context.Context, run parallel.Runner, shocked *Households, expected [][][]outputs) ([][]outputs, error) {
	t, ages := h.t, len(h.ages)
	onset, err := newPeriod(shocked.t.Parameters, shocked.t.prices, t.chosen)
	if err != nil {
		return nil, err
	}
	// effect is the outputs, now and later, of one age following a policy for a date.
	effect := func(p *period, age int, policy []choice, life *lifetime) []outputs {
		copy(life.mass, h.mass[age])
		effects := make([]outputs, ages-age)
		effects[0] = p.outputs(p.advance(age, life.mass, policy, life.ending))
		if age+1 == ages {
			return effects
		}
		for state, was := range h.mass[age+1] {
			if moved := life.mass[state] - was; moved != 0 { // few states gain or lose any
				for after := 1; after < len(effects); after++ {
					effects[after].add(moved, expected[age+after][age+1][state])
				}
			}
		}
		return effects
	}
	unshocked, byOnset := make([]outputs, ages), make([][][]outputs, ages) // by age at onset, then ahead+1
	kernels, lives := newKernels(run), make([]*lifetime, run.Workers())
	defer kernels.release()
	run.For(ages, func(worker, item int) {
		if lives[worker] == nil {
			lives[worker] = t.newLifetime()
		}
		start, life := ages-1-item, lives[worker]
		unshocked[start] = effect(t, start, h.ages[start].policy, life)[0]
		byOnset[start] = append(byOnset[start], effect(shocked.t, start, shocked.ages[start].policy, life))
		p, next := onset, shocked.valueAfter(start)
		for age := start; age >= 0 && ctx.Err() == nil; age-- {
			kernels.of(worker).solveAge(p, age, next, life.ages[age])
			byOnset[start] = append(byOnset[start], effect(p, age, life.ages[age].policy, life))
			p, next = t, life.ages[age].value
		}
	})
	response := make([][]outputs, ages+2)
	for i := range response {
		response[i] = make([]outputs, ages)
	}
	for start, byAhead := range byOnset {
		for i, effects := range byAhead {
			floats.Sub(effects[0][:], unshocked[start-max(i-1, 0)][:])
			for after := range effects {
				floats.Add(response[i][after][:], effects[after][:])
			}
		}
	}
	return response, ctx.Err()
}

// expectations gives, by a later age, an earlier age and a state at the earlier
// age, the outputs expected at the later one.
func (h *Households) expectations(run parallel.Runner) [][][]outputs {
	t := h.t
	expected := make([][][]outputs, len(h.ages))
	run.For(len(expected), func(_, later int) {
		expected[later] = make([][]outputs, later+1)
		var one australia.Household
		ending := make([]outputs, t.states())
		for age := later; age > 0; age-- {
			now := make([]outputs, t.states())
			t.eachState(age, func(s australia.State) {
				c := t.choiceAt(s, h.ages[age])
				y := ending[t.row(s.Income, c.house())+c.saving()]
				if age == later {
					t.describe(s, h.ages[age], &one)
					y = t.outputsOf(&one)
				}
				now[t.row(s.Income, s.House)+s.Saving].add(t.chance(s.House, s.Shock), y)
			})
			expected[later][age] = now
			clear(ending)
			for from, chances := range t.chain.Transition {
				for to, chance := range chances {
					for i := range t.perIncome() {
						ending[t.row(from, 0)+i].add(t.Life[age-1].Survival*chance, now[t.row(to, 0)+i])
					}
				}
			}
		}
	})
	return expected
}

func (o *outputs) add(weight float64, y outputs) {
	o[0] += weight * y[0]
	o[1] += weight * y[1]
	o[2] += weight * y[2]
}
