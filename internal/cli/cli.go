// Package cli is the tenure command.
package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"tenure/internal/table/datafile"
	"tenure/pipeline"
	"tenure/stages"
)

// Exit statuses.
const (
	exitFailure     = 1 // a stage or a check failed
	exitUsage       = 2 // wrong usage or input
	exitInterrupted = 130
)

// app is what every command shares: the global flags and the embedded tree.
type app struct {
	tree           fs.FS
	stdout, stderr io.Writer // on a terminal they fold long lines

	dir         string
	cores       int
	assignments []string
	cache       string
	json        bool
	root        string // see projectDir

	abandonable atomic.Int32 // see mayAbandon
}

// commands make the subcommands.
var commands = []func(*app) *cobra.Command{
	(*app).initCommand, (*app).listCommand, (*app).runCommand, (*app).statusCommand, (*app).solveCommand, (*app).sweepCommand,
	(*app).compareCommand, (*app).checkCommand, (*app).parametersCommand, (*app).serveCommand,
	(*app).estimateCommand, (*app).showCommand, (*app).graphCommand, (*app).whyCommand, (*app).diffCommand, (*app).adoptCommand,
	(*app).exportCommand, (*app).verifyCommand, (*app).gcCommand, (*app).versionCommand, (*app).jobCommand,
}

// Main runs a command line and returns the exit status. tree holds the default project and the source.
func Main(tree fs.FS, args []string) int {
	ctx, stop := notifyInterrupt()
	defer stop()

	a := &app{tree: tree, stdout: os.Stdout, stderr: fitted(os.Stderr)}
	root := a.rootCommand()
	understood := false
	root.PersistentPreRunE = func(command *cobra.Command, _ []string) error {
		if command.Flags().Changed("jobs") && a.cores < 1 {
			return errors.New("-j must be at least 1")
		}
		// Cobra checks these only after this hook, and they are matters of usage.
		err := errors.Join(command.ValidateRequiredFlags(), command.ValidateFlagGroups())
		understood = err == nil
		if !a.json && !slices.Contains(verbatim, command.Name()) {
			a.stdout = fitted(os.Stdout)
		}
		if slices.Contains(onlyRead, command.Name()) {
			a.mayAbandon()
		}
		return err
	}
	root.SetArgs(args)
	command, err := a.execute(ctx, root)
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil:
		fmt.Fprintln(a.stderr, "tenure: interrupted; finished stages are kept")
		return exitInterrupted
	case !understood:
		fmt.Fprintf(a.stderr, "tenure: %v\nRun '%s --help' for usage.\n", err, command.CommandPath())
		return exitUsage
	}
	fmt.Fprintln(a.stderr, "tenure:", err)
	if isInputError(err) {
		return exitUsage
	}
	return exitFailure
}

// onlyRead lists the commands that can be left at any moment. So can gc, as it can be killed at any moment.
var onlyRead = []string{"status", "graph", "why", "diff", "list", "parameters", "gc"}

// verbatim lists the commands whose output is data, which no terminal may fold.
var verbatim = []string{"graph", "show"}

// execute does not wait for an interrupted command that is still planning, or that only reads.
func (a *app) execute(ctx context.Context, root *cobra.Command) (*cobra.Command, error) {
	var command *cobra.Command
	var err error
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		command, err = root.ExecuteContextC(ctx)
	}()
	select {
	case <-ended:
	case <-ctx.Done():
	}
	for {
		select {
		case <-ended:
			return command, err
		case <-time.After(50 * time.Millisecond):
			if a.abandonable.Load() > 0 {
				return root, ctx.Err()
			}
		}
	}
}

// mayAbandon marks work that leaves nothing to stop or put away, until the function that it returns is called.
func (a *app) mayAbandon() (end func()) {
	a.abandonable.Add(1)
	return func() { a.abandonable.Add(-1) }
}

// notifyInterrupt ends the context on Ctrl-C, SIGTERM or a closed terminal, unless nohup has ruled that out.
func notifyInterrupt() (context.Context, context.CancelFunc) {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) {
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	context.AfterFunc(ctx, func() {
		signal.Reset(os.Interrupt)     // a second Ctrl-C kills at once
		signal.Ignore(syscall.SIGPIPE) // whoever read the messages may be gone, and there is cleaning up to do
	})
	return ctx, stop
}

func isInputError(err error) bool {
	_, wrongInput := errors.AsType[*pipeline.InputError](err)
	_, wrongData := errors.AsType[*datafile.Error](err)
	return wrongInput || wrongData
}

