package pipeline

import (
	"bytes"
	"cmp"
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

	stored time.Time // of its file
}

// An Entry ties a stage's name and files to the [Record] under its key.
type Entry struct {
	Stage      string   `json:"stage"`
	Key        Key      `json:"key"`
	Inputs     Inputs   `json:"inputs,omitempty"`
	Outputs    []Output `json:"outputs,omitempty"`
	Marks      []Mark   `json:"marks,omitempty"`
	Occasional bool     `json:"occasional,omitempty"`
	Command    bool     `json:"command,omitempty"`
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
		if number, err := strconv.Atoi(strings.TrimSuffix(file.Name(), ".json")); err == nil && file.Name() == runName(number) {
			numbers = append(numbers, number)
		}
	}
	slices.Sort(numbers)
	return numbers, nil
}

func runName(number int) string { return fmt.Sprintf("%06d.json", number) }

func (e *Engine) runPath(number int) string { return e.state.path("runs", runName(number)) }

// runKeys finds the keys of a recorded run without parsing the rest, which is a hundred times as long.
func (e *Engine) runKeys(number int) (keys []Key) {
	content, _ := sealedContent(e.runPath(number))
	const before, length = `","key":"`, 64 // no string can hold this, as its quotes would be escaped
	for found := true; found; {
		if _, content, found = bytes.Cut(content, []byte(before)); len(content) >= length {
			keys = append(keys, Key(content[:length]))
		}
	}
	return keys
}

// PruneRuns deletes the records of all but the last keep runs, and counts those that it deleted.
func (e *Engine) PruneRuns(keep int) (int, error) {
	numbers, err := e.Runs()
	old := numbers[:max(0, len(numbers)-max(keep, 1))]
	for i, number := range old {
		if err := os.Remove(e.runPath(number)); err != nil {
			return i, err
		}
	}
	return len(old), err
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

// lastRun is LastRun for the engine's own use. It parses each run once, since a recorded run never changes.
func (e *Engine) lastRun() (*Run, error) {
	numbers, _ := e.Runs()
	if known := e.latest.Load(); known != nil && len(numbers) > 0 && known.Number == numbers[len(numbers)-1] {
		if info, err := os.Stat(e.runPath(known.Number)); err == nil && info.ModTime().Equal(known.stored) {
			return known, nil
		}
	}
	run, err := e.LastRun()
	if info, statErr := os.Stat(e.runPath(run.Number)); err == nil && statErr == nil {
		run.stored = info.ModTime()
		e.latest.Store(run)
	}
	return run, err
}

// recordRun merges the outcomes into the last run's entries. Only a run of the
// whole graph can tell that a stage no longer exists.
func (e *Engine) recordRun(p *publisher, s *scheduler, stages []Stage, started time.Time, whole bool) error {
	// An interrupted run records what it finished, too.
	unlock, err := e.state.lock(context.Background(), "runs", exclusive, func() {})
	if err != nil {
		return err
	}
	defer unlock()
	last, err := e.lastRun()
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
			entries[stage.Name] = newEntry(bind(stage, s.record), record, s.graph.Marks(stage.Name))
		}
	}
	run := &Run{Number: last.Number + 1, Started: started.UTC(), Seconds: time.Since(started).Seconds(), Cores: e.options.Cores}
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		run.Entries = append(run.Entries, entries[name])
	}
	leftovers, unrecorded := e.sortWritten(s, last, run, whole)
	p.retire(s.graph, leftovers)
	if !sameEntries(last.Entries, run.Entries) {
		if err := e.state.writeSealed(e.runPath(run.Number), run); err != nil {
			return err
		}
	}
	return cmp.Or(e.writeJournal(unrecorded), e.writeRoots(run.keys()))
}

func newEntry(stage Stage, record *Record, marks []Mark) Entry {
	return Entry{
		Stage: stage.Name, Key: record.Recipe.Key(), Inputs: stage.Inputs, Outputs: stage.outputs(record),
		Marks: marks, Occasional: stage.Occasional, Command: stage.isCommand(),
	}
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
