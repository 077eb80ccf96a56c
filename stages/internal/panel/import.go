// Package panel plans the stages from a household panel to an income process, for any study.
package panel

import (
	"context"
	"errors"
	"fmt"
	"path"

	"tenure/internal/study"
	"tenure/internal/study/artifact"
	"tenure/internal/study/userfile"
	"tenure/internal/table/datafile"
	"tenure/internal/table/panelfile"
	"tenure/pipeline"
	"tenure/stages/internal/panel/exhibits"
	"tenure/stages/internal/panel/fit"
)

// A Source is a panel's files and how to read them. Embed it in a study's settings.
type Source struct {
	// Panel lists files, folders or patterns.
	Panel []string `toml:"panel" optional:"true"`
	panelfile.Settings
}

type importSettings struct {
	panelfile.Settings
	// FileNames are in the key only where they give the years.
	FileNames []string
}

var importKind = pipeline.NewKind("panel.import", func(ctx context.Context, task *pipeline.Task, p importSettings) error {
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
	return errors.Join(fit.WritePanel(task, r.Panel), artifact.Write(task, exhibits.SampleName, r.Sample))
})

// Import adds the stage STUDY/income/panel, and returns its cleaned panel for fit.ReadPanel.
func (source Source) Import(s *study.Study) pipeline.Input {
	settings, inputs, seen := importSettings{Settings: source.Settings}, pipeline.Inputs{}, map[string]bool{}
	for _, pattern := range source.Panel {
		for _, file := range s.Files(pattern) {
			if seen[file.Path] {
				continue
			}
			seen[file.Path], inputs[fmt.Sprintf("file%04d", len(inputs)+1)] = true, file
			if source.Year == panelfile.YearFromFileName {
				settings.FileNames = append(settings.FileNames, path.Base(file.Path))
			}
		}
	}
	return pipeline.From(s.Add(importKind.Stage(s.Stage("income/panel"), settings, inputs)), fit.PanelName, fit.LevelsName)
}

// AddSampleTable adds the exhibit income-sample for a study that estimates from the whole of an imported panel.
func AddSampleTable(s *study.Study, imported pipeline.Input) {
	exhibits.Sample.Add(s, "income-sample", nil, pipeline.Inputs{"panel": pipeline.From(imported.Stage, exhibits.SampleName)})
}
