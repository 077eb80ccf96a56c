package stages

import (
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"tenure/internal/testenv"
	"tenure/pipeline"
)

// runProject brings targets up to date, and returns the warnings.
func runProject(t testing.TB, dir string, project *Project, targets ...string) string {
	t.Helper()
	warnings, err := runStages(t, dir, project.Stages(), targets...)
	if err != nil {
		t.Fatal(err)
	}
	return warnings
}

func runStages(t testing.TB, dir string, stages []pipeline.Stage, targets ...string) (string, error) {
	graph, err := pipeline.NewGraph(stages)
	if err != nil {
		return "", err
	}
	var warnings strings.Builder
	engine, err := pipeline.Open(pipeline.Options{Project: dir, Observe: func(event pipeline.Event) {
		if event.Step == pipeline.Warned {
			warnings.WriteString(event.Stage + ": " + event.Message + "\n")
		}
	}})
	if err == nil {
		_, err = engine.Run(t.Context(), graph, targets...)
	}
	return warnings.String(), err
}

// cell reads a number of an exhibit, or NaN if it has none there.
func cell(t testing.TB, dir, exhibit, row, column string) float64 {
	t.Helper()
	file, err := os.Open(filepath.Join(dir, "outputs", exhibit+".csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	records, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records {
		if record[0] == row && record[1] == column {
			return testenv.Number(t, record[2])
		}
	}
	return math.NaN()
}
