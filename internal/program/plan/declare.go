package plan

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"tenure/internal/config"
	"tenure/internal/param"
	"tenure/internal/program"
	"tenure/internal/study"
)

// declaration is a table under `program.declare`.
type declaration struct {
	Role    param.Role   `toml:"role" choices:"policy,preference,environment,grid,unit,solver,path" optional:"true"`
	Type    program.Type `toml:"type" choices:"real,whole,list,matrix,text,switch" optional:"true"`
	Range   string       `toml:"range" optional:"true"`
	Usual   string       `toml:"usual" optional:"true"`
	Choices []string     `toml:"choices" optional:"true"`
	Unit    param.Unit   `toml:"unit" optional:"true"`
	Doc     string       `toml:"doc" optional:"true"`
	Refine  bool         `toml:"refine" optional:"true"`
	Fixed   bool         `toml:"fixed" optional:"true"`
}

const roleAdvice = `role = "policy", "environment", "preference" or "grid"`

// declarations declares each of the study's parameters. One that the study does not declare
// takes its type from its value, and its role matters only if a reform changes it.
func (t programTable) declarations(values *config.Value) (list []program.Declared, wording map[string]program.Wording, err error) {
	if values != nil && !values.IsTable() {
		return nil, nil, values.Errorf("expected a table of names and values")
	}
	for _, name := range slices.Sorted(maps.Keys(t.Declare)) {
		if values.Get(name) == nil {
			hint := cmp.Or(param.Hint(name, values.Keys()), "; give it a value there")
			return nil, nil, t.Declare[name].Errorf("the study's parameters have no %q%s", name, hint)
		}
	}
	wording = map[string]program.Wording{}
	for _, name := range values.Keys() {
		d, err := t.declaration(name, values.Get(name))
		if err != nil {
			return nil, nil, err
		}
		list = append(list, program.Declared{Name: name, Role: d.Role, Type: d.Type, Range: d.Range, Fixed: d.Fixed, Refine: d.Refine})
		wording[name] = program.Wording{Doc: d.Doc, Unit: d.Unit, Choices: strings.Join(d.Choices, ","), Usual: d.Usual}
	}
	return list, wording, nil
}

var percentage = regexp.MustCompile(`^[-+]?[\d.]+\s*%$`)

func (t programTable) declaration(name string, value *config.Value) (d declaration, err error) {
	at := t.Declare[name]
	if err := cmp.Or(checkIdentifier(name, value), config.Decode(at, &d)); err != nil {
		return d, err
	}
	var text string
	if config.Decode(value, &text) == nil && percentage.MatchString(text) && d.Type != program.Text {
		d.Unit = cmp.Or(d.Unit, param.Share)
	}
	switch {
	case d.Refine:
		d.Role, d.Type = cmp.Or(d.Role, param.Grid), cmp.Or(d.Type, program.Whole)
	case t.isLever(name):
		d.Role = cmp.Or(d.Role, param.Policy)
	case at == nil:
		d.Role = param.Environment
	}
	d.Type = cmp.Or(d.Type, typeOf(value, d.Unit))
	switch {
	case value.IsTable():
		return d, value.Errorf("a program's parameters have no tables within them: write %s_%s", name, cmp.Or(append(value.Keys(), "name")...))
	case name == "Spec" || slices.Contains(program.ReservedNames, name):
		return d, value.Errorf("Tenure has its own use for the name %q; choose another", name)
	case d.Role == "":
		return d, at.Errorf("say what kind of thing it is: add %s", roleAdvice)
	case d.Refine && (d.Role != param.Grid || d.Type != program.Whole):
		return d, at.Errorf(`refine doubles a number of points, so it needs role = "grid" and type = "whole"`)
	case d.Choices != nil && (d.Type != program.Text || strings.Contains(strings.Join(d.Choices, ""), ",")):
		return d, at.Get("choices").Errorf("choices are the words that a text may be, with no comma in them")
	}
	return d, cmp.Or(checkInterval(d.Range, at.Get("range")), checkInterval(d.Usual, at.Get("usual")))
}

func (t programTable) isLever(name string) bool {
	return slices.ContainsFunc(t.Levers, func(at *config.Value) bool {
		lever, _ := decodeLever(at) // levers reports the fault
		return lever.Name == name
	})
}

func typeOf(value *config.Value, unit param.Unit) program.Type {
	switch {
	case slices.ContainsFunc(value.Items(), (*config.Value).IsList):
		return program.Matrix
	case value.IsList():
		return program.List
	case config.Decode(value, new(bool)) == nil:
		return program.Switch
	case config.Decode(value, new(string)) == nil && !unit.IsRate() && !unit.IsAmount():
		return program.Text
	}
	return program.Real
}

var interval = regexp.MustCompile(`^[\[(]([^,]+),([^,]+)[\])]$`)

func checkInterval(text string, at *config.Value) error {
	if text == "" {
		return nil
	}
	if ends := interval.FindStringSubmatch(text); ends != nil {
		low, errLow := strconv.ParseFloat(strings.TrimSpace(ends[1]), 64)
		high, errHigh := strconv.ParseFloat(strings.TrimSpace(ends[2]), 64)
		if errLow == nil && errHigh == nil && low <= high {
			return nil
		}
	}
	return at.Errorf(`%q is not an interval such as "[0,1)" or "(0,inf)"`, text)
}

// checkRoles refuses a reform of a parameter with no declared role, since welfare may not be comparable across it.
func (t programTable) checkRoles(s *study.Study) error {
	for _, c := range s.Cases {
		if c.Baseline == "" {
			continue
		}
		var changed []string
		for _, v := range s.Solvers.Changed(c.Baseline, c.Name) {
			changed = append(changed, v.Name)
		}
		if c.Transition != nil {
			changed = append(changed, c.Transition.Names()...)
		}
		for _, name := range changed {
			if t.Declare[name] == nil && !t.isLever(name) {
				return s.Errorf("scenarios."+c.Name+".set."+name, "the reform changes %s, so say what kind of thing that is: under program, add declare.%[1]s.%s", name, roleAdvice)
			}
		}
	}
	return nil
}
