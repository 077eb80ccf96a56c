package slurm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"tenure/internal/shell"
	"tenure/pipeline"
)

// errSettled ends a submission whose first try turns out to have done the work.
var errSettled = errors.New("the job has settled")

// submit queues the job once. It waits while the controller is busy or the user
// has no place in the queue. When sbatch fails without a clear refusal, the
// controller may have taken the job all the same, so it is looked for before another try.
func (e *Executor) submit(ctx context.Context, job pipeline.Job) (jobID, error) {
	if err := acquire(ctx, e.submitting); err != nil {
		return jobID{}, err
	}
	defer func() { <-e.submitting }()
	var busySince time.Time
	wasAlone := false
	for wait := e.pace.first; ctx.Err() == nil; wait = min(2*wait, e.pace.longest) {
		others := e.followed.count()
		id, err := e.sbatch(ctx, job)
		if err == nil {
			if !busySince.IsZero() {
				e.cancelTwins(ctx, job, id)
			}
			return id, nil
		}
		_, refused := errors.AsType[*clientError](err)
		switch text := err.Error(); {
		case submitLimit.MatchString(text) || somePolicy.MatchString(text) && !namedLimit.MatchString(text) && others > 0:
			// With no job in the queue, no place will come free. One may have left just now, so there is one more try.
			isAlone := others == 0 && e.hasNoJobs(ctx, job.Stage)
			if isAlone && wasAlone {
				return jobID{}, fmt.Errorf("%w\n  You have no job in the queue, so waiting would not help: check `account` and the options under [slurm]", err)
			}
			if wasAlone = isAlone; isAlone {
				wait = e.pace.first
			}
			e.warnOnce(job, "the site's limit on queued jobs is reached, so further stages wait for a place: "+text)
			e.awaitPlace(ctx, wait)
		case refused && !isBusy(err):
			return jobID{}, err
		default:
			if busySince.IsZero() {
				busySince = time.Now()
			}
			if id, findErr := e.recover(ctx, job, wait); id.Number != "" || findErr != nil {
				return id, findErr
			}
			if !refused || time.Since(busySince) > e.pace.patience {
				return jobID{}, err
			}
			e.warnOnce(job, "Slurm's controller is busy, so sbatch is tried again: "+text)
		}
	}
	return jobID{}, ctx.Err()
}

func (e *Executor) awaitPlace(ctx context.Context, longest time.Duration) {
	select {
	case <-e.followed.ended:
		pause(ctx, e.pace.first) // a job leaves the queue a little after its result
	case <-time.After(longest):
	case <-ctx.Done():
	}
}

// outlasting ends some time after ctx does.
func outlasting(ctx context.Context, grace time.Duration) (context.Context, context.CancelFunc) {
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return later, func() { stop(); cancel() }
}

var submittedLine = regexp.MustCompile(`(?m)^(?:Submitted batch job )?(\d+)(?:(?:;| on cluster )(\S+))?\s*$`)

func (e *Executor) sbatch(ctx context.Context, job pipeline.Job) (jobID, error) {
	if err := e.writeNote(job, note{}); err != nil {
		return jobID{}, err
	}
	// An interrupt lets sbatch finish: a job whose id was never read is hard to cancel.
	ctx, cancel := outlasting(ctx, e.pace.longest)
	defer cancel()
	output := slurmPath(job.Log)
	arguments := slices.Concat([]string{"--no-requeue", "--export=ALL"}, e.settings.arguments(job.Stage), []string{
		"--parsable", "--job-name=" + jobName(job.Stage), "--chdir=" + filepath.Dir(job.Log), "--output=" + output, "--error=" + output, "--open-mode=append",
	})
	out, err := runClient(ctx, script(append(slices.Clone(e.program), job.File), job.Log), "sbatch", arguments...)
	if lines := submittedLine.FindAllStringSubmatch(out, -1); len(lines) > 0 { // a site may print its own lines first
		id := jobID{lines[len(lines)-1][1], lines[len(lines)-1][2]}
		if asked := e.settings.clusters(job.Stage); id.Cluster == "" && asked != "all" && !strings.Contains(asked, ",") {
			id.Cluster = asked
		}
		return id, nil
	}
	if err == nil {
		err = fmt.Errorf("sbatch printed %q, not a job id", out)
	}
	return jobID{}, err
}

