package pipeline

import (
	"maps"
	"reflect"
	"slices"
	"testing"
	"testing/fstest"
)

func TestFingerprintFollowsCodeAndNothingElse(t *testing.T) {
	original := map[string]string{
		"solve/solve.go":      "package solve\nimport (\"math\"; \"m/model\")\n// Step is small.\nconst Step = math.Pi * model.Beta\n",
		"model/model.go":      "package model\nimport _ \"embed\"\nconst Beta = 0.9\n//go:embed grids\nvar grids string\n",
		"model/kernel.s":      "TEXT ·f(SB), $0\n\tADDQ $1, AX // one\n",
		"model/grids/a.txt":   "1",
		"model/model_test.go": "package model\n",
		"chart/chart.go":      "package chart\nimport _ \"m/solve\"\nconst Label = \"Age\"\n",
	}
	fingerprint := func(sources map[string]string) []Setting {
		files := fstest.MapFS{}
		for name, text := range sources {
			files[name] = &fstest.MapFile{Data: []byte(text)}
		}
		return must(newCodebase([]Source{{"m", files}}).fingerprint(&kind{packages: []string{"m/solve"}}))
	}
	for _, edit := range []struct {
		what, file, text string
		reruns           bool
	}{
		{"comments and spacing", "solve/solve.go", "// Package solve solves.\npackage solve\n\n\nimport (\"math\"; \"m/model\")\nconst Step = math.Pi*model.Beta // really\n", false},
		{"a test", "model/model_test.go", "package model\nvar x int\n", false},
		{"a package that imports it", "chart/chart.go", "package chart\nconst Label = \"Years\"\n", false},
		{"an assembly comment", "model/kernel.s", "TEXT ·f(SB), $0\n\tADDQ $1, AX // uno\n", false},
		{"assembly", "model/kernel.s", "TEXT ·f(SB), $0\n\tADDQ $2, AX // one\n", true},
		{"an import's constant", "model/model.go", "package model\nimport _ \"embed\"\nconst Beta = 0.8\n//go:embed grids\nvar grids string\n", true},
		{"an embedded file", "model/grids/a.txt", "2", true},
		{"a new file", "model/more.go", "package model\n", true},
	} {
		edited := maps.Clone(original)
		edited[edit.file] = edit.text
		if reruns := !slices.Equal(fingerprint(original), fingerprint(edited)); reruns != edit.reruns {
			t.Errorf("editing %s: reruns = %v", edit.what, reruns)
		}
	}
}

func TestCodeWithoutSourceIsKeyedByTheExecutable(t *testing.T) {
	for _, name := range []string{"main", "tenure/pipeline"} {
		code := must(newCodebase(nil).fingerprint(&kind{packages: []string{name}}))
		if want := (Setting{name, string(must(executableHash()))}); !slices.Contains(code, want) {
			t.Errorf("the fingerprint of %s is %v", name, code)
		}
	}
}

func TestKindKnowsItsPackage(t *testing.T) {
	if !slices.Contains(probeKind.kind.packages, "tenure/pipeline") {
		t.Errorf("packages = %v", probeKind.kind.packages)
	}
	for function, want := range map[string]string{"main.init.func1": "main", "a.io/b/c.New[x/y.T].func2": "a.io/b/c", "a/b%2ev2.(*T).M": "a/b.v2"} {
		if got := packageOf(function); got != want {
			t.Errorf("packageOf(%s) = %s, want %s", function, got, want)
		}
	}
}

func TestDifferentParametersNeverShareAKey(t *testing.T) {
	type inner struct{ Rates []float64 }
	type parameters struct {
		Names  []string
		Groups [][]inner
		Option *struct{}
		Table  map[string][]inner
		X      float64
	}
	seen := map[Key]parameters{}
	for _, p := range []parameters{
		{}, {Names: []string{""}}, {Names: []string{"a", "b"}}, {Names: []string{`a", "b`}}, {Groups: [][]inner{{}}}, {Groups: [][]inner{{}, {}}},
		{Groups: [][]inner{{{}}}}, {Option: &struct{}{}}, {Table: map[string][]inner{"a": nil}}, {X: 0.3}, {X: 0.30000000000000004},
	} {
		var recipe Recipe
		if err := flatten(&recipe.Parameters, "", reflect.ValueOf(p)); err != nil {
			t.Fatal(err)
		}
		if other, taken := seen[recipe.Key()]; taken {
			t.Errorf("%+v and %+v share a key", p, other)
		}
		seen[recipe.Key()] = p
	}
	wantError(t, flatten(new([]Setting), "", reflect.ValueOf(struct{ hidden int }{1})), "unexported")
	wantError(t, flatten(new([]Setting), "", reflect.ValueOf(struct{ F func() }{})), "not plain data")
}
