package pipeline

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A Recipe is everything that a stage's result depends on.
type Recipe struct {
	Kind       string    `json:"kind"`
	Code       []Setting `json:"code"` // versions, and a hash for each package; none for a command
	Parameters []Setting `json:"parameters,omitempty"`
	Inputs     []Content `json:"inputs,omitempty"`
	Marks      []Mark    `json:"marks,omitempty"` // only where the stage sees them
}

// Content identifies what a stage read.
type Content struct {
	Input    string `json:"input"`
	Artifact string `json:"artifact,omitempty"` // empty for a file
	Hash     Hash   `json:"sha256"`
	// Executable is kept only for commands, since no other stage can run a file.
	Executable bool `json:"executable,omitempty"`
}

// Key hashes the recipe as labelled text.
func (r Recipe) Key() Key {
	buffer := copyBuffers.Get().(*[32 << 10]byte)
	defer copyBuffers.Put(buffer)
	text := buffer[:0]
	line := func(label, name, value string) {
		text = append(appendQuoted(append(text, label...), name), ' ')
		text = append(append(text, value...), '\n')
	}
	line("kind ", r.Kind, "")
	for _, s := range r.Code {
		line("code ", s.Name, s.Value)
	}
	for _, s := range r.Parameters {
		line("parameter ", s.Name, s.Value)
	}
	for _, c := range r.Inputs {
		line("input ", c.Input, string(appendQuoted(nil, c.Artifact))+" "+string(c.Hash))
		if c.Executable {
			line("executable ", c.Input, "")
		}
	}
	for _, m := range r.Marks {
		line("mark ", string(m), "")
	}
	return Key(hashBytes(text))
}

// appendQuoted is strconv.AppendQuote, but quick where nothing needs escaping.
func appendQuoted(text []byte, s string) []byte {
	for i := range len(s) {
		if c := s[i]; c < ' ' || c > '~' || c == '"' || c == '\\' {
			return strconv.AppendQuote(text, s)
		}
	}
	return append(append(append(text, '"'), s...), '"')
}

// A Record is the provenance of one computation: what went in, what came out,
// and what it cost.
type Record struct {
	Recipe    Recipe     `json:"recipe"`
	Artifacts []Artifact `json:"artifacts"`
	Metrics   []Metric   `json:"metrics,omitempty"`
	Warnings  []string   `json:"warnings,omitempty"`

	Started time.Time `json:"started"`
	Seconds float64   `json:"seconds"`
	// PeakMemory is the high-water mark in bytes of the process that ran the
	// stage, which other stages may have shared.
	PeakMemory int64  `json:"peak_memory"`
	Host       string `json:"host"`
	Platform   string `json:"platform"`

	// Isolation is read through [Record.Confinement].
	Isolation Confinement `json:"isolation,omitempty"`
	// Programs are the versions of the installed programs that a command called, where they could be learnt.
	Programs []Setting `json:"programs,omitempty"`
}

// An Artifact is one result of a stage.
type Artifact struct {
	Name string `json:"name"`
	Hash Hash   `json:"sha256"`
	Size int64  `json:"size"`

	Executable bool `json:"executable,omitempty"`
}

// A Metric is a diagnostic, such as a residual or a count of solves.
type Metric struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
}

// Artifact finds an artifact by name.
func (r *Record) Artifact(name string) (Artifact, bool) {
	// Those of a stored record are sorted.
	if i, found := slices.BinarySearchFunc(r.Artifacts, name, func(a Artifact, name string) int { return strings.Compare(a.Name, name) }); found {
		return r.Artifacts[i], true
	}
	for _, artifact := range r.Artifacts {
		if artifact.Name == name {
			return artifact, true
		}
	}
	return Artifact{}, false
}

// within lists the artifact of that name, or else the files of a command's folder of that name.
func (r *Record) within(name string) []Artifact {
	if artifact, ok := r.Artifact(name); ok {
		return []Artifact{artifact}
	}
	var files []Artifact
	for _, artifact := range r.Artifacts {
		if r.Recipe.Kind == commandKindName && within(artifact.Name, name) {
			files = append(files, artifact)
		}
	}
	return files
}

// A Change is one difference between two recipes.
type Change struct {
	Part string `json:"part"` // "kind", "code", "parameter", "file", "input" or "marks"
	Name string `json:"name"`
	From string `json:"from"` // empty if it is new
	To   string `json:"to"`   // empty if it is gone
}

func (c Change) String() string {
	from, to := c.From, c.To
	if c.Part == "file" || c.Part == "input" || c.Part == "code" && c.Name != "go" {
		from, to = Hash(from).Short(), Hash(to).Short()
	}
	var text bytes.Buffer
	fmt.Fprintf(&text, "%s %s", c.Part, c.Name)
	switch {
	case c.From == "":
		fmt.Fprintf(&text, " is new: %s", to)
	case c.To == "":
		fmt.Fprintf(&text, " is gone: it was %s", from)
	default:
		fmt.Fprintf(&text, " changed from %s to %s", from, to)
	}
	return text.String()
}

// Changes lists how r differs from an earlier recipe. The stage's inputs give
// files and upstream stages their names.
func (r Recipe) Changes(earlier Recipe, inputs Inputs) []Change {
	changes := differences("kind", []Setting{{"name", earlier.Kind}}, []Setting{{"name", r.Kind}})
	changes = append(changes, differences("parameter", earlier.Parameters, r.Parameters)...)
	for _, part := range []string{"file", "input"} {
		changes = append(changes, differences(part, earlier.contents(part, inputs), r.contents(part, inputs))...)
	}
	if r.Kind != commandKindName {
		changes = append(changes, differences("code", earlier.Code, r.Code)...)
	}
	return append(changes, differences("marks", []Setting{{"list", fmt.Sprint(earlier.Marks)}}, []Setting{{"list", fmt.Sprint(r.Marks)}})...)
}

// contents lists the hashes of the recipe's project files, or of its other inputs.
func (r Recipe) contents(part string, inputs Inputs) []Setting {
	var settings []Setting
	for _, c := range r.Inputs {
		input := inputs[c.Input]
		name := c.Input
		switch {
		case input.Path != "":
			name = input.Path
		case input.Stage != "":
			name = input.Stage + ":" + c.Artifact
		}
		if isFile := input.Stage == "" && c.Artifact == ""; isFile == (part == "file") {
			settings = append(settings, Setting{name, string(c.Hash)})
			if c.Executable {
				settings = append(settings, Setting{name + "'s permission", "executable"})
			}
		}
	}
	return settings
}

func differences(part string, before, after []Setting) []Change {
	was, is := map[string]string{}, map[string]bool{}
	for _, s := range before {
		was[s.Name] = s.Value
	}
	var changes []Change
	for _, s := range after {
		if was[s.Name] != s.Value && !is[s.Name] {
			changes = append(changes, Change{part, s.Name, was[s.Name], s.Value})
		}
		is[s.Name] = true
	}
	for _, s := range before {
		if !is[s.Name] {
			changes = append(changes, Change{part, s.Name, s.Value, ""})
		}
	}
	return changes
}
