package solver

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"tenure/internal/econ/residents"
	"tenure/internal/economy"
	model "tenure/internal/papers/netherlands"
	"tenure/internal/parallel"
	"tenure/internal/param"
)

// The tenures of the living, at the start of the year.
const (
	renter = iota
	mortgagedOwner
	outrightOwner
	tenures
)

// leastCounted is the least share of a cohort in one state whose gain is measured. Most states hold less.
const leastCounted = 1e-9

// An outlook is what one type of household could expect, at each age and state, had nothing changed.
type outlook struct {
	model.Type
	life                        []year
	value, bequest, consumption []field
}

// solveOutlook leaves the life's policies in the cohort.
func (c *distribution) solveOutlook(ctx context.Context, k model.Type, life []year) (*outlook, error) {
	last := len(life) - 1
	o := &c.outlook
	*o = outlook{k, life, reshape(o.value, life, 0, last), reshape(o.bequest, life, 0, last), reshape(o.consumption, life, 0, last)}
	c.begin(life)
	if err := c.solve(ctx, 0, o.value); err != nil {
		return nil, err
	}
	return o, c.expect(ctx, [expectations][]field{expectedBequest: o.bequest, expectedConsumption: o.consumption})
}

// gains measures the households of age j, whose values under a reform are given on the
// debt nodes of a year of its own. It returns a cell for each income node and tenure.
func (o *outlook) gains(j int, mass *field, reformed *year, after *field) (cells []economy.Cell, sum pool) {
	y := &o.life[j]
	for _, income := range y.incomes {
		for tenure := range tenures {
			cell := economy.Cell{Age: y.FirstAge + j, Income: income, Class: residents.OwnerOccupiers, Kind: cellKind(o.Education, tenure)}
			if tenure == renter {
				cell.Class = residents.Renters
			}
			cells = append(cells, cell)
		}
	}
	share, years := o.Share/float64(y.LifetimeYears), y.yearsLeft()
	// The block's value under the reform lies a weight of the way from one of the reform's blocks to another.
	add := func(tenure, block, lower, upper int, weight float64) {
		for n := range y.incomes {
			before, bequest, consumption := o.value[j].row(block, n), o.bequest[j].row(block, n), o.consumption[j].row(block, n)
			for i, m := range mass.row(block, n) {
				if m < leastCounted {
					continue
				}
				value := after.row(lower, n)[i]
				if weight > 0 {
					value = 1 / ((1-weight)/value + weight/after.row(upper, n)[i])
				}
				gain, flow := value-before[i], before[i]-bequest[i]
				cells[n*tenures+tenure].Add(share*m, y.ConsumptionEquivalent(gain, flow), consumption[i]/years)
				sum.add(share*m, gain, flow)
			}
		}
	}
	for past := range y.ownerBlock(0, 0, suitable) {
		add(renter, past, past, past, 0)
	}
	for k, debt := range y.debts {
		at, tenure := locateDebt(reformed.debts, debt), mortgagedOwner
		if k == 0 {
			tenure = outrightOwner
		}
		for h := range y.sizes {
			for z := suitable; z <= unsuitable; z++ {
				add(tenure, y.ownerBlock(k, h, z), y.ownerBlock(at.node, h, z), y.ownerBlock(at.node+1, h, z), at.weight)
			}
		}
	}
	return cells, sum
}

// Compare implements economy.Comparer. It solves one life under each law, and follows the baseline's households through theirs.
func (Model) Compare(ctx context.Context, run parallel.Runner, baseline, reform equilibrium, unbalanced model.Parameters) (comparison economy.Comparison, err error) {
	before, after := steadyDate(baseline.Parameters, baseline.Prices), steadyDate(reform.Parameters, reform.Prices)
	sameStates := !slices.ContainsFunc(param.Changed(baseline.Parameters, reform.Parameters), func(v param.Value) bool { return v.Fixed })
	s, err := newSpace(before.Parameters, doublingsOf(baseline, reform))
	if err != nil {
		return comparison, err
	}
	types := before.Types()
	cells, totals := make([][]economy.Cell, len(types)), make([]model.Tally, len(types))
	err = forEachCohort(ctx, run, len(types), func(c *distribution, i int) error {
		life := steadyLife(s, types[i], before)
		var reformed []year
		if sameStates {
			reformed = newLife(s, types[i], func(int) model.Date { return after }, life)
			c.reformed = reshape(c.reformed, reformed, 0, len(life)-1)
			c.begin(reformed)
			if err := c.solve(ctx, 0, c.reformed); err != nil {
				return err
			}
		}
		o, err := c.solveOutlook(ctx, types[i], life)
		if err != nil {
			return err
		}
		c.born(life[0].newborns())
		for j := range life {
			if sameStates {
				ofAge, _ := o.gains(j, &c.start, &reformed[j], &c.reformed[j])
				c.addTaxes(ofAge, &unbalanced, j, o.Share/float64(len(life)))
				cells[i] = append(cells[i], ofAge...)
			}
			totals[i].Add(c.liveUnder(&unbalanced, j), o.Share/float64(len(life)))
		}
		return ctx.Err()
	})
	for _, total := range totals {
		comparison.Static.AddScaled(1, total.Accounts())
	}
	comparison.Living = economy.Population{Cells: slices.Concat(cells...), Standard: residents.Splits(), Taxed: true}
	return comparison, err
}

