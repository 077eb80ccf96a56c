package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

// probe is a test kind's parameters. It joins its inputs and Text.
type probe struct {
	Text string
	Hook string // names a function in hooks, to call first
}

var hooks sync.Map

func hook(t *testing.T, call func(context.Context, *Task) error) string {
	hooks.Store(t.Name(), call)
	return t.Name()
}

var probeKind = NewKind("test.probe", func(ctx context.Context, task *Task, p probe) error {
	if call, ok := hooks.Load(p.Hook); ok {
		if err := call.(func(context.Context, *Task) error)(ctx, task); err != nil {
			return err
		}
	}
	var joined []byte
	for _, input := range task.Inputs() {
		content, err := readInput(task, input)
		if err != nil {
			return err
		}
		joined = append(joined, content...)
	}
	return task.Write("out", append(joined, p.Text...))
})

func readInput(task *Task, input string) ([]byte, error) {
	if task.Has(input, "out") {
		return task.Read(input, "out")
	}
	file, err := task.Open(input)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(file)
}

func published(stage Stage, file string) Stage {
	stage.Outputs = map[string]string{"out": file}
	return stage
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func run(options Options, stages ...Stage) (*Result, error) {
	return must(Open(options)).Run(context.Background(), must(NewGraph(stages)))
}

func wantFile(t *testing.T, dir, name, want string) {
	t.Helper()
	if got, err := os.ReadFile(filepath.Join(dir, name)); string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", name, got, err, want)
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("error = %v, want one with %q", err, want)
	}
}

func TestFailureCachesNothingAndSparesTheRest(t *testing.T) {
	for name, fail := range map[string]func(context.Context, *Task) error{
		"error": func(_ context.Context, task *Task) error {
			return errors.Join(task.Write("half", []byte("half")), errors.New("no root"))
		},
		"panic": func(context.Context, *Task) error { panic("no root") },
	} {
		t.Run(name, func(t *testing.T) {
			options := Options{Project: t.TempDir()}
			after := published(probeKind.Stage("after", probe{Text: "!"}, Inputs{"in": From("solve")}), "after.txt")
			must(run(options, probeKind.Stage("solve", probe{Text: "old"}, nil), after))
			broken := probeKind.Stage("solve", probe{Hook: hook(t, fail)}, nil)
			for _, wantRan := range []string{"[apart]", "[]"} {
				result, err := run(options, broken, after, probeKind.Stage("apart", probe{}, nil))
				wantError(t, err, "no root")
				if got := fmt.Sprint(result.Ran, result.Failed, result.Skipped); got != wantRan+" [solve] [after]" {
					t.Errorf("ran, failed, skipped = %s", got)
				}
			}
			wantFile(t, options.Project, "after.txt", "old!")
			if _, err := os.Stat(must(Open(options)).cache.blobPath(hashBytes([]byte("half")))); err == nil {
				t.Error("the failed stage's artifact is in the store")
			}
		})
	}
}

func TestFileEditedDuringARunIsNotCredited(t *testing.T) {
	options := Options{Project: t.TempDir()}
	write := func(text string) error {
		return os.WriteFile(filepath.Join(options.Project, "in"), []byte(text), 0o666)
	}
	var edit sync.Once
	stage := published(probeKind.Stage("copy", probe{Hook: hook(t, func(context.Context, *Task) (err error) {
		edit.Do(func() { err = write("new") })
		return err
	})}, Inputs{"file": File("in", "")}), "out")
	write("old")
	_, err := run(options, stage)
	wantError(t, err, "in changed during the run")
	for _, text := range []string{"old", "new"} {
		write(text)
		must(run(options, stage))
		wantFile(t, options.Project, "out", text)
	}
}

func TestStageReachesOnlyWhatItDeclared(t *testing.T) {
	_, err := run(Options{Project: t.TempDir()},
		probeKind.Stage("secret", probe{}, nil),
		probeKind.Stage("spy", probe{Hook: hook(t, func(_ context.Context, task *Task) error {
			_, err := task.Read("secret", "out")
			return err
		})}, nil))
	wantError(t, err, `declares no input "secret"`)
}

