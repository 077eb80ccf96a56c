//go:build linux

package bench

import (
	"encoding/json"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"tenure/internal/baseline"
	"tenure/internal/testenv"
)

// A usSolve is one run of `tenure solve us --scenario no_mortgage_deduction`.
type usSolve struct {
	Seconds   float64 `json:"seconds"`
	Price     float64 `json:"price"`
	megabytes float64
}

// BenchmarkUSReformEquilibrium times the equilibrium without the mortgage
// interest deduction, from the baseline's prices, beside the C baseline.
func BenchmarkUSReformEquilibrium(b *testing.B) {
	reference := baseline.Build(b, "us-switzerland")
	program, project := filepath.Join(b.TempDir(), "tenure"), b.TempDir()
	finerGrid := []string{"--set", "us.parameters.grid.asset_nodes=3570"}
	runBaseline := []string{program, "-C", project, "run", "us/steady/baseline"}
	for _, command := range [][]string{
		{"go", "build", "-C", testenv.Root(b), "-o", program}, {program, "init", project},
		runBaseline, slices.Concat(runBaseline, finerGrid),
	} {
		if output, err := exec.Command(command[0], command[1:]...).CombinedOutput(); err != nil {
			b.Fatalf("%v: %v\n%s", command, err, output)
		}
	}
	// The fastest run counts, since other work only slows one.
	solve := func(fastest *usSolve, cores string, flags ...string) {
		command := exec.Command(program, append(flags, "-j", cores, "-C", project, "--json", "solve", "us", "--scenario", "no_mortgage_deduction")...)
		output, err := command.Output()
		var run usSolve
		if err != nil || json.Unmarshal(output, &run) != nil {
			b.Fatalf("%v: %v\n%s", command, err, output)
		}
		run.megabytes = float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) / 1024
		if fastest.Seconds == 0 || run.Seconds < fastest.Seconds {
			*fastest = run
		}
	}

	for b.Loop() {
		var one, two, finer usSolve
		inC, priceInC := math.Inf(1), 0.0
		for range 2 {
			result := reference.Run(b, "model=us", "mid=0", "q=3.052", "rho=.248", "clear=1", "free=q", "target=H:1.2459")
			inC, priceInC = min(inC, result.Wall.Seconds()), result.Value(b, "q")
			for range 4 {
				solve(&one, "1")
				solve(&two, "2")
			}
			solve(&finer, "2", finerGrid...)
		}
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(inC, "s/C")
		b.ReportMetric(one.Seconds, "s/one-core")
		b.ReportMetric(two.Seconds, "s/two-cores")
		b.ReportMetric(inC/two.Seconds, "times-C")
		b.ReportMetric(one.Seconds/two.Seconds, "times-one-core")
		b.ReportMetric(finer.Seconds/two.Seconds, "cost-of-10x-grid")
		b.ReportMetric(math.Abs(two.Price-priceInC), "price-gap")
		b.ReportMetric(two.megabytes, "MB")
	}
}
