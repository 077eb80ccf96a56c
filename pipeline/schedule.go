package pipeline

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"tenure/internal/parallel"
)

const (
	// interruptGrace is how long an interrupted run waits for stages that are slow to notice.
	interruptGrace = 1200 * time.Millisecond
	// cleanupGrace is how much longer it waits for commands to end and jobs to be cancelled.
	cleanupGrace = 2 * time.Minute
)

// A cleanup counts the stages that have something outside this process to stop.
type cleanup struct{ running atomic.Int32 }

func (c *cleanup) begin() (end func()) {
	c.running.Add(1)
	return func() { c.running.Add(-1) }
}

func (c *cleanup) wait() {
	for deadline := time.Now().Add(cleanupGrace); c.running.Load() > 0 && time.Now().Before(deadline); {
		time.Sleep(lockPoll)
	}
}

// An outcome is how a stage ended.
type outcome struct {
	step   Step // empty if the run was interrupted first
	record *Record
	err    error
}

// A scheduler runs each stage as soon as its inputs exist and a core is free.
type scheduler struct {
	*resolver
	store    *store
	pool     *parallel.Pool
	scratch  *scratch
	cleaning cleanup
	// force says which stages to compute even if the store has them.
	force func(Stage) bool
	// forced holds the keys that this run has computed, so that two forced stages with one key run once.
	forced sync.Map
	// whole holds the hashes of the blobs that this run has found undamaged.
	whole sync.Map
	// prepare may refuse a stage before it is computed.
	prepare func(Stage) error
	// deliver receives each result before later stages start.
	deliver func(Stage, *Record) error

	mu       sync.Mutex
	outcomes map[string]outcome
}

func (e *Engine) newScheduler(graph *Graph, s *store, scratch *scratch) *scheduler {
	return &scheduler{
		resolver: e.newResolver(graph), store: s, scratch: scratch, pool: parallel.NewPool(e.options.Cores),
		force:    func(Stage) bool { return false },
		prepare:  func(Stage) error { return nil },
		deliver:  func(Stage, *Record) error { return nil },
		outcomes: map[string]outcome{},
	}
}

func (s *scheduler) outcome(stage string) outcome {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.outcomes[stage]
}

func (s *scheduler) record(stage string) *Record { return s.outcome(stage).record }

// run returns when every stage has an outcome, or soon after ctx ends.
func (s *scheduler) run(ctx context.Context, stages []Stage) {
	s.engine.notify(Event{Step: Planned, Total: len(stages)})
	ended := make(map[string]chan struct{}, len(stages))
	for _, stage := range stages {
		ended[stage.Name] = make(chan struct{})
	}
	var all sync.WaitGroup
	for _, stage := range stages {
		all.Go(func() {
			defer close(ended[stage.Name])
			for _, needed := range stage.Needs() {
				<-ended[needed]
				if s.record(needed) == nil && !stage.AllowsMissing {
					s.finish(ctx, stage, outcome{step: Skipped, err: fmt.Errorf("it needs %s", needed)})
					return
				}
			}
			s.finish(ctx, stage, s.bringUpToDate(ctx, stage))
		})
	}
	done := make(chan struct{})
	go func() { all.Wait(); close(done) }()
	select {
	case <-done:
	case <-ctx.Done():
		select {
		case <-done:
		case <-time.After(interruptGrace):
			if s.cleaning.running.Load() > 0 {
				s.engine.waiting("", "commands or jobs are stopping")()
				s.cleaning.wait()
			}
		}
	}
}

func (s *scheduler) finish(ctx context.Context, stage Stage, result outcome) {
	event := Event{Stage: stage.Name, Step: result.step}
	switch {
	case result.err != nil && ctx.Err() != nil:
		return
	case result.err != nil:
		event.Message = result.err.Error()
	case result.step == Ran:
		event.Message = fmt.Sprintf("%.2fs", result.record.Seconds)
	}
	s.mu.Lock()
	s.outcomes[stage.Name] = result
	s.mu.Unlock()
	s.engine.notify(event)
	if result.record != nil {
		for _, warning := range result.record.Warnings {
			s.engine.notify(Event{Stage: stage.Name, Step: Warned, Message: warning})
		}
	}
}

