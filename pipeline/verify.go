package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
)

// A Fault is one way in which a project disagrees with its provenance.
type Fault struct {
	Stage   string `json:"stage"`
	Message string `json:"message"`
}

// Verify checks the stages that the targets need and that have run: that their
// stored records and artifacts are whole, that their output files hold what
// they wrote, and that no file, parameter or code has changed since. It returns
// the stages checked and the faults found, and writes nothing.
func (e *Engine) Verify(graph *Graph, targets ...string) (checked []string, faults []Fault, err error) {
	graph, _ = e.withoutAbsentData(graph)
	stages, last, err := e.recorded(graph, targets)
	if errors.Is(err, errDamaged) {
		return nil, []Fault{{Message: describeFault(err)}}, nil
	} else if err != nil {
		return nil, nil, err
	}
	r := e.newResolver(graph)
	records := map[string]*Record{}
	for _, stage := range stages {
		entry, _ := last.Entry(stage.Name)
		records[stage.Name], _ = e.cache.record(entry.Key)
		checked = append(checked, stage.Name)
		for _, message := range e.faults(r, stage, entry, records) {
			faults = append(faults, Fault{stage.Name, message})
		}
	}
	return checked, faults, nil
}

// recorded lists the selected stages that the last run knows.
func (e *Engine) recorded(graph *Graph, targets []string) ([]Stage, *Run, error) {
	stages, err := graph.Select(targets...)
	if err != nil {
		return nil, nil, err
	}
	last, err := e.lastRun()
	return slices.DeleteFunc(slices.Clone(stages), func(stage Stage) bool {
		_, known := last.Entry(stage.Name)
		return !known
	}), last, err
}

func (e *Engine) faults(r *resolver, stage Stage, entry Entry, records map[string]*Record) []string {
	var faults []string
	if _, err := e.cache.lookup(entry.Key); err != nil {
		faults = append(faults, describeFault(err))
	}
	faults = append(faults, e.outputFaults(entry.Outputs, cmp.Or(records[stage.Name], &Record{}))...)
	j, err := r.job(stage, func(name string) *Record { return records[name] })
	if err != nil {
		return append(faults, err.Error())
	}
	if record := records[stage.Name]; record != nil {
		for _, change := range j.Recipe.Changes(record.Recipe, j.Inputs) {
			faults = append(faults, change.String())
		}
	}
	return faults
}

// Recompute computes again, outside the cache, the stages that the targets need
// and that have run, and reports each artifact that differs from the stored one.
func (e *Engine) Recompute(ctx context.Context, graph *Graph, targets ...string) ([]Fault, error) {
	graph, _ = e.withoutAbsentData(graph)
	known, last, err := e.recorded(graph, targets)
	if err != nil || len(known) == 0 {
		return nil, err
	}
	names := make([]string, len(known))
	for i, stage := range known {
		names[i] = stage.Name
	}
	stages, _ := graph.Select(names...)
	s, discard, err := e.runAside(ctx, graph, stages, func(Stage) bool { return true })
	if err != nil {
		return nil, err
	}
	defer discard()
	var faults []Fault
	for _, name := range names {
		entry, _ := last.Entry(name)
		stored, err := e.cache.record(entry.Key)
		switch fresh := s.outcome(name); {
		case err != nil:
			faults = append(faults, Fault{name, describeFault(err)})
		case fresh.err != nil:
			faults = append(faults, Fault{name, "could not be computed again: " + fresh.err.Error()})
		case fresh.record != nil && !slices.Equal(stored.Artifacts, fresh.record.Artifacts):
			differing := slices.DeleteFunc(slices.Clone(stored.Artifacts), func(a Artifact) bool { return slices.Contains(fresh.record.Artifacts, a) })
			faults = append(faults, Fault{name, fmt.Sprintf("computed again, it gives other bytes: %q", artifactNames(differing))})
		}
	}
	return faults, ctx.Err()
}

func artifactNames(artifacts []Artifact) []string {
	names := make([]string, len(artifacts))
	for i, artifact := range artifacts {
		names[i] = artifact.Name
	}
	return names
}
