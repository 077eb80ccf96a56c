package netherlands

import (
	"context"
	"errors"
	"fmt"

	"tenure/internal/econ/path"
	"tenure/internal/parallel"
)

// A Transition is a reform that households learn of at the start of date 0,
// and foresee perfectly from then on. The paper has none.
//
// Supply is the long-run curve at every date, landlords count their capital
// gain, and a lever balances the budget year by year.
type Transition struct {
	Before   Economy
	Anchor   Anchor       // of the steady state before
	Dates    []Parameters // in force at each date, but for the lever
	After    Parameters   // of the final steady state, with its lever
	EndPrice float64
	Balance  string

	Tolerance float64                           // on each gap at each date
	Progress  func(paths int, residual float64) // may be nil
}

// A Step is one date of a transition.
type Step struct {
	Parameters  Parameters // with the lever
	Price, Rent float64
	Total       Tally
	NewbornGain float64 // the consumption equivalent of being born at this date
}

// A Path is a solved transition.
type Path struct {
	Steps    []Step
	Residual float64 // the largest gap at any date
	Paths    int     // tried in the search

	living              []Living
	consumptionExponent float64
}

// LivingGain is the reform's worth, over the rest of their lives, to those
// alive at date 0 who belong to a group.
func (p *Path) LivingGain(belongs func(Living) bool) Gain {
	var sum gainSum
	for _, group := range p.living {
		if belongs(group) {
			sum.merge(group.sum)
		}
	}
	return sum.gain(p.consumptionExponent)
}

// CheckTransition refuses a change that would alter who the living are, or the grids that hold them.
func CheckTransition(before, after Parameters) error {
	for _, fixed := range []struct {
		names string
		same  bool
	}{
		{"first_age, working_years or lifetime_years",
			before.FirstAge == after.FirstAge && before.WorkingYears == after.WorkingYears && before.LifetimeYears == after.LifetimeYears},
		{"low_education_share_pct", before.LowEducationSharePct == after.LowEducationSharePct},
		{"preferences", before.DiscountFactor == after.DiscountFactor && before.HousingShare == after.HousingShare &&
			before.RiskAversion == after.RiskAversion && before.BequestStrength == after.BequestStrength && before.BequestLuxury == after.BequestLuxury},
		{"the income process", before.IncomePersistence == after.IncomePersistence && before.IncomeShockVariance == after.IncomeShockVariance},
		{"house sizes", before.MinHouseSize == after.MinHouseSize && before.MaxHouseSize == after.MaxHouseSize},
		{"the grid or insolvency_cash", before.Grid == after.Grid && before.InsolvencyCash == after.InsolvencyCash},
	} {
		if !fixed.same {
			return fmt.Errorf("a transition cannot change %s; leave out `transition` to compare steady states", fixed.names)
		}
	}
	return nil
}

// PhaseInEnds returns the parameters between which a reform is phased in. An
// exemption that is introduced or withdrawn keeps one cap and age limit throughout.
func PhaseInEnds(before, after Parameters) (from, to Parameters) {
	if before.FirstTimeExemptionPct == 0 {
		before.ExemptionPriceCap, before.ExemptionAgeLimit = after.ExemptionPriceCap, after.ExemptionAgeLimit
	} else if after.FirstTimeExemptionPct == 0 {
		after.ExemptionPriceCap, after.ExemptionAgeLimit = before.ExemptionPriceCap, before.ExemptionAgeLimit
	}
	before.FixedPrices = after.FixedPrices
	return before, after
}

// Solve finds the prices and levers that clear every date.
func (tr Transition) Solve(ctx context.Context, run parallel.Runner) (*Path, error) {
	if err := errors.Join(tr.Before.Validate(), tr.After.Validate(), CheckTransition(tr.Before.Parameters, tr.After)); err != nil {
		return nil, err
	}
	unknowns, err := newUnknowns(tr.After, tr.EndPrice, tr.Balance)
	if err != nil {
		return nil, err
	}
	o, err := newOrigin(ctx, run, newDate(&tr.Before, tr.Anchor.Price, tr.Anchor.Price))
	if err != nil {
		return nil, err
	}
	found, err := tr.search(ctx, run, o, unknowns)
	if err != nil {
		return nil, err
	}

	var paths [][]date
	var weights []float64
	for _, point := range found.Mix {
		paths, weights = append(paths, tr.dates(unknowns, point.X)), append(weights, point.Weight)
	}
	result := &Path{Residual: found.Largest, Paths: found.Paths, consumptionExponent: o.ConsumptionExponent()}
	if result.living, err = o.living(ctx, run, paths, weights); err != nil {
		return nil, err
	}
	var before gainSum // of the newborns, had nothing changed
	for _, group := range result.living {
		if group.Age == o.FirstAge {
			before.merge(group.sum)
		}
	}
	for t, d := range tr.dates(unknowns, found.X)[:len(tr.Dates)] {
		step := Step{Parameters: d.Parameters, Price: d.price, Rent: d.rent}
		for _, point := range found.Mix {
			step.Total.Add(point.Solution.totals[t], point.Weight)
		}
		value := found.Mean(func(s trajectory) float64 { return s.newborns[t] })
		step.NewbornGain = consumptionEquivalent(value*before.mass-before.value, before.flowUtility, result.consumptionExponent)
		result.Steps = append(result.Steps, step)
	}
	return result, nil
}

// dates lays the unknowns over the reform, and ends with the final steady state.
func (tr Transition) dates(u unknowns, x [][]float64) []date {
	dates := make([]date, len(tr.Dates)+1)
	dates[len(tr.Dates)] = newDate(&Economy{tr.After, tr.Before.Profiles}, tr.EndPrice, tr.EndPrice)
	for t := len(tr.Dates) - 1; t >= 0; t-- {
		p, price := u.apply(tr.Dates[t], x[t])
		dates[t] = newDate(&Economy{p, tr.Before.Profiles}, price, dates[t+1].price)
	}
	return dates
}

func (tr Transition) search(ctx context.Context, run parallel.Runner, o *origin, u unknowns) (path.Result[trajectory], error) {
	problem := path.Problem[trajectory]{Conditions: u.conditions, Dates: len(tr.Dates)}
	var steps []float64
	for i, unknown := range u.list {
		// A price that moves at one date alone moves rent 40 times as much, so steps are short.
		steps = append(steps, unknown.Step/5)
		problem.Unknowns = append(problem.Unknowns, path.Unknown{
			Name: unknown.Name, Step: steps[i], Min: unknown.Min, Max: unknown.Max, End: unknown.Start, EndGap: unknown.Step / 2,
		})
	}
	problem.Solve = func(ctx context.Context, x [][]float64) ([][]float64, trajectory, error) {
		dates := tr.dates(u, x)
		followed, err := o.follow(ctx, run, dates)
		gaps := make([][]float64, len(followed.totals))
		for t, total := range followed.totals {
			gaps[t] = u.pick(tr.Anchor.Gaps(&dates[t].Parameters, dates[t].price, total))
		}
		return gaps, followed, err
	}
	if len(u.list) == 0 {
		x := make([][]float64, len(tr.Dates))
		_, followed, err := problem.Solve(ctx, x)
		return path.Result[trajectory]{X: x, Mix: []path.Point[trajectory]{{Weight: 1, X: x, Solution: followed}}, Paths: 1}, err
	}
	jacobian, err := tr.jacobian(ctx, run, u, steps)
	if err != nil {
		return path.Result[trajectory]{}, err
	}
	return path.Solve(ctx, problem, path.Settings{Jacobian: jacobian, Tolerance: tr.Tolerance, Progress: tr.Progress})
}
