//go:build linux

package bench

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"tenure/internal/testenv"
)

// BenchmarkOwnProgram runs the Python example from cold on one core, and then gives the same
// requests to the program alone. It also times the calibration on one core and on two.
func BenchmarkOwnProgram(b *testing.B) {
	if testenv.NumpyPath() == "" {
		b.Skip("skipped: python3 with numpy is not installed")
	}
	b.Setenv("PATH", testenv.NumpyPath())
	b.Setenv("OPENBLAS_NUM_THREADS", "1")
	program, requests := testenv.Build(b, testenv.Root(b)), filepath.Join(b.TempDir(), "requests")
	fresh := func() project {
		p := project{b, program, b.TempDir()}
		p.tenure("init", p.dir, "--example", "aiyagari")
		return p
	}
	cold := func(args ...string) float64 {
		p, start := fresh(), time.Now()
		p.tenure(append([]string{"run"}, args...)...)
		return time.Since(start).Seconds()
	}
	cold("-j", "1", "--set", "isolate=false", "--set", `aiyagari.program.command=["sh", "-c", "tee -a '`+requests+`' | python3 model/aiyagari.py"]`)
	asked, err := os.ReadFile(requests)
	if err != nil {
		b.Fatal(err)
	}
	alone := func() float64 {
		command := exec.Command("python3", "model/aiyagari.py")
		command.Dir, command.Stdin = fresh().dir, strings.NewReader(string(asked))
		start := time.Now()
		if err := command.Run(); err != nil {
			b.Fatal(err)
		}
		return time.Since(start).Seconds()
	}
	fastest := func(run func() float64) float64 { return min(run(), run()) }
	solving := []string{"-j", "1"}
	for _, stages := range []string{"steady", "accurate", "finer", "error", "transition"} {
		solving = append(solving, "aiyagari/"+stages, "calibrated/"+stages)
	}
	own, solved := fastest(alone), fastest(func() float64 { return cold(solving...) })
	whole := fastest(func() float64 { return cold("-j", "1") })
	one := fastest(func() float64 { return cold("-j", "1", "calibrated/calibration") })
	two := fastest(func() float64 { return cold("-j", "2", "calibrated/calibration") })
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(strings.Count(string(asked), "\n")), "requests")
	b.ReportMetric(own, "s/program")
	b.ReportMetric(100*(solved/own-1), "%-added-to-solve")
	b.ReportMetric(100*(whole/own-1), "%-added-with-exhibits")
	b.ReportMetric(one/two, "calibration-times-one-core")
}
