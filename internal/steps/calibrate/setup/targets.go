package setup

import (
	"slices"

	"tenure/internal/param"
	"tenure/internal/steps/calibrate/imports"
	"tenure/internal/study"
	"tenure/pipeline"
)

// Targets adds the stage STUDY/targets, which imports the targets file, and
// returns its name. It serves a study that calibrates nothing too, for columns headed "data".
func Targets(s *study.Study, c Settings, moments []string) (string, error) {
	if c.Targets == "" {
		return "", s.Errorf("calibrate", "calibrate.targets must name a file with the columns moment and value")
	}
	parameters := imports.Settings{Read: c.Read, Moments: moments}
	for _, row := range s.Model.Rows {
		if row.Unit == param.Share && (moments == nil || slices.Contains(moments, row.Key)) {
			parameters.Shares = append(parameters.Shares, row.Key)
		}
	}
	return s.Add(imports.Targets.Stage(s.Stage("targets"), parameters, pipeline.Inputs{"file": s.File(c.Targets)})), nil
}
