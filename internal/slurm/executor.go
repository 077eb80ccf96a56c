package slurm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"

	"tenure/pipeline"
)

// An Executor submits each job with sbatch and follows it with squeue. It
// trusts only the result in the cache: Slurm reports success for some jobs that
// never ran, and accounting may be switched off.
type Executor struct {
	settings   Settings
	program    []string
	pace       pace
	slots      chan struct{}
	submitting chan struct{} // one sbatch at a time, to spare the controller
	followed   followed
	queues     sync.Map // cluster → *queue
	warned     sync.Map
	started    sync.Once
	earlier    map[string][]string // see earlierNotes
}

// A pace holds the executor's waits, which tests shorten.
type pace struct {
	files    time.Duration // between looks for a new job's result
	first    time.Duration // between calls to the controller at first
	longest  time.Duration // and at most
	patience time.Duration // for a controller that takes no job
	second   time.Duration // the unit of Settings.FileWait
}

// New returns an executor whose jobs run program with the job's file as its last argument.
func New(settings Settings, program ...string) (*Executor, error) {
	for _, tool := range []string{"sbatch", "squeue", "scancel"} {
		if _, err := exec.LookPath(tool); err != nil {
			return nil, fmt.Errorf("the Slurm executor needs %s, which is not on PATH", tool)
		}
	}
	return &Executor{
		settings: settings, program: program, slots: make(chan struct{}, settings.MaxJobs), submitting: make(chan struct{}, 1),
		followed: followed{ids: map[jobID]bool{}, ended: make(chan struct{}, 1)},
		pace:     pace{200 * time.Millisecond, 2 * time.Second, 30 * time.Second, 10 * time.Minute, time.Second},
	}, nil
}

// Execute implements pipeline.Executor.
func (e *Executor) Execute(ctx context.Context, job pipeline.Job) error {
	e.started.Do(func() { e.earlier = earlierNotes(job) })
	for _, option := range e.settings.overruled(job.Stage) {
		e.warnOnce(job, "the option "+option+" in [slurm] has no effect, since Tenure names its jobs and their logs")
	}
	if err := acquire(ctx, e.slots); err != nil {
		return err
	}
	defer func() { <-e.slots }()
	lock := noteLock(job.Note)
	lock.TryLock() // only to tell other runs that the job is followed
	defer lock.Close()
	id, err := e.takeOver(ctx, job)
	if err != nil {
		return err
	}
	for lost := []string{}; ; id = (jobID{}) {
		if id.Number == "" {
			if id, err = e.submit(ctx, job); err != nil {
				return abandon(job, err)
			}
		}
		end, err := e.attend(ctx, job, id)
		if err != nil {
			return err
		}
		if limit := end.limitError(job, id, e.settings); job.Settled() || limit != nil {
			return limit
		}
		if lost = append(lost, end.describe(id)); len(lost) > e.settings.Retries {
			return fmt.Errorf("gave up after Slurm job(s) %s ended without a result; see %s%s", strings.Join(lost, ", "), job.Log, logEnd(job.Log, id))
		}
		job.Warn("Slurm job " + end.describe(id) + " ended without a result, and is submitted again")
	}
}

// abandon ends a submission that gave no job.
func abandon(job pipeline.Job, err error) error {
	if _, unsure := errors.AsType[*unsureError](err); unsure {
		job.Warn(err.Error()) // the error itself is not shown after an interrupt
	} else {
		os.Remove(job.Note)
	}
	if errors.Is(err, errSettled) {
		return nil
	}
	return err
}

