package reform

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"tenure/internal/economy"
	"tenure/internal/param"
	"tenure/internal/study"
	"tenure/internal/study/timing"
)

// A Subject is what the exhibits say of the scenario that they show.
type Subject struct {
	// Law names what it starts from.
	Title, Law string
	// Economy is set for a scenario that is no reform, and so has no gains.
	Economy bool
	Refines bool
	Changes []Parameter
	Dated   []Dated
	Lever   *Parameter
	// Target is the change in net revenue that the lever reaches, in money a household and period.
	Target float64
	// Inherited are the levers that balanced its baseline, and stay there.
	Inherited []Parameter
	Timing    *timing.Timing
	Limits    economy.Caveats
	// Uncounted is set if it changes a tax that the accounts leave out.
	Uncounted bool
	Layout    Layout
}

// A Layout is what a model declares of its results.
type Layout struct {
	Rows        []study.Row
	Labels      map[string]string
	Levers      []string
	Welfare     string
	Notes       study.Notes
	Governments []study.Government
	Others      []study.Row
	Official    []study.Official
}

// IsLayout reports whether a setting of a stage only lays out an exhibit, in this release or an earlier one.
func IsLayout(setting string) bool {
	return slices.ContainsFunc([]string{"exhibit.layout.", "exhibit.rows[", "exhibit.labels["}, func(prefix string) bool {
		return strings.HasPrefix(setting, prefix)
	})
}

// A Parameter is as much of a declaration as an exhibit needs.
type Parameter struct {
	// Label is its usual name, or else its meaning.
	Name, Meaning, Label string
	Unit                 param.Unit
	Cap                  bool
	// Choice is the value of a switch, or of a choice among words.
	Choice string
}

// ParameterOf describes a parameter by its meaning, or by its name if it has none.
func ParameterOf(m study.Model, v param.Value) Parameter {
	meaning := cmp.Or(v.Meaning, v.Name)
	return Parameter{v.Name, meaning, cmp.Or(m.Policies[v.Name], meaning), v.Unit, v.Cap, choiceInWords(v.Value)}
}

func choiceInWords(v reflect.Value) string {
	switch {
	case v.Kind() == reflect.String:
		return "“" + strings.ReplaceAll(v.String(), "_", " ") + "”"
	case v.Kind() != reflect.Bool:
		return ""
	case v.Bool():
		return "yes"
	}
	return "no"
}

// Describe gathers what the exhibits say of a scenario.
func Describe(s *study.Study, c study.Case) Subject {
	m := s.Model
	about := Subject{
		Title: c.Title, Law: s.LawOf(c.Against), Economy: c.Baseline == "", Refines: s.Solvers.Refines(), Limits: Limits(s, c),
		Target: c.Revenue, Timing: c.Transition,
		Layout: Layout{s.Rows(c), m.Labels, s.Solvers.Levers(), m.Welfare, m.Notes, m.Governments, m.Others, m.Official},
	}
	about.Uncounted = slices.ContainsFunc(limitsOn(s, c), func(limit study.Limit) bool { return limit.Uncounted })
	for _, v := range s.Solvers.Changed(cmp.Or(c.Against, c.Name), c.Name) {
		if v.Name != c.Balance {
			about.Changes = append(about.Changes, ParameterOf(m, v))
		}
	}
	inherited := inheritedLevers(s, c)
	parameters, _ := s.Solvers.Parameters(c.Name)
	for _, v := range parameters {
		if c.Transition != nil {
			if i := slices.Index(c.Transition.Names(), v.Name); i >= 0 {
				about.Dated = append(about.Dated, Dated{ParameterOf(m, v), c.Transition.Values[i].Values})
			}
		}
		switch p := ParameterOf(m, v); {
		case v.Name == c.Balance:
			about.Lever = &p
		case slices.Contains(inherited, v.Name) && !about.sets(v.Name):
			about.Inherited = append(about.Inherited, p)
			if c.Balance != "" {
				continue
			}
			about.Limits = append(about.Limits, economy.Caveat{
				About: economy.AboutModel, Severity: economy.Grave, Name: v.Name,
				Finding: fmt.Sprintf("“%s” was balanced by a lever (%s), which stays where it was, "+
					"so undoing that reform does not restore the economy before it",
					about.Law, p.Label),
				Remedy: fmt.Sprintf("set balance = %q to let it move again", v.Name),
			})
		}
	}
	return about
}

