package report

import (
	"cmp"

	"tenure/internal/audit/provenance"
	"tenure/internal/render"
	"tenure/pipeline"
)

type stageView struct {
	Name, Kind, Key, Code, Go string
	Marks                     []pipeline.Mark
	Needs, Warnings           []string
	Data                      []provenance.File
	Parameters                provenance.Parameters
	Metrics                   []pipeline.Setting
}

func (r *Report) viewStages(steps []provenance.Step) (views []stageView) {
	parameters := provenance.Abridge(steps)
	for _, s := range steps {
		v := stageView{
			Name: s.Stage, Kind: s.Record.Recipe.Kind, Key: cmp.Or(pipeline.Hash(s.Key).Short(), "withheld"),
			Code: provenance.Fingerprint(s).Short(), Go: provenance.GoVersion(s), Marks: s.Marks,
			Needs: provenance.Needs(s), Warnings: provenance.SharedWarnings(s), Data: provenance.Files(s), Parameters: parameters[s.Stage],
		}
		for _, m := range s.Record.Metrics {
			v.Metrics = append(v.Metrics, pipeline.Setting{Name: m.Name, Value: render.Typeset(render.Format{}.Show(m.Value))})
		}
		views = append(views, v)
	}
	return views
}

func (r *Report) files(steps []provenance.Step) []provenance.File {
	files := provenance.Files(steps...)
	for i := range files {
		files[i].Source = r.Sources[files[i].Path]
	}
	return files
}
