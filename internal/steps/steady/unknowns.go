package steady

import (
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
	// BudgetScale divides the surplus, to make it a residual.
	BudgetScale float64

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
	l, start, ok := leverOf(declared, c.Parameters, lever)
	if !ok || c.Baseline == nil {
		return u, fmt.Errorf("%s cannot balance this economy's budget", lever)
	}
	u.Revenue, u.BudgetScale = c.Baseline.Accounts.Sum(), BudgetScale(c.Baseline.Accounts)
	if l.Min < l.Max {
		start = min(max(start, l.Min), l.Max)
	}
	u.List = append(u.List, market.Unknown{Name: lever, Start: start, Step: l.Step, Min: l.Min, Max: l.Max})
	u.Conditions = append(u.Conditions, "budget")
	return u, nil
}

// BudgetScale is the size of a budget: its net revenue; its gross revenue, if nearly all of that is handed back; or 1, if there is none.
func BudgetScale(accounts economy.Summary) float64 {
	const (
		handedBack = 0.01
		none       = 1e-9
	)
	net, gross := math.Abs(accounts.Sum()), 0.0
	for _, line := range accounts {
		gross += max(line.Value, 0)
	}
	switch {
	case max(net, gross) < none:
		return 1
	case net < handedBack*gross:
		return gross
	}
	return net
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

// Residuals are the excess demands, then the surplus over the BudgetScale.
func (u Unknowns[P]) Residuals(b economy.Balance) []float64 {
	var residuals []float64
	for _, i := range u.free {
		residuals = append(residuals, b.Excess[i])
	}
	if u.lever != "" {
		residuals = append(residuals, (b.Accounts.Sum()-u.Revenue)/u.BudgetScale)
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

// remedy says what a user can do about a search that failed.
func (u Unknowns[P]) remedy(missed *market.NotCleared) string {
	const limit = "raise `max_solves` in the scenario or the study"
	last := len(u.List) - 1
	l, at := u.List[last], missed.X[last]
	switch {
	case missed.Gap > 0:
		return fmt.Sprintf("if households choose on a grid, give the market `jumps = true`; if the model is only solved or printed roughly, "+
			"give it more digits, or a `tolerance` above %.2g", missed.Gap)
	case missed.Rootless != "" && missed.Rootless != u.lever:
		return fmt.Sprintf("widen the bounds on %s, or see that the excess demand responds to it", missed.Rootless)
	case u.lever == "":
		return limit + ", or try a smaller change"
	case l.Min < l.Max && min(at-l.Min, l.Max-at) < l.Step/2:
		return fmt.Sprintf("%s has reached its bound, so no value of it balances the budget: %s", u.lever, u.OtherLevers())
	case missed.Rootless != "":
		return fmt.Sprintf("no value of %s was found that balances the budget: %s", u.lever, u.OtherLevers())
	}
	return fmt.Sprintf("it may be that no %s balances the budget: %s, or %s", u.lever, u.OtherLevers(), limit)
}
