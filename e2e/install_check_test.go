//go:build unix && check

package e2e

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"tenure/internal/testenv"
)

// clone checks out the repository's last commit from a git URL.
func clone(t *testing.T) string {
	dir := t.TempDir()
	shell(t, dir, `git clone --quiet "file://$REPO" tenure`, "REPO="+testenv.Root(t))
	return filepath.Join(dir, "tenure")
}

func TestInstalledProgramsWorkWithTheCheckoutGone(t *testing.T) {
	source, installed := clone(t), t.TempDir()
	native := runtime.GOOS + "-" + runtime.GOARCH
	shell(t, source, `go install . && make dist VERSION=v0 DIST="$GOBIN" && cd "$GOBIN" && tar xzf tenure-v0-`+native+".tar.gz", "GOBIN="+installed)
	for _, archive := range []string{"linux-amd64.tar.gz", "darwin-arm64.tar.gz", "windows-amd64.zip"} {
		if _, err := os.Stat(filepath.Join(installed, "tenure-v0-"+archive)); err != nil {
			t.Error(err)
		}
	}
	os.RemoveAll(source)
	var tables []string
	for _, program := range []string{"tenure", "tenure-v0-" + native + "/tenure"} {
		p := project{T: t, program: filepath.Join(installed, program), dir: t.TempDir()}
		p.do("init", ".")
		p.run("australia/table-6")
		tables = append(tables, p.read("outputs/australia/table-6.csv"))
	}
	if tables[0] != tables[1] || !strings.Contains(tables[0], "price,baseline,3.1") {
		t.Errorf("the two programs gave\n%s\nand\n%s", tables[0], tables[1])
	}
}

func TestEditedCodeRerunsOnlyWhatImportsIt(t *testing.T) {
	source, p := project{T: t, dir: clone(t)}, defaultProject(t)
	rerun := func(file, addition string) []string {
		source.write(file, source.read(file)+addition)
		p.program = testenv.Build(t, source.dir)
		return p.run("australia/table-6", "australia/figure-8").Ran
	}
	solves := func(ran []string) bool {
		return slices.ContainsFunc(ran, func(name string) bool { return strings.Contains(name, "/steady/") })
	}
	rerun("main.go", "")
	if ran := rerun("internal/papers/australia/budget.go", "\n// A comment.\n"); len(ran) > 0 {
		t.Errorf("a comment reran %v", ran)
	}
	for _, chart := range []string{"internal/render/style.go", "internal/papers/australia/plan/profiles.go"} {
		if ran := rerun(chart, "\nconst edited = 1\n"); !slices.Equal(ran, []string{"australia/table-6", "australia/figure-8"}) && !slices.Equal(ran, []string{"australia/figure-8", "australia/table-6"}) {
			t.Errorf("%s reran %v", chart, ran)
		}
	}
	shell(t, source.dir, `cp -R "$(go list -m -f {{.Dir}} github.com/spf13/cobra)" ../cobra; chmod -R u+w ../cobra`)
	if ran := rerun("go.mod", "\nreplace github.com/spf13/cobra => ../cobra\n"); len(ran) > 0 {
		t.Errorf("another version of the command-line parser reran %v", ran)
	}
	if ran := rerun("internal/papers/us/budget.go", "\nconst edited = 1\n"); len(ran) > 0 {
		t.Errorf("another model's code reran %v", ran)
	}
	if ran := rerun("internal/papers/australia/budget.go", "\nconst edited = 1\n"); !solves(ran) {
		t.Errorf("the solver's code reran only %v", ran)
	}
}

func TestDocumentedGoProgramAddsAStage(t *testing.T) {
	source, p := clone(t), defaultProject(t)
	mine := project{T: t, dir: filepath.Join(filepath.Dir(source), "mine")}
	blocks := codeBlocks(t, "docs/extending.md", "go")
	mine.write("main.go", blocks[len(blocks)-1])
	shell(t, mine.dir, `sed 's/^module .*/module mine/' ../tenure/go.mod > go.mod; cp ../tenure/go.sum .
		go mod edit -require tenure@v0.0.0 -replace tenure=../tenure`)
	run := func() string {
		return shell(t, p.dir, `"$MINE"`, "MINE="+testenv.Build(t, mine.dir), "TENURE_SOURCE="+source)
	}
	if out := run(); !strings.Contains(out, "mine/count") || !strings.HasPrefix(p.read("count.txt"), "numbers: 5") {
		t.Errorf("printed %q and wrote %q", out, p.read("count.txt"))
	}
	mine.write("main.go", strings.Replace(mine.read("main.go"), "%s: %d", "%s = %d", 1))
	if out := run(); out != "ran [mine/count]\n" {
		t.Errorf("after an edit to the program alone: %s", out)
	}
}
