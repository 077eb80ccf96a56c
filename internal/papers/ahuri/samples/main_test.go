package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"tenure/internal/papers/ahuri/synthetic"
	"tenure/internal/testenv"
)

func TestCommittedSamplesAreTheGenerators(t *testing.T) {
	files, err := samples(filepath.Join(testenv.Root(t), shippedDir), synthetic.Seed, synthetic.SampleHouseholds)
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range files {
		got, err := os.ReadFile(filepath.Join(testenv.Root(t), "data", "ahuri", name))
		if err != nil || !bytes.Equal(got, want) {
			t.Errorf("%s is not what `go run ./internal/papers/ahuri/samples` writes (%v)", name, err)
		}
	}
}
