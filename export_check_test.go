//go:build check

package main

import (
	"bytes"
	"fmt"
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
	const followREADME = "sed -n '/^```sh$/,/^```$/p' README.md | grep -v '^```' | sh -e"
	run(elsewhere, "sh", "-c", followREADME)
	run(elsewhere, "sha256sum", "--check", "--quiet", "SHA256SUMS")

	// Whatever the authors' files are called.
	for i, files := range [][]string{{"model.m", "data/it's: odd*.csv"}, {"tool.go", "solver.f90", "README.md", "go.mod", "vendor/a.R"}} {
		project := fmt.Sprint("odd", i)
		run(".", "mkdir", "-p", project+"/data", project+"/vendor")
		run(project, append([]string{"sh", "-c", `for f; do echo text > "$f"; done`, "-"}, files...)...)
		inputs := []string{"['model.m', 'data']", "'.'"}[i]
		configuration := "data.'.'.status = 'public'\nstages.'-a b' = { command = 'ls -R > list', inputs = " + inputs + ", outputs = 'list' }"
		if err := os.WriteFile(filepath.Join(dir, project, "pipeline.toml"), []byte(configuration), 0o666); err != nil {
			t.Fatal(err)
		}
		run(project, "tenure", "run")
		run(project, "tenure", "export", "../"+project+"-package")
		if out := run(project+"-package", "sh", "-c", followREADME); !bytes.Contains(out, []byte("1 stages verified")) {
			t.Errorf("with %q:\n%s", files, out)
		}
	}
}
