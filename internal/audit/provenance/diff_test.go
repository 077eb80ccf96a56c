package provenance

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"tenure/internal/steps/calibrate"
	"tenure/internal/study/artifact"
	"tenure/pipeline"
)

// fitToFile takes its estimate, and all else that it reports, from the one number in a file.
var fitToFile = pipeline.NewKind("test.fit", func(_ context.Context, task *pipeline.Task, _ struct{}) error {
	file, err := task.Open("survey")
	if err != nil {
		return err
	}
	defer file.Close()
	text, errRead := io.ReadAll(file)
	x, errParse := strconv.ParseFloat(string(text), 64)
	return errors.Join(errRead, errParse,
		artifact.Write(task, calibrate.ParametersName, []calibrate.Parameter{{Name: "patience", Estimate: x, StandardError: 0.02}, {Name: "unmoved", Estimate: 1}}),
		artifact.WriteSummary(task, artifact.Summary{{Name: "housing_residual", Value: x / 1e6, Diagnostic: true}, {Name: "price", Value: 10 * x}, {Name: "detail", Value: -x}}))
})

func TestDiffNamesAReplacedFileAndLeadsWithEstimates(t *testing.T) {
	p := newProject(t)
	runOn := func(file, content string) *pipeline.Run {
		errWrite := os.WriteFile(filepath.Join(p.dir, file), []byte(content), 0o666)
		graph, err := pipeline.NewGraph([]pipeline.Stage{fitToFile.Stage("s/steady/baseline", struct{}{}, pipeline.Inputs{"survey": pipeline.File(file, pipeline.Public)})})
		if err == nil {
			_, err = p.Run(t.Context(), graph)
		}
		run, errRun := p.LastRun()
		if err := errors.Join(errWrite, err, errRun); err != nil {
			t.Fatal(err)
		}
		return run
	}
	d, err := Compare(p.Engine, runOn("2019.csv", "0.9"), runOn("2022.csv", "0.95"), Headlines{"s": {{Key: "price", Headline: true}}})
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	d.WriteText(&text, 0)
	want := `From run 1 to run 2

What changed
  [1] file 2022.csv (HASH) replaces 2019.csv (HASH)
      in s/steady/baseline

Estimates that moved
  s/steady/baseline
    patience  0.9  → 0.95  standard error 0.02  not judged: its noise is not known

Headline results that moved
  s/steady/baseline
    price  9  → 9.5  +5.56%

Everything that moved, stage by stage

s/steady/baseline: 2 numbers moved, by [1]
  price   9     → 9.5    +5.56%
  detail  -0.9  → -0.95  -5.56%
`
	if got := regexp.MustCompile(`\b[0-9a-f]{12}\b`).ReplaceAllString(text.String(), "HASH"); got != want {
		t.Errorf("got\n%s", got)
	}
}