func TestRunsAndCollectionsShareACache(t *testing.T) {
	const projects, length = 3, 30
	var computed atomic.Int32
	count := hook(t, func(context.Context, *Task) error { computed.Add(1); return nil })
	stages := []Stage{probeKind.Stage("s0", probe{Text: "x", Hook: count}, nil)}
	for i := 1; i < length; i++ {
		stages = append(stages, probeKind.Stage(fmt.Sprint("s", i), probe{Text: fmt.Sprint(i), Hook: count}, Inputs{"in": From(fmt.Sprint("s", i/2))}))
	}
	graph, cache := must(NewGraph(stages)), t.TempDir()
	var engines []*Engine
	var all sync.WaitGroup
	for range projects {
		engine := must(Open(Options{Project: t.TempDir(), Cache: cache}))
		engines = append(engines, engine)
		all.Go(func() {
			if _, err := engine.Run(context.Background(), graph); err != nil {
				t.Error(err)
			}
		})
	}
	// The collector's own project needs nothing, so only the others' roots protect the store.
	collector, empty := must(Open(Options{Project: t.TempDir(), Cache: cache})), must(NewGraph(nil))
	for range 5 {
		must(collector.Collect(context.Background(), empty, 1))
	}
	all.Wait()
	must(collector.Collect(context.Background(), empty, 1))
	if computed.Load() != length {
		t.Errorf("%d computations for %d stages", computed.Load(), length)
	}
	for _, engine := range engines {
		if checked, faults, err := engine.Verify(graph); len(checked) != length || faults != nil || err != nil {
			t.Errorf("verified %d stages: %v, %v", len(checked), faults, err)
		}
	}
}

func TestRunWritesNoDraftWhileACollectionHoldsTheStore(t *testing.T) {
	ctx, giveUp := context.WithCancel(context.Background())
	defer giveUp()
	engine := must(Open(Options{Project: t.TempDir(), Cache: t.TempDir(), Observe: func(Event) { giveUp() }}))
	defer must(engine.cache.lock(ctx, storeLock, exclusive, func() {}))()
	if _, err := engine.Run(ctx, must(NewGraph(nil))); !errors.Is(err, context.Canceled) {
		t.Errorf("the run did not wait: %v", err)
	}
	if _, err := os.Stat(engine.cache.path("tmp")); err == nil {
		t.Error("the run wrote a draft before it had the lock")
	}
}

func TestInterruptedStageIsNotTakenAsDoneAndKeepsItsCheckpoints(t *testing.T) {
	engine := must(Open(Options{Project: t.TempDir()}))
	ctx, interrupt := context.WithCancel(context.Background())
	defer interrupt()
	resumed := false
	graph := must(NewGraph([]Stage{probeKind.Stage("long", probe{Hook: hook(t, func(_ context.Context, task *Task) error {
		journal := filepath.Join(must(task.Checkpoints()), "journal")
		_, err := os.Stat(journal)
		resumed = err == nil
		interrupt()
		return os.WriteFile(journal, nil, 0o666)
	})}, nil)}))
	if _, err := engine.Run(ctx, graph); !errors.Is(err, context.Canceled) {
		t.Fatalf("error = %v", err)
	}
	if result := must(engine.Run(context.Background(), graph)); len(result.Ran) != 1 || !resumed {
		t.Errorf("ran %v, resumed %v", result.Ran, resumed)
	}
	if left, _ := os.ReadDir(engine.cache.path("checkpoints")); len(left) > 0 {
		t.Error("checkpoints outlived their stage")
	}
}

func TestRecomputeFindsAStageThatIsNotDeterministic(t *testing.T) {
	calls := byte(0)
	engine := must(Open(Options{Project: t.TempDir()}))
	graph := must(NewGraph([]Stage{probeKind.Stage("steady", probe{}, nil), probeKind.Stage("drifting", probe{Hook: hook(t, func(_ context.Context, task *Task) error {
		calls++
		return task.Write("noise", []byte{calls})
	})}, nil)}))
	must(engine.Run(context.Background(), graph))
	faults := must(engine.Recompute(context.Background(), graph))
	if len(faults) != 1 || faults[0].Stage != "drifting" || !strings.Contains(faults[0].Message, `["noise"]`) {
		t.Errorf("faults = %v", faults)
	}
}

func TestComputeWritesNothing(t *testing.T) {
	dir := t.TempDir()
	graph := must(NewGraph([]Stage{probeKind.Stage("a", probe{Text: "a"}, nil), published(probeKind.Stage("b", probe{Text: "b"}, Inputs{"in": From("a")}), "b")}))
	_, artifacts, err := must(Open(Options{Project: dir})).Compute(context.Background(), graph, "b")
	if left := must(os.ReadDir(dir)); string(artifacts["out"]) != "ab" || err != nil || len(left) > 0 {
		t.Errorf("got %q, %v, and left %v", artifacts["out"], err, left)
	}
}