// usageErrorf is an error that exits with exitUsage.
func usageErrorf(format string, args ...any) error {
	return &pipeline.InputError{Err: fmt.Errorf(format, args...)}
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "tenure",
		Short:         "Regenerate and audit the tables and figures of five papers on housing taxation",
		Example:       "  tenure init study\n  tenure -C study run australia/table-6",
		Version:       version(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	flags := root.PersistentFlags()
	flags.StringVarP(&a.dir, "directory", "C", ".", "work as if started in `DIR`")
	flags.IntVarP(&a.cores, "jobs", "j", 0, "use `N` cores, shared between stages and solvers (default all)")
	flags.StringArrayVar(&a.assignments, "set", nil, "override pipeline.toml with `dotted.key=value`; may be repeated")
	flags.StringVar(&a.cache, "cache", "", "keep the cache in `DIR`, which others may share (default the key cache in pipeline.toml, or .tenure)")
	flags.BoolVar(&a.json, "json", false, "print results as JSON")
	for _, command := range commands {
		root.AddCommand(withUsage(command(a)))
	}
	root.SetVersionTemplate(describeVersion().String() + "\n")
	_ = root.RegisterFlagCompletionFunc("set", a.completeKeys) // the flag exists
	help := root.HelpFunc()
	root.SetHelpFunc(func(command *cobra.Command, args []string) {
		command.SetOut(fitted(os.Stdout))
		help(command, args)
	})
	return root
}

// withUsage answers a wrong number of arguments with the way to write the command.
func withUsage(command *cobra.Command) *cobra.Command {
	check := command.Args
	if check == nil {
		return command
	}
	command.Args = func(command *cobra.Command, args []string) error {
		if err := check(command, args); err != nil {
			return errors.New(strings.TrimSpace(fmt.Sprintf("%v\nUsage: tenure %s\n%s", err, command.Use, command.Example)))
		}
		return nil
	}
	return command
}

// path resolves a path from the command line against -C.
func (a *app) path(file string) string {
	if file == "" || filepath.IsAbs(file) {
		return file
	}
	return filepath.Join(a.dir, file)
}

func (a *app) printJSON(value any) error {
	encoder := json.NewEncoder(a.stdout)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

func (a *app) loadProject() (*stages.Project, error) {
	defer a.mayAbandon()()
	return stages.Load(a.projectDir(), a.assignments...)
}

// A workspace is a project with its graph and an engine that shows progress.
type workspace struct {
	project  *stages.Project
	graph    *pipeline.Graph
	engine   *pipeline.Engine
	progress progress // close it before printing, if stages have run
}

// open loads the project as pipeline.toml has it, with any of the targets that are made on request.
func (a *app) open(targets ...string) (*workspace, error) {
	project, err := a.loadProject()
	if err != nil {
		return nil, err
	}
	project.Targets(targets...)
	return a.workspace(project, nil)
}

func (a *app) workspace(project *stages.Project, executor pipeline.Executor) (*workspace, error) {
	defer a.mayAbandon()()
	graph, err := pipeline.NewGraph(project.Stages())
	if err != nil {
		return nil, usageErrorf("%s: %w", stages.ConfigFile, err)
	}
	w := &workspace{project: project, graph: graph, progress: newProgress(a.stderr)}
	options := a.engineOptions(project.Options(), w.progress)
	options.Executor = executor
	w.engine, err = pipeline.Open(options)
	return w, err
}

// engineOptions lays the command line over the project's options.
func (a *app) engineOptions(options pipeline.Options, shown progress) pipeline.Options {
	options.Cache = cmp.Or(a.path(a.cache), options.Cache)
	options.Cores, options.Observe = a.cores, shown.observe
	options.Sources = []pipeline.Source{{Module: "tenure", Files: a.tree}}
	return options
}

// stored returns the cache's record of a stage as it now stands.
func (w *workspace) stored(stage string) (*pipeline.Record, error) {
	statuses, err := w.engine.Status(w.graph, stage)
	if err != nil {
		return nil, cmp.Or(w.project.CheckTargets(w.graph, stage), err)
	}
	last := statuses[len(statuses)-1]
	if _, ok := w.graph.Stage(stage); !ok {
		return nil, usageErrorf("%s is not a single stage; one of its stages is %s", stage, last.Stage)
	}
	if last.Record == nil {
		return nil, fmt.Errorf("%s is not up to date (%s): run `tenure run %s`", stage, last.Reasons[0], stage)
	}
	return last.Record, nil
}
