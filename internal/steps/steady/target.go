package steady

import (
	"context"
	"fmt"
	"math"
	"slices"

	"tenure/internal/economy"
	"tenure/internal/param"
)

// leverOf finds a lever among those that a model declares, or makes one of any policy that is a real number.
func leverOf[P economy.Parameters](declared economy.Declaration, p P, name string) (lever economy.Lever, start float64, ok bool) {
	values := param.Values(&p)
	at := slices.IndexFunc(values, func(v param.Value) bool { return v.Name == name })
	if at < 0 {
		return lever, 0, false
	}
	v := values[at]
	start, _ = v.Number()
	if i := slices.IndexFunc(declared.Levers, func(l economy.Lever) bool { return l.Name == name }); i >= 0 {
		return declared.Levers[i], start, true
	}
	low, high := bounds(v)
	usualLow, usualHigh, usual := v.Field.Usual()
	if !usual {
		usualLow, usualHigh = low, high
	}
	lever = economy.Lever{Name: name, Step: (usualHigh - usualLow) / 20, Min: low, Max: high}
	if !usual && start != 0 {
		lever.Step = min(lever.Step, math.Abs(start)/20)
	}
	if v.Cap && start == 0 { // no cap, which lies beyond every other
		start = (usualLow + usualHigh) / 2
	}
	return lever, start, v.CanBalance()
}

// bounds are the ends of a policy's range. Where it has none, they lie far beyond its usual values.
func bounds(v param.Value) (low, high float64) {
	const (
		far    = 20
		inside = 1e-6 // of the range, for an end that is open
	)
	low, high = math.Inf(-1), math.Inf(1)
	if interval := v.Field.Tag.Get("range"); interval != "" {
		low, high = param.Ends(interval)
	}
	value, _ := v.Number()
	_, usual, _ := v.Field.Usual()
	size := far * max(math.Abs(value), math.Abs(usual))
	if size == 0 {
		size = far
	}
	if math.IsInf(low, 0) {
		low = -size
	}
	if math.IsInf(high, 0) {
		high = size
	}
	margin := inside * (high - low)
	if v.Field.CheckNumber(low) != nil || v.Cap {
		low += margin
	}
	if v.Field.CheckNumber(high) != nil {
		high -= margin
	}
	return low, high
}

// reach says what a lever can raise, after a search for a stated sum has failed. It solves the
// economy with the lever at each end of its range or, if that fails, of its usual values.
func (s *solver[P]) reach(ctx context.Context, failure error) error {
	lever, _, _ := leverOf(s.declared, s.Parameters, s.Lever)
	values := param.Values(&s.Parameters)
	v := values[slices.IndexFunc(values, func(v param.Value) bool { return v.Name == s.Lever })]
	ends := [2][]float64{{lever.Min}, {lever.Max}}
	if lever.Min == lever.Max {
		ends[0][0], ends[1][0] = bounds(v)
	}
	if low, high, ok := v.Field.Usual(); ok {
		ends[0], ends[1] = append(ends[0], low), append(ends[1], high)
	}
	var settings, raised []float64
	for _, choices := range ends {
		for _, setting := range choices {
			search := Search[P]{Parameters: s.Parameters, Baseline: s.Baseline, LevelsOnly: true, Progress: s.Progress}
			if param.Set(&search.Parameters, s.Lever, setting) != nil {
				continue
			}
			if solved, err := Solve(ctx, s.run, s.model, search); err == nil {
				settings, raised = append(settings, setting), append(raised, solved.Accounts.Sum()-s.Baseline.Accounts.Sum())
				break
			}
		}
	}
	if len(raised) < 2 || slices.Min(raised) < s.Revenue && s.Revenue < slices.Max(raised) {
		return failure
	}
	units := s.Parameters.Units()
	return fmt.Errorf("no value of %s was found that changes net revenue by %s: the change is %s at %s, and %s at %s; "+
		"ask for a `revenue` between those, or set `balance` to another policy", s.Lever, units.FormatNational(s.Revenue),
		units.FormatNational(raised[0]), units.Format(settings[0], v.Unit), units.FormatNational(raised[1]), units.Format(settings[1], v.Unit))
}
