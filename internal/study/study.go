// Package study is what a model's planner sees of pipeline.toml: one study's
// settings, scenarios and data files, and the stages that it adds.
package study

import (
	"cmp"
	"fmt"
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
	// Own marks a user's own model, whose parameters no paper is known to print.
	Own bool
	// Plan adds the study's stages. It reads no data.
	Plan func(*Study) error
	// Law names the law under the study's own parameters, unless its key `law` does.
	Law string
	// Rows are the model's own results. Read them with [Study.Rows].
	Rows []Row
	// Welfare is a sentence that says what a steady state's gain measures. It is empty for a model without gains.
	Welfare string
	Notes   Notes
	// Others are the levels, in money a household and period, whose change is the gain of someone who is no household.
	Others      []Row
	Governments []Government
	Official    []Official
	// Featured, if not empty, is the scenario on which the page opens.
	Featured string
	// Policies gives the names by which people know some of the parameters.
	Policies map[string]string
	// Labels put into words the keys of the government's accounts, and of the
	// dimensions and groups of winners and losers, where the key itself will not do.
	Labels map[string]string
	// Limits are the questions that the model cannot answer.
	Limits []Limit

	// Question is what the paper asks, in a sentence of our own.
	Question string
	// MainExhibit is the ID of the table that answers it.
	MainExhibit string
	Claims      []Claim
	// Changes are the paper's numbers that are a reform's effect already, such as gains in welfare.
	Changes []Cells
	// Features are what the paper's text says of its figures.
	Features []Feature
}

// Notes are sentences of a model's own for the general exhibits. Any may be empty.
type Notes struct {
	// LongRun says what the living bring into a comparison of steady states, and how that biases their gains.
	LongRun string
	// Path and Deciles explain the look of a figure of a transition, and of gains by decile.
	Path, Deciles string
	// Welfare says how the table of winners' measure differs from that of the table of effects.
	Welfare string
}

// Keys are those of a study that mean the same for every model.
var Keys = []string{
	"model", "title", "extends", "omit", "status", "scenarios", "robustness", "sweeps", "experiments", "prices",
	"accuracy", "max_solves", "baseline", "law",
}

// A Study is one [studies.NAME] table with what it extends, and the plan made from it.
type Study struct {
	Name, Title string
	Model       Model
	Settings    *config.Value
	Data        *Catalogue
	Figures     Figures

	Stages      []pipeline.Stage
	Cases       []Case // the baseline first; set by Scenarios
	Exhibits    []Exhibit
	Unavailable []Unavailable
	Solvers     Solvers
	Experiments []Experiment
	// Estimated describes each parameter that a calibration estimates.
	Estimated map[string]Estimated
	// Findings is the text of its file of outside findings, if it has one.
	Findings string
	// Checks are the stages that test the paper's printed numbers against each other.
	Checks []string
	// FromPanel lists the parameters that take the estimates of an income process, if the study says which.
	FromPanel []string
	// Check, if set, adds a stage that tests the model against the contract, and returns its name.
	Check func() string

	prepare    func(*pipeline.Stage)
	index      stageIndex
	caseAt     map[string]int
	start, law string // its keys `baseline` and `law`
}

// Figures say how the files of figures are made. They are those of render.Print, which a study does not import.
type Figures struct {
	Uncaptioned bool
	Width       float64
	DPI         int
}

// Estimated is a parameter's meaning, and its unit unless it is a plain number.
type Estimated struct{ Meaning, Unit string }

// An Exhibit is a table, a figure or both. Its stage is named STUDY/ID.
type Exhibit struct {
	ID            string
	Table, Figure bool
}

// Unavailable is an exhibit of the paper that the study cannot make as it is set up.
type Unavailable struct{ ID, Reason string }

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
func (s *Study) Add(stage pipeline.Stage) string { return s.put(stage, false) }

// ReplaceHeavy is AddHeavy, but takes the place of any stage of that name.
func (s *Study) ReplaceHeavy(stage pipeline.Stage) string {
	stage.Heavy = true
	return s.put(stage, true)
}

func (s *Study) put(stage pipeline.Stage, replaces bool) string {
	if s.prepare != nil {
		s.prepare(&stage)
	}
	s.index.catchUp(s.Stages)
	if i, taken := s.index.find(s.Stages, stage.Name); taken && replaces {
		s.Stages[i] = stage
		s.index.noteNeeds(stage)
	} else {
		s.Stages = append(s.Stages, stage)
	}
	return stage.Name
}

// AddHeavy adds a stage that is worth sending to a cluster, and returns its name.
func (s *Study) AddHeavy(stage pipeline.Stage) string {
	stage.Heavy = true
	return s.Add(stage)
}

// Has reports whether the study has a stage of that full name so far.
func (s *Study) Has(stage string) bool {
	_, found := s.Find(stage)
	return found
}

// Find gives the study's stage of that full name.
func (s *Study) Find(name string) (pipeline.Stage, bool) {
	if i, found := s.index.find(s.Stages, name); found {
		return s.Stages[i], true
	}
	return pipeline.Stage{}, false
}

// IsNeeded reports whether any of the study's stages so far reads another.
func (s *Study) IsNeeded(stage string) bool {
	s.index.catchUp(s.Stages)
	return s.index.needed[stage]
}

// CaseIndex is the place of a scenario among those that [Scenarios] listed, or -1.
func (s *Study) CaseIndex(name string) int {
	if i, listed := s.caseAt[name]; listed {
		return i
	}
	return -1
}

// Skip lists an exhibit of the paper as not made, for the scorecard and the report.
func (s *Study) Skip(exhibit, reason string) {
	s.Unavailable = append(s.Unavailable, Unavailable{exhibit, reason})
}

// File is a data file as an input, marked with its status.
func (s *Study) File(path string) pipeline.Input { return s.Data.File(path) }

// Files is File for each match of a pattern, sorted.
func (s *Study) Files(pattern string) []pipeline.Input { return s.Data.Files(pattern) }

// Start names the scenario from which a reform starts if it names none.
func (s *Study) Start() string { return cmp.Or(s.start, Baseline) }

// LawOf names the law in force under a scenario. It is empty if there is nothing to say.
func (s *Study) LawOf(scenario string) string {
	if scenario == Baseline {
		return cmp.Or(s.law, s.Model.Law)
	}
	c, _ := s.Case(scenario)
	return c.Title
}

// Case finds one of the study's scenarios.
func (s *Study) Case(name string) (Case, error) {
	if i := s.CaseIndex(name); i >= 0 && i < len(s.Cases) && s.Cases[i].Name == name {
		return s.Cases[i], nil
	}
	var known []string
	for _, c := range s.Cases {
		if c.Name == name {
			return c, nil
		}
		known = append(known, c.Name)
	}
	return Case{}, fmt.Errorf("study %s has no scenario %q%s", s.Name, name, cmp.Or(param.Hint(name, known), "; it has "+strings.Join(known, ", ")))
}
