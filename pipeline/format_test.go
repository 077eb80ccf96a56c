package pipeline

import (
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

func TestStoreOfFormat1Opens(t *testing.T) {
	project := t.TempDir()
	if err := txtar.Write(must(txtar.ParseFile("testdata/format-1.txtar")), project); err != nil {
		t.Fatal(err)
	}
	engine := must(Open(Options{Project: project}))
	entry, _ := must(engine.LastRun()).Entry("copy")
	record := must(engine.cache.lookup(entry.Key))
	content := must(engine.Read(entry.Outputs[0].Hash))
	if entry.Inputs["in.txt"].Mark != Restricted || record.Recipe.Kind != "command" || record.Host != "example" || string(content) != "text\n" {
		t.Errorf("entry %+v\nrecord %+v\ncontent %q", entry, record, content)
	}
}
