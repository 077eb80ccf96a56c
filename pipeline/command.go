package pipeline

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A Command is an outside program as a stage.
//
// It runs in an empty folder that holds copies of its inputs at their paths in
// the project, so it can read nothing there that it did not declare, and a
// failure leaves the project's files as they were.
type Command struct {
	// Shell is a command line for the system's shell. If it is empty, Args is
	// the program and its arguments, which no shell sees.
	Shell string   `toml:"command"`
	Args  []string `toml:"arguments"`
	// Environment adds to the inherited variables, which are not in the key.
	Environment map[string]string `toml:"environment"`
	// Outputs are the files that the command must write, relative to the project.
	Outputs []string `toml:"outputs"`
}

var commandKind = NewKind("command", runCommand)

// Stage makes the command a stage that reads the given [File] inputs. One with
// an absolute path is not copied: it is checked again when the command ends.
func (c Command) Stage(name string, files ...Input) Stage {
	inputs := Inputs{}
	for _, file := range files {
		inputs[file.Path] = file
	}
	c.Outputs = slices.Sorted(slices.Values(c.Outputs))
	stage := commandKind.Stage(name, c, inputs)
	stage.Outputs = map[string]string{}
	for _, output := range c.Outputs {
		stage.Outputs[output] = output
	}
	for _, file := range files {
		if !filepath.IsAbs(file.Path) && !isPlainPath(file.Path) {
			stage.err = fmt.Errorf("input %q must be a plain path inside the project, or an absolute one", file.Path)
		}
	}
	if c.Shell == "" && len(c.Args) == 0 {
		stage.err = errors.New("the command is empty")
	}
	return stage
}

func runCommand(ctx context.Context, task *Task, c Command) error {
	// In the project, since the cache may be shared and the inputs restricted.
	dir := filepath.Join(task.job.Project, stateFolder, "tmp", rand.Text())
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return explainWrite(err, task.job.Project)
	}
	defer os.RemoveAll(dir)
	inPlace, err := layOut(task, dir, c.Outputs)
	if err != nil {
		return explainWrite(err, task.job.Project)
	}
	if err := c.execute(ctx, task, dir); err != nil {
		return err
	}
	for input, before := range inPlace {
		if after, err := task.stat(input); err != nil || !after.ModTime().Equal(before.ModTime()) {
			return changedDuringRun(input)
		}
		if err := task.copyFile(io.Discard, input); err != nil {
			return err
		}
	}
	for _, output := range c.Outputs {
		if err := collectOutput(task, dir, output); err != nil {
			return err
		}
	}
	return nil
}

// layOut copies the inputs into dir, and returns the state of those that stay where they are.
func layOut(task *Task, dir string, outputs []string) (map[string]fs.FileInfo, error) {
	for _, file := range slices.Concat(task.Inputs(), outputs) {
		if !filepath.IsAbs(file) {
			if err := os.MkdirAll(filepath.Dir(resolve(dir, file)), 0o777); err != nil {
				return nil, err
			}
		}
	}
	inPlace := map[string]fs.FileInfo{}
	for _, input := range task.Inputs() {
		info, err := task.stat(input)
		if err != nil {
			return nil, err
		}
		if filepath.IsAbs(input) {
			inPlace[input], err = info, task.copyFile(io.Discard, input)
		} else {
			err = copyInput(task, input, resolve(dir, input), info.Mode().Perm())
		}
		if err != nil {
			return nil, err
		}
	}
	return inPlace, nil
}

func copyInput(task *Task, input, path string, mode fs.FileMode) error {
	if mode&0o111 != 0 {
		defer holdForks()() // a child that inherits the open script would make it "busy"
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode|0o600)
	if err != nil {
		return err
	}
	return cmp.Or(task.copyFile(file, input), file.Close())
}

func (c Command) execute(ctx context.Context, task *Task, dir string) error {
	var command *exec.Cmd
	if c.Shell != "" {
		command = shellCommand(ctx, c.Shell)
	} else {
		command = exec.CommandContext(ctx, c.Args[0], c.Args[1:]...)
	}
	output := &tail{task: task}
	command.Dir, command.Stdout, command.Stderr, command.WaitDelay = dir, output, output, 500*time.Millisecond
	command.Env = command.Environ()
	for _, name := range slices.Sorted(maps.Keys(c.Environment)) {
		command.Env = append(command.Env, name+"="+c.Environment[name])
	}
	cancelWithChildren(command)
	if err := command.Run(); err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		return fmt.Errorf("the command failed (%w); of the project's files it sees only its declared inputs%s", err, output.excerpt())
	}
	task.memory = childMemory(command.ProcessState)
	return nil
}

func collectOutput(task *Task, dir, output string) error {
	if info, err := os.Stat(resolve(dir, output)); err != nil || !info.Mode().IsRegular() {
		return fmt.Errorf("the command did not write its output %s", output)
	}
	file, err := os.Open(resolve(dir, output))
	if err != nil {
		return err
	}
	defer file.Close()
	return task.writeFrom(output, file)
}

// tail keeps the end of a command's output for the error message, and shows its last line as progress.
type tail struct {
	task *Task
	text []byte
}

func (t *tail) Write(p []byte) (int, error) {
	const kept = 4000
	t.text = append(t.text, p...)
	t.text = t.text[max(0, len(t.text)-kept):]
	text := strings.TrimSpace(string(t.text))
	t.task.Progress(0, 0, text[strings.LastIndexAny(text, "\r\n")+1:])
	return len(p), nil
}

func (t *tail) excerpt() string {
	text := strings.TrimSpace(strings.ToValidUTF8(string(t.text), "?"))
	if text == "" {
		return ""
	}
	return ". It printed:\n    " + strings.ReplaceAll(text, "\n", "\n    ")
}
