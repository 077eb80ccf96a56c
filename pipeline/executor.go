package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"tenure/internal/parallel"
)

// An Executor runs jobs on machines that see the project and the cache at the
// same paths as this one.
type Executor interface {
	// Execute arranges for this same program to call [RunJob] on the job's
	// file, and returns once that has ended. When ctx ends it cancels the job.
	Execute(ctx context.Context, job Job) error
}

// A Job is a stage on its way to an [Executor].
type Job struct {
	Stage string
	File  string // for RunJob
	Log   string // where the job's output should go
	// Settled reports whether the job has left a result or a failure. One that
	// ends without either was lost, whatever its exit status, and may be tried again.
	Settled func() bool
	// Report shows the user the job's progress, and Warn a mishap.
	Report, Warn func(message string)

	Project string
	// Note is a file in which the executor may name the job while it is queued, so
	// that the next run finds it if this one is killed. The job removes it when it settles.
	Note string
	// Failed reports whether the job has settled with a failure.
	Failed func() bool
	// Stopped reports, once, that the job was told to stop and so will not settle.
	Stopped func() bool
}

// The files in a job's folder.
const (
	jobFile    = "job.json"
	jobNote    = "queued.json"
	jobFailed  = "job.json.failure"
	jobStopped = "stopped"
)

// signalGrace is how long a failed job waits to learn whether it is being
// stopped: a cluster signals all its processes, and a command may die first.
const signalGrace = time.Second

// jobFailure is what a job leaves when its stage fails, which trying again would not mend.
type jobFailure struct {
	Message string `json:"message"`
	Input   bool   `json:"input"`
}

func (e *Engine) dispatch(ctx context.Context, j *job) (*Record, error) {
	defer j.cleaning.begin()()
	path := func(name string) string { return e.cache.path("jobs", string(j.key()), name) }
	os.Remove(path(jobFailed))
	os.Remove(path(jobStopped))
	if j.Confined {
		j.Restricted = j.restricted()
	}
	if err := e.cache.writeSealed(path(jobFile), j); err != nil {
		return nil, err
	}
	var record *Record
	var failure jobFailure
	settled := func() bool {
		if record == nil {
			record = j.stored(e.cache)
		}
		return record != nil || readSealed(path(jobFailed), &failure) == nil
	}
	tell := func(step Step) func(string) {
		return func(message string) { e.notify(Event{Stage: j.Stage, Step: step, Message: message}) }
	}
	err := e.options.Executor.Execute(ctx, Job{
		Stage: j.Stage, Project: j.Project, File: path(jobFile), Log: path("log"), Note: path(jobNote),
		Settled: settled, Report: tell(Progressed), Warn: tell(Warned),
		Failed:  func() bool { return settled() && record == nil },
		Stopped: func() bool { return os.Remove(path(jobStopped)) == nil },
	})
	switch {
	case !settled():
		return nil, cmp.Or(err, fmt.Errorf("the job ended without a result; see %s", path("log")))
	case record != nil:
		return record, nil
	case failure.Input:
		return nil, &InputError{errors.New(failure.Message)}
	case err != nil && !strings.Contains(err.Error(), failure.Message): // the executor knows the cause
		return nil, errors.Join(err, errors.New(failure.Message))
	}
	return nil, errors.New(failure.Message)
}

// RunJob computes the stage in a job file and stores the result. Of the
// options it uses Cores, Sources and Observe.
func RunJob(ctx context.Context, file string, options Options) error {
	var j job
	if err := readSealed(file, &j); err != nil {
		return err
	}
	options.Project, options.Cache, options.Scratch = j.Project, j.Cache, j.Scratch
	e, err := Open(options)
	if err != nil {
		return err
	}
	beside := func(name string) string { return filepath.Join(filepath.Dir(file), name) }
	err = e.runJob(ctx, &j)
	if err != nil {
		select {
		case <-ctx.Done(): // a job that was told to stop is lost, not failed
			return errors.Join(err, e.cache.writeFile(beside(jobStopped), nil))
		case <-time.After(signalGrace):
		}
		_, isInput := errors.AsType[*InputError](err)
		err = errors.Join(err, e.cache.writeSealed(beside(jobFailed), jobFailure{err.Error(), isInput}))
	}
	os.Remove(beside(jobNote))
	return err
}

func (e *Engine) runJob(ctx context.Context, j *job) error {
	for _, s := range []*store{e.cache, e.state} {
		leave, err := s.enter(ctx, func() {})
		if err != nil {
			return err
		}
		defer leave()
	}
	// A job that was requeued, or that outlived its run, may find the work done.
	if err := e.adopt(j); err != nil || j.stored(e.cache) != nil {
		return err
	}
	j.scratch, j.cleaning = &scratch{engine: e, noted: true}, &cleanup{}
	j.restricted = func() []string { return j.Restricted }
	defer j.scratch.close()
	_, err := j.compute(ctx, e.cache, parallel.On(e.options.Cores), e.notify)
	return err
}

// adopt finds the job's kind, and makes sure that its code is that in the key.
func (e *Engine) adopt(j *job) error {
	found, ok := kinds.Load(j.Recipe.Kind)
	if !ok {
		return fmt.Errorf("this program has no stage kind %q", j.Recipe.Kind)
	}
	j.kind = found.(*kind)
	code, err := e.code.fingerprint(j.kind)
	if err == nil && !slices.Equal(code, j.Recipe.Code) {
		return errors.New("the program was rebuilt after the job was submitted; run again")
	}
	return err
}
