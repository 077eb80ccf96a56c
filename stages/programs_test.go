package stages_test

import (
	"os"
	"path/filepath"
	"testing"

	"tenure/pipeline"
	"tenure/stages"
)

func TestATrialIncludesWhatBuildsItsProgram(t *testing.T) {
	dir := t.TempDir()
	const project = `stages.source = { command = "echo > main.c", outputs = "main.c" }
stages.build = { command = "cc -o bin/model main.c", inputs = "main.c", outputs = "bin/model" }
stages.other = { command = "echo > other", outputs = "other" }
[studies.m]
model = "program"
parameters.x = 1
program = { command = ["bin/model"], rows = ["y"], declare.x.role = "policy" }`
	if err := os.WriteFile(filepath.Join(dir, stages.ConfigFile), []byte(project), 0o666); err != nil {
		t.Fatal(err)
	}
	p, err := stages.Load(dir)
	if err != nil {
		t.Fatal(err)
	}
	tried, err := p.Try("m", "page", "set.x = 2")
	if err != nil {
		t.Fatal(err)
	}
	graph, err := pipeline.NewGraph(tried)
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]bool{"m/reform-page": true, "build": true, "source": true, "other": false} {
		if _, has := graph.Stage(name); has != want {
			t.Errorf("whether the trial has the stage %s is %v", name, has)
		}
	}
}
