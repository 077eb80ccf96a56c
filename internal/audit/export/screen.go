package export

import (
	"os"
	"path/filepath"
	"slices"

	"tenure/internal/audit/provenance"
	"tenure/internal/study"
	"tenure/pipeline"
)

// A File is a project file that a stage reads or writes.
type File struct {
	provenance.File
	// Withheld says why the file is not in the package, if it is not.
	Withheld string `json:"withheld,omitempty"`

	confidential bool
	entry        study.Source
}

func (f *File) withhold(reason string, confidential bool) {
	if f.Withheld == "" || confidential && !f.confidential {
		f.Withheld, f.confidential = reason, confidential
	}
}

const aCopy = "a copy of a file that is withheld"

// screen decides which of the files that the stages read and write may be passed on.
func (p *Project) screen() {
	p.screenInputs()
	p.screenOutputs()
	// A command can copy a file that it never declared, through a path written in a script.
	isSecret := p.secrets(p.inputs)
	for _, f := range p.outputs {
		if isSecret(f) {
			f.withhold(aCopy, true)
		}
	}
}

func (p *Project) screenInputs() {
	p.inputs = map[string]*File{}
	isResult := pipeline.Results(p.Options.Project, p.Options.Generated...)
	for _, stage := range p.Plan.Stages() {
		for _, input := range stage.Inputs {
			if input.Path == "" || input.Stage != "" {
				continue
			}
			if p.inputs[input.Path] == nil {
				p.inputs[input.Path] = p.examine(input)
			}
			switch f := p.inputs[input.Path]; {
			case input.Mark == pipeline.Restricted && f.entry.Status == "":
				f.Mark = input.Mark
				f.withhold("restricted, since no [data] entry describes it", true)
			case input.Mark == pipeline.Restricted:
				f.Mark = input.Mark
				f.withhold("restricted", true)
			case input.Mark == pipeline.Synthetic && f.Hash != "" && !study.IsStandIn(p.locate(f.Path)):
				f.withhold("marked synthetic, but not a stand-in that Tenure ships, so it may be real data", true)
			case isResult(f.Path):
				f.withhold("left over from a stage that no longer writes it, whose inputs are unknown", true)
			}
		}
	}
	isSecret := p.secrets(p.inputs)
	for _, f := range p.inputs {
		if isSecret(f) {
			f.withhold(aCopy, true)
		}
	}
}

func (p *Project) examine(input pipeline.Input) *File {
	f := &File{File: provenance.File{Path: input.Path, Mark: input.Mark}}
	f.entry, _ = p.Describe(input.Path)
	f.Source = f.entry.Source
	var err error
	if f.Hash, err = hashFile(p.locate(input.Path)); err != nil {
		f.withhold("missing or unreadable", false)
	} else if !filepath.IsLocal(input.Path) {
		f.withhold("outside the project", false)
	}
	return f
}

// secrets returns a test of whether a file has the bytes of a confidential one.
// Restricted files that no stage reads may be large, so they are hashed only where a size matches.
func (p *Project) secrets(known map[string]*File) func(*File) bool {
	hashes, unread := map[pipeline.Hash]bool{}, map[int64][]string{}
	for _, f := range known {
		hashes[f.Hash] = hashes[f.Hash] || f.confidential
	}
	for _, file := range p.Restricted {
		if info, err := os.Stat(p.locate(file)); err == nil && known[file] == nil && p.outputs[file] == nil {
			unread[info.Size()] = append(unread[info.Size()], file)
		}
	}
	return func(f *File) bool {
		info, err := os.Stat(p.locate(f.Path))
		if err != nil || info.Size() == 0 || f.Hash == "" {
			return false
		}
		for _, file := range unread[info.Size()] {
			hash, _ := hashFile(p.locate(file))
			hashes[hash] = true
		}
		delete(unread, info.Size())
		return hashes[f.Hash]
	}
}

// screenOutputs withholds what may hold rows of confidential data: whatever
// follows from them, except Tenure's own exhibits. Those leave out small cells,
// provided that they knew the data to be restricted. Nothing is known of what a user's command writes.
func (p *Project) screenOutputs() {
	unmarked := p.following(func(input pipeline.Input) bool {
		return input.Stage == "" && p.inputs[input.Path].confidential && input.Mark != pipeline.Restricted
	})
	mixed := p.mixedWithStandIns()
	p.outputs = map[string]*File{}
	for _, s := range p.ran {
		for _, output := range s.Outputs {
			f := &File{File: provenance.File{Path: output.Path, Hash: output.Hash}}
			switch entry, _ := p.Describe(output.Path); {
			case entry.Status == pipeline.Restricted:
				f.withhold("restricted", true)
			case unmarked[s.Stage] || slices.Contains(s.Marks, pipeline.Restricted) && !provenance.Aggregates(s):
				f.withhold("made from data that are withheld, and may hold their rows", true)
			case mixed[s.Stage]:
				f.withhold("made partly from data saved over a stand-in, and partly from stand-ins; replace them all, or mark the file restricted", true)
			}
			p.outputs[output.Path] = f
		}
	}
}

// mixedWithStandIns finds the exhibits in which real data, which the project still
// describes as synthetic, lie among generated records; and all that follow from those.
func (p *Project) mixedWithStandIns() map[string]bool {
	replaced := p.following(func(input pipeline.Input) bool {
		return input.Stage == "" && p.inputs[input.Path].entry == study.ReplacedStandIn
	})
	isMixed := func(stage string) bool {
		s, ran := p.ran[stage]
		return ran && replaced[stage] && slices.Contains(s.Marks, pipeline.Synthetic) && provenance.IsExhibit(s)
	}
	mixed := p.following(func(input pipeline.Input) bool { return isMixed(input.Stage) })
	for stage := range replaced {
		mixed[stage] = mixed[stage] || isMixed(stage)
	}
	return mixed
}

// following finds the stages that have a matching input, and all that follow from them.
func (p *Project) following(matches func(pipeline.Input) bool) map[string]bool {
	found := map[string]bool{}
	for _, stage := range p.Plan.Stages() {
		for _, input := range stage.Inputs {
			if found[input.Stage] || matches(input) {
				found[stage.Name] = true
			}
		}
	}
	return found
}