func TestOutputsOfVanishedStagesGoUnlessEdited(t *testing.T) {
	options := Options{Project: t.TempDir(), Generated: []string{"outputs"}}
	var stages []Stage
	for _, file := range []string{"outputs/kept", "outputs/gone", "outputs/edited", "own/file"} {
		stages = append(stages, published(probeKind.Stage(file, probe{Text: "made"}, nil), file))
	}
	must(run(options, stages...))
	os.WriteFile(filepath.Join(options.Project, "outputs/edited"), []byte("mine"), 0o666)
	must(run(options, stages[0]))
	for file, want := range map[string]string{"outputs/kept": "made", "outputs/gone": "", "outputs/edited": "mine", "own/file": "made"} {
		wantFile(t, options.Project, file, want)
	}
}

func TestBadGraphsAreRefused(t *testing.T) {
	named := func(name string, inputs Inputs) Stage { return probeKind.Stage(name, probe{}, inputs) }
	for want, stages := range map[string][]Stage{
		"cycle: a needs b needs a":   {named("a", Inputs{"in": From("b")}), named("b", Inputs{"in": From("a")})},
		"cycle: a needs a":           {published(named("a", Inputs{"in": File("f", "")}), "f")},
		`did you mean "steady"`:      {named("steady", nil), named("b", Inputs{"in": From("stedy")})},
		"two stages are named":       {named("a", nil), named("a", nil)},
		"a name is words":            {named("../a", nil)},
		`"../f" is not a plain`:      {published(named("a", nil), "../f")},
		`"/f" is not a plain`:        {published(named("a", nil), "/f")},
		"reserved folder":            {published(named("a", nil), ".tenure/format")},
		`also written by stage "a"`:  {published(named("a", nil), "f"), published(named("b", nil), "F")},
		`"d/f" of stage "b" lies in`: {published(named("a", nil), "d"), published(named("b", nil), "d/f")},
		"it has no kind":             {{Name: "a"}},
	} {
		_, err := NewGraph(stages)
		wantError(t, err, want)
	}
}

func TestMarksFlowDownAndKeyOnlyThoseWhoSeeThem(t *testing.T) {
	options := Options{Project: t.TempDir()}
	os.WriteFile(filepath.Join(options.Project, "panel"), nil, 0o666)
	var seen []Mark
	exhibit := probeKind.Stage("exhibit", probe{Hook: hook(t, func(_ context.Context, task *Task) error { seen = task.Marks(); return nil })}, Inputs{"in": From("solve")})
	exhibit.SeesMarks, exhibit.Marks = true, []Mark{Assumed}
	must(run(options, probeKind.Stage("solve", probe{}, Inputs{"file": File("panel", Synthetic)}), exhibit))
	result := must(run(options, probeKind.Stage("solve", probe{}, Inputs{"file": File("panel", Restricted)}), exhibit))
	if !slices.Equal(result.Ran, []string{"exhibit"}) || !slices.Equal(seen, []Mark{Assumed, Restricted}) {
		t.Errorf("ran %v, which saw %v", result.Ran, seen)
	}
}

// forgetful claims success without running its jobs.
type forgetful struct{}

func (forgetful) Execute(context.Context, Job) error { return nil }

// inProcess runs jobs as a node would.
type inProcess struct{ jobs []string }

func (e *inProcess) Execute(ctx context.Context, job Job) error {
	e.jobs = append(e.jobs, job.Stage)
	return RunJob(ctx, job.File, Options{})
}

func TestOnlyAStoredResultCountsAsAFinishedJob(t *testing.T) {
	heavy := published(probeKind.Stage("heavy", probe{Text: "!"}, Inputs{"in": From("cheap")}), "out")
	heavy.Heavy = true
	cheap, dir := probeKind.Stage("cheap", probe{Text: "done"}, nil), t.TempDir()
	_, err := run(Options{Project: dir, Executor: forgetful{}}, cheap, heavy)
	wantError(t, err, "ended without a result")
	executor := &inProcess{}
	must(run(Options{Project: dir, Executor: executor}, cheap, heavy))
	wantFile(t, dir, "out", "done!")
	if !slices.Equal(executor.jobs, []string{"heavy"}) {
		t.Errorf("jobs = %v", executor.jobs)
	}
}
