//go:build unix

package slurm

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"tenure/pipeline"
)

// A site is a set of scripts that stand in for Slurm's programs. They run in
// one folder, where `accept` queues a job, and the file "result" settles it.
// The keys "clusters" and "note" give SBATCH_CLUSTERS, and what an earlier run left.
type site map[string]string

const sitePrelude = `#!/bin/sh
cd "$(dirname "$0")"
echo "$(basename "$0") $*" >> calls
accept() { echo >> accepted; id=$(($(wc -l < accepted))); }
first() { mkdir "$1" 2>/dev/null; }
busy() { echo "error: Socket timed out on send/recv operation" >&2; exit 1; }
`

type outcome struct {
	err          error
	jobs         int
	calls, heard string
}

func (s site) execute(ctx context.Context, t *testing.T) (o outcome) {
	dir := t.TempDir()
	for _, tool := range []string{"sbatch", "squeue", "scancel", "scontrol", "sacct"} {
		if err := os.WriteFile(filepath.Join(dir, tool), []byte(sitePrelude+s[tool]+"\n"), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
	t.Setenv("SBATCH_CLUSTERS", s["clusters"])
	e, err := New(Defaults(), "tenure")
	if err != nil {
		t.Fatal(err)
	}
	e.pace = pace{5 * time.Millisecond, 20 * time.Millisecond, time.Minute, time.Minute, time.Second}
	read := func(name string) string {
		text, _ := os.ReadFile(filepath.Join(dir, name))
		return string(text)
	}
	ctx, interrupt := context.WithTimeout(ctx, 2*time.Minute)
	defer interrupt()
	go func() {
		for read("interrupt") == "" && pause(ctx, 5*time.Millisecond) {
		}
		interrupt()
	}()
	folder := filepath.Join(dir, "jobs", "key")
	os.MkdirAll(folder, 0o777)
	os.WriteFile(filepath.Join(folder, "note"), []byte(s["note"]), 0o666)
	o.err = e.Execute(ctx, pipeline.Job{
		Stage: "solve", File: filepath.Join(folder, "job"), Log: filepath.Join(folder, "log"), Note: filepath.Join(folder, "note"),
		Settled: func() bool { return read("result") != "" }, Failed: func() bool { return read("result") == "failure\n" }, Stopped: func() bool { return false },
		Report: func(string) {}, Warn: func(message string) { o.heard += message + "\n" },
	})
	o.jobs, o.calls = len(read("accepted")), read("calls")
	return o
}

func TestSitesThatMisbehave(t *testing.T) {
	const accepts, finishes = "accept; echo $id", "echo done > result"
	for name, c := range map[string]struct {
		site
		jobs                int
		err, called, warned string
	}{
		"a busy controller": {site: site{"sbatch": "first try && busy; " + finishes + "; " + accepts}, jobs: 1, warned: "is busy"},
		"a job that is taken although sbatch times out": {jobs: 1, site: site{
			"sbatch": "accept; busy",
			"squeue": `first list && busy; case $* in *%Z*) echo "1 PENDING $PWD/jobs/key";; *) echo 1 RUNNING; ` + finishes + `;; esac`,
		}},
		"a job that is taken later still": {jobs: 1, called: "scancel 7", site: site{
			"sbatch": "first try && busy; " + finishes + "; " + accepts,
			"squeue": `[ ! -e accepted ] || printf '%s PENDING %s/jobs/key\n' 1 "$PWD" 7 "$PWD"`,
		}},
		"a submit limit": {jobs: 1, warned: "wait for a place", site: site{
			"sbatch": "first try && { echo AssocMaxSubmitJobLimit >&2; exit 1; }; " + finishes + "; " + accepts,
		}},
		"a submit limit with nothing queued": {err: "AssocMaxSubmitJobLimit", site: site{"sbatch": "echo AssocMaxSubmitJobLimit >&2; exit 1"}},
		"a submit limit that the user's other jobs fill": {jobs: 1, site: site{
			"sbatch": "first a || first b || first c && { echo AssocMaxSubmitJobLimit >&2; exit 1; }; " + finishes + "; " + accepts,
			"squeue": "echo 90 RUNNING",
		}},
		"a refusal with advice": {err: "Name an account", site: site{
			"sbatch": "echo Name an account and try again >&2; echo Batch job submission failed: Invalid account >&2; exit 1",
		}},
		"a job that the second cluster takes although sbatch times out": {jobs: 1, called: "scancel --clusters=far 1", err: "canceled", site: site{
			"sbatch": "accept; busy", "clusters": "near,far",
			"squeue": `case $* in *=far*%Z*) echo "1 PENDING $PWD/jobs/key";; *=far*) echo 1 RUNNING; echo now > interrupt;; esac`,
		}},
		"an earlier run's number that is now another job's": {jobs: 1, site: site{
			"note": `{"stage":"solve","id":{"number":"7"}}`, "sbatch": finishes + "; " + accepts, "scancel": "accept",
			"squeue": `case $* in *--name=*) ;; *) first list && echo 7 RUNNING;; esac; true`,
		}},
		"a job that is too large": {err: "violates", site: site{"sbatch": "echo Job violates accounting/QOS policy >&2; exit 1"}},
		"another cluster, behind a banner": {jobs: 1, called: "squeue --clusters=far", site: site{
			"sbatch": "accept; echo Welcome; echo '1;far'", "squeue": "echo CLUSTER: far; echo 1 RUNNING; " + finishes,
		}},
		"squeue failing": {jobs: 1, warned: "keeps waiting", site: site{"sbatch": accepts, "squeue": "first a || first b || " + finishes + "; busy"}},
		"a result that shows late": {jobs: 1, site: site{
			"sbatch": accepts, "sacct": "echo 'COMPLETED|0:0'; (sleep 0.3; " + finishes + ") >/dev/null 2>&1 &",
		}},
		"a preempted job that Slurm requeues": {jobs: 1, site: site{
			"sbatch": accepts, "squeue": "if first a; then echo 1 PREEMPTED; elif first b || first c; then echo 1 REQUEUE_HOLD; else echo 1 RUNNING; " + finishes + "; fi",
		}},
		"failing nodes": {jobs: 3, err: "1 (NODE_FAIL), 2 (NODE_FAIL), 3 (NODE_FAIL)", site: site{"sbatch": accepts, "sacct": "echo 'NODE_FAIL|0:0'"}},
		"a time-out":    {jobs: 1, err: "ran out of time", site: site{"sbatch": accepts, "scontrol": "echo JobState=TIMEOUT ExitCode=0:15"}},
		"a command killed for its memory": {jobs: 1, err: "ran out of memory", site: site{
			"sbatch": accepts + "; echo failure > result", "squeue": "echo 1 OUT_OF_MEMORY",
		}},
		"a memory kill that only the log shows": {jobs: 1, err: "raise `memory`", site: site{
			"sbatch": accepts + `; printf 'job 1 on node\nslurmstepd: error: Exceeded job memory limit\n' > jobs/key/log`, "squeue": "echo 1 CANCELLED",
		}},
		"a job that cannot start": {jobs: 1, warned: "(QOSMaxWallDurationPerJobLimit), and may never start", err: "canceled", called: "scancel 1", site: site{
			"sbatch": accepts, "squeue": "first a || first b || echo now > interrupt; echo 1 PENDING QOSMaxWallDurationPerJobLimit",
		}},
		"an interrupt during sbatch, and a busy scancel": {jobs: 1, err: "canceled", called: "scancel 1\nscancel 1", site: site{
			"sbatch": "echo now > interrupt; sleep 0.2; " + accepts, "scancel": "first try && busy; sed /^squeue/d calls > kept; mv kept calls",
		}},
	} {
		t.Run(name, func(t *testing.T) {
			o := c.execute(t.Context(), t)
			if o.jobs != c.jobs || (o.err == nil) != (c.err == "") || o.err != nil && !strings.Contains(o.err.Error(), c.err) ||
				!strings.Contains(o.calls, c.called) || !strings.Contains(o.heard, c.warned) {
				t.Errorf("%d jobs, error %v\nwarnings:\n%scalls:\n%s", o.jobs, o.err, o.heard, o.calls)
			}
		})
	}
}

func TestAStageOverridesGeneralSettings(t *testing.T) {
	general := Resources{Partition: "main", Memory: "2G", Options: []string{"-t", "60", "--exclusive", "--qos=long"}}
	for want, own := range map[string]Resources{
		"--cpus-per-task=1 --partition=main --mem=2G -t 60 --exclusive --qos=long":        {},
		"--cpus-per-task=1 --partition=main --mem=2G --time=5 --exclusive -q short":       {Time: "5", Options: []string{"-q", "short"}},
		"--partition=main -t 60 --exclusive --qos=long --mem-per-cpu=4G --cpus-per-gpu=4": {Options: []string{"--mem-per-cpu=4G", "--cpus-per-gpu=4"}},
		"--cpus-per-task=1 --mem=2G --qos=long":                                           {Without: []string{"partition", "time", "--exclusive"}},
		"--partition=main --mem=2G --cpus-per-task=8":                                     {CPUs: 8, Without: []string{"options"}},
	} {
		s := Settings{Resources: general, Stages: map[string]Resources{"us": own}}
		if got := strings.Join(s.arguments("us/solve"), " "); got != want {
			t.Errorf("%+v gives %s, want %s", own, got, want)
		}
	}
}

func TestOnlyAnOrdinaryWaitGoesUnwarned(t *testing.T) {
	const never, ifAlone, always = 0, 1, 2
	for reason, want := range map[string]int{
		"Priority": never, "Resources": never, "None": never, "QOSMaxJobsPerUserLimit": never, "AssocGrpJobsLimit": never,
		"QOSMaxCpuPerUserLimit": ifAlone, "AssocGrpCpuLimit": ifAlone, "AssocGrpCPURunMinutesLimit": ifAlone,
		"AssocGrpCPUMinutesLimit": always, "QOSGrpWallLimit": always, "DependencyNeverSatisfied": always, "ReservationDeleted": always,
		"QOSMaxCpuPerJobLimit": always, "launch failed requeued held": always, "OneThatIsNewToUs": always,
	} {
		s := status{"PENDING", reason}
		if s.mayNeverStart(false) != (want != never) || s.mayNeverStart(true) != (want == always) {
			t.Errorf("%s is misjudged", reason)
		}
	}
}

func TestEveryEntryIsChecked(t *testing.T) {
	jobs, local := []string{"us/steady/baseline", "mine"}, []string{"us/table-4"}
	for _, c := range []struct {
		pattern string
		Resources
		want string
	}{
		{"us*", Resources{Memory: "8gb", Time: "1-12:00", Options: []string{"--qos", "long", "-Mfar", "--comment=a b"}}, ""},
		{"us/sweep/later", Resources{}, ""},
		{"us/stedy/baseline", Resources{}, `did you mean "us/steady/baseline"`},
		{"us/table-4", Resources{}, "never become jobs"},
		{"us/[", Resources{}, "not a valid pattern"},
		{"mine", Resources{Memory: "1.5G"}, "whole number"},
		{"mine", Resources{Time: "2h"}, "MINUTES"},
		{"mine", Resources{Options: []string{"gres=gpu:1"}}, "not an option"},
		{"mine", Resources{Options: []string{"--gres gpu:1"}}, `"--gres=gpu:1"`},
		{"mine", Resources{Options: []string{"-a1-3"}}, "-a cannot be used"},
	} {
		s := Settings{Stages: map[string]Resources{c.pattern: c.Resources}}
		got := ""
		for _, fault := range []*Fault{s.Check(), s.CheckNames(jobs, local)} {
			if fault != nil {
				got += fault.Message
			}
		}
		if !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%s %+v: %q, want %q", c.pattern, c.Resources, got, c.want)
		}
	}
}
