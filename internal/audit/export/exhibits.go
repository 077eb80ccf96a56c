package export

import (
	"slices"

	"tenure/internal/audit/provenance"
	"tenure/internal/manuscript/custom"
	"tenure/pipeline"
)

// screenExhibits withholds, in every format, the exhibits whose cells may not be passed on, and all that
// shows or quotes them. They are those copied from a secret file, which no rule on small cells has seen, and those that an entry restricts.
func (p *Project) screenExhibits() {
	withheld := map[string]bool{}
	for name, s := range p.ran {
		copiesSecret := p.secret[name] && slices.Contains([]string{custom.FileKind, custom.ImageKind}, s.Record.Recipe.Kind)
		withheld[name] = provenance.IsExhibit(s) && slices.ContainsFunc(s.Outputs, func(output pipeline.Output) bool {
			entry, _ := p.Describe(output.Path)
			return !p.cleared[output.Path] && (copiesSecret || entry.Status == pipeline.Restricted)
		})
	}
	showing := p.followingStages(func(stage pipeline.Stage, _ pipeline.Input) bool { return withheld[stage.Name] })
	for name, s := range p.ran {
		for _, output := range s.Outputs {
			if f := p.outputs[output.Path]; showing[name] && !p.cleared[output.Path] {
				f.withhold("it shows cells that are restricted, or that were copied from a file that is withheld", true)
			}
		}
	}
}
