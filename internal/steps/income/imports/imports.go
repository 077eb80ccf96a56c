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

// The artifacts that account for a panel's cleaning.
const (
	SampleName = "sample" // panelfile.Step: what each rule dropped
	WavesName  = "waves"  // panelfile.Wave: what is left of each year
)

// DictionaryInput gives the columns of fixed-width text. Every other input is a file of the panel.
const DictionaryInput = "dictionary"

// Settings say how to read the files.
type Settings struct {
	panelfile.Settings
	// FileNames are in the key only where they matter, as when they give the years.
	FileNames []string
}

// Kind cleans its input files into one panel, with the counts of rows dropped.
var Kind = pipeline.NewKind("panel.import", func(ctx context.Context, task *pipeline.Task, p Settings) error {
	var files []datafile.File
	var dictionary *datafile.File
	for _, input := range task.Inputs() {
		snapshot, err := task.Open(input)
		if err != nil {
			return err
		}
		defer snapshot.Close()
		if file := userfile.Of(snapshot); input == DictionaryInput {
			dictionary = &file
		} else {
			files = append(files, file)
		}
	}
	for i := range files {
		files[i].Dictionary = dictionary
	}
	r, err := panelfile.Import(ctx, files, p.Settings, func(done, total int, _ datafile.File) { task.Progress(done, total, "files") })
	for _, warning := range r.Warnings {
		task.Warn("%s", warning)
	}
	if err != nil {
		return err
	}
	return errors.Join(fit.WritePanel(task, r.Panel), artifact.Write(task, SampleName, r.Sample), artifact.Write(task, WavesName, r.Waves))
})
