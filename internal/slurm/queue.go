package slurm

import (
	"context"
	"os/exec"
	"strings"
	"sync"
	"time"
)

const (
	// gone is the state of a job that squeue no longer lists.
	gone = ""
	// listEvery spaces out calls of squeue, however many jobs are followed.
	listEvery = 2 * time.Second
	// patience is how long the controller may fail to answer before jobs are given up.
	patience = 5 * time.Minute
)

// A queue is the latest listing of the user's jobs.
type queue struct {
	mu       sync.Mutex
	states   map[string]string
	listed   time.Time // when the listing was asked for
	tried    time.Time
	failing  time.Time // since when; zero while squeue works
	doomedMu sync.Mutex
	doomed   []string
	scancel  sync.Mutex
}

// state never takes a failed or outdated listing to mean that a job is gone.
func (q *queue) state(ctx context.Context, id string, submitted time.Time) (string, error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if time.Since(q.tried) >= listEvery {
		if err := q.list(ctx); err != nil && (ctx.Err() != nil || time.Since(q.failing) > patience) {
			return "", err
		}
	}
	if q.listed.Before(submitted) {
		return "submitted", nil
	}
	return q.states[id], nil
}

func (q *queue) list(ctx context.Context) error {
	asked := time.Now()
	// Explicit states override SQUEUE_STATES, which could hide a live job.
	out, err := output(exec.CommandContext(ctx, "squeue", "--me", "--all", "--noheader", "--format=%A %T",
		"--states=PENDING,CONFIGURING,RUNNING,SUSPENDED,STOPPED,COMPLETING,RESIZING,SIGNALING,STAGE_OUT"))
	if q.tried = time.Now(); err != nil {
		if q.failing.IsZero() {
			q.failing = asked
		}
		return err
	}
	q.states, q.listed, q.failing = map[string]string{}, asked, time.Time{}
	for line := range strings.Lines(out) {
		if id, state, ok := strings.Cut(strings.TrimSpace(line), " "); ok {
			q.states[id] = state
		}
	}
	return nil
}

// cancel gathers the jobs of concurrent callers into few calls of scancel, so
// that an interrupt is quick however many are queued.
func (q *queue) cancel(id string) {
	q.doomedMu.Lock()
	q.doomed = append(q.doomed, id)
	q.doomedMu.Unlock()

	q.scancel.Lock()
	defer q.scancel.Unlock()
	q.doomedMu.Lock()
	ids := q.doomed
	q.doomed = nil
	q.doomedMu.Unlock()
	if len(ids) > 0 {
		_ = exec.Command("scancel", ids...).Run() // a job that has just ended cannot be cancelled
	}
}
