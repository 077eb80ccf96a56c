package stages_test

import (
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"

	"tenure/internal/testenv"
)

// Packages are named from the module's root, by patterns of path.Match. A
// pattern that ends in "/..." also covers the folders below.
var (
	solvers = []string{
		"stages/internal/*/solve", "stages/internal/*/estimate", "internal/steps/income/fit",
		"internal/papers/australia/kinds",
	}
	importRules = []struct {
		why            string
		from, mustMiss []string
	}{
		{"shared numerics know no model", []string{"internal/econ/..."}, []string{"internal/papers/..."}},
		{"economics has no files and no engine", []string{"internal/econ/...", "internal/papers/..."},
			[]string{"pipeline", "internal/config", "internal/render", "internal/study/...", "internal/table/..."}},
		{"the engine knows no economics", []string{"pipeline"},
			[]string{"internal/econ/...", "internal/papers/...", "internal/render", "internal/study/...", "internal/table/..."}},
		{"only stages join a model to the engine", []string{"internal/audit/...", "internal/render", "internal/study/...", "internal/table/..."},
			[]string{"internal/papers/..."}},
		{"stages are built on the rest", []string{
			"pipeline", "internal/audit/...", "internal/econ/...", "internal/papers/...", "internal/render", "internal/study/...", "internal/table/...",
		}, []string{"stages/...", "internal/cli"}},
		{"the command line is on top", []string{"stages/..."}, []string{"internal/cli"}},
		{"a solver's key hashes all it imports, so a new label or reader would solve it again", solvers,
			[]string{"internal/render", "internal/table/datafile", "internal/study", "internal/study/exhibit"}},
	}
)

func TestImportsRunOneWay(t *testing.T) {
	list := exec.Command(testenv.Program(t, "go"), "list", "-deps", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "./...")
	list.Dir = testenv.Root(t)
	output, err := list.Output()
	if err != nil {
		t.Fatalf("go list: %v", err)
	}
	var packages [][]string // each followed by all that it depends on
	for line := range strings.Lines(string(output)) {
		packages = append(packages, strings.Fields(line))
	}
	for _, rule := range importRules {
		for _, pattern := range slices.Concat(rule.from, rule.mustMiss) {
			if !slices.ContainsFunc(packages, func(p []string) bool { return matches(p[0], pattern) }) {
				t.Errorf("the rule that %s names %s, which matches no package", rule.why, pattern)
			}
		}
		for _, p := range packages {
			if !matches(p[0], rule.from...) {
				continue
			}
			for _, dependency := range p[1:] {
				if matches(dependency, rule.mustMiss...) {
					t.Errorf("%s depends on %s, but %s", p[0], dependency, rule.why)
				}
			}
		}
	}
}

func matches(importPath string, patterns ...string) bool {
	name, ours := strings.CutPrefix(importPath, "tenure/")
	return ours && slices.ContainsFunc(patterns, func(pattern string) bool {
		if folder, below := strings.CutSuffix(pattern, "/..."); below {
			return strings.HasPrefix(name+"/", folder+"/")
		}
		matched, _ := path.Match(pattern, name)
		return matched
	})
}
