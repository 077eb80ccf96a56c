// Package imports reads a household panel. It stands apart
// from the planner, which imports the exhibits, so that an edit to a chart imports nothing again.
package imports

import (
	"context"
	"errors"

	"tenure/internal/steps/income/fit"
	"tenure/internal/study/artifact"
	"tenure/internal/study/userfile"
	"tenure/internal/table/datafile"
	"tenure/internal/table/panelfile"
	"tenure/pipeline"
)

// SampleName is the artifact of rows of panelfile.Step: what each rule dropped.
const SampleName = "sample"

// Settings say how to read the files.
type Settings struct {
	panelfile.Settings
	// FileNames are in the key only where they give the years.
	FileNames []string
}

// Kind cleans its input files into one panel, with the counts of rows dropped.
var Kind = pipeline.NewKind("panel.import", func(ctx context.Context, task *pipeline.Task, p Settings) error {
	var files []datafile.File
	for _, input := range task.Inputs() {
		file, err := task.Open(input)
		if err != nil {
			return err
		}
		defer file.Close()
		files = append(files, userfile.Of(file))
	}
	r, err := panelfile.Import(ctx, files, p.Settings, func(done int) { task.Progress(done, len(files), "files") })
	if err != nil {
		return err
	}
	for _, warning := range r.Warnings {
		task.Warn("%s", warning)
	}
	return errors.Join(fit.WritePanel(task, r.Panel), artifact.Write(task, SampleName, r.Sample))
})
