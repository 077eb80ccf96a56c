// Package baseline builds and runs the single-threaded C solvers that checks
// and benchmarks measure Tenure against.
package baseline

import (
	"bytes"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"tenure/internal/testenv"
)

// A Program is a compiled baseline.
type Program struct {
	binary, dir string
}

// Build compiles baselines/FOLDER/ref.c with full optimisation, or skips the
// test where the source or gcc is absent.
func Build(t testing.TB, folder string) Program {
	t.Helper()
	program := Program{filepath.Join(t.TempDir(), "ref"), testenv.Shared(t, "baselines/"+folder)}
	compile := exec.Command(testenv.Program(t, "gcc"), "-O3", "-march=native", filepath.Join(program.dir, "ref.c"), "-o", program.binary, "-lm")
	if out, err := compile.CombinedOutput(); err != nil {
		t.Fatalf("compiling the %s baseline: %v\n%s", folder, err, out)
	}
	return program
}

// A Result is what one run printed and how long it took.
type Result struct {
	Output    string
	Wall, CPU time.Duration
}

// Run runs the baseline in its own folder, where its input tables are.
func (p Program) Run(t testing.TB, args ...string) Result {
	t.Helper()
	var stderr bytes.Buffer
	command := exec.Command(p.binary, args...)
	command.Dir, command.Stderr = p.dir, &stderr
	start := time.Now()
	out, err := command.Output()
	if err != nil {
		t.Fatalf("baseline %v: %v\n%s", args, err, &stderr)
	}
	return Result{string(out), time.Since(start), command.ProcessState.UserTime() + command.ProcessState.SystemTime()}
}

// Value is the number printed after the last "name " or "name=".
func (r Result) Value(t testing.TB, name string) float64 {
	t.Helper()
	words := strings.Fields(strings.ReplaceAll(r.Output, "=", " "))
	for i := len(words) - 2; i >= 0; i-- {
		if value, err := strconv.ParseFloat(words[i+1], 64); words[i] == name && err == nil {
			return value
		}
	}
	t.Fatalf("the baseline printed no %s:\n%s", name, r.Output)
	return 0
}
