package slurm

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"tenure/pipeline"
)

// An Executor submits each job with sbatch and follows it with squeue. It
// trusts only the result in the cache: Slurm reports success for some jobs that
// never ran, and accounting may be switched off.
type Executor struct {
	settings Settings
	program  []string
	slots    chan struct{}
	submit   chan struct{} // one sbatch at a time, to spare the controller
	queue    queue
}

// New returns an executor whose jobs run program with the job's file as its last argument.
func New(settings Settings, program ...string) (*Executor, error) {
	for _, tool := range []string{"sbatch", "squeue", "scancel"} {
		if _, err := exec.LookPath(tool); err != nil {
			return nil, fmt.Errorf("the Slurm executor needs %s, which is not on PATH", tool)
		}
	}
	return &Executor{settings: settings, program: program, slots: make(chan struct{}, settings.MaxJobs), submit: make(chan struct{}, 1)}, nil
}

// Execute implements pipeline.Executor.
func (e *Executor) Execute(ctx context.Context, job pipeline.Job) error {
	if err := acquire(ctx, e.slots); err != nil {
		return err
	}
	defer func() { <-e.slots }()
	var lost []string
	for range e.settings.Retries + 1 {
		id, err := e.sbatch(ctx, job)
		if err != nil {
			return err
		}
		if err := e.follow(ctx, job, id); err != nil {
			e.queue.cancel(id)
			return err
		}
		if settles(ctx, job) || ctx.Err() != nil {
			return ctx.Err()
		}
		lost = append(lost, id)
		job.Warn("Slurm job " + id + " ended without a result")
	}
	return fmt.Errorf("gave up after Slurm job(s) %s ended without a result: cancelled, killed, or out of time or memory; see %s", strings.Join(lost, ", "), job.Log)
}

func acquire(ctx context.Context, slots chan struct{}) error {
	select {
	case slots <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (e *Executor) sbatch(ctx context.Context, job pipeline.Job) (string, error) {
	if err := acquire(ctx, e.submit); err != nil {
		return "", err
	}
	defer func() { <-e.submit }()
	if err := ctx.Err(); err != nil {
		return "", err
	}
	arguments := slices.Concat(e.settings.arguments(job.Stage), []string{"--parsable", "--no-requeue", "--job-name=" + job.Stage,
		"--chdir=" + filepath.Dir(job.Log), "--output=/dev/null"})
	// Not cancelled with ctx: a job whose id was never read could not be cancelled.
	command := exec.Command("sbatch", arguments...)
	command.Stdin = strings.NewReader(script(append(slices.Clone(e.program), job.File), job.Log))
	out, err := output(command)
	if err != nil {
		return "", err
	}
	id, _, _ := strings.Cut(strings.TrimSpace(out), ";")
	if _, err := strconv.Atoi(id); err != nil {
		return "", fmt.Errorf("sbatch printed %q, not a job id", out)
	}
	return id, nil
}

// script redirects the output itself, because sbatch would expand any % in the log's path.
func script(command []string, log string) string {
	for i, word := range command {
		command[i] = quote(word)
	}
	return fmt.Sprintf("#!/bin/sh\nexec >>%s 2>&1\necho \"job $SLURM_JOB_ID on $SLURMD_NODENAME\"\nexec %s\n", quote(log), strings.Join(command, " "))
}

func quote(word string) string { return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'" }

func output(command *exec.Cmd) (string, error) {
	var stderr bytes.Buffer
	command.Stderr = &stderr
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed (%w): %s", command.Args[0], err, strings.TrimSpace(stderr.String()))
	}
	return string(out), nil
}

// follow returns when the job has left its result or the queue.
func (e *Executor) follow(ctx context.Context, job pipeline.Job, id string) error {
	submitted := time.Now()
	for !job.Settled() {
		state, err := e.queue.state(ctx, id, submitted)
		if err != nil || state == gone {
			return err
		}
		job.Report("Slurm job " + id + " is " + strings.ToLower(state))
		if !pause(ctx, 200*time.Millisecond) {
			return ctx.Err()
		}
	}
	return nil
}

// settles gives a network file system time to show what the job wrote.
func settles(ctx context.Context, job pipeline.Job) bool {
	for range 15 {
		if job.Settled() || !pause(ctx, 200*time.Millisecond) {
			break
		}
	}
	return job.Settled()
}

func pause(ctx context.Context, duration time.Duration) bool {
	select {
	case <-time.After(duration):
		return true
	case <-ctx.Done():
		return false
	}
}
