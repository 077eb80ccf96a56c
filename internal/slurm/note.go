package slurm

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"

	"tenure/internal/replace"
	"tenure/pipeline"
)

// A note names a queued job in its folder, so that a later run finds it if this one is killed.
type note struct {
	Project   string   `json:"project"`
	Stage     string   `json:"stage"`
	Arguments []string `json:"arguments"`
	Clusters  string   `json:"clusters,omitempty"` // to which sbatch could send it
	ID        jobID    `json:"id"`                 // empty until sbatch has answered
	Cancelled bool     `json:"cancelled,omitempty"`
}

func (e *Executor) writeNote(job pipeline.Job, n note) error {
	n.Project, n.Stage, n.Arguments = job.Project, job.Stage, e.settings.arguments(job.Stage)
	n.Clusters = e.settings.clusters(job.Stage)
	return replace.File(job.Note, filepath.Dir(job.Note), 0o666, func(out io.Writer) error { return json.NewEncoder(out).Encode(n) })
}

func readNote(file string) (n note, ok bool) {
	content, err := os.ReadFile(file)
	return n, err == nil && json.Unmarshal(content, &n) == nil
}

// noteLock is held by the run that follows the note's job.
func noteLock(file string) *flock.Flock {
	return flock.New(file+".lock", flock.SetFlag(os.O_RDWR|os.O_CREATE), flock.SetPermissions(0o666))
}

// earlierNotes lists, by stage, the files of the notes that this project's earlier runs left beside a job's.
func earlierNotes(job pipeline.Job) map[string][]string {
	notes := map[string][]string{}
	jobs := filepath.Dir(filepath.Dir(job.Note))
	folders, _ := os.ReadDir(jobs)
	for _, folder := range folders {
		file := filepath.Join(jobs, folder.Name(), filepath.Base(job.Note))
		if n, ok := readNote(file); ok && n.Project == job.Project {
			notes[n.Stage] = append(notes[n.Stage], file)
		}
	}
	return notes
}

// takeOver deals with the stage's jobs that a killed run left. One that computes
// the same thing with the same resources is returned, to be followed. The others are cancelled.
func (e *Executor) takeOver(ctx context.Context, job pipeline.Job) (jobID, error) {
	for _, file := range e.earlier[job.Stage] {
		if lock := noteLock(file); file != job.Note {
			if free, _ := lock.TryLock(); free {
				_, err := e.resolveNote(ctx, job, file)
				if lock.Close(); err != nil {
					return jobID{}, err
				}
			}
		}
	}
	return e.resolveNote(ctx, job, job.Note)
}

func (e *Executor) resolveNote(ctx context.Context, job pipeline.Job, file string) (jobID, error) {
	n, ok := readNote(file)
	if !ok {
		return jobID{}, nil
	}
	if n.ID.Number == "" {
		ids, err := e.find(ctx, n.Clusters, n.Stage, filepath.Dir(file), false)
		if err != nil {
			return jobID{}, err
		}
		if len(ids) == 0 {
			os.Remove(file)
			return jobID{}, nil
		}
		n.ID = ids[0]
	}
	s, err := e.freshStatus(ctx, job, n.ID)
	if s.live() { // the number may be another job's by now, or on another cluster that shares these files
		named, err := liveJobs(ctx, n.ID.Cluster, "--name="+jobName(n.Stage))
		if err != nil {
			return jobID{}, err
		}
		if !slices.ContainsFunc(named, func(job queuedJob) bool { return job.id.Number == n.ID.Number }) {
			s = status{}
		}
	}
	if s.live() && file == job.Note && !n.Cancelled && slices.Equal(n.Arguments, e.settings.arguments(job.Stage)) {
		job.Warn("Slurm job " + n.ID.String() + " of an earlier run is still in the queue, and is followed")
		return n.ID, nil
	}
	if s.live() && !n.Cancelled {
		job.Warn("Slurm job " + n.ID.String() + " of an earlier run is out of date, and is cancelled")
		if err := e.queue(n.ID).cancel(n.ID.Number, e.pace.first); err != nil {
			return jobID{}, err
		}
	}
	for s.live() && err == nil {
		s, err = e.freshStatus(ctx, job, n.ID)
	}
	if err == nil {
		os.Remove(file)
	}
	return jobID{}, err
}
