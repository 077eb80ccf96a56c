package pipeline

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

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
}

// jobFailure is what a job leaves when its stage fails, which trying again would not mend.
type jobFailure struct {
	Message string `json:"message"`
	Input   bool   `json:"input"`
}

func (e *Engine) dispatch(ctx context.Context, j *job) (*Record, error) {
	file := e.cache.path("jobs", string(j.key()), "job.json")
	os.Remove(failurePath(file))
	if err := e.cache.writeSealed(file, j); err != nil {
		return nil, err
	}
	var record *Record
	var failure jobFailure
	settled := func() bool {
		record, _ = e.cache.lookup(j.key())
		return record != nil || readSealed(failurePath(file), &failure) == nil
	}
	log := e.cache.path("jobs", string(j.key()), "log")
	tell := func(step Step) func(string) {
		return func(message string) { e.notify(Event{Stage: j.Stage, Step: step, Message: message}) }
	}
	err := e.options.Executor.Execute(ctx, Job{j.Stage, file, log, settled, tell(Progressed), tell(Warned)})
	switch {
	case !settled() && err != nil:
		return nil, err
	case record != nil:
		return record, nil
	case failure.Input:
		return nil, &InputError{errors.New(failure.Message)}
	case failure.Message != "":
		return nil, errors.New(failure.Message)
	}
	return nil, fmt.Errorf("the job ended without a result; see %s", log)
}

func failurePath(jobFile string) string { return jobFile + ".failure" }

// RunJob computes the stage in a job file and stores the result. Of the
// options it uses Cores, Sources and Observe.
func RunJob(ctx context.Context, file string, options Options) error {
	var j job
	if err := readSealed(file, &j); err != nil {
		return err
	}
	options.Project, options.Cache = j.Project, j.Cache
	e, err := Open(options)
	if err != nil {
		return err
	}
	unlock, err := e.cache.lock(ctx, storeLock, shared, func() {})
	if err != nil {
		return err
	}
	defer unlock()
	if err = e.adopt(&j); err == nil {
		_, err = j.compute(ctx, e.cache, parallel.On(e.options.Cores), e.notify)
	}
	// A job that was told to stop is lost, not failed.
	if err != nil && ctx.Err() == nil {
		_, isInput := errors.AsType[*InputError](err)
		return errors.Join(err, e.cache.writeSealed(failurePath(file), jobFailure{err.Error(), isInput}))
	}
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
