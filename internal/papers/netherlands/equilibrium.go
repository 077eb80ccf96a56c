package netherlands

import (
	"context"
	"math"

	"tenure/internal/econ/market"
	"tenure/internal/parallel"
)

// BaselinePrice defines the unit of housing.
const BaselinePrice = 1.0

// An Anchor is what the baseline fixes for every reform.
type Anchor struct {
	Price    float64 `col:"price"`
	Housing  float64 `col:"housing" doc:"supply at that price"`
	Spending float64 `col:"spending" unit:"€1,000 a household" doc:"G"`
}

// Anchor takes supply and spending from a baseline's households.
func (p *Population) Anchor() Anchor {
	total := p.Total()
	return Anchor{p.Price, total.Housing(), total.Revenue()}
}

// Gaps returns excess demand for housing as a share of supply, and the
// government's surplus as a share of its spending.
func (a Anchor) Gaps(p *Parameters, price float64, total Tally) (housing, budget float64) {
	if !p.FixedPrices {
		housing = total.Housing()/(a.Housing*math.Pow(price/a.Price, p.SupplyElasticity)) - 1
	}
	return housing, total.Revenue()/a.Spending - 1
}

// An Equilibrium is a stationary equilibrium of section 2.2.
type Equilibrium struct {
	Economy // with the lever where it balances the budget
	*Population
	HousingGap, BudgetGap float64 // as Anchor.Gaps gives them
	Solves                int
}

// Baseline solves the economy that defines supply and spending, so both its gaps are 0.
func Baseline(ctx context.Context, run parallel.Runner, e Economy) (*Equilibrium, error) {
	p, err := SolveInDetail(ctx, run, e, BaselinePrice)
	if err != nil {
		return nil, err
	}
	return &Equilibrium{Economy: e, Population: p, Solves: 1}, nil
}

// A Reform is an economy to compare with the baseline.
type Reform struct {
	Economy
	Balance  string                             // one of Levers, or empty to leave the budget unbalanced
	Progress func(solves int, residual float64) // may be nil
}

// Clear finds the price that clears the housing market, unless prices are
// fixed, and the lever that keeps revenue at the baseline's. Demand jumps
// where households change house together; a root on a jump divides them.
func Clear(ctx context.Context, run parallel.Runner, r Reform, anchor Anchor) (*Equilibrium, error) {
	if err := r.Validate(); err != nil {
		return nil, err
	}
	u, err := newUnknowns(r.Parameters, anchor.Price, r.Balance)
	if err != nil {
		return nil, err
	}
	at := func(x []float64) (Economy, float64) {
		p, price := u.apply(r.Parameters, x)
		return Economy{p, r.Profiles}, price
	}
	problem := market.Problem[struct{}]{Unknowns: u.list, Conditions: u.conditions}
	problem.Solve = func(ctx context.Context, x []float64) ([]float64, struct{}, error) {
		e, price := at(x)
		p, err := Solve(ctx, run, e, price)
		if err != nil {
			return nil, struct{}{}, err
		}
		return u.pick(anchor.Gaps(&e.Parameters, price, p.Total())), struct{}{}, nil
	}
	found := market.Result[struct{}]{Mix: []market.Point[struct{}]{{Weight: 1}}}
	if len(u.list) > 0 {
		if found, err = market.Clear(ctx, problem, market.Settings{Tolerance: r.Tolerance, Progress: r.Progress}); err != nil {
			return nil, err
		}
	}

	e, price := at(found.X)
	mixed := newDate(&e, price, price).emptyPopulation()
	for _, point := range found.Mix {
		e, price := at(point.X)
		p, err := SolveInDetail(ctx, run, e, price)
		if err != nil {
			return nil, err
		}
		mixed.addTotals(p, point.Weight)
		mixed.addNewborns(p.Newborns, point.Weight)
	}
	result := &Equilibrium{Economy: e, Population: mixed, Solves: found.Solves + len(found.Mix)}
	result.HousingGap, result.BudgetGap = anchor.Gaps(&e.Parameters, price, mixed.Total())
	return result, nil
}

func (p *Population) addNewborns(newborns []Newborn, weight float64) {
	if p.Newborns == nil {
		for _, b := range newborns {
			b.Value, b.BequestValue, b.Taxes = 0, 0, 0
			p.Newborns = append(p.Newborns, b)
		}
	}
	for i, b := range newborns {
		sum := &p.Newborns[i]
		sum.Value += weight * b.Value
		sum.BequestValue += weight * b.BequestValue
		sum.Taxes += weight * b.Taxes
	}
}
