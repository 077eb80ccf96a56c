package pipeline

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"tenure/internal/confine"
)

// sandboxPrefix begins the names of the inputs that a stage other than a command lays out.
const sandboxPrefix = "sandbox:"

// SandboxInputs names [File] inputs so that [Task.NewSandbox] lays them out. One may be a folder that a command writes.
func SandboxInputs(files ...Input) Inputs {
	inputs := make(Inputs, len(files))
	for _, file := range files {
		inputs[sandboxPrefix+file.Path] = file
	}
	return inputs
}

// laysOut reports whether an input of a kind is copied into its sandboxes.
func laysOut(kind, input string) bool {
	return kind == commandKindName || strings.HasPrefix(input, sandboxPrefix)
}

// A Setup fits a stage's sandbox to this machine. It is no part of the stage's key.
type Setup struct {
	// Unconfined exempts the stage from [Options].Isolate.
	Unconfined bool `json:"unconfined,omitempty"`
	// Folders of inputs exist in the sandbox even if they are empty. Where inputs are read in place, these can be listed.
	Folders []string `json:"folders,omitempty"`
	// Environments are folders of the project, such as .venv, that the sandbox links to.
	Environments []string `json:"environments,omitempty"`
	// Programs are asked for their versions when a command has run.
	Programs []string `json:"programs,omitempty"`
	// Timeout is for a kind that limits how long it waits for a program.
	Timeout time.Duration `json:"timeout,omitempty"`
}

// A Sandbox is a folder outside the project, with copies of a stage's files at their
// paths in the project, in which outside programs run. Its methods may be called from several goroutines.
type Sandbox struct {
	task *Task
	dir  string
	log  *os.File
	done func()
	// copied holds the time that each copy was given, by path.
	copied map[string]time.Time
	// inPlace holds the first state of the inputs that may be read where they lie, by name.
	inPlace map[string]fs.FileInfo
	imports func() []string

	mu      sync.Mutex
	running map[*Process]bool
	policy  confine.Policy
	rules   *confine.Rules
}

// NewSandbox lays out the stage's [SandboxInputs] in a new folder. Close it, or keep it, before the stage ends.
func (t *Task) NewSandbox() (*Sandbox, error) { return t.newSandbox(nil, nil) }

func (t *Task) newSandbox(inPlace, outputs []string) (*Sandbox, error) {
	dir, err := t.job.scratch.newFolder()
	if err != nil {
		return nil, err
	}
	b := &Sandbox{
		task: t, dir: dir, done: t.job.cleaning.begin(),
		copied: map[string]time.Time{}, inPlace: map[string]fs.FileInfo{}, running: map[*Process]bool{},
	}
	b.imports = sync.OnceValue(b.editableCopies)
	t.mu.Lock()
	t.sandboxed = true
	t.mu.Unlock()
	if err := b.layOut(inPlace, outputs); err != nil {
		b.Close()
		return nil, explainWrite(err, dir)
	}
	return b, nil
}

// Dir is the folder that stands for the project's.
func (b *Sandbox) Dir() string { return filepath.Join(b.dir, "work") }

// Log receives what the programs print. [Sandbox.Explain] shows its end, and keeps it.
func (b *Sandbox) Log() io.Writer { return b.log }

func (b *Sandbox) printed() string   { return filepath.Join(b.dir, printedLog) }
func (b *Sandbox) temporary() string { return filepath.Join(b.dir, "tmp") }

// Close stops the programs that still run, and removes the folder. If an input that they could read in place has changed, the stage fails.
func (b *Sandbox) Close() {
	b.mu.Lock()
	running, rules, done := slices.Collect(maps.Keys(b.running)), b.rules, b.done
	b.rules, b.done = nil, nil
	b.mu.Unlock()
	if done == nil {
		return
	}
	defer done()
	var stopping sync.WaitGroup
	for _, process := range running {
		stopping.Go(process.Stop)
	}
	stopping.Wait()
	if rules != nil {
		rules.Close()
	}
	b.task.spoiltBy(b.checkInPlace())
	b.log.Close()
	removeAll(b.dir)
}

