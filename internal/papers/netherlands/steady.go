package netherlands

import (
	"context"
	"fmt"
	"math"

	"tenure/internal/parallel"
)

// A Population is the households of a steady state, of unit mass.
type Population struct {
	Price, Rent float64
	ByAge       [educations][]Tally // from the first age
	Newborns    []Newborn
	spreads     spreads
}

// A Newborn is one state at the first age.
type Newborn struct {
	Education  Education `col:"education" doc:"0 low, 1 high"`
	IncomeNode int       `col:"income_node"`
	Income     float64   `col:"income" unit:"€1,000 a year"`
	Wealth     float64   `col:"wealth" unit:"€1,000"`
	Mass       float64   `col:"mass" unit:"share of newborns"`
	Value      float64   `col:"value" doc:"expected lifetime utility"`

	// Only SolveInDetail finds these.
	BequestValue float64 `col:"bequest_value" doc:"the bequest's part of the value"`
	Taxes        float64 `col:"taxes" unit:"€1,000" doc:"expected over life, discounted at β"`
}

// Solve finds what households do, and where that leaves them, at a constant house price.
func Solve(ctx context.Context, run parallel.Runner, e Economy, price float64) (*Population, error) {
	return solve(ctx, run, newDate(&e, price, price), false)
}

// SolveInDetail is Solve with what welfare comparisons need, for a third more time.
func SolveInDetail(ctx context.Context, run parallel.Runner, e Economy, price float64) (*Population, error) {
	return solve(ctx, run, newDate(&e, price, price), true)
}

func solve(ctx context.Context, run parallel.Runner, d date, detail bool) (*Population, error) {
	if err := d.Validate(); err != nil {
		return nil, err
	}
	if !(d.price > 0) || math.IsInf(d.price, 0) {
		return nil, fmt.Errorf("the house price is %g; it must be positive", d.price)
	}
	s, err := newSpace(&d.Parameters)
	if err != nil {
		return nil, err
	}
	kinds := d.kinds()
	parts := make([]*Population, len(kinds))
	err = forEachCohort(ctx, run, len(kinds), func(c *census, i int) (err error) {
		parts[i], err = c.solveKind(ctx, s, kinds[i], d, detail)
		return err
	})
	if err != nil {
		return nil, err
	}

	all := d.emptyPopulation()
	for i, part := range parts {
		all.addTotals(part, kinds[i].share/float64(d.LifetimeYears))
		all.Newborns = append(all.Newborns, part.Newborns...)
	}
	if err := d.check(all.Total()); err != nil {
		return nil, err
	}
	return all, nil
}

func (d date) emptyPopulation() *Population {
	p := &Population{Price: d.price, Rent: d.rent}
	for e := range p.ByAge {
		p.ByAge[e] = make([]Tally, d.LifetimeYears)
	}
	return p
}

// solveKind follows one kind of newborn, with a unit of mass at each age.
func (c *census) solveKind(ctx context.Context, s *space, k kind, d date, detail bool) (*Population, error) {
	c.begin(newLife(s, k, func(int) date { return d }))
	if err := c.solve(ctx, 0); err != nil {
		return nil, err
	}
	var prospects *field
	if detail {
		var err error
		if prospects, err = c.expectProspects(ctx, 0); err != nil {
			return nil, err
		}
	}

	p := d.emptyPopulation()
	first := &c.life[0]
	newborns := first.newborns()
	for n, row := range newborns {
		for i, mass := range row {
			b := Newborn{Education: k.education, IncomeNode: n, Income: first.incomes[n], Wealth: first.savings[i],
				Mass: k.share * mass, Value: c.value.row(int(neverOwned), n)[i]}
			if detail {
				both := prospects.row(int(neverOwned), n)
				b.BequestValue, b.Taxes = both[i], both[len(row)+i]
			}
			p.Newborns = append(p.Newborns, b)
		}
	}
	c.born(newborns)
	for j := range c.life {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		p.ByAge[k.education][j] = c.live(j)
	}
	p.spreads = c.spreads
	return p, nil
}

func (p *Population) addTotals(other *Population, weight float64) {
	for e, ages := range other.ByAge {
		for j, t := range ages {
			p.ByAge[e][j].Add(t, weight)
		}
	}
	p.spreads.add(&other.spreads, weight)
}

// Age is the tally of both education groups at age j, counted from the first.
func (p *Population) Age(j int) Tally {
	t := p.ByAge[Low][j]
	t.Add(p.ByAge[High][j], 1)
	return t
}

// Total is the tally of all households.
func (p *Population) Total() Tally {
	var t Tally
	for j := range p.ByAge[Low] {
		t.Add(p.Age(j), 1)
	}
	return t
}

// maxAtTop is the share of households that the top of the asset grid may hold.
const maxAtTop = 1e-3

func (p *Parameters) check(total Tally) error {
	for _, x := range total {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return fmt.Errorf("the household problem has no finite solution at these parameters (a total is %g)", x)
		}
	}
	if total[AtTopOfGrid] > maxAtTop {
		return fmt.Errorf("%.2g%% of households are at the top of the asset or cash grid; raise grid.max_assets from %g", 100*total[AtTopOfGrid], p.Grid.MaxAssets)
	}
	return nil
}
