package provenance

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"tenure/internal/render"
	"tenure/internal/steps/reform"
	"tenure/pipeline"
)

// An Explanation is the chain from some results back to data, parameters and code.
type Explanation struct {
	Target  string  `json:"target"`
	Number  *Number `json:"number,omitempty"`
	Current bool    `json:"current"`
	// Stale says what has changed since, stage by stage.
	Stale  []string        `json:"stale,omitempty"`
	Marks  []pipeline.Mark `json:"marks"`
	Data   []File          `json:"data"`
	Stages []Explained     `json:"stages"` // the results first
}

// A Number is one cell of an exhibit, with the paper's if it prints one.
type Number struct {
	Row       string       `json:"row"`
	Column    string       `json:"column"`
	Value     *float64     `json:"value"`
	Basis     render.Basis `json:"basis,omitempty"`
	Published string       `json:"published,omitempty"`
	Verdict   string       `json:"verdict,omitempty"`
	Effect    string       `json:"effect,omitempty"` // the change from the baseline, in words
	RepeatOf  string       `json:"repeat_of,omitempty"`
	// Cause is one that an experiment has shown, Evidence its stage, and Command the way to repeat it.
	Cause    string `json:"cause,omitempty"`
	Reason   string `json:"reason,omitempty"`
	Evidence string `json:"evidence,omitempty"`
	Command  string `json:"command,omitempty"`
	Note     string `json:"note,omitempty"` // on the printed number
}

// Explained is a step with its whole record.
type Explained struct {
	pipeline.Entry
	Fingerprint pipeline.Hash `json:"code_fingerprint"`
	*pipeline.Record
	// Logs is the folder that holds what a command printed and logged.
	Logs string `json:"logs,omitempty"`
}

// Explain traces the named stages back. The statuses say whether they are current.
func (g Graph) Explain(target string, stages []string, statuses []pipeline.Status) *Explanation {
	chain := g.Chain(stages...)
	e := &Explanation{Target: target, Current: true, Marks: []pipeline.Mark{}, Data: append([]File{}, Files(chain...)...)}
	for _, s := range slices.Backward(chain) {
		e.Stages = append(e.Stages, Explained{Entry: s.Entry, Fingerprint: Fingerprint(s), Record: s.Record})
		e.Marks = append(e.Marks, s.Marks...)
	}
	slices.Sort(e.Marks)
	e.Marks = slices.Compact(e.Marks)
	for _, status := range statuses {
		for _, reason := range g.outdated(status) {
			e.Current = false
			if status.State != pipeline.Pending {
				e.Stale = append(e.Stale, status.Stage+": "+reason)
			}
		}
	}
	return e
}

// outdated also notices a result that the cache holds from another run than the last.
func (g Graph) outdated(status pipeline.Status) []string {
	s, known := g[status.Stage]
	switch {
	case status.Record == nil && len(status.Reasons) == 0:
		return []string{"it must run again"}
	case status.Record == nil:
		return status.Reasons
	case !known:
		return []string{"it has not run in this project yet"}
	}
	var reasons []string
	for _, change := range status.Record.Recipe.Changes(s.Record.Recipe, s.Inputs) {
		reasons = append(reasons, change.String())
	}
	if len(reasons) == 0 {
		return status.Reasons
	}
	return reasons
}

// WriteText writes the explanation for a terminal.
func (e *Explanation) WriteText(w io.Writer) {
	if e.Number != nil {
		e.Number.writeText(w, e.Target)
	}
	if e.Current {
		fmt.Fprintf(w, "%s is current.\n", e.Target)
	} else {
		fmt.Fprintf(w, "%s is out of date. What follows is how it was last made.\n", e.Target)
	}
	for _, reason := range e.Stale {
		fmt.Fprintf(w, "  %s\n", reason)
	}
	if len(e.Marks) > 0 {
		fmt.Fprintf(w, "Its inputs are %s.\n", joinMarks(e.Marks))
	}
	if len(e.Data) > 0 {
		fmt.Fprintln(w, "\nData")
	} else {
		fmt.Fprintln(w, "It reads no data file. `tenure parameters STUDY` says where each of a study's parameters comes from.")
	}
	for _, file := range e.Data {
		fmt.Fprintf(w, "  %s  %s  sha256 %s\n", file.Path, file.Mark, file.Hash.Short())
		if file.Source != "" {
			fmt.Fprintf(w, "    %s\n", file.Source)
		}
	}
	var chain []Step
	for _, s := range slices.Backward(e.Stages) {
		chain = append(chain, Step{Entry: s.Entry, Record: s.Record})
	}
	parameters := Abridge(chain)
	for _, s := range e.Stages {
		writeStep(w, Step{Entry: s.Entry, Record: s.Record}, parameters[s.Stage])
		if s.Logs != "" {
			writeField(w, "logs", s.Logs)
		}
	}
}

