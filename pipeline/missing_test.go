package pipeline

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

var summaryKind = NewKind("test.summary", func(_ context.Context, task *Task, _ struct{}) error {
	return task.Write("out", fmt.Append(nil, task.Inputs(), task.Missing()))
})

func TestASummaryIsMadeFromWhatSucceededAndAgainOnceTheRestDoes(t *testing.T) {
	failure := errors.New("no root")
	summary := published(summaryKind.Stage("summary", struct{}{}, Inputs{"a": From("good"), "b": From("table")}), "summary")
	summary.AllowsMissing, summary.SeesLineage = true, true
	graph := must(NewGraph([]Stage{
		probeKind.Stage("good", probe{}, nil), summary, probeKind.Stage("table", probe{}, Inputs{"in": From("solve")}),
		probeKind.Stage("solve", probe{Hook: hook(t, func(context.Context, *Task) error { return failure })}, nil),
	}))
	dir := t.TempDir()
	engine := must(Open(Options{Project: dir}))
	_, err := engine.Run(t.Context(), graph)
	wantError(t, err, "no root")
	wantFile(t, dir, "summary", "[a] [{b solve}]")
	if _, faults, _ := engine.Verify(graph); faults != nil {
		t.Errorf("faults: %v", faults)
	}
	if statuses := must(engine.Status(graph, "summary")); statuses[len(statuses)-1].State != Pending {
		t.Errorf("statuses: %v", statuses)
	}
	failure = nil
	must(engine.Run(t.Context(), graph))
	wantFile(t, dir, "summary", "[a b] []")
}

func TestAnOutputOfAKilledRunIsKnownAsOne(t *testing.T) {
	options := Options{Project: t.TempDir(), Generated: []string{"outputs"}}
	engine, stage := must(Open(options)), published(probeKind.Stage("a", probe{Text: "old"}, nil), "outputs/old")
	must(run(options, probeKind.Stage("a", probe{Text: "old"}, nil)))
	record := must(engine.Record(must(engine.LastRun()).Entries[0].Key))
	// The run is killed after it publishes, and before it leaves a record.
	if err := (&publisher{engine: engine, written: &written{engine: engine}}).publish(stage, record); err != nil {
		t.Fatal(err)
	}
	if !Results(options.Project, "outputs")("outputs/old") {
		t.Error("the file is taken for the user's")
	}
	must(run(options, published(stage, "outputs/new")))
	if _, err := os.Stat(filepath.Join(options.Project, "outputs/old")); err == nil {
		t.Error("the file outlived its stage")
	}
}