func inheritedLevers(s *study.Study, c study.Case) (levers []string) {
	for c.Baseline != "" {
		c, _ = s.Case(c.Baseline)
		if c.Revenue == 0 { // or it is the reform itself
			levers = append(levers, c.Balance)
		}
	}
	return levers
}

// Holds reports whether the lever keeps a row still on purpose, so that its sign means nothing.
func (about Subject) Holds(row study.Row) bool {
	return about.Lever != nil && about.Target == 0 && row.Concept == study.Revenue
}

// sets reports whether the scenario changes a parameter.
func (about Subject) sets(name string) bool {
	return slices.ContainsFunc(about.Changes, func(p Parameter) bool { return p.Name == name })
}

// Limits lists what the model cannot say about a scenario's changes, its lever and any
// other parameters, after any of its numbers that seem to be in the wrong unit.
func Limits(s *study.Study, c study.Case, others ...string) economy.Caveats {
	caveats := misreadRates(s, c)
	for _, limit := range limitsOn(s, c, others...) {
		about := economy.AboutModel
		if len(limit.Parameters) == 0 {
			about = economy.AboutCalibration
		}
		caveats.Add(about, limit.Severity, strings.TrimSuffix(limit.Text, "."), limit.Remedy)
	}
	return caveats
}

func limitsOn(s *study.Study, c study.Case, others ...string) (limits []study.Limit) {
	touched := append(slices.Clone(others), c.Balance)
	if c.Transition != nil {
		touched = append(touched, c.Transition.Names()...)
	}
	for _, v := range s.Solvers.Changed(cmp.Or(c.Against, c.Name), c.Name) {
		touched = append(touched, v.Name)
	}
	values, _ := s.Solvers.Parameters(c.Name)
	for _, limit := range s.Model.Limits {
		if slices.ContainsFunc(values, func(v param.Value) bool { return v.Name == limit.Unless && !v.Value.IsZero() }) {
			continue
		}
		if limit.Parameters == nil || slices.ContainsFunc(limit.Parameters, func(name string) bool {
			return slices.ContainsFunc(touched, func(changed string) bool { return changed == name || strings.HasPrefix(changed, name+".") })
		}) {
			limits = append(limits, limit)
		}
	}
	return limits
}

// misreadRates finds the rates in per cent that a scenario gives as plain numbers which look like fractions.
func misreadRates(s *study.Study, c study.Case) (caveats economy.Caveats) {
	baseline, _ := s.Solvers.Parameters(cmp.Or(c.Against, c.Name))
	values, units := s.Solvers.Parameters(c.Name)
	for i, v := range values {
		x, _ := v.Number()
		was, _ := baseline[i].Number()
		if v.Unit != param.Percent && v.Unit != param.PercentPerYear || !slices.Contains(c.Plain, v.Name) || x <= 0 || x > 1 || x == was {
			continue
		}
		_, usual, _ := v.Field.Usual()
		// A hundred times the number is an ordinary value, and the number itself is far below one.
		if scale := max(usual, was); v.Field.CheckNumber(100*x) == nil && (100*x <= 3*scale && 20*x < scale || scale == 0) {
			caveats = append(caveats, economy.Caveat{
				About: economy.AboutData, Severity: economy.Grave, Name: v.Name,
				Finding: fmt.Sprintf("%s is in per cent, so the plain number %g was read as %s, and not as %s",
					v.Name, x, units.Format(x, v.Unit), units.Format(100*x, v.Unit)),
				Remedy: fmt.Sprintf("write %q or %q, in quotes", units.Format(100*x, v.Unit), units.Format(x, v.Unit)),
			})
		}
	}
	return caveats
}