// layOut copies the inputs in, and makes the folders that the outputs go into.
func (b *Sandbox) layOut(inPlace, outputs []string) (err error) {
	j := b.task.job
	if b.log, err = os.OpenFile(b.printed(), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666); err != nil {
		return err
	}
	made := map[string]bool{}
	makeFolder := func(dir string) {
		if filepath.IsLocal(dir) && !made[dir] {
			made[dir] = true
			err = cmp.Or(err, os.MkdirAll(resolve(b.Dir(), dir), 0o777))
		}
	}
	makeFolder(".")
	for _, folder := range j.Setup.Folders {
		makeFolder(folder)
	}
	for _, output := range outputs {
		makeFolder(path.Dir(output))
	}
	now := time.Now()
	for _, name := range b.task.Inputs() {
		file := j.Inputs[name].Path
		if err != nil || file == "" || !laysOut(j.Recipe.Kind, name) {
			continue
		}
		if !filepath.IsAbs(file) {
			makeFolder(path.Dir(file))
			err = cmp.Or(err, b.copyIn(name, file, now))
		}
		if err == nil && (filepath.IsAbs(file) || liesIn(file, inPlace)) {
			b.inPlace[name], err = b.checkOriginal(name)
		}
	}
	for _, environment := range j.Setup.Environments {
		b.link(environment)
	}
	return err
}

// liesIn reports whether a file, or a folder above it, is in a sorted list.
func liesIn(file string, sorted []string) bool {
	for ; len(sorted) > 0 && file != path.Dir(file); file = path.Dir(file) {
		if _, found := slices.BinarySearch(sorted, file); found {
			return true
		}
	}
	return false
}

// link makes an installed environment appear where it is in the project, unless something is there.
func (b *Sandbox) link(environment string) {
	at := resolve(b.Dir(), environment)
	os.MkdirAll(filepath.Dir(at), 0o777)
	linkFolder(resolve(b.task.job.Project, environment), at)
}

// copyIn gives a copy the time of its original, by which make judges it. What a stage made is as new as the sandbox.
func (b *Sandbox) copyIn(input, file string, now time.Time) error {
	content, err := b.task.content(input, "")
	if err != nil {
		return err
	}
	modified := now
	if info, err := b.task.stat(input); err == nil && b.task.job.Inputs[input].Stage == "" {
		modified = info.ModTime()
	}
	mode := fs.FileMode(0o666)
	if content.Executable {
		mode = 0o777
		defer holdForks()() // a child that inherits the open script would make it "busy"
	}
	target := resolve(b.Dir(), file)
	out, err := os.OpenFile(target, os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	if err = b.task.copyFile(out, input); err == nil && (content.Executable || slices.Contains([]string{".sh", ".bash"}, path.Ext(file))) {
		err = dropCarriageReturns(out)
	}
	b.copied[file] = modified
	return cmp.Or(err, out.Close(), os.Chtimes(target, modified, modified))
}

// dropCarriageReturns mends a script that was checked out with Windows line ends, which sh would take for parts of words.
func dropCarriageReturns(script *os.File) error {
	start := make([]byte, 512)
	n, _ := script.ReadAt(start, 0)
	firstLine, _, _ := bytes.Cut(start[:n], []byte("\n"))
	isScript := bytes.HasPrefix(firstLine, []byte("#!")) || strings.HasSuffix(script.Name(), "sh")
	if runtime.GOOS == "windows" || !isScript || !bytes.HasSuffix(firstLine, []byte("\r")) {
		return nil
	}
	text, err := os.ReadFile(script.Name())
	if err != nil {
		return err
	}
	text = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
	_, err = script.WriteAt(text, 0)
	return errors.Join(err, script.Truncate(int64(len(text))))
}

// checkOriginal fails unless an input, where it lies, has the hash that is in the key.
func (b *Sandbox) checkOriginal(input string) (fs.FileInfo, error) {
	want, err := b.task.content(input, "")
	if err != nil {
		return nil, err
	}
	file := b.task.job.Inputs[input].Path
	hash, info, err := inspect(resolve(b.task.job.Project, file))
	if err != nil || hash != want.Hash {
		return nil, changedDuringRun(file)
	}
	return info, nil
}

func (b *Sandbox) checkInPlace() error {
	for input, before := range b.inPlace {
		after, err := b.checkOriginal(input)
		if err != nil || before == nil || !after.ModTime().Equal(before.ModTime()) {
			return changedDuringRun(b.task.job.Inputs[input].Path)
		}
	}
	return nil
}
