//go:build unix

package e2e

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// needSlurm keeps the tests off any cluster but the throwaway one.
func needSlurm(t *testing.T) {
	if os.Getenv("TENURE_TEST_SLURM") == "" {
		t.Skip("skipped: no test cluster; run under .ci/with-slurm")
	}
	t.Parallel()
}

// awaitJob returns the id of the stage's job once it is in a state.
func (p project) awaitJob(stage, state string) (id string) {
	p.Helper()
	p.await(stage+" to be "+state, func() bool {
		time.Sleep(100 * time.Millisecond)
		id = queued(stage, state)
		return id != ""
	})
	return id
}

func queued(stage, states string) string {
	out, _ := exec.Command("squeue", "--noheader", "--format=%A", "--name="+stage, "--states="+states).Output()
	return strings.TrimSpace(string(out))
}

func (p project) slurm(args ...string) {
	p.Helper()
	if out, err := exec.Command(args[0], args[1:]...).CombinedOutput(); err != nil {
		p.Fatalf("%v: %v\n%s", args, err, out)
	}
}

// held has a stage whose jobs stay pending until they are released.
func held(t *testing.T, stage string, retries int) project {
	return newProject(t, fmt.Sprintf("slurm = { options = ['--hold'], retries = %d }\nstages.%s = { command = 'echo done > out', outputs = 'out' }", retries, stage))
}

func TestSlurmJobCancelledWhilePendingIsRetried(t *testing.T) {
	needSlurm(t)
	p := held(t, "retried", 1)
	r := p.start("run", "--executor", "slurm")
	p.slurm("scancel", p.awaitJob("retried", "PENDING"))
	p.slurm("scontrol", "release", p.awaitJob("retried", "PENDING"))
	p.expect(r, 0, "ended without a result")
	if p.read("out") != "done\n" {
		t.Errorf("out holds %q", p.read("out"))
	}
}

func TestSlurmRetriesAreBounded(t *testing.T) {
	needSlurm(t)
	p := held(t, "abandoned", 0)
	r := p.start("run", "--executor", "slurm")
	p.slurm("scancel", p.awaitJob("abandoned", "PENDING"))
	p.expect(r, 1, "gave up after Slurm job")
	if ran := p.run().Ran; len(ran) != 1 {
		t.Error("the cancelled job was taken as done")
	}
}

func TestSlurmJobKilledWhileRunningIsRetried(t *testing.T) {
	needSlurm(t)
	for _, signal := range []string{"KILL", "TERM"} {
		t.Run(signal, func(t *testing.T) {
			t.Parallel()
			tried := filepath.Join(t.TempDir(), "tried")
			p := newProject(t, fmt.Sprintf(`stages.%s = { command = 'echo half > out; if mkdir %q; then sleep 60; else echo whole > out; fi', outputs = "out" }`, signal, tried))
			r := p.start("run", "--executor", "slurm")
			p.await("the first try", func() bool { _, err := os.Stat(tried); return err == nil })
			p.slurm("scancel", "--full", "--signal="+signal, p.awaitJob(signal, "RUNNING"))
			p.expect(r, 0, "ended without a result")
			if p.read("out") != "whole\n" {
				t.Errorf("out holds %q", p.read("out"))
			}
		})
	}
}

func TestSlurmDoesNotRetryAStageThatFails(t *testing.T) {
	needSlurm(t)
	log := filepath.Join(t.TempDir(), "log")
	p := newProject(t, fmt.Sprintf(`stages.failing = { command = 'echo try >> %q; echo no luck; false', outputs = "out" }`, log))
	p.expect(p.start("run", "--executor", "slurm"), 1, "no luck")
	if tries, _ := os.ReadFile(log); string(tries) != "try\n" {
		t.Errorf("tries: %q", tries)
	}
	p.expect(p.start("run", "--executor", "slurm", "--set", "slurm.partition=absent"), 1, "invalid partition")
}

func TestInterruptCancelsSlurmJobs(t *testing.T) {
	needSlurm(t)
	p := held(t, "interrupted", 2)
	r := p.start("run", "--executor", "slurm")
	p.awaitJob("interrupted", "PENDING")
	r.Process.Signal(os.Interrupt)
	p.expect(r, 130, "interrupted")
	if id := queued("interrupted", "PENDING,RUNNING"); id != "" {
		t.Errorf("job %s is still queued", id)
	}
}

func TestSlurmJobOfAKilledRunIsFollowedOrCancelled(t *testing.T) {
	needSlurm(t)
	p := held(t, "orphan", 0)
	orphan := func() string {
		r := p.start("run", "--executor", "slurm")
		id := p.awaitJob("orphan", "PENDING")
		r.Process.Kill()
		r.Wait()
		return id
	}
	id := orphan()
	p.do("gc")
	r := p.start("run", "--executor", "slurm")
	p.await("the run to find the job", func() bool { return strings.Contains(r.stderr.String(), "job "+id+" of an earlier run") })
	p.slurm("scontrol", "release", id)
	p.expect(r, 0, "is followed")

	p.write("pipeline.toml", strings.Replace(p.read("pipeline.toml"), "done", "second", 1))
	orphan()
	r = p.start("run", "--executor", "slurm", "--set", "slurm.options=[]", "--set", "stages.orphan.command=echo third > out")
	p.expect(r, 0, "is out of date, and is cancelled")
	if id := queued("orphan", "PENDING"); id != "" || p.read("out") != "third\n" {
		t.Errorf("job %q is queued, and out holds %q", id, p.read("out"))
	}
}

