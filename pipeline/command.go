package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"tenure/internal/shell"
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

// backgroundGrace is how long programs may outlive the command that started them.
const backgroundGrace = 3 * time.Second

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
	box, err := task.newSandbox(c.InPlace, c.Outputs)
	if err != nil {
		return err
	}
	defer box.Close()
	if err := c.runIn(ctx, box); ctx.Err() != nil {
		return ctx.Err()
	} else if err != nil {
		return box.Explain(err)
	}
	box.keepResultLogs()
	task.programs = box.versions(ctx, c.Environment)
	return nil
}

func (c Command) runIn(ctx context.Context, box *Sandbox) error {
	if _, declared := box.copied[".here"]; !declared && c.uses(box, "rscript", ".r", ".rmd", ".qmd") {
		// R's here package takes this folder for the project's.
		if err := os.WriteFile(filepath.Join(box.Dir(), ".here"), nil, 0o666); err != nil {
			return err
		}
	}
	command, script, err := c.process(box)
	if err != nil {
		return err
	}
	watchesStata := !c.Lenient && c.uses(box, "stata", ".do")
	if watchesStata {
		if err := box.watchStata(command); err != nil {
			return explainWrite(err, box.dir)
		}
	}
	err = c.execute(ctx, box, command, script)
	if watchesStata {
		err = cmp.Or(box.stataError(), err)
	}
	for _, output := range box.task.job.Promised {
		if err == nil {
			err = box.collect(output)
		}
	}
	return err
}

func (c Command) process(box *Sandbox) (*exec.Cmd, *shell.Script, error) {
	if c.Shell == "" {
		return box.Command(c.Args, c.Environment, 0), &shell.Script{}, nil
	}
	command, script, err := shellCommand(c.Shell, !c.Lenient, box.dir)
	if err != nil {
		return nil, nil, err
	}
	box.prepare(command, c.Environment, 0)
	command.Env = append(command.Env, shell.NotesVariable+"="+box.dir)
	return command, script, nil
}

func (c Command) execute(ctx context.Context, box *Sandbox, command *exec.Cmd, script *shell.Script) error {
	process, err := box.Start(ctx, command)
	if err != nil {
		return fmt.Errorf("the command failed (%w)", err)
	}
	if err := box.showProgress(process); err != nil {
		fault := script.Fault(box.dir) // before the jobs that are stopped add theirs
		process.Stop()
		if step := script.LastStep(box.dir); step != "" {
			return cmp.Or(fault, fmt.Errorf("the command failed (%w) on %s", err, step))
		}
		return cmp.Or(fault, fmt.Errorf("the command failed (%w)", err))
	}
	if c.Lenient {
		process.stop.Do(process.release)
	} else if !process.endsWithin(backgroundGrace) {
		return cmp.Or(script.Fault(box.dir), errors.New("the command ended while programs that it started were still running, "+
			"so its outputs may be unfinished: end it with `wait`, or set strict = false"))
	}
	return cmp.Or(script.Fault(box.dir), script.Unfinished(box.dir))
}

// showProgress shows the last line that a process has printed, until it ends.
func (b *Sandbox) showProgress(process *Process) error {
	ended := make(chan error, 1)
	go func() { ended <- process.Wait() }()
	ticker := time.NewTicker(250 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case err := <-ended:
			return err
		case <-ticker.C:
			if text := tail(b.printed()); text != "" {
				b.task.Progress(0, 0, text[strings.LastIndexAny(text, "\r\n")+1:])
			}
		}
	}
}

// uses reports whether the command names a program, or has one of its scripts as an input.
func (c Command) uses(box *Sandbox, program string, extensions ...string) bool {
	for input := range box.task.job.Inputs {
		if slices.Contains(extensions, strings.ToLower(filepath.Ext(input))) {
			return true
		}
	}
	return strings.Contains(strings.ToLower(c.Shell+strings.Join(c.Args, " ")), program)
}
