package slurm

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"time"
)

// A jobID names a job. Numbers repeat between the clusters of one site.
type jobID struct {
	Number  string `json:"number"`
	Cluster string `json:"cluster,omitempty"`
}

func (id jobID) String() string {
	if id.Cluster == "" {
		return id.Number
	}
	return id.Number + " on " + id.Cluster
}

// onCluster is the argument that sends a client to a cluster, if it is not the default one.
func onCluster(cluster string) []string {
	if cluster == "" {
		return nil
	}
	return []string{"--clusters=" + cluster}
}

// A clientError holds what a failed Slurm program printed.
type clientError struct {
	program, printed string
	err              error
}

func (e *clientError) Error() string {
	return fmt.Sprintf("%s failed (%v): %s", e.program, e.err, e.printed)
}

// isBusy heeds only Slurm's own verdict where it gives one, since a site's advice beside it may well say "try again".
func isBusy(err error) bool {
	_, verdict, given := strings.Cut(err.Error(), "Batch job submission failed:")
	if !given {
		return controllerBusy.MatchString(err.Error())
	}
	verdict, _, _ = strings.Cut(verdict, "\n")
	return controllerBusy.MatchString(verdict)
}

// The messages of a controller that cannot answer now, and of a site's limits on queued jobs.
var (
	controllerBusy = regexp.MustCompile(`(?i)timed out|unable to contact|zero bytes|connection (refused|reset|failure)|transport endpoint|standby mode|` +
		`temporarily|try again|insane message|unexpected (message|missing socket)|communication .*(error|failure)|rate limit|signal: |` +
		`maximum (number of jobs|job count)`)
	submitLimit = regexp.MustCompile(`(?i)(Max|Grp)Submit`)
	// namedLimit is any other that sbatch names, such as QOSMaxWallDurationPerJobLimit.
	namedLimit = regexp.MustCompile(`\b(QOS|Assoc)?(Max|Min|Grp)[A-Z]\w+`)
	// somePolicy is all that some versions say of any limit, on queued jobs or on one job's size.
	somePolicy = regexp.MustCompile(`violates accounting/QOS policy`)
)

// runClient runs one of Slurm's programs, for at most the time that a busy controller may take.
func runClient(ctx context.Context, stdin string, program string, arguments ...string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, 3*time.Minute)
	defer cancel()
	var stderr bytes.Buffer
	command := exec.CommandContext(ctx, program, arguments...)
	command.Stdin, command.Stderr, command.WaitDelay = strings.NewReader(stdin), &stderr, time.Second
	command.Env = slices.DeleteFunc(command.Environ(), misleads)
	if program != "sbatch" { // each job's cluster is named outright
		command.Env = slices.DeleteFunc(command.Env, func(variable string) bool { return strings.HasPrefix(variable, "SLURM_CLUSTERS=") })
	}
	shieldFromTerminal(command)
	out, err := command.Output()
	if err != nil {
		return string(out), &clientError{program, strings.TrimSpace(stderr.String()), err}
	}
	return string(out), nil
}

// misleads picks the user's variables that would hide a job from squeue or
// scancel, turn one job into many, or hand on the limits of an enclosing job.
// Those that choose an account, a partition or a cluster are left to work.
func misleads(variable string) bool {
	return slices.ContainsFunc([]string{
		"SQUEUE_", "SCANCEL_", "SACCT_", "SCONTROL_", "SBATCH_WAIT=", "SBATCH_ARRAY_INX=", "SBATCH_REQUEUE=",
		"SLURM_MEM_PER_", "SLURM_CPU_BIND", "SLURM_ARRAY_",
	}, func(prefix string) bool { return strings.HasPrefix(variable, prefix) })
}

func pause(ctx context.Context, duration time.Duration) bool {
	select {
	case <-time.After(duration):
		return true
	case <-ctx.Done():
		return false
	}
}