func (n *Number) writeText(w io.Writer, target string) {
	value := "not computed"
	if n.Value != nil {
		value = render.Exact(*n.Value)
	}
	fmt.Fprintf(w, "%s, row %s, column %s: %s\n", target, n.Row, n.Column, value)
	basis := string(n.Basis)
	if n.Basis == render.Predicted && n.Verdict == "" {
		basis = "" // only the numbers that a paper prints are told apart from fitted ones
	}
	for _, line := range [][2]string{
		{"basis", basis}, {"published", n.Published}, {"verdict", n.Verdict}, {"effect", n.Effect},
		{"repeats", n.RepeatOf}, {"cause", n.Cause}, {"reason", n.Reason}, {"check it", n.Command}, {"note", n.Note},
	} {
		if line[1] != "" {
			writeField(w, line[0], line[1])
		}
	}
	fmt.Fprintln(w)
}

func writeStep(w io.Writer, s Step, parameters Parameters) {
	r := s.Record
	fmt.Fprintf(w, "\n%s\n", s.Stage)
	var outputs, settings, metrics []string
	for _, output := range s.Outputs {
		outputs = append(outputs, fmt.Sprintf("%s  sha256 %s", output.Path, output.Hash.Short()))
	}
	reads := Needs(s)
	for _, file := range Files(s) {
		reads = append(reads, file.Path)
	}
	if parameters.Like != "" && len(parameters.Settings) > 0 {
		settings = []string{"as in " + parameters.Like + ", but"}
	} else if parameters.Like != "" {
		settings = []string{"as in " + parameters.Like}
	}
	layout := 0
	for _, setting := range parameters.Settings {
		if reform.IsLayout(setting.Name) {
			layout++
		} else {
			settings = append(settings, setting.Name+" = "+setting.Value)
		}
	}
	if layout > 0 {
		settings = append(settings, fmt.Sprintf("and %d that lay out its rows and labels, which --json lists", layout))
	}
	for _, m := range r.Metrics {
		metrics = append(metrics, m.Name+" = "+render.Format{}.Show(m.Value))
	}
	writeField(w, "wrote", outputs...)
	writeField(w, "read", reads...)
	writeField(w, "parameters", settings...)
	writeField(w, "measured", metrics...)
	writeField(w, "warned", r.Warnings...)
	if !isCommand(s) {
		writeField(w, "code", fmt.Sprintf("%s, fingerprint %s, %s", r.Recipe.Kind, Fingerprint(s).Short(), GoVersion(s)))
	}
	for _, program := range r.Programs {
		writeField(w, "program", program.Name+": "+program.Value)
	}
	if confinement := r.Confinement(); confinement != "" {
		writeField(w, "isolation", string(confinement))
	}
	writeField(w, "ran", fmt.Sprintf("%s on %s (%s), in %.2f s and %d MB", r.Started.Format(time.RFC3339), r.Host, r.Platform, r.Seconds, r.PeakMemory>>20))
	writeField(w, "key", pipeline.Hash(s.Key).Short())
}

func writeField(w io.Writer, name string, lines ...string) {
	for _, line := range lines {
		fmt.Fprintf(w, "  %-11s %s\n", name, line)
		name = ""
	}
}

// GoVersion is the version of Go that built a step's code.
func GoVersion(s Step) string {
	for _, setting := range s.Record.Recipe.Code {
		if setting.Name == "go" {
			return setting.Value
		}
	}
	return "unknown Go version"
}

func joinMarks(marks []pipeline.Mark) string {
	words := make([]string, len(marks))
	for i, mark := range marks {
		words[i] = string(mark)
	}
	return strings.Join(words, ", ")
}
