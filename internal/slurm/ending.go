package slurm

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"regexp"
	"strings"

	"tenure/pipeline"
)

// An ending is how a job left the queue. Either field is empty if Slurm no longer knows.
type ending struct {
	state string
	exit  string // "STATUS:SIGNAL"
}

var (
	shownState = regexp.MustCompile(`JobState=(\w+)`)
	shownExit  = regexp.MustCompile(`\bExitCode=(\d+:\d+)`)
	// What Slurm writes in a job's log, for sites whose states do not tell.
	loggedTimeout = regexp.MustCompile(`error: \*\*\* JOB .* DUE TO TIME LIMIT`)
	loggedMemory  = regexp.MustCompile(`(?i)slurmstepd.*(oom[-_]kill|exceeded .*memory limit)|error: Detected \d+ oom[-_]kill`)
)

// inquire adds what the controller, the accounts and the log know to the state that squeue last gave.
func inquire(ctx context.Context, id jobID, state, log string) ending {
	end := ending{state: state}
	if state == "" || state == "FAILED" {
		shown, _ := runClient(ctx, "", "scontrol", append(onCluster(id.Cluster), "show", "job", id.Number)...)
		end = ending{cmp.Or(state, submatch(shownState, shown)), submatch(shownExit, shown)}
	}
	if end.state == "" {
		accounts, _ := runClient(ctx, "", "sacct", append(onCluster(id.Cluster), "--jobs="+id.Number, "--allocations", "--noheader", "--parsable2", "--format=State,ExitCode")...)
		line, _, _ := strings.Cut(strings.TrimSpace(accounts), "\n")
		end.state, end.exit, _ = strings.Cut(line, "|")
		end.state, _, _ = strings.Cut(end.state, " ") // as in "CANCELLED by 1000"
	}
	switch text := logOfLastJob(log, id); {
	case loggedTimeout.MatchString(text):
		end.state = "TIMEOUT"
	case loggedMemory.MatchString(text):
		end.state = "OUT_OF_MEMORY"
	}
	return end
}

func submatch(pattern *regexp.Regexp, text string) string {
	if match := pattern.FindStringSubmatch(text); match != nil {
		return match[1]
	}
	return ""
}

// logOfLastJob is the part of a stage's log that follows the line with which a job began.
func logOfLastJob(log string, id jobID) string {
	text, _ := os.ReadFile(log)
	if at := strings.LastIndex(string(text), "job "+id.Number+" on "); at >= 0 {
		return string(text[at:])
	}
	return ""
}

// mayHaveSettled reports whether the job may have written a result or a failure that this machine does not see yet.
func (e ending) mayHaveSettled() bool {
	if e.state == "FAILED" {
		return e.exit == "" || e.exit == "1:0" || e.exit == "2:0"
	}
	return e.state == "" || e.state == "COMPLETED" || status{state: e.state}.live() // the accounts may lag
}

// limitError explains an ending that another job with the same resources would repeat.
func (e ending) limitError(job pipeline.Job, id jobID, settings Settings) error {
	advice := func(key string) error {
		return fmt.Errorf("its Slurm job %s ran out of %s (%s; the limit was %s): raise `%s` under [slurm] or [slurm.stages.%q]",
			id, key, e.state, cmp.Or(settings.asked(job.Stage, key), "the cluster's default"), key, job.Stage)
	}
	switch e.state {
	case "TIMEOUT":
		return advice("time")
	case "OUT_OF_MEMORY":
		return advice("memory")
	case "DEADLINE":
		return fmt.Errorf("its Slurm job %s could not end before its --deadline", id)
	}
	return nil
}

func (e ending) describe(id jobID) string {
	if e.state == "" {
		return id.String()
	}
	return id.String() + " (" + e.state + ")"
}

// logEnd is the last few lines of a job's log, for an error message.
func logEnd(log string, id jobID) string {
	const shown = 5
	lines := strings.Split(strings.TrimSpace(logOfLastJob(log, id)), "\n")[1:]
	if len(lines) == 0 {
		return ""
	}
	return ", which ends:\n    " + strings.Join(lines[max(0, len(lines)-shown):], "\n    ")
}
