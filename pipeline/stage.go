package pipeline

import (
	"encoding/json"
	"slices"
)

// A Stage is one computation. Make it with [Kind.Stage], then fill in the rest.
type Stage struct {
	// Name is a slash-separated path such as "australia/steady/baseline".
	Name string
	// Inputs are what the stage may read, under the names its kind uses.
	Inputs Inputs
	// Outputs maps artifacts to the project files that receive a copy of them.
	Outputs map[string]string
	// Marks apply to this stage and to all that follow from it.
	Marks []Mark
	// SeesMarks puts the marks in the key and lets [Task.Marks] return them.
	SeesMarks bool
	// SeesLineage puts the provenance of all earlier stages in the key and lets
	// [Task.Lineage] return it. Such a stage always runs locally.
	SeesLineage bool
	// AllowsMissing runs the stage even if stages that it reads have failed,
	// without those inputs. [Task.Missing] lists them.
	AllowsMissing bool
	// Heavy stages go to the engine's [Executor], if it has one.
	Heavy bool
	// Occasional stages belong to one command, such as a sweep. Their
	// provenance outlives runs of graphs that lack them.
	Occasional bool
	// Setup is for a stage that runs outside programs.
	Setup Setup

	kind       *kind
	parameters []Setting
	encoded    json.RawMessage
	err        error
}

// Kind names the stage's kind.
func (s Stage) Kind() string { return s.kind.name }

// Parameters lists the stage's parameters as they enter its key.
func (s Stage) Parameters() []Setting { return s.parameters }

// With returns the stage with one more value in its key, which [Task.Setting]
// returns. It suits a rule of the whole project, which is no kind's parameter.
func (s Stage) With(setting Setting) Stage {
	s.parameters = append(slices.Clip(s.parameters), setting)
	return s
}

// Inputs maps the names by which a kind reads its inputs to their sources.
type Inputs map[string]Input

// An Input is another stage's artifacts or a file. Make it with [From] or [File].
type Input struct {
	Stage     string   `json:"stage,omitempty"`
	Artifacts []string `json:"artifacts,omitempty"` // none means all
	Path      string   `json:"path,omitempty"`      // slash-separated; relative to the project, or absolute
	Mark      Mark     `json:"mark,omitempty"`
}

// From is the named artifacts of a stage, or all of them. Naming fewer spares reruns.
func From(stage string, artifacts ...string) Input {
	return Input{Stage: stage, Artifacts: artifacts}
}

// File is a file. If it is among a stage's Outputs, that stage runs first.
// The mark may be empty.
func File(path string, mark Mark) Input { return Input{Path: path, Mark: mark} }

// A Mark says what kind of evidence an input is. Marks flow down the graph.
type Mark string

// The marks, from the firmest evidence to that which needs most care.
const (
	Published  Mark = "published"  // printed in the paper
	Public     Mark = "public"     // from an open source
	Assumed    Mark = "assumed"    // chosen where the paper is silent
	Fitted     Mark = "fitted"     // chosen to match a result
	Synthetic  Mark = "synthetic"  // generated to stand in for data
	Restricted Mark = "restricted" // may not be passed on
)

// A Setting is one labelled value of a [Recipe].
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}
