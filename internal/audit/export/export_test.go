package export

import (
	"bytes"
	"context"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"tenure/internal/audit/provenance"
	"tenure/internal/render"
	"tenure/internal/study"
	"tenure/internal/study/exhibit"
	"tenure/internal/testenv"
	"tenure/pipeline"
)

var countRows = exhibit.NewTable("test.count", func(_ context.Context, task *pipeline.Task, _ struct{}) (*render.Table, error) {
	file, err := task.Open("panel")
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rows, err := io.ReadAll(file)
	task.Warn("an odd row: %s", rows)
	t := render.NewTable("Sample")
	t.Column("value", "")
	t.Row("rows", "Rows").Values(float64(bytes.Count(rows, []byte("\n"))))
	return t, err
})

// Someone who works in the source tree saves a survey over a stand-in, and
// builds: the program then embeds the survey as if it were the shipped file.
func TestRealDataSavedOverAStandInStayOut(t *testing.T) {
	const survey = "4711,52,a real person\n"
	shipped, err := os.ReadFile(filepath.Join(testenv.Root(t), "data/ahuri/synthetic_investors.csv"))
	check(t, err)
	standIn := string(shipped)
	for content, passes := range map[string]bool{standIn: true, survey: false} {
		tree := fstest.MapFS{
			"pipeline.toml": {}, "main.go": {Data: []byte("package main")}, "data/panel.csv": {Data: []byte(content)},
			"data/raw.csv": {Data: []byte("raw " + survey)},
		}
		dir, packageDir := t.TempDir(), filepath.Join(t.TempDir(), "package")
		s := &study.Study{Name: "s"}
		countRows.Add(s, "table-1", struct{}{}, pipeline.Inputs{"panel": pipeline.File("data/panel.csv", pipeline.Synthetic)})
		p := &Project{Options: pipeline.Options{Project: dir}, Source: tree, Describe: (&study.Catalogue{Dir: dir}).Lookup, TakesIn: readsNothing}
		check(t, os.CopyFS(dir, tree))
		var err error
		p.Plan, err = pipeline.NewGraph(s.Stages)
		check(t, err)
		p.Engine, err = pipeline.Open(pipeline.Options{Project: dir})
		check(t, err)
		_, err = p.Engine.Run(t.Context(), p.Plan)
		check(t, err)
		_, err = p.Write(t.Context(), packageDir)
		check(t, err)

		written := os.DirFS(packageDir)
		for file, want := range map[string]bool{"data/panel.csv": passes, "outputs/s/table-1.csv": passes, "main.go": true} {
			if _, err := fs.Stat(written, file); (err == nil) != want {
				t.Errorf("with %q, %s: %v", content, file, err)
			}
		}
		check(t, fs.WalkDir(written, ".", func(file string, _ fs.DirEntry, err error) error {
			if content, _ := fs.ReadFile(written, file); bytes.Contains(content, []byte("a real person")) {
				t.Errorf("%s holds a row of the survey", file)
			}
			return err
		}))
	}
}

func TestProjectMovesAsideOnlyIfItWouldStopTheBuild(t *testing.T) {
	source := fstest.MapFS{"main.go": {}, "LICENSE": {}, "docs/audit.md": {}, "data/us/targets.csv": {}, "pipeline.toml": {}}
	for want, files := range map[layout][]string{
		{Project: "."}:              {"pipeline.toml", "data/us/targets.csv", "data/it's: odd*.csv", "docs/paper.tex", "code/tool.go", "code/model.m"},
		{Project: ".", NoCgo: true}: {"model.m", "solver.c"},
		{Project: "project"}:        {"tool.go", "solver.f90", "Readme.md", "LICENSE", "docs", "docs/audit.md", "vendor/a.R", "tenure/a.csv", "pipeline/a.py", "data/go.mod"},
	} {
		for _, file := range files {
			if got := chooseLayout([]provenance.File{{Path: file}}, source, readsNothing); got != want {
				t.Errorf("with %s the layout is %+v, want %+v", file, got, want)
			}
		}
	}
	if got := chooseLayout(nil, source, func(file string) bool { return strings.HasPrefix(file, "docs/") }); got.Project != "project" {
		t.Errorf("a command that reads docs/ would read the manual too: %+v", got)
	}
}

func readsNothing(string) bool { return false }

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
