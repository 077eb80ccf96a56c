package netherlands

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"tenure/internal/econ/market"
	"tenure/internal/parallel"
)

// BaselinePrice defines the unit of housing.
const BaselinePrice = 1.0

// An Anchor is what the baseline fixes for every reform.
type Anchor struct {
	Housing  float64 // H_S at the baseline price
	Spending float64 // G
}

// AnchorAt takes supply and spending from the baseline's households.
func AnchorAt(baseline Tally) Anchor { return Anchor{baseline.Housing(), baseline.Revenue()} }

// Gaps returns excess demand for housing as a share of supply, and the
// government's surplus as a share of its spending.
func (a Anchor) Gaps(p *Parameters, price float64, total Tally) (housing, budget float64) {
	if !p.FixedPrices {
		housing = total.Housing()/(a.Housing*math.Pow(price/BaselinePrice, p.SupplyElasticity)) - 1
	}
	return housing, total.Revenue()/a.Spending - 1
}

// A lever is a tax parameter that can balance the budget.
type lever struct {
	market.Unknown
	in func(*Parameters) *float64
}

// Each step moves revenue by about 0.3% in the baseline.
var levers = []lever{
	{market.Unknown{Name: "property_tax_rate_pct", Step: 0.02, Min: -1, Max: 25}, func(p *Parameters) *float64 { return &p.PropertyTaxRatePct }},
	{market.Unknown{Name: "tax_level", Step: 0.002, Min: 0.1, Max: 10}, func(p *Parameters) *float64 { return &p.TaxLevel }},
	{market.Unknown{Name: "tax_progressivity", Step: 0.0004, Min: 0.1, Max: 1}, func(p *Parameters) *float64 { return &p.TaxProgressivity }},
	{market.Unknown{Name: "transfer_tax_rate_pct", Step: 0.5, Max: 50}, func(p *Parameters) *float64 { return &p.TransferTaxRatePct }},
	{market.Unknown{Name: "deductible_interest_pct", Step: 8, Max: 100}, func(p *Parameters) *float64 { return &p.DeductibleInterestPct }},
}

// Levers names the parameters that can balance the budget.
func Levers() []string {
	var names []string
	for _, l := range levers {
		names = append(names, l.Name)
	}
	return names
}

func findLever(name string) (lever, error) {
	i := slices.Index(Levers(), name)
	if i < 0 {
		return lever{}, fmt.Errorf("%q cannot balance the budget; choose from %s", name, strings.Join(Levers(), ", "))
	}
	return levers[i], nil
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
	var problem market.Problem[struct{}]
	var l lever
	if !r.FixedPrices {
		problem.Unknowns = append(problem.Unknowns, market.Unknown{Name: "price", Start: BaselinePrice, Step: 0.005, Min: 0.05, Max: 20})
		problem.Conditions = append(problem.Conditions, "housing")
	}
	if r.Balance != "" {
		var err error
		if l, err = findLever(r.Balance); err != nil {
			return nil, err
		}
		l.Start = min(max(*l.in(&r.Parameters), l.Min), l.Max)
		problem.Unknowns = append(problem.Unknowns, l.Unknown)
		problem.Conditions = append(problem.Conditions, "budget")
	}
	at := func(x []float64) (e Economy, price float64) {
		e, price = r.Economy, BaselinePrice
		if !r.FixedPrices {
			price = x[0]
		}
		if r.Balance != "" {
			*l.in(&e.Parameters) = x[len(x)-1]
		}
		return e, price
	}
	problem.Solve = func(ctx context.Context, x []float64) (gaps []float64, _ struct{}, err error) {
		e, price := at(x)
		p, err := Solve(ctx, run, e, price)
		if err != nil {
			return nil, struct{}{}, err
		}
		housing, budget := anchor.Gaps(&e.Parameters, price, p.Total())
		if !r.FixedPrices {
			gaps = append(gaps, housing)
		}
		if r.Balance != "" {
			gaps = append(gaps, budget)
		}
		return gaps, struct{}{}, nil
	}

	found := market.Result[struct{}]{Mix: []market.Point[struct{}]{{Weight: 1}}}
	if len(problem.Unknowns) > 0 {
		var err error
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
