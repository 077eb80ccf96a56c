package pipeline

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"tenure/internal/parallel"
)

// A job is a stage with its inputs resolved: all that a process needs to compute it.
type job struct {
	Stage      string          `json:"stage"`
	Project    string          `json:"project"`
	Cache      string          `json:"cache"`
	Recipe     Recipe          `json:"recipe"`
	Parameters json.RawMessage `json:"parameters"`
	Inputs     Inputs          `json:"inputs"`
	Promised   []string        `json:"promised"` // artifacts that the stage's outputs need
	Missing    []Missing       `json:"missing,omitempty"`
	Scratch    string          `json:"scratch,omitempty"`
	Setup      Setup           `json:"setup,omitzero"`
	Confined   bool            `json:"confined,omitempty"`
	// Restricted is filled in only for a job that goes to another machine.
	Restricted []string `json:"restricted,omitempty"`
	// Replaces is the start of the stored result that a forced job is to replace.
	Replaces time.Time `json:"replaces,omitzero"`

	kind       *kind
	lineage    []Ancestor
	restricted func() []string
	scratch    *scratch
	cleaning   *cleanup
	keyed      sync.Once
	knownKey   Key
}

// key must not be called until the recipe is complete.
func (j *job) key() Key {
	j.keyed.Do(func() { j.knownKey = j.Recipe.Key() })
	return j.knownKey
}

// stored returns the job's result if the store has it, unless that is the one to replace.
func (j *job) stored(s *store) *Record {
	if !j.Replaces.IsZero() {
		if record, err := s.record(j.key()); err != nil || record.Started.Equal(j.Replaces) {
			return nil
		}
	}
	record, _ := s.lookup(j.key())
	return record
}

// compute runs the job and, if it succeeds, commits its artifacts and then its record.
func (j *job) compute(ctx context.Context, s *store, cores parallel.Runner, notify func(Event)) (*Record, error) {
	task := &Task{job: j, store: s, cores: cores, notify: notify, drafts: map[string]draft{}, metrics: map[string]float64{}}
	defer func() {
		for _, d := range task.drafts {
			os.Remove(d.path)
		}
	}()
	record := &Record{Recipe: j.Recipe, Started: time.Now(), Platform: runtime.GOOS + "/" + runtime.GOARCH}
	if err := j.call(ctx, task); err != nil {
		return nil, err
	}
	// A kind that was interrupted may have stopped early without saying so.
	if err := cmp.Or(ctx.Err(), task.spoiltBy(nil)); err != nil {
		return nil, err
	}
	record.Seconds, record.Started = time.Since(record.Started).Seconds(), record.Started.UTC()
	record.Host, _ = os.Hostname()
	task.mu.Lock() // a program that the stage has passed on may be ending
	record.PeakMemory, record.Warnings = task.memory, task.warnings
	task.mu.Unlock()
	if record.PeakMemory == 0 {
		record.PeakMemory = peakMemory()
	}
	if task.sandboxed {
		record.Programs, record.Isolation = task.programs, Unconfined
		if j.Confined {
			record.Isolation = Confined
		}
		os.RemoveAll(j.failureLogs())
		task.keepPrinted()
	}
	for _, name := range slices.Sorted(maps.Keys(task.metrics)) {
		record.Metrics = append(record.Metrics, Metric{name, task.metrics[name]})
	}
	for _, name := range slices.Sorted(maps.Keys(task.drafts)) {
		d := task.drafts[name]
		record.Artifacts = append(record.Artifacts, Artifact{name, d.hash, d.size, d.executable})
	}
	for _, name := range j.Promised {
		if len(record.within(name)) == 0 {
			return nil, fmt.Errorf("the stage did not write its output %q", name)
		}
	}
	for name, d := range task.drafts {
		if err := s.place(d, s.blobPath(d.hash)); err != nil {
			return nil, err
		}
		delete(task.drafts, name)
	}
	if err := s.writeSealed(s.recordPath(j.key()), record); err != nil {
		return nil, err
	}
	os.RemoveAll(s.path("checkpoints", string(j.key())))
	return record, nil
}

// call turns a panic into a failure of this stage alone.
func (j *job) call(ctx context.Context, task *Task) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v\n%s", cause, debug.Stack())
		}
	}()
	own, cancel := context.WithCancelCause(context.WithValue(ctx, taskKey{}, task))
	task.cancel = cancel
	defer cancel(nil)
	defer task.passOnSandboxes(ctx)
	err = j.kind.run(own, task, j.Parameters)
	if aborted, ok := context.Cause(own).(abort); ok {
		return aborted.error
	}
	return err
}
