package steady

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"tenure/internal/econ/market"
	"tenure/internal/economy"
	"tenure/internal/param"
)

// Unknowns are what a search moves: the coordinates of the prices that are not
// fixed, then the lever. A transition has the same ones at each date.
type Unknowns[P economy.Parameters] struct {
	List       []market.Unknown
	Conditions []string
	// Revenue is the net revenue that the lever must keep.
	Revenue float64

	declared economy.Declaration
	start    []float64 // prices
	free     []int     // markets
	lever    string
}

// NewUnknowns starts from some prices, which held keeps, and from the lever's value in the case.
func NewUnknowns[P economy.Parameters](declared economy.Declaration, c economy.Case[P], prices []float64, held bool, lever string) (Unknowns[P], error) {
	u := Unknowns[P]{declared: declared, start: prices, lever: lever}
	for i, x := range u.coordinates(prices) {
		if m := declared.Markets[i]; !m.Fixed && !held {
			u.free = append(u.free, i)
			u.List = append(u.List, market.Unknown{Name: m.Price, Start: x, Step: m.Step, Min: m.Min, Max: m.Max})
			u.Conditions = append(u.Conditions, m.Name)
		}
	}
	if lever == "" {
		return u, nil
	}
	i := slices.IndexFunc(declared.Levers, func(l economy.Lever) bool { return l.Name == lever })
	if i < 0 || c.Baseline == nil {
		return u, fmt.Errorf("%s cannot balance this economy's budget", lever)
	}
	if u.Revenue = c.Baseline.Accounts.Sum(); u.Revenue == 0 {
		return u, errors.New(`the baseline raises no revenue to balance against; set balance = "none"`)
	}
	l := declared.Levers[i]
	start, err := param.Get(c.Parameters, lever)
	if l.Min < l.Max {
		start = min(max(start, l.Min), l.Max)
	}
	u.List = append(u.List, market.Unknown{Name: lever, Start: start, Step: l.Step, Min: l.Min, Max: l.Max})
	u.Conditions = append(u.Conditions, "budget")
	return u, err
}

func (u Unknowns[P]) coordinates(prices []float64) []float64 {
	if c := u.declared.Coordinates; c != nil {
		return c.FromPrices(prices)
	}
	return slices.Clone(prices)
}

// Start is the first point of the search.
func (u Unknowns[P]) Start() []float64 {
	x := make([]float64, len(u.List))
	for i, unknown := range u.List {
		x[i] = unknown.Start
	}
	return x
}

// At returns the parameters and the prices at a point of the search.
func (u Unknowns[P]) At(p P, x []float64) (P, []float64, error) {
	prices := slices.Clone(u.start)
	if len(u.free) > 0 {
		prices = u.coordinates(prices)
		for k, i := range u.free {
			prices[i] = x[k]
		}
		if c := u.declared.Coordinates; c != nil {
			prices = c.ToPrices(prices)
		}
	}
	if u.lever == "" {
		return p, prices, nil
	}
	if err := param.Set(&p, u.lever, x[len(x)-1]); err != nil {
		return p, prices, fmt.Errorf("no valid value balances the budget: %w; %s", err, u.OtherLevers())
	}
	return p, prices, nil
}

// Residuals are the excess demands, then the surplus as a share of the baseline's net revenue.
func (u Unknowns[P]) Residuals(b economy.Balance) []float64 {
	var residuals []float64
	for _, i := range u.free {
		residuals = append(residuals, b.Excess[i])
	}
	if u.lever != "" {
		residuals = append(residuals, (b.Accounts.Sum()-u.Revenue)/math.Abs(u.Revenue))
	}
	return residuals
}

// OtherLevers is the remedy for a budget that will not balance.
func (u Unknowns[P]) OtherLevers() string {
	var others []string
	for _, l := range u.declared.Levers {
		if l.Name != u.lever {
			others = append(others, l.Name)
		}
	}
	return "set `balance` to another of " + strings.Join(append(others, "none"), ", ")
}

// remedy says what a user can do about a search that ended at x.
func (u Unknowns[P]) remedy(x []float64) string {
	const limit = "raise `max_solves` in the scenario or the study"
	if u.lever == "" {
		return limit + ", or try a smaller change"
	}
	if l, at := u.List[len(x)-1], x[len(x)-1]; l.Min < l.Max && min(at-l.Min, l.Max-at) < l.Step/2 {
		return fmt.Sprintf("%s has reached its bound, so no value of it balances the budget: %s", u.lever, u.OtherLevers())
	}
	return fmt.Sprintf("it may be that no %s balances the budget: %s, or %s", u.lever, u.OtherLevers(), limit)
}
