package study

import (
	"slices"
	"strings"

	"tenure/internal/config"
	"tenure/internal/param"
	"tenure/internal/study/timing"
)

// transitionTable is a scenario's `transition` table.
type transitionTable struct {
	timing.Timing
	Lists *config.Value `toml:"values"`
}

// readSeries reads a transition's `values`. Each is decoded in its parameter's
// place among the scenario's, so that it has the same range and units.
func readSeries[Parameters any](lists, scenario *config.Value, like Parameters, lever string) (all []timing.Series, err error) {
	if lists != nil && !lists.IsTable() {
		return nil, lists.Errorf("expected a list for each parameter, such as values.NAME = [1.1, 1.05]")
	}
	declared := param.Values(&like)
	for _, name := range lists.Leaves() {
		keys := strings.Split(name, ".")
		list := lists.Get(keys...)
		if _, err := param.Get(like, name); err != nil {
			return nil, list.Errorf("%w", err)
		}
		v := declared[slices.IndexFunc(declared, func(v param.Value) bool { return v.Name == name })]
		switch {
		case len(list.Items()) == 0:
			return nil, list.Errorf("expected a list of its values from the first date on")
		case name == lever:
			return nil, list.Errorf("%s balances the budget, so its values are found and cannot be given", name)
		case v.Fixed || !slices.Contains([]param.Role{param.Policy, param.Environment, param.Preference}, v.Role):
			return nil, list.Errorf("%s cannot change along a path, since it defines households' states or how they are solved", name)
		}
		series := timing.Series{Name: name}
		for _, item := range list.Items() {
			p := param.Blank(like)
			if err := config.Decode(config.Merge(scenario, item.Under(keys...)), &p); err != nil {
				return nil, err
			}
			value, _ := param.Get(p, name)
			series.Values = append(series.Values, value)
		}
		all = append(all, series)
	}
	return all, nil
}
