package pipeline

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
)

// A Status says what a run would do with a stage, and why.
type Status struct {
	Stage   string   `json:"stage"`
	State   State    `json:"state"`
	Reasons []string `json:"reasons,omitempty"`
	// Record is what the cache holds for the stage as it now stands, if anything.
	Record *Record `json:"-"`
}

// A State is the gist of a [Status].
type State string

// The states.
const (
	Current State = "current" // nothing to do
	Restore State = "restore" // cached, but an output must be copied into the project
	Stale   State = "stale"   // it will run
	Pending State = "pending" // it will run unless the stale stages before it give the same bytes
)

// Status reports on the stages that the targets need. It writes nothing.
func (e *Engine) Status(graph *Graph, targets ...string) ([]Status, error) {
	graph, _ = e.withoutAbsentData(graph)
	stages, err := graph.Select(targets...)
	if err != nil {
		return nil, err
	}
	r := e.newResolver(graph)
	records := map[string]*Record{}
	statuses := make([]Status, len(stages))
	for i, stage := range stages {
		statuses[i] = e.status(r, stage, records, r.last())
		records[stage.Name] = statuses[i].Record
	}
	return statuses, nil
}

func (e *Engine) status(r *resolver, stage Stage, records map[string]*Record, last *Run) Status {
	status := Status{Stage: stage.Name, State: Stale}
	j, err := r.job(stage, func(name string) *Record { return records[name] })
	if err != nil {
		status.Reasons = []string{err.Error()}
		return status
	}
	awaited := slices.DeleteFunc(stage.Needs(), func(name string) bool { return records[name] != nil })
	if len(awaited) == 0 {
		if status.Record, err = e.cache.lookup(j.key()); err == nil {
			if status.State, status.Reasons = Current, e.outputFaults(stage.outputs(status.Record), status.Record); len(status.Reasons) > 0 {
				status.State = Restore
			}
			return status
		}
	}
	entry, known := last.Entry(stage.Name)
	switch earlier, readErr := e.cache.record(entry.Key); {
	case !known:
		status.Reasons = []string{"it has not run yet"}
	case readErr != nil:
		status.Reasons = []string{describeFault(readErr)}
	case entry.Key == j.key() && err != nil:
		status.Reasons = []string{describeFault(err)}
	default:
		// What is awaited cannot be compared yet.
		inputs := Inputs{}
		maps.Copy(inputs, entry.Inputs)
		maps.Copy(inputs, j.Inputs)
		unknown := func(c Content) bool {
			_, isAwaited := slices.BinarySearch(awaited, inputs[c.Input].Stage)
			return isAwaited || len(awaited) > 0 && stage.AllowsMissing && c.Input == missingInput
		}
		earlier.Recipe.Inputs = slices.DeleteFunc(earlier.Recipe.Inputs, unknown)
		j.Recipe.Inputs = slices.DeleteFunc(j.Recipe.Inputs, unknown)
		for _, change := range j.Recipe.Changes(earlier.Recipe, inputs) {
			status.Reasons = append(status.Reasons, change.String())
		}
	}
	if len(status.Reasons) == 0 && len(awaited) > 0 {
		status.State, status.Reasons = Pending, []string{"it follows " + awaited[0]}
	}
	return status
}

// outputFaults needs the record only for the executable bits.
func (e *Engine) outputFaults(outputs []Output, record *Record) []string {
	var faults []string
	for _, output := range outputs {
		artifact, _ := record.Artifact(output.Artifact)
		if fault := e.outputFault(output.Path, output.Hash, artifact.Executable); fault != "" {
			faults = append(faults, fault)
		}
	}
	return faults
}

func (e *Engine) outputFault(file string, want Hash, executable bool) string {
	switch hash, info, err := inspect(resolve(e.options.Project, file)); {
	case err == nil && hash != want:
		return fmt.Sprintf("output %s is not what the stage wrote", file)
	case err == nil && executable && hasExecutableBit && !isExecutable(info):
		return fmt.Sprintf("output %s is no longer executable", file)
	case err == nil:
		return ""
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Sprintf("output %s is missing", file)
	default:
		return err.Error()
	}
}

// describeFault words an error from reading the store.
func describeFault(err error) string {
	var file *fs.PathError
	switch {
	case !errors.As(err, &file):
	case errors.Is(err, errDamaged):
		return fmt.Sprintf("stored file %s is damaged", file.Path)
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Sprintf("stored file %s is missing", file.Path)
	}
	return err.Error()
}
