//go:build unix

package stages_test

import (
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"tenure/pipeline"
	"tenure/stages"
)

// A sketch is all that a user writes of a project. Stages of level n write to
// the folder ln, and read the levels below, so that no edit makes a cycle.
type sketch struct {
	random  *rand.Rand
	sources map[string]string
	stages  map[string]sketchedStage
}

type sketchedStage struct{ input, output, text string }

func (s *sketch) pick(choices ...string) string { return choices[s.random.IntN(len(choices))] }

func (s *sketch) edit() string {
	level := 1 + s.random.IntN(3)
	name := fmt.Sprint("s", level, s.pick("a", "b"))
	source := "l0/" + s.pick("a", "b", "sub/c", ".d")
	switch s.random.IntN(8) {
	case 0:
		s.sources[source] = s.pick("1", "2", "3")
		return "write " + source
	case 1:
		delete(s.sources, source)
		return "remove " + source
	case 2:
		delete(s.stages, name)
		return "remove " + name
	}
	stage := sketchedStage{
		input:  fmt.Sprint("l", s.random.IntN(level), s.pick("", "", "", "/*", "/*/*", "/a")),
		output: fmt.Sprint("l", level, "/", s.pick("a", "b", "c"), s.pick("", "", "/")),
		text:   s.pick("x", "y"),
	}
	// Taking another stage's output renames that stage.
	maps.DeleteFunc(s.stages, func(_ string, other sketchedStage) bool { return other.output[:4] == stage.output[:4] })
	s.stages[name] = stage
	return fmt.Sprint("set ", name, stage)
}

func (s *sketch) write(t *testing.T, dir string) {
	files := maps.Clone(s.sources)
	files["pipeline.toml"] = "[stages]\nalways = { command = ': > always', outputs = 'always' }\n"
	for name, stage := range s.stages {
		target := stage.output
		if strings.HasSuffix(target, "/") {
			target += stage.text
		}
		command := fmt.Sprintf("{ echo %s; grep -r . . | sort; } > ../list; mv ../list %s", stage.text, target)
		files["pipeline.toml"] += fmt.Sprintf("%s = { command = %q, inputs = %q, outputs = %q }\n", name, command, stage.input, stage.output)
	}
	os.RemoveAll(filepath.Join(dir, "l0"))
	for file, text := range files {
		os.MkdirAll(filepath.Dir(filepath.Join(dir, file)), 0o777)
		if err := os.WriteFile(filepath.Join(dir, file), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func runProject(t *testing.T, dir string, targets ...string) *pipeline.Result {
	project, err := stages.Load(dir)
	if err != nil {
		t.Fatal(err)
	}
	graph, err := pipeline.NewGraph(project.Stages())
	if err != nil {
		t.Fatal(err)
	}
	engine, err := pipeline.Open(project.Options())
	if err != nil {
		t.Fatal(err)
	}
	result, err := engine.Run(t.Context(), graph, targets...)
	if result == nil {
		t.Fatal(err)
	}
	return result
}

func contents(dir string) map[string]string {
	files := map[string]string{}
	fs.WalkDir(os.DirFS(dir), ".", func(file string, entry fs.DirEntry, err error) error {
		if file == ".tenure" {
			return fs.SkipDir
		}
		if content, err := os.ReadFile(filepath.Join(dir, file)); err == nil && file != "pipeline.toml" {
			files[file] = string(content)
		}
		return nil
	})
	return files
}

func TestAnIncrementalRunEqualsAColdOneAfterRandomEdits(t *testing.T) {
	whole := 0
	for seed := range uint64(2) {
		s := &sketch{rand.New(rand.NewPCG(seed, 17)), map[string]string{"l0/a": "1", "l0/sub/c": "2"}, map[string]sketchedStage{}}
		warm := t.TempDir()
		var history []string
		for range 20 {
			history = append(history, s.edit())
			s.write(t, warm)
			if names := slices.Sorted(maps.Keys(s.stages)); len(names) > 0 && s.random.IntN(4) == 0 {
				target := s.pick(names...)
				history = append(history, "run only "+target)
				runProject(t, warm, target)
				continue
			}
			cold := t.TempDir()
			s.write(t, cold)
			warmResult, coldResult := runProject(t, warm), runProject(t, cold)
			got, want := contents(warm), contents(cold)
			if len(coldResult.Failed) > 0 { // a stage that fails keeps its earlier outputs
				maps.DeleteFunc(got, func(file, _ string) bool { _, made := want[file]; return !made })
			} else {
				whole++
			}
			slices.Sort(warmResult.Failed)
			slices.Sort(coldResult.Failed)
			if !maps.Equal(got, want) || !slices.Equal(warmResult.Failed, coldResult.Failed) {
				t.Fatalf("after\n%s\nincremental: %v failed, %q\ncold: %v failed, %q", strings.Join(history, "\n"), warmResult.Failed, got, coldResult.Failed, want)
			}
			if again := runProject(t, warm); len(again.Ran) > 0 {
				t.Fatalf("after\n%s\na second run ran %v", strings.Join(history, "\n"), again.Ran)
			}
		}
	}
	if whole < 8 {
		t.Errorf("only %d of the projects ran without a failure, which tests too little", whole)
	}
}
