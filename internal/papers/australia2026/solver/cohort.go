// Package solver solves the model of package australia2026, and presents it to the shared steps.
//
// A period has two stages. Knowing the shock to its house, a household chooses its
// dwelling, which settles its taxes, its wealth and its carried loss. Then, at a point
// of the wealth grid, it chooses its next house and its saving. Values between points
// are linear, and households between points are divided so as to keep their mean.
package solver

import (
	"context"

	"tenure/internal/hugepages"
	model "tenure/internal/papers/australia2026"
	"tenure/internal/parallel"
)

// A cohort is the values, choices and distribution of those born at one date. In a steady state it stands for everyone.
type cohort struct {
	*grid
	reach reach
	// active is the number of layers in use: those born after a reform have no grandfathered one.
	active int
	groups [][]group // by period of life and income state
	// chosen is the mass that ends a period, by income state, then by layer and state.
	chosen [][]float64
	run    parallel.Runner
	// workspaces are by worker, and made on first use.
	workspaces []*workspace
}

// A group is the households of one age and income state.
type group struct {
	// By layer and state. Both are as the period begins.
	value, mass []float64
	dwellings   []uint8 // by layer, state and shock
	plans       []plan  // by layer, use and wealth
	totals      model.Totals
	checks      checks
	// By tenure: households, and their spending on goods and housing at market rent.
	households, spending [tenures]float64
	// paid are their net payments to the government, by tenure.
	paid [tenures]float64
}

// checks are the masses that the grids hold back.
type checks struct{ insolvent, atTop, atTopLoss float64 }

func (c *checks) add(weight float64, other checks) {
	c.insolvent += weight * other.insolvent
	c.atTop += weight * other.atTop
	c.atTopLoss += weight * other.atTopLoss
}

const (
	renters = iota
	occupiers
	landlords
	tenures
)

func tenureOf(house, dwelling int) int {
	switch {
	case house == 0:
		return renters
	case dwelling == house:
		return occupiers
	}
	return landlords
}

// A workspace is one worker's scratch memory.
type workspace struct {
	curves   [][]curve  // by layer and house
	expected []float64  // by point of saving
	movers   []envelope // by dwelling
	// byWealth holds values on the way back and masses on the way forward, by layer, use and wealth.
	byWealth       []float64
	wealth         []float64 // by point of saving
	best           dwellingChoices
	withoutLetting []float64 // laid out as best
}

func newCohort(g *grid, run parallel.Runner) *cohort {
	c := &cohort{grid: g, active: g.layers, run: run, groups: make([][]group, g.ages()), workspaces: make([]*workspace, run.Workers())}
	groups, states := g.ages()*g.incomes(), g.layers*g.states
	values, masses := hugepages.Rows[float64](groups, states), hugepages.Rows[float64](groups, states)
	dwellings, plans := hugepages.Rows[uint8](groups, states*len(g.shocks)), hugepages.Rows[plan](groups, g.layers*g.uses()*len(g.wealth.points))
	for i := range groups {
		age := i / g.incomes()
		c.groups[age] = append(c.groups[age], group{value: values[i], mass: masses[i], dwellings: dwellings[i], plans: plans[i]})
	}
	c.chosen = hugepages.Rows[float64](g.incomes(), states)
	return c
}

func (c *cohort) workspace(worker int) *workspace {
	if c.workspaces[worker] != nil {
		return c.workspaces[worker]
	}
	points, wealths := len(c.savings[1]), len(c.wealth.points)
	byShock := func() []float64 { return make([]float64, (points+lanes)*len(c.shocks)) }
	w := &workspace{
		curves: make([][]curve, c.layers), expected: make([]float64, points), byWealth: make([]float64, c.layers*c.uses()*wealths),
		wealth: make([]float64, points+lanes), best: dwellingChoices{byShock(), byShock()}, withoutLetting: byShock(),
	}
	for range c.houses {
		w.movers = append(w.movers, envelope{make([]float64, wealths), make([]plan, wealths)})
		for layer := range w.curves {
			w.curves[layer] = append(w.curves[layer], curve{segments: make([]segment, points)})
		}
	}
	c.workspaces[worker] = w
	return w
}

// heldAt counts the layers and houses in which anyone can begin a period of life. The rest are not solved.
func (c *cohort) heldAt(age int) (layers, houses int) {
	if age == 0 { // newborns rent, and carry no loss
		return 1, 1
	}
	return c.active, len(c.houses)
}

// at returns the part of a slice by layer, use and wealth that belongs to one layer and use.
func at[T any](g *grid, all []T, layer, use int) []T {
	n := len(g.wealth.points)
	return all[(layer*g.uses()+use)*n:][:n]
}

// solveValues goes back through a life spent under one date's law and prices.
func (c *cohort) solveValues(ctx context.Context, d *date) error {
	for age := c.ages() - 1; age >= 0 && ctx.Err() == nil; age-- {
		c.backward(age, d)
	}
	return ctx.Err()
}

// distribute goes forward through such a life. Its totals are those of the law assessed, which need not be the one that households live under.
func (c *cohort) distribute(d, assessed *date) {
	c.bear()
	for age := range c.ages() {
		c.forward(age, d, assessed)
	}
}

// bear starts a cohort as renters with nothing.
func (c *cohort) bear() {
	for income := range c.groups[0] {
		mass := c.groups[0][income].mass
		clear(mass)
		mass[0] = c.earnings.Population[0] * c.earnings.Shares[income]
	}
}

// solveSteady returns everyone in a steady state, with the date that they live at.
func solveSteady(ctx context.Context, run parallel.Runner, p model.Parameters, prices model.Prices) (*cohort, *date, error) {
	g, err := newGrid(&p, p.Carries(), false)
	if err != nil {
		return nil, nil, err
	}
	c, d := newCohort(g, run), g.newDate(p.At(prices), newPowers(&p))
	return c, d, c.solve(ctx, d)
}

func (c *cohort) solve(ctx context.Context, d *date) error {
	c.reach = c.reachUnder(d.Period)
	if err := c.solveValues(ctx, d); err != nil {
		return err
	}
	c.distribute(d, d)
	return nil
}
