package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"
)

// A Result says how each stage of a run ended, in the order of the graph.
type Result struct {
	Ran     []string `json:"ran"`
	Cached  []string `json:"cached"`
	Failed  []string `json:"failed"`
	Skipped []string `json:"skipped"` // they need a stage that failed
}

// A StageError is the failure of one stage.
type StageError struct {
	Stage string
	Err   error
}

func (e *StageError) Error() string { return e.Stage + ": " + e.Err.Error() }
func (e *StageError) Unwrap() error { return e.Err }

// Run brings the targets up to date (see [Graph.Select]), copies their outputs
// into the project and records the run. Stages that do not depend on a failed
// one go on; the error then joins a [StageError] for each failure. The result
// is nil only if nothing was attempted.
func (e *Engine) Run(ctx context.Context, graph *Graph, targets ...string) (*Result, error) {
	return e.run(ctx, graph, targets, func(Stage) bool { return false })
}

// Rerun is [Engine.Run], but computes the stages that the targets name even if
// the cache has them, and replaces their results. What they need is not forced.
func (e *Engine) Rerun(ctx context.Context, graph *Graph, targets ...string) (*Result, error) {
	named := map[string]bool{}
	for _, target := range targets {
		for _, i := range graph.match(target) {
			named[graph.stages[i].Name] = true
		}
	}
	return e.run(ctx, graph, targets, func(stage Stage) bool { return len(targets) == 0 || named[stage.Name] })
}

func (e *Engine) run(ctx context.Context, graph *Graph, targets []string, force func(Stage) bool) (*Result, error) {
	graph, given := e.withoutAbsentData(graph)
	stages, err := graph.Select(targets...)
	if err != nil {
		return nil, err
	}
	for _, stage := range stages {
		for _, warning := range given[stage.Name] {
			e.warn(stage.Name, "%s", warning)
		}
	}
	if e.cache.under != nil {
		e.warn("", "the cache %s can only be read, so new results go to %s", e.cache.under.dir, stateFolder)
	}
	// The project's own folder may be another run's cache, and so be collected too.
	for _, s := range []*store{e.cache, e.state} {
		leave, err := s.enter(ctx, e.waiting("", "the cache is being collected"))
		if err != nil {
			return nil, err
		}
		defer leave()
	}
	started := time.Now()
	s := e.newScheduler(graph, e.cache, &scratch{engine: e, noted: true})
	defer s.scratch.close()
	publisher := e.newPublisher(s.written, started)
	s.force, s.prepare, s.deliver = force, e.checkLinks, publisher.publish
	s.run(ctx, stages)
	result, failures := s.result(stages)
	if err := e.recordRun(publisher, s, stages, started, len(targets) == 0); err != nil {
		failures = errors.Join(failures, fmt.Errorf("recording the run: %w", err))
	}
	return result, cmp.Or(ctx.Err(), failures)
}

func (s *scheduler) result(stages []Stage) (*Result, error) {
	result := &Result{Ran: []string{}, Cached: []string{}, Failed: []string{}, Skipped: []string{}}
	lists := map[Step]*[]string{Ran: &result.Ran, Cached: &result.Cached, Failed: &result.Failed, Skipped: &result.Skipped}
	var failures []error
	for _, stage := range stages {
		ended := s.outcome(stage.Name)
		if list := lists[ended.step]; list != nil {
			*list = append(*list, stage.Name)
		}
		if ended.step == Failed {
			failures = append(failures, &StageError{stage.Name, ended.err})
		}
	}
	return result, errors.Join(failures...)
}

// Compute runs one stage afresh and returns its record and its artifacts by
// name. What the stage needs comes from the cache where it is there, and is
// computed otherwise. Nothing is written to the cache or the project.
func (e *Engine) Compute(ctx context.Context, graph *Graph, name string) (*Record, map[string][]byte, error) {
	if _, ok := graph.Stage(name); !ok {
		return nil, nil, &InputError{fmt.Errorf("no stage %q", name)}
	}
	stages, _ := graph.Select(name)
	s, discard, err := e.runAside(ctx, graph, stages, func(stage Stage) bool { return stage.Name == name })
	if err != nil {
		return nil, nil, err
	}
	defer discard()
	if _, failures := s.result(stages); cmp.Or(ctx.Err(), failures) != nil {
		return nil, nil, cmp.Or(ctx.Err(), failures)
	}
	record, artifacts := s.outcome(name).record, map[string][]byte{}
	for _, artifact := range record.Artifacts {
		if artifacts[artifact.Name], err = s.store.readBlob(artifact.Hash); err != nil {
			return nil, nil, err
		}
	}
	return record, artifacts, nil
}

// runAside runs stages in a throwaway store laid over the cache.
func (e *Engine) runAside(ctx context.Context, graph *Graph, stages []Stage, force func(Stage) bool) (s *scheduler, discard func(), err error) {
	scratch := &scratch{engine: e}
	dir, err := scratch.newFolder()
	if err != nil {
		scratch.close()
		return nil, nil, err
	}
	s = e.newScheduler(graph, &store{dir: dir, under: e.cache, throwaway: true}, scratch)
	s.force = force
	s.run(ctx, stages)
	return s, scratch.close, nil
}
