package pipeline

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"slices"
	"sync"

	"tenure/internal/parallel"
)

// A Task is a running stage's only way to the outside. Its methods may be
// called from several goroutines.
type Task struct {
	job    *job
	store  *store
	cores  parallel.Runner
	notify func(Event)

	mu       sync.Mutex
	drafts   map[string]draft
	metrics  map[string]float64
	warnings []string
	memory   int64 // of a child process, if the stage ran one

	sandboxed bool
	programs  []Setting
	// spoilt fails the stage whatever it returns.
	spoilt error

	cancel   context.CancelCauseFunc
	aborted  sync.Once
	idle     shelf
	keyedBox sync.Once
	boxKey   string
	printed  bytes.Buffer

	indexed  sync.Once
	contents map[string][]Content // the recipe's, by input
}

// Inputs lists the names of the declared inputs, sorted.
func (t *Task) Inputs() []string { return slices.Sorted(maps.Keys(t.job.Inputs)) }

// Has reports whether the input was declared and holds the artifact.
// An empty artifact asks only about the input.
func (t *Task) Has(input, artifact string) bool {
	_, declared := t.job.Inputs[input]
	return declared && (artifact == "" || slices.Contains(t.Artifacts(input), artifact))
}

// Artifacts lists what an input from another stage holds.
func (t *Task) Artifacts(input string) []string {
	var names []string
	for _, c := range t.contentsOf(input) {
		if c.Artifact != "" {
			names = append(names, c.Artifact)
		}
	}
	return names
}

// Read returns an artifact of an input from another stage.
func (t *Task) Read(input, artifact string) ([]byte, error) {
	content, err := t.content(input, artifact)
	if err != nil {
		return nil, err
	}
	if artifact == "" {
		return nil, fmt.Errorf("input %q is a file: use Open", input)
	}
	return t.store.readBlob(content.Hash)
}

func (t *Task) contentsOf(input string) []Content {
	t.indexed.Do(func() {
		t.contents = make(map[string][]Content, len(t.job.Inputs))
		for _, c := range t.job.Recipe.Inputs {
			t.contents[c.Input] = append(t.contents[c.Input], c)
		}
	})
	return t.contents[input]
}

func (t *Task) content(input, artifact string) (Content, error) {
	for _, c := range t.contentsOf(input) {
		if c.Artifact == artifact {
			return c, nil
		}
	}
	if source, ok := t.job.Inputs[input]; ok {
		return Content{}, fmt.Errorf("input %q (%s%s) holds no artifact %q, only %q", input, source.Stage, source.Path, artifact, t.Artifacts(input))
	}
	return Content{}, fmt.Errorf("the stage declares no input %q", input)
}

// Write stores an artifact. It is kept only if the stage succeeds.
func (t *Task) Write(artifact string, content []byte) error {
	return t.writeFrom(artifact, bytes.NewReader(content), false)
}

func (t *Task) writeFrom(artifact string, content io.Reader, executable bool) error {
	d, err := t.store.draft(content)
	if err != nil {
		return err
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if _, taken := t.drafts[artifact]; taken || artifact == "" {
		os.Remove(d.path)
		return fmt.Errorf("artifact %q is unnamed or written twice", artifact)
	}
	d.executable = executable
	t.drafts[artifact] = d
	return nil
}

// Marks lists the marks that reach the stage, if it has SeesMarks set.
func (t *Task) Marks() []Mark { return t.job.Recipe.Marks }

// A Missing input is one whose stage has no result.
type Missing struct {
	Input string `json:"input"`
	// Cause is the stage that failed: the input's own, or one that it follows from.
	Cause string `json:"cause"`
}

// Missing lists the inputs that the stage lacks, sorted, if it has AllowsMissing set.
func (t *Task) Missing() []Missing { return t.job.Missing }

// Setting returns a value that [Stage.With] gave the stage.
func (t *Task) Setting(name string) (value string, ok bool) {
	for _, setting := range t.job.Recipe.Parameters {
		if setting.Name == name {
			value, ok = setting.Value, true
		}
	}
	return value, ok
}

// Workers bounds the worker numbers that [Task.For] passes.
func (t *Task) Workers() int { return t.cores.Workers() }

// For calls body for each item in [0, n) on whatever cores other stages leave
// idle. No two concurrent calls share a worker number. For the result not to
// depend on the number of cores, body should write only to its item's own slot.
func (t *Task) For(n int, body func(worker, item int)) { t.cores.For(n, body) }

// Progress reports how far the stage is. A total of zero means unknown.
func (t *Task) Progress(done, total int, detail string) {
	t.notify(Event{Stage: t.job.Stage, Step: Progressed, Done: done, Total: total, Message: detail})
}

// Warn adds a warning to the provenance. It is shown whenever the result is used.
func (t *Task) Warn(format string, args ...any) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.warnings = append(t.warnings, fmt.Sprintf(format, args...))
}

// Measure adds a finite diagnostic, such as a residual, to the provenance.
func (t *Task) Measure(name string, value float64) {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.metrics[name] = value
}

// Checkpoints returns a folder that survives interruption, for this key alone.
// It is removed when the stage succeeds. A file in it may end half-written, and
// the result must not depend on whether the folder was empty.
func (t *Task) Checkpoints() (string, error) {
	dir := t.store.path("checkpoints", string(t.job.key()))
	return dir, t.store.mkdir(dir)
}
