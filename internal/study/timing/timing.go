// Package timing says when a reform takes effect along a transition.
package timing

import (
	"fmt"
	"slices"

	"tenure/internal/param"
)

// Timing is a scenario's `transition` table, in model periods. Households
// learn of the reform at the start of date 0.
type Timing struct {
	// Periods is the horizon, after which the economy must be at its new steady state.
	Periods int `toml:"periods" range:"[2,1000]"`
	// Announce is the number of periods that pass before the reform starts.
	Announce int `toml:"announce" range:"[0,1000]" optional:"true"`
	// PhaseIn is the number of equal steps in which it arrives; 0 and 1 mean at once.
	PhaseIn int `toml:"phase_in" range:"[0,1000]" optional:"true"`
	// MaxPaths limits the trial paths of each search; 0 is the default.
	MaxPaths int `toml:"max_paths" range:"[0,10000]" optional:"true"`
	// Values are temporary policies and shocks. They are read apart, in their parameters' units.
	Values []Series `toml:"-"`
}

// A Series is a parameter's values from date 0 on. After them it has the scenario's value.
type Series struct {
	Name   string    `toml:"name"`
	Values []float64 `toml:"values"`
}

// Names lists the parameters that have a Series.
func (t Timing) Names() (names []string) {
	for _, series := range t.Values {
		names = append(names, series.Name)
	}
	return names
}

// Departures lists, for each Series that ever leaves the scenario's value, the scenario with its first such value.
func Departures[Parameters any](t Timing, scenario Parameters) (list []Parameters) {
	for _, series := range t.Values {
		lasting, _ := param.Get(scenario, series.Name) // Path checks the series
		if date := slices.IndexFunc(series.Values, func(x float64) bool { return x != lasting }); date >= 0 {
			p := scenario
			_ = param.Set(&p, series.Name, series.Values[date])
			list = append(list, p)
		}
	}
	return list
}

// Validate checks that the reform is complete before the horizon.
func (t Timing) Validate() error {
	if complete := t.Announce + max(t.PhaseIn, 1); complete >= t.Periods {
		return fmt.Errorf("the horizon is too short: the reform takes %d periods to arrive, and periods is %d", complete, t.Periods)
	}
	return nil
}

// Share is how much of the reform is in force at a date, counted from 0.
func (t Timing) Share(date int) float64 {
	return min(1, max(0, float64(date-t.Announce+1)/float64(max(t.PhaseIn, 1))))
}

// PhasedIn is implemented by parameters of which some have no meaning at one end of
// a reform, such as the age limit of an exemption that does not yet exist.
type PhasedIn[Parameters any] interface {
	// PhaseInEnds returns the parameters between which to move from the receiver to after.
	PhaseInEnds(after Parameters) (from, to Parameters)
}

// Path lists the parameters in force at each date of the horizon.
func Path[Parameters any](t Timing, before, after Parameters) ([]Parameters, error) {
	if p, ok := any(before).(PhasedIn[Parameters]); ok {
		before, after = p.PhaseInEnds(after)
	}
	path := make([]Parameters, t.Periods)
	for date := range path {
		var err error
		if path[date], err = param.Blend(before, after, t.Share(date)); err != nil {
			return nil, err
		}
	}
	for _, series := range t.Values {
		if len(series.Values) > t.Periods {
			return nil, fmt.Errorf("the horizon is too short: %s has %d values, and periods is %d", series.Name, len(series.Values), t.Periods)
		}
		for date, value := range series.Values {
			if err := param.Set(&path[date], series.Name, value); err != nil {
				return nil, err
			}
		}
	}
	return path, nil
}
