// Package income plans the stages from a household panel to an income process, for any study.
package income

import (
	"fmt"
	"slices"

	"tenure/internal/econ/income"
	"tenure/internal/steps/income/exhibits"
	"tenure/internal/steps/income/fit"
	"tenure/internal/steps/income/imports"
	"tenure/internal/study"
	"tenure/internal/table/datafile"
	"tenure/internal/table/panelfile"
	"tenure/pipeline"
)

// A Source is a panel's files and how to read them. Embed it in a study's settings.
type Source struct {
	// Panel lists files, folders or patterns.
	Panel []string `toml:"panel" optional:"true"`
	// Dictionary gives the columns of fixed-width text.
	Dictionary string `toml:"dictionary" optional:"true"`
	// Process is the specification whose estimates the model takes.
	Process income.Specification `toml:"process" choices:"standard,fixed_effect,differences" default:"'standard'"`
	panelfile.Settings
}

// Import adds the stage STUDY/income/panel, and returns its cleaned panel for fit.ReadPanel.
func (source Source) Import(s *study.Study) pipeline.Input {
	settings, inputs := imports.Settings{Settings: source.Settings}, pipeline.Inputs{}
	var paths []string
	for _, pattern := range source.Panel {
		for _, file := range s.Files(pattern) {
			if !slices.Contains(paths, file.Path) {
				paths = append(paths, file.Path)
				inputs[fmt.Sprintf("file%04d", len(paths))] = file
			}
		}
	}
	if source.Year == panelfile.YearFromFileName || slices.ContainsFunc(paths, datafile.NameMatters) {
		settings.FileNames = paths
	}
	if source.Dictionary != "" {
		inputs[imports.DictionaryInput] = s.File(source.Dictionary)
	}
	return pipeline.From(s.Add(imports.Kind.Stage(s.Stage("income/panel"), settings, inputs)), fit.PanelName, fit.LevelsName)
}

// AddSampleTable adds the exhibit income-sample for a study that estimates from the whole of an imported panel.
func AddSampleTable(s *study.Study, imported pipeline.Input) {
	exhibits.Sample.Add(s, "income-sample", nil, pipeline.Inputs{"panel": pipeline.From(imported.Stage, imports.SampleName, imports.WavesName)})
}

// AddProcesses estimates every specification from an imported panel, adds the exhibit income-processes, and returns their statistics.
func AddProcesses(s *study.Study, imported pipeline.Input, how fit.Estimate) pipeline.Input {
	how.Specification = ""
	statistics := pipeline.From(s.Add(fit.SpecificationsKind.Stage(s.Stage("income/processes"), how, pipeline.Inputs{"panel": imported})))
	ShowProcesses(s, statistics)
	return statistics
}

// ShowProcesses adds the exhibit income-processes.
func ShowProcesses(s *study.Study, statistics pipeline.Input) {
	exhibits.Processes.Add(s, "income-processes", struct{}{}, pipeline.Inputs{fit.StatisticsName: statistics})
}
