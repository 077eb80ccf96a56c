package slurm

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

// A status is what squeue says of a job. The state is empty once Slurm has forgotten it.
type status struct{ state, reason string }

// live takes any state that is not known to be final, such as REQUEUE_HOLD, for a job that may yet run.
func (s status) live() bool {
	return !slices.Contains([]string{"", "COMPLETED", "FAILED", "CANCELLED", "TIMEOUT", "OUT_OF_MEMORY", "NODE_FAIL", "PREEMPTED", "BOOT_FAIL", "DEADLINE"}, s.state)
}

func (s status) describe(id jobID) string {
	message := "Slurm job " + id.String() + " is " + strings.ToLower(s.state)
	if s.reason != "" && s.reason != "None" {
		message += " (" + s.reason + ")"
	}
	return message
}

// Slurm has some two hundred reasons and adds more, so it is the harmless ones that are listed.
var (
	passingReason = regexp.MustCompile(`^(|None|\(null\)|Priority|Resources|Dependency|BeginTime|Reservation|Licenses|Cleaning|Prolog|` +
		`WaitingForScheduling|SchedDefer|FedJobLock|JobArrayTaskLimit|BurstBuffer(Resources|StageIn)|Power(NotAvail|Reserved)|` +
		`\w*(Max|Grp)Jobs\w*|(Association|QOS)JobLimit)$`)
	// usageLimit is one on what running jobs hold together. It lifts as they end, unless one job alone exceeds it.
	usageLimit = regexp.MustCompile(`(?i)^((QOS|Assoc)Grp(CPU|Mem|Memory|Node|GRES|Billing|License|BB|Energy)(Limit)?|` +
		`\w*RunMinutes\w*|\w*Max\w+Per(User|Account)(Limit)?|(Association|QOS)ResourceLimit)$`)
)

func (s status) mayNeverStart(othersRunning bool) bool {
	if strings.HasSuffix(s.state, "_HOLD") || s.state == "SPECIAL_EXIT" {
		return true
	}
	return s.state == "PENDING" && !passingReason.MatchString(s.reason) && !(othersRunning && usageLimit.MatchString(s.reason))
}

// A queue is the latest listing of the user's jobs on one cluster, which all who follow jobs there share.
type queue struct {
	cluster string

	mu       sync.Mutex
	statuses map[string]status
	listed   time.Time // when that listing was asked for
	asked    time.Time
	listing  bool
	running  bool
	err      error // of the latest try

	doomed  []*cancellation
	scancel sync.Mutex
}

// status answers only from a listing asked for after since, so that a failed or
// outdated one never means that a job is gone. It starts a new one if the last is older than maxAge.
func (q *queue) status(ctx context.Context, number string, since time.Time, maxAge time.Duration) (s status, known bool, err error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if !q.listing && time.Since(q.asked) >= maxAge {
		q.listing, q.asked = true, time.Now()
		go q.list(ctx, q.asked)
	}
	return q.statuses[number], q.listed.After(since), q.err
}

// hasRunning reports whether the latest listing shows a job that holds resources.
func (q *queue) hasRunning() bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.running
}

func (q *queue) list(ctx context.Context, asked time.Time) {
	out, err := runClient(ctx, "", "squeue", append(onCluster(q.cluster), "--me", "--all", "--noheader", "--states=all", "--format=%A %T %r")...)
	q.mu.Lock()
	defer q.mu.Unlock()
	q.listing, q.err = false, err
	if err != nil {
		return
	}
	q.statuses, q.listed, q.running = map[string]status{}, asked, false
	for line := range strings.Lines(out) {
		if number, s := splitListing(line); s.state != "" && !q.statuses[number].live() { // a federation lists a job once for each cluster
			q.statuses[number] = s
			q.running = q.running || s.live() && s.state != "PENDING"
		}
	}
}

// splitListing reads a job's number, its state, and one more field that may hold spaces.
func splitListing(line string) (string, status) {
	number, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
	state, last, _ := strings.Cut(strings.TrimSpace(rest), " ")
	if state == "REVOKED" {
		state = "CANCELLED"
	}
	return number, status{state, last}
}

type cancellation struct {
	number string
	err    error
}

// cancel gathers the jobs of concurrent callers into few calls of scancel, so
// that an interrupt is quick however many are queued.
func (q *queue) cancel(number string, wait time.Duration) error {
	mine := &cancellation{number: number}
	q.mu.Lock()
	q.doomed = append(q.doomed, mine)
	q.mu.Unlock()

	q.scancel.Lock()
	defer q.scancel.Unlock()
	q.mu.Lock()
	batch := q.doomed
	q.doomed = nil
	q.mu.Unlock()
	if len(batch) > 0 {
		arguments := onCluster(q.cluster)
		for _, c := range batch {
			arguments = append(arguments, c.number)
		}
		err := scancel(arguments, wait)
		for _, c := range batch {
			c.err = err
		}
	}
	return mine.err
}

// scancel tries again while the controller is busy. That a job has already ended is no error.
func scancel(arguments []string, wait time.Duration) (err error) {
	const tries = 5
	for try := range tries {
		time.Sleep(time.Duration(try) * wait)
		_, err = runClient(context.Background(), "", "scancel", arguments...)
		if err == nil || !controllerBusy.MatchString(err.Error()) {
			break
		}
	}
	if err != nil && alreadyEnded.MatchString(err.Error()) && !controllerBusy.MatchString(err.Error()) {
		return nil
	}
	return err
}

var alreadyEnded = regexp.MustCompile(`(?i)invalid job id|already (completing|completed|finished)`)
