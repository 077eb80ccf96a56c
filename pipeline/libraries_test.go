package pipeline

import (
	"maps"
	"slices"
	"testing"
	"testing/fstest"
)

func TestKeyHoldsOnlyTheLibrariesThatAKindCanReach(t *testing.T) {
	files := fstest.MapFS{
		"solve/solve.go": {Data: []byte(`package solve; import (_ "math"; _ "m/table")`)},
		"table/table.go": {Data: []byte(`package table; import _ "x.org/parquet/format"`)},
		"new/new.go":     {Data: []byte(`package new; import _ "x.org/parquet/unlisted"`)},
		librariesFile:    {Data: []byte("# A comment\nx.org/parquet/format x.org/parquet@v1 x.org/zstd@v1 x.org/windows@v1\nx.org/flags x.org/flags@v1\n")},
	}
	linked := map[string]string{"x.org/parquet": "v1", "x.org/zstd": "v1", "x.org/flags": "v1"}
	fingerprint := func(name string, updates ...map[string]string) []Setting {
		c := newCodebase([]Source{{"m", files}})
		c.build = buildFacts{mainModule: "m", modules: maps.Clone(linked)}
		for _, update := range updates {
			maps.Copy(c.build.modules, update)
		}
		return must(c.fingerprint(&kind{packages: []string{name}}))
	}
	for _, c := range []struct {
		what, kind     string
		before, update map[string]string
		reruns         bool
	}{
		{"the command-line parser", "m/solve", nil, map[string]string{"x.org/flags": "v2"}, false},
		{"the parser, to a local copy", "m/solve", nil, map[string]string{"x.org/flags": ""}, false},
		{"a new library", "m/solve", nil, map[string]string{"x.org/server": "v1"}, false},
		{"a library that it imports", "m/solve", nil, map[string]string{"x.org/parquet": "v2"}, true},
		{"a library behind that one", "m/solve", nil, map[string]string{"x.org/zstd": "v2"}, true},
		{"that library, to a local copy", "m/solve", nil, map[string]string{"x.org/zstd": ""}, true},
		{"anything, when its line is out of date", "m/solve", map[string]string{"x.org/zstd": "v2"}, map[string]string{"x.org/flags": "v2"}, true},
		{"anything, when it has no line", "m/new", nil, map[string]string{"x.org/flags": "v2"}, true},
	} {
		if reruns := !slices.Equal(fingerprint(c.kind, c.before), fingerprint(c.kind, c.before, c.update)); reruns != c.reruns {
			t.Errorf("updating %s: reruns = %v", c.what, reruns)
		}
	}
}
