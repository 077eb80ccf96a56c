package stages_test

import (
	"io/fs"
	"os"
	"os/exec"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"tenure/internal/testenv"
)

// Packages are named from the module's root, by patterns of path.Match. A
// pattern that ends in "/..." also covers the folders below.
var (
	papers  = []string{"internal/papers/..."}
	shared  = []string{"internal/audit/...", "internal/econ/...", "internal/economy/...", "internal/manuscript/...", "internal/render", "internal/steps/...", "internal/study/...", "internal/table/..."}
	drawing = []string{"internal/render", "internal/table/datafile", "internal/study", "internal/study/exhibit"}

	importRules = []struct {
		why            string
		from, mustMiss []string
	}{
		{"what is shared knows no paper", shared, papers},
		{"the engine knows no economics", []string{"pipeline"}, slices.Concat(shared, papers)},
		{"economics has no files, no engine and no tuned solver", []string{"internal/econ/...", "internal/papers/*"},
			[]string{"pipeline", "internal/config", "internal/render", "internal/study/...", "internal/table/datafile", "internal/papers/*/solver"}},
		{"the contract knows no engine and no step", []string{"internal/economy/..."}, []string{"pipeline", "internal/audit/...", "internal/steps/...", "internal/study/..."}},
		{"the steps are built on a study", []string{"internal/study/..."}, []string{"internal/audit/...", "internal/steps/..."}},
		{"the audit reads what the steps made", []string{"internal/steps/..."}, []string{"internal/audit/..."}},
		{"a solver's key hashes all it imports, so a new label or reader would solve it again",
			[]string{"internal/papers/*/solver", "internal/papers/*/kinds", "internal/steps/solve", "internal/steps/income/fit"}, drawing},
		{"stages are built on the rest", slices.Concat([]string{"pipeline"}, shared, papers), []string{"stages", "internal/cli", "internal/serve"}},
		{"the command line is on top", []string{"stages", "internal/serve"}, []string{"internal/cli"}},
	}

	// buildsOn lists the papers whose code another may use, and be rerun by.
	buildsOn = map[string]string{"switzerland": "us", "ustoday": "us", "australia2026": "australia"}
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
	for _, p := range packages {
		for _, dependency := range p[1:] {
			if own, other := paperOf(p[0]), paperOf(dependency); own != "" && other != "" && other != own && other != buildsOn[own] {
				t.Errorf("%s depends on %s, so an edit to one paper would rerun another", p[0], dependency)
			}
		}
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

func paperOf(importPath string) string {
	within, ok := strings.CutPrefix(importPath, "tenure/internal/papers/")
	if !ok {
		return ""
	}
	name, _, _ := strings.Cut(within, "/")
	return name
}

func TestNoSharedStepNamesACountryOrHousing(t *testing.T) {
	country := regexp.MustCompile(`(?i:austral|dutch|netherlands|swiss|switzerland|ahuri|hilda|united states|\bhouses?\b|housing|landlord|mortgage|renter)|\bUS\b`)
	root := os.DirFS(testenv.Root(t))
	for _, folder := range []string{"internal/economy", "internal/steps"} {
		err := fs.WalkDir(root, folder, func(file string, _ fs.DirEntry, err error) error {
			if err != nil || path.Ext(file) != ".go" || strings.HasSuffix(file, "_test.go") {
				return err
			}
			source, err := fs.ReadFile(root, file)
			if name := country.Find(source); name != nil {
				t.Errorf("%s says %q", file, name)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}
