//go:build check

package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// A package, moved elsewhere and built from its own source, gives the same bytes.
func TestAnExportedPackageBuildsAndReproduces(t *testing.T) {
	dir := t.TempDir()
	run := func(in string, command ...string) []byte {
		t.Helper()
		cmd := exec.Command(command[0], command[1:]...)
		cmd.Dir = filepath.Join(dir, in)
		out, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%q: %v\n%s", command, err, out)
		}
		return out
	}
	targets := []string{"ahuri", "australia/table-6"}
	run(".", "tenure", "init", "project")
	run("project", append([]string{"tenure", "run"}, targets...)...)
	if out := run("project", "tenure", "export", "../package"); bytes.Contains(out, []byte("Left out")) {
		t.Errorf("the default project should be exported whole:\n%s", out)
	}
	const elsewhere = "moved é"
	if err := os.Rename(filepath.Join(dir, "package"), filepath.Join(dir, elsewhere)); err != nil {
		t.Fatal(err)
	}
	run(elsewhere, "rm", "-r", "outputs", "figures")
	run(elsewhere, "go", "build", "-o", "tenure", ".")
	run(elsewhere, append([]string{"./tenure", "run"}, targets...)...)
	run(elsewhere, "sha256sum", "--check", "--quiet", "SHA256SUMS")
}
