package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tenure/internal/testenv"
)

func TestListsAreUpToDate(t *testing.T) {
	root := testenv.Root(t)
	if _, err := os.Stat(filepath.Join(root, ".git")); err != nil {
		t.Skip("skipped: not a git checkout")
	}
	for file, list := range lists {
		want, err := list(root)
		if err != nil {
			t.Fatal(err)
		}
		got, _ := os.ReadFile(filepath.Join(root, file))
		for line := range strings.Lines(want) {
			if !strings.Contains(string(got), line) {
				t.Errorf("%s lacks %q", file, line)
			}
		}
		if string(got) != want {
			t.Errorf("%s is out of date: go run ./internal/tools/ship", file)
		}
	}
}

func TestOnlyCodeIsEmbeddedByPattern(t *testing.T) {
	for file, want := range map[string]string{
		"data/us/targets.csv": "data/us/targets.csv", "data/us/clean.go": "data/us/clean.go", "docs/audit.md": "docs/audit.md",
		"internal/a/page.css": "internal/a/page.css", "internal/a/b/c.go": "internal/*/*/*.go", "main.go": "*.go",
	} {
		if got := embedPattern(file); got != want {
			t.Errorf("%s is embedded as %s, want %s", file, got, want)
		}
	}
}
