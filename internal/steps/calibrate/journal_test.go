package calibrate

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"tenure/internal/econ/smm"
)

func TestJournalCutAnywhereLosesOnlyItsLastLine(t *testing.T) {
	folder := t.TempDir()
	entries := []smm.Evaluation{
		{Point: []float64{0.1, 1.0 / 3}, Outcome: smm.Outcome{Moments: []float64{math.NaN(), 2}}},
		{Point: []float64{2, 3}, Failure: "two\nlines"},
		{Point: []float64{4, 5}, Outcome: smm.Outcome{Moments: []float64{1, 2}, Residuals: []float64{-1e-9}}},
	}
	reopen := func(record ...smm.Evaluation) []smm.Evaluation {
		j, err := openJournal(folder)
		if err != nil {
			t.Fatal(err)
		}
		defer j.close()
		for _, entry := range record {
			if err := j.Record(entry); err != nil {
				t.Fatal(err)
			}
		}
		return j.Past()
	}
	file := filepath.Join(folder, "evaluations")
	reopen(entries[0])
	first, _ := os.ReadFile(file)
	reopen(entries[1])
	both, _ := os.ReadFile(file)
	for cut := len(first); cut < len(both); cut += 7 {
		if err := os.WriteFile(file, both[:cut], 0o666); err != nil {
			t.Fatal(err)
		}
		reopen(entries[2])
		if got, want := fmt.Sprint(reopen()), fmt.Sprint([]smm.Evaluation{entries[0], entries[2]}); got != want {
			t.Fatalf("cut at %d: read %s, want %s", cut, got, want)
		}
	}
}