func (s *scheduler) bringUpToDate(ctx context.Context, stage Stage) outcome {
	core := &core{pool: s.pool}
	defer core.release()
	result := outcome{step: Cached}
	if result.err = core.acquire(ctx); result.err == nil {
		result.record, result.err = s.obtain(ctx, stage, core, &result.step)
	}
	if result.err == nil {
		result.err = s.deliver(stage, result.record)
	}
	if result.err != nil {
		return outcome{step: Failed, err: result.err}
	}
	return result
}

// obtain finds the stage's record or computes it, setting step to Ran if so.
func (s *scheduler) obtain(ctx context.Context, stage Stage, core *core, step *Step) (*Record, error) {
	j, err := s.job(stage, s.record)
	if err != nil {
		return nil, err
	}
	cached := func() *Record {
		if _, done := s.forced.Load(j.key()); s.force(stage) && !done {
			return nil
		}
		record, err := s.store.recordOf(j.Recipe, j.key())
		if err != nil || slices.ContainsFunc(record.Artifacts, s.isDamaged) {
			return nil
		}
		return record
	}
	if record := cached(); record != nil {
		return record, nil
	}
	if stage.isCommand() && len(j.Recipe.Code) > 0 { // what is computed now does not go under an earlier release's key
		j.Recipe.Code, j.keyed = []Setting{}, sync.Once{}
	}
	unlock, err := s.store.lock(ctx, string(j.key()), exclusive, func() {
		core.release()
		s.engine.waiting(stage.Name, "the same computation is under way elsewhere")()
	})
	if err != nil {
		return nil, err
	}
	defer unlock()
	// Whoever held the lock may have done the work.
	if record := cached(); record != nil {
		return record, nil
	}
	if err := s.prepare(stage); err != nil {
		return nil, err
	}
	*step = Ran
	record, err := s.produce(ctx, stage, j, core)
	if err == nil && s.store == s.engine.cache {
		s.forced.Store(j.key(), true)
	}
	return record, err
}

// isDamaged checks a whole blob only once, since many stages store the same ones.
func (s *scheduler) isDamaged(artifact Artifact) bool {
	if _, checked := s.whole.Load(artifact.Hash); checked {
		return false
	}
	if checkFile(s.store.locate(artifact.Hash), artifact.Hash) != nil {
		return true
	}
	s.whole.Store(artifact.Hash, true)
	return false
}

// produce computes a stage here, or has the executor do so.
func (s *scheduler) produce(ctx context.Context, stage Stage, j *job, core *core) (*Record, error) {
	j.scratch, j.cleaning = s.scratch, &s.cleaning
	if s.engine.options.Executor != nil && stage.Heavy && !stage.SeesLineage && s.store == s.engine.cache {
		core.release()
		if old, err := s.store.record(j.key()); err == nil && s.force(stage) {
			j.Replaces = old.Started
		}
		s.engine.notify(Event{Stage: stage.Name, Step: Started})
		return s.engine.dispatch(ctx, j)
	}
	if err := core.acquire(ctx); err != nil {
		return nil, err
	}
	s.engine.notify(Event{Stage: stage.Name, Step: Started})
	return j.compute(ctx, s.store, s.pool, s.engine.notify)
}

// A core is one stage's claim on the pool, given up while the stage only waits.
type core struct {
	pool *parallel.Pool
	held bool
}

func (c *core) acquire(ctx context.Context) error {
	if c.held {
		return nil
	}
	if err := c.pool.Acquire(ctx); err != nil {
		return err
	}
	c.held = true
	return ctx.Err()
}

func (c *core) release() {
	if c.held {
		c.pool.Release()
		c.held = false
	}
}
