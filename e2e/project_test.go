//go:build unix

package e2e

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"tenure/pipeline"
)

// tenure is the program under test.
var tenure string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "tenure é ")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)
	tenure = filepath.Join(dir, "tenure")
	if out, err := exec.Command("go", "build", "-o", tenure, "..").CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v\n%s", err, out))
	}
	m.Run()
}

type project struct {
	*testing.T
	program, dir string
	environment  []string // added to the test's own
}

// newProject holds only the given pipeline.toml, in a folder with an awkward name.
func newProject(t *testing.T, configuration string) project {
	p := project{T: t, program: tenure, dir: filepath.Join(t.TempDir(), "l'été 100%j [a]")}
	p.write("pipeline.toml", configuration)
	return p
}

// defaultProject is what `tenure init` writes.
func defaultProject(t *testing.T) project {
	p := newProject(t, "")
	os.Remove(p.path("pipeline.toml"))
	p.do("init", ".")
	return p
}

func (p project) path(file string) string { return filepath.Join(p.dir, file) }

func (p project) write(file, text string) {
	p.Helper()
	os.MkdirAll(filepath.Dir(p.path(file)), 0o777)
	if err := os.WriteFile(p.path(file), []byte(text), 0o666); err != nil {
		p.Fatal(err)
	}
}

func (p project) read(file string) string {
	text, _ := os.ReadFile(p.path(file))
	return string(text)
}

// A process is a running command.
type process struct {
	*exec.Cmd
	stdout bytes.Buffer
	stderr liveText
}

// liveText can be read while a process writes it.
type liveText struct {
	mu   sync.Mutex
	text []byte
}

func (l *liveText) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.text = append(l.text, p...)
	return len(p), nil
}

func (l *liveText) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return string(l.text)
}

func (p project) start(args ...string) *process {
	p.Helper()
	r := &process{Cmd: exec.Command(p.program, append([]string{"-C", p.dir}, args...)...)}
	r.Stdout, r.Stderr = &r.stdout, &r.stderr
	r.Env = append(r.Environ(), p.environment...)
	if err := r.Start(); err != nil {
		p.Fatal(err)
	}
	p.Cleanup(func() { r.Process.Kill() })
	return r
}

// expect waits for the process to exit with a status, having printed some text on standard error.
func (p project) expect(r *process, status int, stderr string) {
	p.Helper()
	r.Wait()
	if got := r.ProcessState.ExitCode(); got != status || !strings.Contains(r.stderr.String(), stderr) {
		p.Fatalf("%v exited with %d, want %d and %q:\n%s%s", r.Args[3:], got, status, stderr, &r.stdout, &r.stderr)
	}
}

func (p project) do(args ...string) string {
	p.Helper()
	r := p.start(args...)
	p.expect(r, 0, "")
	return r.stdout.String()
}

func (p project) result(r *process) (result pipeline.Result) {
	p.Helper()
	p.expect(r, 0, "")
	if err := json.Unmarshal(r.stdout.Bytes(), &result); err != nil {
		p.Fatal(err)
	}
	return result
}

func (p project) run(args ...string) pipeline.Result {
	p.Helper()
	return p.result(p.start(append([]string{"run", "--json"}, args...)...))
}

// digest lists every file but the cache and the provenance, which hold times.
func (p project) digest() string {
	var list strings.Builder
	fs.WalkDir(os.DirFS(p.dir), ".", func(file string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			p.Error(err)
		case file == ".tenure":
			return fs.SkipDir
		case !entry.IsDir() && entry.Name() != "ro-crate-metadata.json":
			fmt.Fprintf(&list, "%s %.6x\n", file, sha256.Sum256([]byte(p.read(file))))
		}
		return nil
	})
	return list.String()
}

func (p project) await(what string, condition func() bool) {
	p.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !condition(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			p.Fatalf("gave up waiting for %s", what)
		}
	}
}
