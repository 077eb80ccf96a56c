//go:build linux

package bench

import (
	"bufio"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"tenure/internal/econ/income"
	"tenure/internal/testenv"
)

// BenchmarkPanelOfTenMillionRows runs `tenure estimate` on CSV files of one and
// ten million rows, bootstrap included, and reports CPU time and peak memory.
func BenchmarkPanelOfTenMillionRows(b *testing.B) {
	program := filepath.Join(b.TempDir(), "tenure")
	if out, err := exec.Command("go", "build", "-o", program, testenv.Root(b)).CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, out)
	}
	small, large := writePanel(b, 1_000_000), writePanel(b, 10_000_000)
	for b.Loop() {
		smallSeconds, _ := estimatePanel(b, program, small)
		largeSeconds, megabytes := estimatePanel(b, program, large)
		b.ReportMetric(0, "ns/op")
		b.ReportMetric(smallSeconds, "cpu-s/1M")
		b.ReportMetric(largeSeconds, "cpu-s/10M")
		b.ReportMetric(largeSeconds/smallSeconds, "times")
		b.ReportMetric(megabytes, "peak-MB")
	}
}

// writePanel joins one synthetic panel after another.
func writePanel(b *testing.B, rows int) string {
	file, err := os.Create(filepath.Join(b.TempDir(), "panel.csv"))
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close()
	out := bufio.NewWriter(file)
	fmt.Fprintln(out, "id,year,age,income")
	for seed := uint64(1); rows > 0; seed++ {
		p := income.Synthetic(seed)
		for row := range min(p.Len(), rows) {
			fmt.Fprintf(out, "%d-%d,%d,%d,%.2f\n", seed, p.Person[row], p.Year[row], p.Age[row], math.Exp(p.LogIncome[row]))
		}
		rows -= p.Len()
	}
	if err := out.Flush(); err != nil {
		b.Fatal(err)
	}
	return file.Name()
}

func estimatePanel(b *testing.B, program, panel string) (seconds, megabytes float64) {
	command := exec.Command(program, "estimate", panel, "--json")
	out, err := command.Output()
	if err != nil {
		b.Fatal(err)
	}
	var estimates map[string]float64
	if err := json.Unmarshal(out, &estimates); err != nil {
		b.Fatal(err)
	}
	for i, key := range income.Keys {
		if got, want := estimates[key], income.SyntheticProcess.Values()[i]; !(math.Abs(got-want) < 4*estimates[key+"_se"]) {
			b.Errorf("%s is %v, over four standard errors from %v", key, got, want)
		}
	}
	state := command.ProcessState
	return (state.UserTime() + state.SystemTime()).Seconds(), float64(state.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6
}
