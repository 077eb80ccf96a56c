package study

import (
	"slices"
	"strings"

	"tenure/internal/config"
	"tenure/internal/param"
	"tenure/pipeline"
)

// Status is a study's `status` table: its parameters that the paper does not print, by dotted name.
type Status struct {
	// Published is for a user's own model, whose parameters are otherwise assumed.
	Published []string `toml:"published" optional:"true"`
	Public    []string `toml:"public" optional:"true"`
	Assumed   []string `toml:"assumed" optional:"true"`
	Fitted    []string `toml:"fitted" optional:"true"`
}

// Status reads which of the study's parameters are not the paper's.
func (s *Study) Status() (Status, error) {
	var status Status
	if err := config.Decode(s.Settings.Get("status"), &status); err != nil {
		return status, err
	}
	parameters := s.Settings.Get("parameters")
	for _, name := range slices.Concat(status.Published, status.Public, status.Assumed, status.Fitted) {
		if parameters.Get(strings.Split(name, ".")...) == nil {
			return status, s.Errorf("status", "no parameter %q%s", name, param.Hint(name, parameters.Leaves()))
		}
	}
	for _, name := range parameters.Keys() {
		if s.Model.Own && !slices.Contains(slices.Concat(status.Published, status.Public, status.Assumed, status.Fitted, s.FromPanel), name) {
			status.Assumed = append(status.Assumed, name)
		}
	}
	return status, nil
}

// StatusOf says where a parameter's value comes from. One that the study leaves to its default is assumed.
func (s *Study) StatusOf(name string) (string, error) {
	status, err := s.Status()
	var estimated []string
	if list := s.Settings.Get("calibrate", "parameters"); list != nil && err == nil {
		err = config.Decode(list, &estimated)
	}
	among := func(names []string) bool {
		return slices.ContainsFunc(names, func(marked string) bool { return name == marked || strings.HasPrefix(name, marked+".") })
	}
	switch {
	case among(estimated) || among(s.FromPanel):
		return "estimated", err
	case among(status.Fitted):
		return string(pipeline.Fitted), err
	case among(status.Assumed) || s.Settings.Get("parameters").Get(strings.Split(name, ".")...) == nil:
		return string(pipeline.Assumed), err
	case among(status.Public):
		return string(pipeline.Public), err
	}
	return string(pipeline.Published), err
}

// MarkStages gives each stage the marks of the study's parameters that are in its key.
func (s *Study) MarkStages() error {
	status, err := s.Status()
	if err != nil {
		return err
	}
	marked := slices.Concat(status.Public, status.Assumed, status.Fitted, s.FromPanel)
	printed := slices.DeleteFunc(s.Settings.Get("parameters").Leaves(), func(name string) bool {
		return slices.ContainsFunc(marked, func(other string) bool { return holds(name, other) })
	})
	marks := [...]pipeline.Mark{pipeline.Published, pipeline.Public, pipeline.Assumed, pipeline.Fitted}
	lists := [len(marks)][]string{printed, status.Public, status.Assumed, status.Fitted}
	type markSet [len(marks)]bool
	known := map[string]markSet{} // stages share most of their settings' names
	for i := range s.Stages {
		var has markSet
		for _, setting := range s.Stages[i].Parameters() {
			its, seen := known[setting.Name]
			for m, names := range lists {
				its[m] = its[m] || !seen && slices.ContainsFunc(names, func(name string) bool { return holds(setting.Name, name) })
				has[m] = has[m] || its[m]
			}
			if !seen {
				known[setting.Name] = its
			}
		}
		for m, mark := range marks {
			if has[m] {
				s.Stages[i].Marks = append(s.Stages[i].Marks, mark)
			}
		}
	}
	return nil
}

// holds reports whether a dotted name has another as whole parts: a stage's
// "reform.grid.points" holds "grid" and "grid.points".
func holds(dotted, name string) bool {
	if !strings.Contains(dotted, name) { // much the quicker search
		return false
	}
	at := strings.LastIndex(dotted, name)
	end := at + len(name)
	return (at == 0 || dotted[at-1] == '.') && (end == len(dotted) || dotted[end] == '.' || dotted[end] == '[')
}
