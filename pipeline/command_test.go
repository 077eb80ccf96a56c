//go:build unix

package pipeline

import (
	"os"
	"testing"
)

func TestACommandKeepsTheResultOfAnEarlierRelease(t *testing.T) {
	e := must(Open(Options{Project: t.TempDir()}))
	graph := must(NewGraph([]Stage{Command{Shell: "echo $$ > out", Outputs: []string{"out"}}.Stage("a")}))
	must(e.Run(t.Context(), graph))

	// That release had its own code in the key.
	last := must(e.LastRun())
	record := must(e.Record(last.Entries[0].Key))
	os.Remove(e.cache.recordPath(last.Entries[0].Key))
	record.Recipe.Code = []Setting{{"go", "go1.26.8 arm64"}}
	last.Number, last.Entries[0].Key = 2, record.Recipe.Key()
	e.cache.writeSealed(e.cache.recordPath(record.Recipe.Key()), record)
	e.state.writeSealed(e.runPath(2), last)

	if result := must(e.Run(t.Context(), graph)); len(result.Ran) > 0 {
		t.Error("it ran again")
	}
	must(e.Rerun(t.Context(), graph))
	if code := must(e.Record(must(e.LastRun()).Entries[0].Key)).Recipe.Code; len(code) > 0 {
		t.Errorf("a new result has %v in its key", code)
	}
}
