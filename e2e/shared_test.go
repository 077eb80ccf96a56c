//go:build unix

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
)

func TestACacheThatCanOnlyBeReadStopsNothing(t *testing.T) {
	const first = `stages.a = { command = "echo $$ > a", outputs = "a" }` + "\n"
	root, err := os.MkdirTemp("/tmp", "tenure-readers") // which another user can reach
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { shell(t, root, `chmod -R u+w .; rm -r "$PWD"`) })
	author, reader := project{T: t, program: tenure, dir: root + "/author"}, project{T: t, dir: root + "/reader"}
	author.write("pipeline.toml", first)
	author.run("--cache", "../cache")
	reader.write("pipeline.toml", first+`stages.b = { command = "cp a b", inputs = "a", outputs = "b" }`)
	shell(t, root, `cp "$(command -v tenure)" .; chmod -R a+rX .; chmod a+w reader; chmod -R a-w cache`)
	for _, verb := range []string{"run", "gc", "verify"} {
		command := exec.Command(filepath.Join(root, "tenure"), verb, "--cache", "../cache")
		command.Dir, command.Env = reader.dir, append(os.Environ(), "TMPDIR=/tmp")
		if os.Getuid() == 0 { // whom no permission binds
			const nobody = 65534
			command.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
		}
		if out, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", verb, err, out)
		}
	}
	if reader.read("b") != author.read("a") {
		t.Error("the author's result was not taken from the cache")
	}
}

// A pipe in place of an included file holds planning up for as long as the test likes.
func TestInterruptDoesNotWaitForPlanning(t *testing.T) {
	for _, verb := range []string{"run", "gc"} {
		p := newProject(t, `include = ["slow.toml"]`)
		if err := syscall.Mkfifo(p.path("slow.toml"), 0o666); err != nil {
			t.Fatal(err)
		}
		r := p.start(verb)
		p.await("planning to start", func() bool {
			pipe, err := os.OpenFile(p.path("slow.toml"), os.O_WRONLY|syscall.O_NONBLOCK, 0)
			if err == nil {
				t.Cleanup(func() { pipe.Close() })
			}
			return err == nil
		})
		r.Process.Signal(os.Interrupt)
		p.expect(r, 130, "interrupted")
	}
}