// addTaxes gives the cells of age j the change in their taxes under another law. The owners at an income node share theirs by mass.
// It leaves the cohort at the start of that age.
func (c *distribution) addTaxes(cells []economy.Cell, law *model.Parameters, j int, share float64) {
	y := &c.life[j]
	start := field{slices.Clone(c.start.data), c.start.width, c.start.incomes}
	change := func(rentersOnly bool) []float64 {
		paid := func(law *model.Parameters) []float64 {
			c.resume(&start)
			for block := y.ownerBlock(0, 0, suitable); rentersOnly && block < y.blocks(y.debts); block++ {
				clear(c.start.block(block))
			}
			c.liveUnder(law, j)
			return slices.Clone(c.paid)
		}
		after := paid(law)
		floats.Sub(after, paid(y.Parameters))
		return after
	}
	all, renters := change(false), change(true)
	for n := range all {
		ofNode := cells[n*tenures:][:tenures]
		ofNode[renter].Tax = share * renters[n]
		owners := ofNode[mortgagedOwner].Mass + ofNode[outrightOwner].Mass
		for tenure := mortgagedOwner; tenure < tenures && owners > 0; tenure++ {
			ofNode[tenure].Tax = share * (all[n] - renters[n]) * ofNode[tenure].Mass / owners
		}
	}
	c.resume(&start)
}

// living compares the value of each state at date 0 of a path with its value had nothing changed.
func (o *steadyCohorts) living(ctx context.Context, run parallel.Runner, dates []model.Date) (economy.Population, pool, error) {
	population := economy.Population{Name: "living", Group: "all", Standard: residents.Splits(), Splits: livingSplits(o.Parameters)}
	var all pool
	var unchanged distribution
	for k, householdType := range o.types {
		before, err := unchanged.solveOutlook(ctx, householdType, steadyLife(o.space, householdType, o.Date))
		if err != nil {
			return population, all, err
		}
		cells, pools := make([][]economy.Cell, o.LifetimeYears), make([]pool, o.LifetimeYears)
		err = forEachCohort(ctx, run, o.LifetimeYears, func(c *distribution, j int) error {
			c.begin(o.life(k, -j, dates))
			values := newFields(c.life, j, j)
			err := c.solve(ctx, j, values)
			cells[j], pools[j] = before.gains(j, &o.mass[k][j], &c.life[j], &values[j])
			return err
		})
		if err != nil {
			return population, all, err
		}
		for j, p := range pools {
			population.Cells = append(population.Cells, cells[j]...)
			all.add(1, p.valueGain, p.flowUtility)
		}
	}
	return population, all, nil
}

func livingSplits(p *model.Parameters) []economy.Split {
	byTenure := economy.Split{Dimension: "tenure", Groups: []economy.Group{
		ofClass("renters", renter), ofClass("mortgaged_owners", mortgagedOwner), ofClass("outright_owners", outrightOwner),
	}}
	byAge := economy.Split{Dimension: "age"}
	for from := p.FirstAge; from <= p.LastAge(); from += 10 {
		to := min(from+9, p.LastAge())
		byAge.Groups = append(byAge.Groups, economy.Group{Key: fmt.Sprintf("%d_to_%d", from, to), Has: func(c *economy.Cell) bool { return from <= c.Age && c.Age <= to }})
	}
	return []economy.Split{byTenure, byAge, byEducation()}
}
