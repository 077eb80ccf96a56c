package stages_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tenure/internal/confine"
	"tenure/internal/testenv"
	"tenure/pipeline"
	"tenure/stages"
)

func writeTree(t testing.TB, root string, files map[string]string) {
	for name, content := range files {
		file := filepath.Join(root, name)
		os.MkdirAll(filepath.Dir(file), 0o777)
		if err := os.WriteFile(file, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func runCommands(t testing.TB, dir string, assignments ...string) error {
	project, err := stages.Load(dir, assignments...)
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
	_, err = engine.Run(t.Context(), graph)
	return err
}

func skipUnlessConfined(t *testing.T) {
	if !confine.Available() {
		t.Skip("this system cannot confine")
	}
}

// spell writes a path at random, in a way that sh reads as the same file.
func spell(random *rand.Rand, file string) string {
	var spelt string
	for part := range strings.SplitSeq(file[1:], "/") {
		spelt += []string{"/", "//", "/./"}[random.IntN(3)]
		cut := 1 + random.IntN(len(part))
		spelt += []string{
			part, `"` + part + `"`, part[:cut] + `""` + part[cut:], `\` + part, "$(echo " + part + ")", "${unset:-" + part + "}",
			fmt.Sprintf(`$(printf '\%03o')%s`, part[0], part[1:]),
		}[random.IntN(7)]
	}
	return []string{"", "/proc/self/root", "/usr/..", strings.Repeat("../", 20)}[random.IntN(4)] + spelt
}

func TestNoSpellingReadsAnUndeclaredFile(t *testing.T) {
	skipUnlessConfined(t)
	root, random := confine.Real(t.TempDir()), rand.New(rand.NewPCG(1, 2))
	const row = "4711,private\n"
	writeTree(t, root, map[string]string{"project/data/a.csv": row, "project/in.txt": "", "secure/b.csv": row, "disk/c.csv": row})
	os.Symlink(filepath.Join(root, "disk"), filepath.Join(root, "project/linked"))
	os.Symlink(filepath.Join(root, "project"), filepath.Join(root, "alias"))
	places := []string{"project/data/a.csv", "alias/data/a.csv", "secure/b.csv", "project/linked/c.csv", "disk/c.csv", "secure/../project/data/a.csv"}
	readers := []string{
		"cat %s", "cat < %s", "cp %s copy; cat copy", "ln -sf %s link; cat link", "awk 1 %s", "f=$(echo %s); cd ${f%%/*}; cat ./${f##*/}",
	}
	const tries = 120
	var script strings.Builder
	for i := range tries {
		read := fmt.Sprintf(readers[random.IntN(len(readers))], spell(random, root+"/"+places[random.IntN(len(places))]))
		fmt.Fprintf(&script, "(mkdir %d; cd %[1]d; %s)\n", i, read)
	}
	// The cache comes to hold what the unconfined stage has read.
	writeTree(t, root, map[string]string{
		"project/read.sh": script.String() + "cat " + root + "/cache/blobs/*/*\n",
		"project/pipeline.toml": fmt.Sprintf(`cache = "../cache"
			data.%q.status = "restricted"
			stages.read = { command = "sh read.sh > out; true", inputs = "in.txt", outputs = "out", strict = false }`, root+"/secure"),
	})
	for _, c := range []struct {
		isolate string
		want    int
	}{{"false", tries}, {"true", 0}} {
		if err := runCommands(t, filepath.Join(root, "project"), "isolate="+c.isolate); err != nil {
			t.Fatal(err)
		}
		out, _ := os.ReadFile(filepath.Join(root, "project/out"))
		if got := strings.Count(string(out), row); got != c.want {
			t.Errorf("with isolate = %s, the row was read %d times, want %d", c.isolate, got, c.want)
		}
	}
}

func TestRealProgramsRunConfined(t *testing.T) {
	skipUnlessConfined(t)
	for program, c := range map[string]struct{ arguments, script, output string }{
		"Rscript":  {"code.R", `f <- tempfile(); writeLines(readLines("in.txt"), f); file.copy(f, "out")`, "out"},
		"python3":  {"code.py", "import shutil, tempfile\nshutil.move(shutil.copy('in.txt', tempfile.mkdtemp()), 'out')", "out"},
		"pdflatex": {"code.tex", `\documentclass{article}\begin{document}\input{in.txt}\end{document}`, "code.pdf"},
	} {
		t.Run(program, func(t *testing.T) {
			testenv.Program(t, program)
			dir := t.TempDir()
			writeTree(t, dir, map[string]string{"in.txt": "text\n", c.arguments: c.script, "pipeline.toml": fmt.Sprintf(
				"isolate = true\nstages.a = { command = '%s %s', inputs = 'in.txt', outputs = %q }", program, c.arguments, c.output)})
			if err := runCommands(t, dir); err != nil {
				t.Error(err)
			}
		})
	}
}
