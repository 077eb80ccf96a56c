//go:build linux

package bench

import (
	"encoding/json"
	"math"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"tenure/internal/baseline"
	"tenure/internal/testenv"
)

// A dutchSolve is one run of `tenure solve netherlands --at price=1`.
type dutchSolve struct {
	Seconds   float64 `json:"seconds"`
	Ownership float64 `json:"ownership_rate_pct"`
	megabytes float64
}

// BenchmarkNetherlandsSolve times households and their distribution at the
// paper's grid sizes, each in a new process, beside the C baseline.
func BenchmarkNetherlandsSolve(b *testing.B) {
	reference := baseline.Build(b, "netherlands")
	program, project := filepath.Join(b.TempDir(), "tenure"), b.TempDir()
	for _, command := range [][]string{{"go", "build", "-C", testenv.Root(b), "-o", program}, {program, "init", project}} {
		if output, err := exec.Command(command[0], command[1:]...).CombinedOutput(); err != nil {
			b.Fatalf("%v: %v\n%s", command, err, output)
		}
	}
	solve := func(fastest *dutchSolve, flags ...string) {
		command := exec.Command(program, append(flags, "-C", project, "--json", "solve", "netherlands", "--at", "price=1")...)
		output, err := command.Output()
		var run dutchSolve
		if err != nil || json.Unmarshal(output, &run) != nil {
			b.Fatalf("%v: %v\n%s", command, err, output)
		}
		run.megabytes = float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1024
		if fastest.Seconds == 0 || run.Seconds < fastest.Seconds {
			*fastest = run
		}
	}

	const rounds = 5 // the fastest counts, since other work only slows a run
	for b.Loop() {
		var one, two, finer dutchSolve
		inC, ownershipInC := math.Inf(1), 0.0
		for range rounds {
			result := reference.Run(b, "profiles=profiles-fitted.csv", "defl=1")
			inC, ownershipInC = min(inC, result.Wall.Seconds()), result.Value(b, "own_pct")
			solve(&one, "-j", "1")
			solve(&two, "-j", "2")
			solve(&finer, "-j", "2", "--set", "netherlands.parameters.grid.assets=1000", "--set", "netherlands.parameters.grid.cash=4000")
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(inC, "s/C")
		b.ReportMetric(two.Seconds, "s/two-cores")
		b.ReportMetric(inC/two.Seconds, "times-C")
		b.ReportMetric(one.Seconds/two.Seconds, "times-one-core")
		b.ReportMetric(finer.Seconds/two.Seconds, "cost-of-10x-grid")
		b.ReportMetric(two.megabytes, "MB-peak")
		b.ReportMetric(math.Abs(two.Ownership-ownershipInC), "points-of-ownership-from-C")
	}
}
