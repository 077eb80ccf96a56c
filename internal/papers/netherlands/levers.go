package netherlands

import (
	"fmt"
	"slices"
	"strings"

	"tenure/internal/econ/market"
)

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

// unknowns are what a search moves: the price, unless it is fixed, and then the lever, if there is one.
type unknowns struct {
	list       []market.Unknown
	conditions []string
	fixedPrice float64 // 0 if the price is unknown
	lever      *lever
}

// newUnknowns starts from a price and from the lever's value in p.
func newUnknowns(p Parameters, price float64, balance string) (unknowns, error) {
	var u unknowns
	if p.FixedPrices {
		u.fixedPrice = price
	} else {
		u.list = append(u.list, market.Unknown{Name: "price", Start: price, Step: 0.005, Min: 0.05, Max: 20})
		u.conditions = append(u.conditions, "housing")
	}
	if balance == "" {
		return u, nil
	}
	i := slices.Index(Levers(), balance)
	if i < 0 {
		return u, fmt.Errorf("%q cannot balance the budget; choose from %s", balance, strings.Join(Levers(), ", "))
	}
	l := levers[i]
	l.Start = min(max(*l.in(&p), l.Min), l.Max)
	u.list, u.conditions, u.lever = append(u.list, l.Unknown), append(u.conditions, "budget"), &l
	return u, nil
}

// apply returns the parameters and the price at a point of the search.
func (u unknowns) apply(p Parameters, x []float64) (Parameters, float64) {
	if u.lever != nil {
		*u.lever.in(&p) = x[len(x)-1]
	}
	if u.fixedPrice != 0 {
		return p, u.fixedPrice
	}
	return p, x[0]
}

// pick keeps the gaps that the search must close.
func (u unknowns) pick(housing, budget float64) []float64 {
	var gaps []float64
	if u.fixedPrice == 0 {
		gaps = append(gaps, housing)
	}
	if u.lever != nil {
		gaps = append(gaps, budget)
	}
	return gaps
}