// jobName has no comma, at which squeue --name would split it.
func jobName(stage string) string { return strings.ReplaceAll(stage, ",", "+") }

// slurmPath keeps sbatch from expanding a % in a file's name. It has no way to spell a backslash.
func slurmPath(file string) string {
	if strings.Contains(file, `\`) {
		return "/dev/null"
	}
	return strings.ReplaceAll(file, "%", "%%")
}

func script(command []string, log string) string {
	for i, word := range command {
		command[i] = shell.Quote(word)
	}
	return fmt.Sprintf("#!/bin/sh\nexec >>%s 2>&1\necho \"job $SLURM_JOB_ID on $SLURMD_NODENAME\"\nexec %s\n", shell.Quote(log), strings.Join(command, " "))
}

// recover looks for a job that sbatch may have queued without saying so, until the controller answers.
func (e *Executor) recover(ctx context.Context, job pipeline.Job, wait time.Duration) (jobID, error) {
	pause(ctx, wait)
	ctx, cancel := outlasting(ctx, e.pace.longest)
	defer cancel()
	for started := time.Now(); ; wait = min(2*wait, e.pace.longest) {
		ids, err := e.find(ctx, e.settings.clusters(job.Stage), job.Stage, filepath.Dir(job.Log), false)
		switch {
		case len(ids) > 0:
			return ids[0], nil
		case job.Settled():
			return jobID{}, errSettled
		case err == nil:
			return jobID{}, nil
		case time.Since(started) > e.pace.patience || !pause(ctx, wait):
			return jobID{}, &unsureError{fmt.Errorf("cannot tell whether Slurm took the job; the next run will look for it: %w", err)}
		}
	}
}

// An unsureError leaves the job's note in place.
type unsureError struct{ error }

// find lists a stage's live jobs that no one here follows, by their name and
// their folder. Unless exact, a listing without folders is taken on the name alone.
func (e *Executor) find(ctx context.Context, clusters, stage, dir string, exact bool) (ids []jobID, err error) {
	jobs, err := liveJobs(ctx, clusters, "--name="+jobName(stage))
	for _, job := range jobs {
		if sameFolder := filepath.Base(job.folder) == filepath.Base(dir) || job.folder == "" && !exact; sameFolder && !e.followed.has(job.id) {
			ids = append(ids, job.id)
		}
	}
	return ids, err
}

func (e *Executor) hasNoJobs(ctx context.Context, stage string) bool {
	jobs, err := liveJobs(ctx, e.settings.clusters(stage))
	return err == nil && len(jobs) == 0
}

type queuedJob struct {
	id     jobID
	folder string
}

// liveJobs lists the user's jobs, asking each cluster apart. Only "all" needs the headings, which are then all that tells a job's cluster.
func liveJobs(ctx context.Context, clusters string, filters ...string) (jobs []queuedJob, failure error) {
	for cluster := range strings.SplitSeq(clusters, ",") {
		arguments := slices.Concat(onCluster(cluster), []string{"--me", "--all", "--format=%A %T %Z"}, filters)
		if cluster != "all" {
			arguments = append(arguments, "--noheader")
		}
		out, err := runClient(ctx, "", "squeue", arguments...)
		failure = cmp.Or(failure, err)
		for line := range strings.Lines(out) {
			if name, isHeading := strings.CutPrefix(line, "CLUSTER: "); isHeading {
				cluster = strings.TrimSpace(name)
			} else if number, s := splitListing(line); s.live() && number != "JOBID" {
				jobs = append(jobs, queuedJob{jobID{number, cluster}, s.reason})
			}
		}
	}
	return jobs, failure
}

// cancelTwins removes a job that a busy controller took only after it had been looked for.
func (e *Executor) cancelTwins(ctx context.Context, job pipeline.Job, kept jobID) {
	ids, _ := e.find(ctx, e.settings.clusters(job.Stage), job.Stage, filepath.Dir(job.Log), true)
	for _, id := range ids {
		if id.Number != kept.Number || id.Cluster != kept.Cluster && kept.Cluster != "" && id.Cluster != "" {
			e.cancel(job, id)
		}
	}
}
