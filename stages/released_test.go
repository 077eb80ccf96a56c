package stages_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"tenure/internal/testenv"
	"tenure/pipeline"
	"tenure/stages"
)

// Every function, method, field and constant of the first release, with its type. None may go or change.
var (
	_ func(context.Context, string, pipeline.Options) error                             = pipeline.RunJob
	_ func(pipeline.Options) (*pipeline.Engine, error)                                  = pipeline.Open
	_ func([]pipeline.Stage) (*pipeline.Graph, error)                                   = pipeline.NewGraph
	_ func(string, pipeline.Mark) pipeline.Input                                        = pipeline.File
	_ func(string, ...string) pipeline.Input                                            = pipeline.From
	_ func(string, func(context.Context, *pipeline.Task, int) error) pipeline.Kind[int] = pipeline.NewKind[int]
	_ func(pipeline.Kind[int], string, int, pipeline.Inputs) pipeline.Stage             = pipeline.Kind[int].Stage
	_ func(pipeline.Command, string, ...pipeline.Input) pipeline.Stage                  = pipeline.Command.Stage
	_ func(pipeline.Hash) string                                                        = pipeline.Hash.Short
	_ func(pipeline.Recipe, pipeline.Recipe, pipeline.Inputs) []pipeline.Change         = pipeline.Recipe.Changes
	_ func(pipeline.Recipe) pipeline.Key                                                = pipeline.Recipe.Key
	_ func(*pipeline.Record, string) (pipeline.Artifact, bool)                          = (*pipeline.Record).Artifact
	_ func(*pipeline.Run, string) (pipeline.Entry, bool)                                = (*pipeline.Run).Entry
	_ func(string, ...string) (*stages.Project, error)                                  = stages.Load

	_ interface {
		Collect(context.Context, *pipeline.Graph, int) (pipeline.Collection, error)
		Compute(context.Context, *pipeline.Graph, string) (*pipeline.Record, map[string][]byte, error)
		LastRun() (*pipeline.Run, error)
		Read(pipeline.Hash) ([]byte, error)
		ReadRun(int) (*pipeline.Run, error)
		Recompute(context.Context, *pipeline.Graph, ...string) ([]pipeline.Fault, error)
		Record(pipeline.Key) (*pipeline.Record, error)
		Run(context.Context, *pipeline.Graph, ...string) (*pipeline.Result, error)
		Runs() ([]int, error)
		Status(*pipeline.Graph, ...string) ([]pipeline.Status, error)
		Verify(*pipeline.Graph, ...string) ([]string, []pipeline.Fault, error)
	} = (*pipeline.Engine)(nil)
	_ interface {
		Marks(string) []pipeline.Mark
		Select(...string) ([]pipeline.Stage, error)
		Stage(string) (pipeline.Stage, bool)
		Stages() []pipeline.Stage
	} = (*pipeline.Graph)(nil)
	_ interface {
		Artifacts(string) []string
		Checkpoints() (string, error)
		For(int, func(worker, item int))
		Has(input, artifact string) bool
		Inputs() []string
		Lineage() []pipeline.Ancestor
		Marks() []pipeline.Mark
		Measure(string, float64)
		Open(string) (*pipeline.Snapshot, error)
		Progress(done, total int, detail string)
		Read(input, artifact string) ([]byte, error)
		Warn(string, ...any)
		Workers() int
		Write(string, []byte) error
	} = (*pipeline.Task)(nil)
	_ interface {
		Kind() string
		Needs() []string
		Parameters() []pipeline.Setting
	} = pipeline.Stage{Name: "", Inputs: pipeline.Inputs{}, Outputs: map[string]string{}, Marks: []pipeline.Mark{}, SeesMarks: true, SeesLineage: true, Heavy: true, Occasional: true}
	_ interface {
		Slurm(...string) (pipeline.Executor, error)
		Solve(study, scenario string, prices map[string]float64) (string, error)
		Source(string) string
		Stages() []pipeline.Stage
		Studies() []stages.Study
		Sweep(study, scenario string, axes ...string) (string, error)
	} = (*stages.Project)(nil)
	_ = []interface {
		error
		Unwrap() error
	}{&pipeline.InputError{Err: io.EOF}, &pipeline.StageError{Stage: "", Err: io.EOF}}
	_ fmt.Stringer = pipeline.Change{Part: "", Name: "", From: "", To: ""}
	_ io.Closer    = &pipeline.Snapshot{SectionReader: &io.SectionReader{}, Name: stages.ConfigFile}

	_ = []pipeline.Mark{pipeline.Published, pipeline.Public, pipeline.Assumed, pipeline.Fitted, pipeline.Synthetic, pipeline.Restricted}
	_ = []pipeline.State{pipeline.Current, pipeline.Restore, pipeline.Stale, pipeline.Pending}
	_ = []pipeline.Step{pipeline.Planned, pipeline.Waiting, pipeline.Started, pipeline.Progressed, pipeline.Warned, pipeline.Ran, pipeline.Cached, pipeline.Failed, pipeline.Skipped}
	_ = pipeline.Ancestor{
		Entry: pipeline.Entry{
			Stage: "", Key: pipeline.Key(""), Marks: []pipeline.Mark{}, Occasional: true,
			Inputs:  map[string]pipeline.Input{"": {Stage: "", Artifacts: []string{}, Path: "", Mark: pipeline.Public}},
			Outputs: []pipeline.Output{{Path: "", Artifact: "", Hash: pipeline.Hash("")}},
		},
		Record: &pipeline.Record{
			Recipe: pipeline.Recipe{
				Kind: "", Code: []pipeline.Setting{{Name: "", Value: ""}}, Parameters: []pipeline.Setting{}, Marks: []pipeline.Mark{},
				Inputs: []pipeline.Content{{Input: "", Artifact: "", Hash: pipeline.Hash("")}},
			},
			Artifacts: []pipeline.Artifact{{Name: "", Hash: pipeline.Hash(""), Size: int64(0)}}, Metrics: []pipeline.Metric{{Name: "", Value: float64(0)}},
			Warnings: []string{}, Started: time.Time{}, Seconds: float64(0), PeakMemory: int64(0), Host: "", Platform: "",
		},
	}
	_ = pipeline.Options{
		Project: "", Cache: "", Cores: int(0), Sources: []pipeline.Source{{Module: "", Files: fs.FS(nil)}}, Generated: []string{},
		Executor: ownExecutor{}, Observe: func(pipeline.Event) {},
	}
	_ = pipeline.Collection{Records: int(0), Artifacts: int(0), Bytes: int64(0)}
	_ = pipeline.Command{Shell: "", Args: []string{}, Environment: map[string]string{}, Outputs: []string{}}
	_ = pipeline.Event{Stage: "", Step: pipeline.Ran, Done: int(0), Total: int(0), Message: ""}
	_ = pipeline.Fault{Stage: "", Message: ""}
	_ = pipeline.Job{Stage: "", File: "", Log: "", Settled: func() bool { return true }, Report: func(string) {}, Warn: func(string) {}}
	_ = pipeline.Result{Ran: []string{}, Cached: []string{}, Failed: []string{}, Skipped: []string{}}
	_ = pipeline.Run{Number: int(0), Started: time.Time{}, Seconds: float64(0), Cores: int(0), Entries: []pipeline.Entry{}}
	_ = pipeline.Status{Stage: "", State: pipeline.Current, Reasons: []string{}, Record: &pipeline.Record{}}
	_ = map[stages.Study]bool{{Name: "", Title: "", Citation: "", Published: ""}: true}
)

