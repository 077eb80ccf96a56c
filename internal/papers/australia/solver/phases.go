package solver

import (
	"context"
	"sync/atomic"

	"tenure/internal/parallel"
)

// spins is how long a worker polls before it sleeps: about what waking it would cost.
const spins = 100_000

// inPhases runs the items of each phase in parallel, after all those of the
// phase before. An age takes under a millisecond, too short to start workers
// anew each time, so this is one loop in which early items wait.
func inPhases(ctx context.Context, run parallel.Runner, phases, items int, body func(worker, phase, item int)) error {
	var done atomic.Int64
	var abandoned atomic.Bool
	ended := make([]chan struct{}, phases)
	for phase := range ended {
		ended[phase] = make(chan struct{})
	}
	panicked := make(chan struct{})
	run.For(phases*items, func(worker, task int) {
		phase := task / items
		returned := false
		for i := 0; i < spins && done.Load() < int64(phase*items); i++ {
		}
		if done.Load() < int64(phase*items) {
			select {
			case <-ended[phase-1]:
			case <-panicked:
				return
			}
		}
		defer func() {
			if !returned && !abandoned.Swap(true) {
				close(panicked)
			}
		}()
		if ctx.Err() == nil {
			body(worker, phase, task%items)
		}
		returned = true
		if done.Add(1) == int64((phase+1)*items) {
			close(ended[phase])
		}
	})
	return ctx.Err()
}
