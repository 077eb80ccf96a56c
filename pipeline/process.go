package pipeline

import (
	"context"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"tenure/internal/installed"
)

const (
	// terminationGrace is how long a program has to clean up between SIGTERM and SIGKILL.
	terminationGrace = 5 * time.Second
	// fixedDate replaces the clock in the files of programs that honour
	// SOURCE_DATE_EPOCH, such as pdflatex. It is 1980, the earliest date of a zip file.
	fixedDate = "315532800"
)

var (
	// projectVariables would lead a program back to the project.
	projectVariables = []string{"OLDPWD", "GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR"}
	threadVariables  = []string{
		"OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS",
		"NUMBA_NUM_THREADS", "JULIA_NUM_THREADS", "RAYON_NUM_THREADS", "GOMAXPROCS",
	}
)

// Command prepares a program, with its arguments, to run in the sandbox. The environment adds to the inherited
// variables. If threads is not 0, numerical libraries are told to use that many. Set its pipes, then [Sandbox.Start] it.
func (b *Sandbox) Command(args []string, environment map[string]string, threads int) *exec.Cmd {
	if own := installed.Enclosing(b.task.job.Project, filepath.ToSlash(args[0])); own != "" {
		b.link(own)
	}
	command := exec.Command(args[0], args[1:]...)
	b.prepare(command, environment, threads)
	return command
}

func (b *Sandbox) prepare(command *exec.Cmd, environment map[string]string, threads int) {
	command.Dir = b.Dir()
	command.Env = slices.DeleteFunc(command.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains(projectVariables, name)
	})
	set := func(name, value string) { command.Env = append(command.Env, name+"="+value) }
	set("GIT_CEILING_DIRECTORIES", b.dir)
	set("SOURCE_DATE_EPOCH", fixedDate)
	if b.task.job.Confined && os.MkdirAll(b.temporary(), 0o777) == nil {
		set("TMPDIR", b.temporary()) // a new file in the usual folder may be unreadable
	}
	if len(b.task.job.Setup.Environments) > 0 {
		set("UV_NO_SYNC", "1") // uv would point the project's environment at the sandbox
	}
	for _, name := range threadVariables {
		if threads > 0 {
			set(name, strconv.Itoa(threads))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(environment)) {
		set(name, environment[name])
	}
	prependPath(command, "PYTHONPATH", b.imports()...)
}

// editableCopies lists the folders from which Python must import, to get the copies of modules that are installed in editable form.
func (b *Sandbox) editableCopies() (folders []string) {
	for file := range b.copied {
		if path.Ext(file) == ".py" {
			for _, editable := range installed.Editables(b.task.job.Project) {
				folders = append(folders, resolve(b.Dir(), editable.Root))
			}
			break
		}
	}
	return folders
}

func variable(command *exec.Cmd, name string) string {
	for _, entry := range slices.Backward(command.Env) {
		if value, found := strings.CutPrefix(entry, name+"="); found {
			return value
		}
	}
	return ""
}

func prependPath(command *exec.Cmd, name string, folders ...string) {
	if len(folders) > 0 {
		folders = slices.Concat(folders, filepath.SplitList(variable(command, name)))
		command.Env = append(command.Env, name+"="+strings.Join(folders, string(filepath.ListSeparator)))
	}
}

func (g processGroup) endsWithin(patience time.Duration) bool {
	for deadline := time.Now().Add(patience); g.alive(); time.Sleep(50 * time.Millisecond) {
		if !time.Now().Before(deadline) {
			return false
		}
	}
	return true
}

// A Process is a running program, with all that it starts.
type Process struct {
	group processGroup
	wait  func() error
	// terminate signals once, since a second signal could cut a program's cleaning up short.
	terminate func()
	// release stops watching the group, whose number may then be given to another.
	release  func()
	released atomic.Bool
	stop     sync.Once
}

// Start starts a program that [Sandbox.Command] prepared, confined if the project asks for that.
// Output that the caller has not directed goes to the log. The program is stopped when ctx ends.
func (b *Sandbox) Start(ctx context.Context, command *exec.Cmd) (*Process, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if command.Stdout == nil {
		command.Stdout = b.log
	}
	if command.Stderr == nil {
		command.Stderr = b.log
	}
	p := &Process{}
	err := b.confined(command, func() (err error) {
		p.group, err = startGroup(command)
		return err
	})
	if err != nil {
		return nil, err
	}
	p.terminate = sync.OnceFunc(p.group.terminate)
	p.wait = sync.OnceValue(func() error {
		err := command.Wait()
		if command.ProcessState != nil {
			b.mu.Lock()
			task := b.task // which changes if the sandbox is kept
			b.mu.Unlock()
			task.mu.Lock()
			task.memory = max(task.memory, childMemory(command.ProcessState))
			task.mu.Unlock()
		}
		return err
	})
	b.mu.Lock()
	defer b.mu.Unlock()
	b.running[p] = true
	forget, detach := b.task.job.scratch.guard.watch(p.group), context.AfterFunc(ctx, p.terminate)
	p.release = sync.OnceFunc(func() {
		p.released.Store(true)
		detach()
		forget()
		p.group.close()
		b.mu.Lock()
		defer b.mu.Unlock()
		delete(b.running, p)
	})
	return p, nil
}

// Wait waits for the program itself to end, as [exec.Cmd.Wait] does. It may be called again.
func (p *Process) Wait() error {
	err := p.wait()
	if p.endsWithin(0) {
		p.stop.Do(p.release)
	}
	return err
}

func (p *Process) endsWithin(patience time.Duration) bool {
	return p.released.Load() || p.group.endsWithin(patience)
}

// Stop ends the program and all that it started, and waits for that. They get five seconds to clean up.
func (p *Process) Stop() {
	p.stop.Do(func() {
		go p.wait() // a program that no one has waited for counts as alive on some systems
		p.terminate()
		p.release()
	})
	p.wait()
}