func TestSlurmIgnoresTheUsersFiltersAndExplainsAJobThatCannotStart(t *testing.T) {
	needSlurm(t)
	p := newProject(t, "slurm = { partition = 'brief', time = '60' }\nstages.stuck = { command = 'echo > out', outputs = 'out' }")
	p.environment = []string{"SQUEUE_PARTITION=test", "SCANCEL_PARTITION=test", "SBATCH_WAIT=1", "SBATCH_ARRAY_INX=1-3"}
	r := p.start("run", "--executor", "slurm")
	p.await("the reason", func() bool { return strings.Contains(r.stderr.String(), "PartitionTimeLimit") })
	r.Process.Signal(syscall.SIGHUP)
	p.expect(r, 130, "may never start")
	if id := queued("stuck", "PENDING,RUNNING"); id != "" {
		t.Errorf("job %s is still queued", id)
	}
}

func TestSlurmJobThatRunsOutOfTimeIsNotSentAgain(t *testing.T) {
	needSlurm(t)
	if !fullSize {
		t.Skip("skipped: Slurm's shortest time limit is a minute; .ci/with-slurm make check runs this")
	}
	p := newProject(t, "slurm.time = '1'\nstages.slow = { command = 'sleep 600', outputs = 'out' }")
	p.expect(p.start("run", "--executor", "slurm"), 1, "ran out of time (TIMEOUT; the limit was 1)")
	if logs := shell(t, p.dir, "cat .tenure/jobs/*/log"); strings.Count(logs, " on node") != 1 || !strings.Contains(logs, "DUE TO TIME LIMIT") {
		t.Errorf("the log holds:\n%s", logs)
	}
}

func TestSlurmJobThatIsRequeuedIsNotSentAgain(t *testing.T) {
	needSlurm(t)
	tried := filepath.Join(t.TempDir(), "tried")
	p := newProject(t, fmt.Sprintf(`slurm = { options = ["--requeue"], retries = 0 }
		stages.requeued = { command = 'if mkdir %q; then sleep 600; fi; echo $SLURM_JOB_ID > out', outputs = "out" }`, tried))
	r := p.start("run", "--executor", "slurm")
	p.await("the first try", func() bool { _, err := os.Stat(tried); return err == nil })
	id := p.awaitJob("requeued", "RUNNING")
	p.slurm("scontrol", "requeuehold", id)
	p.await("the run to see it held", func() bool { return strings.Contains(r.stderr.String(), "may never start") })
	p.awaitJob("requeued", "PENDING")
	p.slurm("scontrol", "release", id)
	p.slurm("scontrol", "update", "job", id, "StartTime=now")
	p.expect(r, 0, "")
	if p.read("out") != id+"\n" {
		t.Errorf("job %s was requeued, and job %s did the work", id, p.read("out"))
	}
}

func TestForcedSlurmJobReplacesTheResult(t *testing.T) {
	needSlurm(t)
	p := newProject(t, "stages.forced = { command = 'echo $SLURM_JOB_ID > out', outputs = 'out' }")
	p.run()
	if p.run("--force", "--executor", "slurm"); p.read("out") == "\n" {
		t.Error("the stored result was taken for the job's")
	}
}

func TestSweepOnSlurmGivesTheBytesOfALocalOne(t *testing.T) {
	needSlurm(t)
	sweep := []string{"sweep", "australia", "--scenario", "lump_sum", "--vary", "loss_deductibility=0,0.2,0.4,0.6", "--vary", "capital_gains_discount=0.3,0.4,0.5",
		"--set", "australia.parameters.grid={income_states=3, house_shocks=3}", "--set", "australia.accuracy=paper", "--set", "slurm.cpus=2"}
	local, cluster := defaultProject(t), defaultProject(t)
	local.do(append(sweep, "-j1")...)
	cluster.do(append(sweep, "--executor", "slurm")...)
	if got := cluster.digest(); got != local.digest() || !strings.Contains(got, "figures/australia/sweep-") {
		t.Errorf("on Slurm:\n%s\nlocally:\n%s", got, local.digest())
	}
	logs := shell(t, cluster.dir, "cat .tenure/jobs/*/log")
	if jobs := strings.Count(logs, " on node"); jobs != 13 || !strings.Contains(logs, "on node1") || !strings.Contains(logs, "on node2") {
		t.Errorf("want the baseline and 12 points, on both nodes:\n%s", logs)
	}
}
