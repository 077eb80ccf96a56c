package pipeline

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A Run is the state in which a run left the project: the stages it brought up
// to date, with those of earlier runs that it did not touch. A run that changes
// nothing leaves no record.
type Run struct {
	Number  int       `json:"number"` // from 1
	Started time.Time `json:"started"`
	Seconds float64   `json:"seconds"`
	Cores   int       `json:"cores"`
	Entries []Entry   `json:"stages"` // sorted by name
}

// An Entry ties a stage's name and files to the [Record] under its key.
type Entry struct {
	Stage      string   `json:"stage"`
	Key        Key      `json:"key"`
	Inputs     Inputs   `json:"inputs,omitempty"`
	Outputs    []Output `json:"outputs,omitempty"`
	Marks      []Mark   `json:"marks,omitempty"`
	Occasional bool     `json:"occasional,omitempty"`
}

// An Output is a project file that holds a copy of an artifact.
type Output struct {
	Path     string `json:"path"`
	Artifact string `json:"artifact"`
	Hash     Hash   `json:"sha256"`
}

// Entry finds a stage's entry.
func (r *Run) Entry(stage string) (Entry, bool) {
	i, ok := slices.BinarySearchFunc(r.Entries, stage, func(e Entry, name string) int { return strings.Compare(e.Stage, name) })
	if !ok {
		return Entry{}, false
	}
	return r.Entries[i], true
}

// Runs lists the numbers of the project's recorded runs, oldest first.
func (e *Engine) Runs() ([]int, error) {
	files, err := os.ReadDir(e.state.path("runs"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var numbers []int
	for _, file := range files {
		if number, err := strconv.Atoi(strings.TrimSuffix(file.Name(), ".json")); err == nil {
			numbers = append(numbers, number)
		}
	}
	slices.Sort(numbers)
	return numbers, nil
}

func (e *Engine) runPath(number int) string {
	return e.state.path("runs", fmt.Sprintf("%06d.json", number))
}

// ReadRun reads a recorded run.
func (e *Engine) ReadRun(number int) (*Run, error) {
	run := &Run{}
	if err := readSealed(e.runPath(number), run); errors.Is(err, fs.ErrNotExist) {
		return nil, &InputError{fmt.Errorf("there is no run %d", number)}
	} else if err != nil {
		return nil, err
	}
	return run, nil
}

// LastRun reads the latest run. Before any, it has number 0 and no entries.
func (e *Engine) LastRun() (*Run, error) {
	numbers, err := e.Runs()
	if err != nil || len(numbers) == 0 {
		return &Run{}, err
	}
	run, err := e.ReadRun(numbers[len(numbers)-1])
	if err != nil {
		return &Run{Number: numbers[len(numbers)-1]}, err
	}
	return run, nil
}

// recordRun merges the outcomes into the last run's entries. Only a run of the
// whole graph can tell that a stage no longer exists.
func (e *Engine) recordRun(project *os.Root, s *scheduler, stages []Stage, started time.Time, whole bool) error {
	// An interrupted run records what it finished, too.
	unlock, err := e.state.lock(context.Background(), "runs", exclusive, func() {})
	if err != nil {
		return err
	}
	defer unlock()
	last, err := e.LastRun()
	if err != nil && !errors.Is(err, errDamaged) {
		return err
	}
	entries := map[string]Entry{}
	for _, entry := range last.Entries {
		if _, exists := s.graph.Stage(entry.Stage); exists || entry.Occasional || !whole {
			entries[entry.Stage] = entry
		}
	}
	for _, stage := range stages {
		if record := s.outcome(stage.Name).record; record != nil {
			entries[stage.Name] = newEntry(stage, record, s.graph.Marks(stage.Name))
		}
	}
	run := &Run{Number: last.Number + 1, Started: started.UTC(), Seconds: time.Since(started).Seconds(), Cores: e.options.Cores}
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		run.Entries = append(run.Entries, entries[name])
	}
	if !sameEntries(last.Entries, run.Entries) {
		e.removeOrphans(project, last, run)
		if err := e.state.writeSealed(e.runPath(run.Number), run); err != nil {
			return err
		}
	}
	return e.writeRoots(run.keys())
}

func newEntry(stage Stage, record *Record, marks []Mark) Entry {
	entry := Entry{Stage: stage.Name, Key: record.Recipe.Key(), Inputs: stage.Inputs, Marks: marks, Occasional: stage.Occasional}
	for _, artifact := range record.Artifacts {
		if file, ok := stage.Outputs[artifact.Name]; ok {
			entry.Outputs = append(entry.Outputs, Output{file, artifact.Name, artifact.Hash})
		}
	}
	return entry
}

func sameEntries(a, b []Entry) bool {
	first, _ := json.Marshal(a)
	second, _ := json.Marshal(b)
	return bytes.Equal(first, second)
}

func (r *Run) keys() []Key {
	keys := make([]Key, len(r.Entries))
	for i, entry := range r.Entries {
		keys[i] = entry.Key
	}
	return keys
}

// removeOrphans deletes generated files that no stage writes any more, lest
// they be taken for current. One that the user has edited stays.
func (e *Engine) removeOrphans(project *os.Root, last, run *Run) {
	current := map[string]bool{}
	for _, entry := range run.Entries {
		for _, output := range entry.Outputs {
			current[output.Path] = true
		}
	}
	for _, entry := range last.Entries {
		for _, output := range entry.Outputs {
			generated := slices.ContainsFunc(e.options.Generated, func(dir string) bool { return within(output.Path, dir) })
			if generated && !current[output.Path] && checkFile(resolve(e.options.Project, output.Path), output.Hash) == nil {
				project.Remove(output.Path)
			}
		}
	}
}
