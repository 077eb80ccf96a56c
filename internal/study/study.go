// Package study is what a model's planner sees of pipeline.toml: one study's
// settings, scenarios and data files, and the stages that it adds.
package study

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"tenure/internal/config"
	"tenure/internal/param"
	"tenure/pipeline"
)

// A Model turns a study's settings into stages.
type Model struct {
	// Name is the value of a study's `model` key, and names its file of published numbers.
	Name     string
	Citation string
	// Plan adds the study's stages. It reads no data.
	Plan func(*Study) error
	// Rows are the numbers of a summary that reform tables show. Sweeps and
	// transitions draw those marked Headline.
	Rows []Row
	// Welfare says what a steady state's gain measures, such as
	// "Newborns' consumption-equivalent gain".
	Welfare string
}

// A Row describes one number of a model's summary.
type Row struct {
	Key, Label string
	Digits     int
	Headline   bool
	// Effect marks a number that is already relative to the baseline, such as a welfare gain.
	Effect bool
}

// Keys are those of a study that mean the same for every model.
var Keys = []string{"model", "title", "extends", "omit", "status", "scenarios", "robustness", "sweeps"}

// A Study is one [studies.NAME] table with what it extends, and the plan made from it.
type Study struct {
	Name, Title string
	Model       Model
	Settings    *config.Value
	Data        *Catalogue
	Uncaptioned bool // its figures' files leave out the title and notes

	Stages      []pipeline.Stage
	Cases       []Case // the baseline first; set by Scenarios
	Exhibits    []Exhibit
	Unavailable []Unavailable
	FixedPrices FixedPrices
}

// An Exhibit is a table, a figure or both. Its stage is named STUDY/ID.
type Exhibit struct {
	ID            string
	Table, Figure bool
}

// Unavailable is an exhibit of the paper that the study cannot make as it is set up.
type Unavailable struct{ ID, Reason string }

// FixedPrices is how `tenure solve --at` solves households at given prices.
type FixedPrices struct {
	// Names are the prices that must be given, such as "price" and "rent".
	Names []string
	// Stage makes a stage that writes a summary. The prices are in the order of Names.
	Stage func(name, scenario string, prices []float64) pipeline.Stage
}

// Decode fills the model's own settings from all of the study's keys but Keys.
// They must include `parameters`.
func (s *Study) Decode(into any) error { return config.Decode(s.Settings, into, Keys...) }

// Errorf reports a fault at a dotted key of the study, or at the nearest table that is written.
func (s *Study) Errorf(key, format string, args ...any) error {
	at := s.Settings
	for part := range strings.SplitSeq(key, ".") {
		at = cmp.Or(at.Get(part), at)
	}
	return at.Errorf(format, args...)
}

// Stage is the full name of one of the study's stages.
func (s *Study) Stage(name string) string { return s.Name + "/" + name }

// Steady names the stage that solves a scenario's steady state.
func (s *Study) Steady(scenario string) string { return s.Stage("steady/" + scenario) }

// Transition names the stage that solves the path to a scenario.
func (s *Study) Transition(scenario string) string { return s.Stage("transition/" + scenario) }

// Add adds a cheap stage, which always runs locally, and returns its name.
func (s *Study) Add(stage pipeline.Stage) string {
	s.Stages = append(s.Stages, stage)
	return stage.Name
}

// AddHeavy adds a stage that is worth sending to a cluster, and returns its name.
func (s *Study) AddHeavy(stage pipeline.Stage) string {
	stage.Heavy = true
	return s.Add(stage)
}

// Has reports whether the study has a stage of that full name so far.
func (s *Study) Has(stage string) bool {
	return slices.ContainsFunc(s.Stages, func(added pipeline.Stage) bool { return added.Name == stage })
}

// Skip lists an exhibit of the paper as not made, for the scorecard and the report.
func (s *Study) Skip(exhibit, reason string) {
	s.Unavailable = append(s.Unavailable, Unavailable{exhibit, reason})
}

// File is a data file as an input, marked with its status.
func (s *Study) File(path string) pipeline.Input { return s.Data.File(path) }

// Files is File for each match of a pattern, sorted.
func (s *Study) Files(pattern string) []pipeline.Input { return s.Data.Files(pattern) }

// Case finds one of the study's scenarios.
func (s *Study) Case(name string) (Case, error) {
	var known []string
	for _, c := range s.Cases {
		if c.Name == name {
			return c, nil
		}
		known = append(known, c.Name)
	}
	return Case{}, fmt.Errorf("study %s has no scenario %q%s", s.Name, name, cmp.Or(param.Hint(name, known), "; it has "+strings.Join(known, ", ")))
}

// Order checks prices given by name and lists them in the order of Names.
func (f FixedPrices) Order(prices map[string]float64) ([]float64, error) {
	if f.Stage == nil {
		return nil, errors.New("its model has no prices to fix")
	}
	for _, name := range slices.Sorted(maps.Keys(prices)) {
		if !slices.Contains(f.Names, name) {
			return nil, fmt.Errorf("no price %q; give %s", name, strings.Join(f.Names, " and "))
		}
	}
	ordered := make([]float64, len(f.Names))
	for i, name := range f.Names {
		if ordered[i] = prices[name]; !(ordered[i] > 0) || math.IsInf(ordered[i], 0) {
			return nil, fmt.Errorf("give a positive number for %s", name)
		}
	}
	return ordered, nil
}