func acquire(ctx context.Context, slots chan struct{}) error {
	select {
	case slots <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// attend returns once the job has succeeded, or has left the queue for good. When ctx ends it cancels the job.
func (e *Executor) attend(ctx context.Context, job pipeline.Job, id jobID) (end ending, err error) {
	defer e.followed.add(id)()
	e.writeNote(job, note{ID: id}) // without the id, the note still leads to the job by its name
	for queued := true; queued && err == nil; {
		var last status
		if last, err = e.follow(ctx, job, id); err != nil || job.Settled() && !job.Failed() {
			break
		}
		if end = inquire(ctx, id, last.state, job.Log); e.awaitFiles(ctx, job, id, end) {
			break
		}
		last, err = e.freshStatus(ctx, job, id) // Slurm may have requeued it meanwhile
		queued = last.live()
	}
	if err != nil {
		e.writeNote(job, note{ID: id, Cancelled: e.cancel(job, id)})
	} else {
		os.Remove(job.Note)
	}
	return end, err
}

func (e *Executor) cancel(job pipeline.Job, id jobID) bool {
	err := e.queue(id).cancel(id.Number, e.pace.first)
	if err != nil {
		job.Warn(fmt.Sprintf("Slurm job %s could not be cancelled; cancel it yourself, or run again to follow it: %v", id, err))
	}
	return err == nil
}

// follow returns when the job has succeeded or left the queue. Since a result
// shows in the cache, the controller is asked less often the longer a job takes.
func (e *Executor) follow(ctx context.Context, job pipeline.Job, id jobID) (status, error) {
	started := time.Now()
	var failed time.Time
	var told status
	warned := map[string]bool{}
	for {
		age := time.Since(started)
		maxAge := min(max(e.pace.first, age/2), e.pace.longest)
		if job.Failed() { // its final state may explain the failure
			failed, maxAge = cmp.Or(failed, time.Now()), e.pace.first
		} else if job.Settled() {
			return told, nil
		}
		s, known := e.status(ctx, job, id, started, maxAge)
		if known && !s.live() || !failed.IsZero() && time.Since(failed) > 5*e.pace.first {
			return s, nil
		}
		if known {
			message := s.describe(id)
			job.Report(message)
			if !warned[s.reason] && s.mayNeverStart(e.queue(id).hasRunning()) {
				warned[s.reason] = true
				job.Warn(message + ", and may never start unless you or an administrator act")
			}
			told = s
		}
		if !pause(ctx, min(max(e.pace.files, age/50), e.pace.first)) {
			return s, ctx.Err()
		}
	}
}

// status never gives a job up because squeue fails: the job may run for days, and its result will still show.
func (e *Executor) status(ctx context.Context, job pipeline.Job, id jobID, since time.Time, maxAge time.Duration) (status, bool) {
	s, known, err := e.queue(id).status(ctx, id.Number, since, maxAge)
	if err != nil && ctx.Err() == nil {
		e.warnOnce(job, "the queue cannot be listed, so Tenure keeps waiting for its jobs: "+err.Error())
	}
	return s, known
}

func (e *Executor) freshStatus(ctx context.Context, job pipeline.Job, id jobID) (status, error) {
	for since := time.Now(); ; {
		if s, known := e.status(ctx, job, id, since, min(max(e.pace.first, time.Since(since)/2), e.pace.longest)); known {
			return s, nil
		}
		if !pause(ctx, e.pace.files) {
			return status{}, ctx.Err()
		}
	}
}

// awaitFiles gives a network file system time to show what the job wrote, and reports whether it settled.
func (e *Executor) awaitFiles(ctx context.Context, job pipeline.Job, id jobID, end ending) bool {
	wait := time.Duration(e.settings.FileWait) * e.pace.second
	if !end.mayHaveSettled() {
		wait = min(wait, e.pace.first)
	}
	for deadline := time.Now().Add(wait); !job.Settled() && !job.Stopped() && time.Now().Before(deadline) && pause(ctx, e.pace.files); {
		job.Report("Slurm job " + id.String() + " has ended; waiting for its result to show on this machine")
	}
	return job.Settled()
}

func (e *Executor) queue(id jobID) *queue {
	q, _ := e.queues.LoadOrStore(id.Cluster, &queue{cluster: id.Cluster})
	return q.(*queue)
}

// warnOnce is for what concerns every job.
func (e *Executor) warnOnce(job pipeline.Job, message string) {
	gist, _, _ := strings.Cut(message, ":")
	if _, repeated := e.warned.LoadOrStore(gist, true); !repeated {
		job.Warn(message)
	}
}

// followed is the set of jobs that this run has in the queue.
type followed struct {
	mu    sync.Mutex
	ids   map[jobID]bool // including those that have ended
	live  int
	ended chan struct{}
}

func (f *followed) add(id jobID) (remove func()) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.ids[id] = true
	f.live++
	return func() {
		f.mu.Lock()
		defer f.mu.Unlock()
		f.live--
		select {
		case f.ended <- struct{}{}:
		default:
		}
	}
}

// has reports whether the run follows the job, or has done so.
func (f *followed) has(id jobID) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.ids[id]
}

func (f *followed) count() int {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.live
}