// The rest is the program of the release's manual, with an executor of its own.
type counting struct{ Label string }

var count = pipeline.NewKind("mine.count", func(_ context.Context, task *pipeline.Task, p counting) error {
	table, err := task.Read("table", "csv")
	if err != nil {
		return err
	}
	return task.Write("text", fmt.Appendf(nil, "%s: %d\n", p.Label, bytes.Count(table, []byte("\n"))-1))
})

type ownExecutor struct{ options pipeline.Options }

func (e ownExecutor) Execute(ctx context.Context, job pipeline.Job) error {
	return pipeline.RunJob(ctx, job.File, e.options)
}

func TestAProgramWrittenForTheFirstReleaseWorks(t *testing.T) {
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	dir, source := t.TempDir(), testenv.Root(t)
	check(os.CopyFS(filepath.Join(dir, "data/ahuri"), os.DirFS(filepath.Join(source, "data/ahuri"))))
	check(os.WriteFile(filepath.Join(dir, stages.ConfigFile), []byte(`include = ["data/ahuri/study.toml"]`), 0o666))
	project, err := stages.Load(dir)
	check(err)
	mine := count.Stage("mine/count", counting{"numbers"}, pipeline.Inputs{"table": pipeline.From("ahuri/table-4", "csv")})
	mine.Outputs, mine.Heavy = map[string]string{"text": "count.txt"}, true
	graph, err := pipeline.NewGraph(append(project.Stages(), mine))
	check(err)
	options := pipeline.Options{Project: dir, Sources: []pipeline.Source{{Module: "tenure", Files: os.DirFS(source)}}}
	options.Executor = ownExecutor{options}
	engine, err := pipeline.Open(options)
	check(err)
	for _, runs := range []bool{true, false} {
		result, err := engine.Run(t.Context(), graph, "mine/count")
		check(err)
		if slices.Contains(result.Ran, "mine/count") != runs {
			t.Errorf("ran %v", result.Ran)
		}
	}
	// Table 4 has 14 rows of 6 numbers.
	if text, _ := os.ReadFile(filepath.Join(dir, "count.txt")); string(text) != "numbers: 84\n" {
		t.Errorf("count.txt holds %q", text)
	}
	if source := project.Source("data/ahuri/synthetic_investors.csv"); !strings.Contains(source, "Rental Investors Survey") {
		t.Errorf("the file's source is %q", source)
	}
}
