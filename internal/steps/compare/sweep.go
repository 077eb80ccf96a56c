package compare

import (
	"cmp"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"tenure/internal/config"
	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/steps/reform"
	"tenure/internal/study"
)

const mostPoints = 2000

// An axis is a parameter with its values as they were written.
type axis struct {
	Name   string
	Values []string
	// Parameter is empty if the name is not one of the model's parameters.
	Parameter reform.Parameter
}

func parseAxis(text string) (axis, error) {
	name, list, _ := strings.Cut(text, "=")
	a := axis{Name: strings.TrimSpace(name)}
	for value := range strings.SplitSeq(list, ",") {
		value = strings.TrimSpace(value)
		if x, err := strconv.ParseFloat(value, 64); err == nil {
			value = strconv.FormatFloat(x, 'f', -1, 64) // TOML has no ".5"
		}
		switch {
		case a.Name == "" || value == "":
			return a, fmt.Errorf("%q is not of the form name=a,b,c", text)
		case slices.Contains(a.Values, value):
			return a, fmt.Errorf("%s takes the value %s twice", a.Name, value)
		}
		a.Values = append(a.Values, value)
	}
	return a, nil
}

// combinations lists one value of each axis in every way, the first axis changing fastest.
func combinations(axes []axis) [][]string {
	all := [][]string{nil}
	for _, a := range axes {
		var longer [][]string
		for _, value := range a.Values {
			for _, earlier := range all {
				longer = append(longer, append(slices.Clone(earlier), value))
			}
		}
		all = longer
	}
	return all
}

func planSweeps(s *study.Study, plan Planner) error {
	var sweeps map[string]*config.Value
	tables := s.Settings.Get("sweeps")
	if err := config.Decode(tables, &sweeps); err != nil {
		return err
	}
	for _, name := range tables.Keys() {
		table := struct {
			Scenario string   `toml:"scenario" optional:"true"`
			Vary     []string `toml:"vary"`
		}{Scenario: study.Baseline}
		if err := cmp.Or(study.CheckName(name, sweeps[name]), config.Decode(sweeps[name], &table)); err != nil {
			return err
		}
		axes, err := parseAxes(table.Vary)
		if err == nil {
			err = addSweep(s, plan, name, table.Scenario, axes, "")
		}
		if err != nil {
			return sweeps[name].Errorf("%w", err)
		}
	}
	return nil
}

// SweepOnce adds a sweep that pipeline.toml does not declare, named after what
// it varies, and returns the name of its exhibit's stage.
func SweepOnce(s *study.Study, plan Planner, scenario string, vary []string) (string, error) {
	axes, err := parseAxes(vary)
	if err != nil {
		return "", fmt.Errorf("--vary: %w", err)
	}
	name := scenario
	for _, a := range axes {
		name += "-" + url.PathEscape(a.Name)
	}
	return s.Stage("sweep-" + name), addSweep(s, plan, name, scenario, axes, "--vary")
}

func parseAxes(vary []string) ([]axis, error) {
	if len(vary) == 0 {
		return nil, fmt.Errorf("give at least one name=a,b,c")
	}
	var axes []axis
	points := 1
	for _, text := range vary {
		a, err := parseAxis(text)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(axes, func(other axis) bool { return other.Name == a.Name }) {
			return nil, fmt.Errorf("%s is varied twice", a.Name)
		}
		if axes, points = append(axes, a), points*len(a.Values); points > mostPoints {
			return nil, fmt.Errorf("a sweep may have at most %d points", mostPoints)
		}
	}
	return axes, nil
}

// addSweep places errors in the values at origin.
func addSweep(s *study.Study, plan Planner, name, scenario string, axes []axis, origin string) error {
	c, err := s.Case(scenario)
	if err != nil {
		return err
	}
	parameters, _ := s.Solvers.Parameters(scenario)
	var varied []string
	for i, a := range axes {
		varied = append(varied, strings.TrimPrefix(a.Name, "parameters."))
		if k := slices.IndexFunc(parameters, func(v param.Value) bool { return v.Name == varied[i] }); k >= 0 {
			axes[i].Parameter = reform.ParameterOf(parameters[k])
		}
	}
	about := sweepSubject{Title: c.Title, Axes: axes, Rows: headlines(s, c), Refines: s.Solvers.Refines(), Limits: reform.Limits(s, c, varied...)}
	if baseline := reform.Against(c); baseline != "" && c.Grid == economy.Accurate {
		s.Solvers.SteadyOn(baseline, economy.Finer) // for the points to share
	}
	inputs := reform.CalibratedInput(s, c)
	for i, values := range combinations(axes) {
		var changes *config.Value
		var label []string
		for k, a := range axes {
			change, err := config.Assignment(origin, a.Name+"="+values[k])
			if err != nil {
				return err
			}
			changes = config.Merge(changes, place(s, scenario, change))
			label = append(label, url.PathEscape(values[k]))
		}
		v, err := newVariant(s, plan, "sweep/"+name+"/at="+strings.Join(label, ","), changes)
		if err != nil {
			return err
		}
		point, err := v.altered.Case(scenario)
		if err != nil {
			return err
		}
		maps.Copy(inputs, v.joinInputs(reform.EffectInputs(v.altered, point, pointPrefix(i))))
	}
	sweepExhibit.Add(s, "sweep-"+name, about, inputs)
	return nil
}

// place puts a change in the scenario alone, unless it starts with one of the
// study's own keys, such as "parameters", and so moves the baseline too.
func place(s *study.Study, scenario string, change *config.Value) *config.Value {
	switch first := change.Keys()[0]; {
	case s.Settings.Get(first) != nil && s.Settings.Get("parameters", first) == nil:
		return change
	case scenario == study.Baseline:
		return change.Under("parameters")
	}
	return change.Under("scenarios", scenario, "set")
}

func pointPrefix(i int) string { return "point " + strconv.Itoa(i) + " " }

// headlines are a scenario's main rows, with a measure of welfare among them if it has one.
func headlines(s *study.Study, c study.Case) []study.Row {
	rows := reform.RowsOf(s, c)
	isGain := func(row study.Row) bool { return row.Effect }
	kept := slices.DeleteFunc(slices.Clone(rows), func(row study.Row) bool { return !row.Headline })
	if i := slices.IndexFunc(rows, isGain); i >= 0 && !slices.ContainsFunc(kept, isGain) {
		kept = append(kept, rows[i])
	}
	return kept
}
