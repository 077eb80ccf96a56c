package ahuri_test

import (
	"path/filepath"
	"testing"

	"tenure/internal/papers/ahuri"
	"tenure/internal/papers/ahuri/synthetic"
	"tenure/internal/testenv"
)

// shipped returns the default study's parameters and tables, with fresh synthetic samples.
func shipped(t *testing.T) (ahuri.Parameters, ahuri.Data) { return drawn(t, synthetic.Seed) }

func drawn(t *testing.T, seed uint64) (ahuri.Parameters, ahuri.Data) {
	t.Helper()
	p, data, err := synthetic.Study(t.Context(), filepath.Join(testenv.Root(t), "data", "ahuri"), seed)
	if err != nil {
		t.Fatal(err)
	}
	data.Households = synthetic.Households(seed, 500)
	return p, data
}

func build(t *testing.T, p ahuri.Parameters, data ahuri.Data) *ahuri.Economy {
	t.Helper()
	e, err := ahuri.New(t.Context(), p, data)
	if err != nil {
		t.Fatal(err)
	}
	return e
}
