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
			Rank     string   `toml:"rank" optional:"true"`
		}{Scenario: study.Baseline}
		if err := cmp.Or(study.CheckName(name, sweeps[name]), config.Decode(sweeps[name], &table)); err != nil {
			return err
		}
		axes, err := parseAxes(table.Vary)
		if err == nil {
			err = addSweep(s, plan, name, table.Scenario, axes, table.Rank, "")
		}
		if err != nil {
			return sweeps[name].Errorf("%w", err)
		}
	}
	return nil
}

// SweepOnce adds a sweep that pipeline.toml does not declare, named after what
// it varies, and returns the name of its exhibit's stage.
func SweepOnce(s *study.Study, plan Planner, scenario, rank string, vary []string) (string, error) {
	axes, err := parseAxes(vary)
	if err != nil {
		return "", fmt.Errorf("--vary: %w", err)
	}
	name := scenario
	for _, a := range axes {
		name += "-" + url.PathEscape(a.Name)
	}
	return s.Stage("sweep-" + name), addSweep(s, plan, name, scenario, axes, rank, "--vary")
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
func addSweep(s *study.Study, plan Planner, name, scenario string, axes []axis, rank, origin string) error {
	c, err := s.Case(scenario)
	if err != nil {
		return err
	}
	parameters, _ := s.Solvers.Parameters(scenario)
	var varied []string
	for i, a := range axes {
		varied = append(varied, strings.TrimPrefix(a.Name, "parameters."))
		if k := slices.IndexFunc(parameters, func(v param.Value) bool { return v.Name == varied[i] }); k >= 0 {
			axes[i].Parameter = reform.ParameterOf(s.Model, parameters[k])
		}
	}
	described := reform.Describe(s, c)
	about := sweepSubject{
		Title: c.Title, Law: s.LawOf(cmp.Or(c.Against, c.Name)), Axes: axes, Rows: s.Headlines(c), Lever: described.Lever,
		Refines: s.Solvers.Refines(), Limits: reform.Limits(s, c, varied...),
	}
	if err := about.rankBy(rank, s.Rows(c)); err != nil {
		return err
	}
	inputs := reform.CalibratedInput(s, c)
	if c.Against == "" {
		maps.Copy(inputs, reform.EffectInputs(s, c, unvariedPrefix))
	} else if c.Grid == economy.Accurate {
		s.Solvers.SteadyOn(c.Against, economy.Finer) // for the points to share
	}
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

// rankBy reads the key of a result, which a minus sign precedes to put its lowest value first.
func (about *sweepSubject) rankBy(rank string, rows []study.Row) error {
	if rank == "" {
		return nil
	}
	key, rising := strings.CutPrefix(rank, "-")
	row, err := findRow(rows, key)
	if err != nil {
		return fmt.Errorf("rank: %w", err)
	}
	about.Rank, about.Rising = &row, rising
	if !row.Headline {
		about.Rows = append(about.Rows, row)
	}
	return nil
}

// unvariedPrefix is that of the baseline as it stands, in a sweep of the baseline.
const unvariedPrefix = "unvaried "

func pointPrefix(i int) string { return "point " + strconv.Itoa(i) + " " }
