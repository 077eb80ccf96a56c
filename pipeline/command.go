package pipeline

import (
	"context"
	"errors"
	"fmt"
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
// It runs in an empty folder outside the project that holds copies of its
// inputs at their paths in the project. So no relative path leads to a file
// that it did not declare, and a failure leaves the project's files as they were.
type Command struct {
	// Shell is a command line for the system's shell. If it is empty, Args is
	// the program and its arguments, which no shell sees.
	Shell string   `toml:"command"`
	Args  []string `toml:"arguments"`
	// Environment adds to the inherited variables, which are not in the key.
	Environment map[string]string `toml:"environment"`
	// Outputs are the files and folders that the command must write, relative to
	// the project. A folder that ends in a slash exists when the command starts.
	Outputs []string `toml:"outputs"`
	// Lenient lets the last exit status alone decide. Otherwise any failing line
	// or part of a pipe fails the stage, as does a program left running.
	Lenient bool `toml:"lenient"`
	// InPlace lists the inputs that the command may read from the project itself,
	// by absolute path. They are checked again when it ends.
	InPlace []string `toml:"in_place"`
}

const commandKindName = "command"

var commandKind = NewKind(commandKindName, runCommand)

const (
	// terminationGrace is how long a command has to clean up between SIGTERM and SIGKILL.
	terminationGrace = 5 * time.Second
	// backgroundGrace is how long programs may outlive the command that started them.
	backgroundGrace = 3 * time.Second
	// fixedDate replaces the clock in the files of programs that honour
	// SOURCE_DATE_EPOCH, such as pdflatex. It is 1980, the earliest date of a zip file.
	fixedDate = "315532800"
)

// Stage makes the command a stage that reads the given [File] inputs. One with
// an absolute path is not copied: it is checked again when the command ends.
func (c Command) Stage(name string, files ...Input) Stage {
	inputs := Inputs{}
	for _, file := range files {
		inputs[file.Path] = file
	}
	c.Outputs = slices.Sorted(slices.Values(c.Outputs))
	c.InPlace = slices.Compact(slices.Sorted(slices.Values(c.InPlace)))
	stage := commandKind.Stage(name, c, inputs)
	stage.Outputs = map[string]string{}
	for _, output := range c.Outputs {
		output = strings.TrimSuffix(output, "/")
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

func (s Stage) isCommand() bool { return s.kind.name == commandKindName }

func runCommand(ctx context.Context, task *Task, c Command) error {
	defer task.job.cleaning.begin()()
	box, err := newSandbox(task)
	if err != nil {
		return err
	}
	defer box.remove()
	if err := box.layOut(c); err != nil {
		return explainWrite(err, box.dir)
	}
	if err := c.runIn(ctx, box); err != nil {
		if ctx.Err() != nil {
			return err
		}
		return fmt.Errorf("%w%s", err, box.keepLogs())
	}
	os.RemoveAll(box.keptLogs())
	return nil
}

func (c Command) runIn(ctx context.Context, box *sandbox) error {
	if err := c.execute(ctx, box); err != nil {
		return err
	}
	if !c.Lenient && c.runsStata(box.task) {
		if err := box.stataError(); err != nil {
			return err
		}
	}
	if err := box.checkInPlace(); err != nil {
		return err
	}
	for _, output := range box.task.job.Promised {
		if err := box.collect(output); err != nil {
			return err
		}
	}
	return nil
}

func (c Command) execute(ctx context.Context, box *sandbox) error {
	command, err := c.process()
	if err != nil {
		return err
	}
	printed, err := os.OpenFile(box.printed(), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return explainWrite(err, box.dir)
	}
	defer printed.Close()
	command.Dir, command.Stdout, command.Stderr = box.work(), printed, printed
	command.Env = c.environment(command.Environ(), box.dir)
	if err := ctx.Err(); err != nil {
		return err
	}
	group, err := startGroup(command)
	if err != nil {
		return commandFailed(err)
	}
	defer box.task.job.scratch.guard.watch(group)()
	if err := box.wait(ctx, command, group); err != nil {
		group.terminate()
		return commandFailed(err)
	}
	box.task.memory = childMemory(command.ProcessState)
	if !c.Lenient && !group.endsWithin(backgroundGrace) {
		group.terminate()
		return errors.New("the command ended while programs that it started were still running, so its outputs may be unfinished: end it with `wait`, or set strict = false")
	}
	return nil
}

func commandFailed(err error) error {
	return fmt.Errorf("the command failed (%w); of the project's files it sees only its declared inputs", err)
}

func (c Command) process() (*exec.Cmd, error) {
	if c.Shell == "" {
		return exec.Command(c.Args[0], c.Args[1:]...), nil
	}
	command, err := shellCommand(c.Shell, !c.Lenient)
	if err != nil {
		return nil, &InputError{fmt.Errorf("the command cannot be read as a shell line (%w); correct it, or set strict = false", err)}
	}
	return command, nil
}

// environment drops the variables that lead back to the project, and keeps git from searching above the sandbox.
func (c Command) environment(inherited []string, sandbox string) []string {
	variables := slices.DeleteFunc(inherited, func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains([]string{"OLDPWD", "GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR"}, name)
	})
	variables = append(variables, "GIT_CEILING_DIRECTORIES="+sandbox, "SOURCE_DATE_EPOCH="+fixedDate)
	for _, name := range slices.Sorted(maps.Keys(c.Environment)) {
		variables = append(variables, name+"="+c.Environment[name])
	}
	return variables
}

func (c Command) runsStata(task *Task) bool { return c.uses(task, "stata", ".do") }
func (c Command) runsR(task *Task) bool     { return c.uses(task, "rscript", ".r", ".rmd", ".qmd") }

// uses reports whether the command names a program, or has one of its scripts as an input.
func (c Command) uses(task *Task, program string, extensions ...string) bool {
	return strings.Contains(strings.ToLower(c.Shell+strings.Join(c.Args, " ")), program) ||
		slices.ContainsFunc(task.Inputs(), func(input string) bool { return slices.Contains(extensions, strings.ToLower(filepath.Ext(input))) })
}
