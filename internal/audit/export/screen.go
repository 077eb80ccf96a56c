package export

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"tenure/internal/audit/provenance"
	"tenure/internal/study"
	"tenure/pipeline"
)

// A File is a project file that a stage reads or writes.
type File struct {
	provenance.File
	// Withheld says why the file is not in the package, if it is not.
	Withheld string `json:"withheld,omitempty"`
	// Advice is for the authors alone, since it may hold the file's checksum.
	Advice string `json:"advice,omitempty"`
	// Count is the number of files, if this stands for a restricted folder.
	Count int `json:"-"`

	content      []byte // if the package's differs from the project's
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
	p.findCleared()
	p.screenInputs()
	p.screenNotebooks()
	p.screenOutputs()
	p.screenExhibits()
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
			case input.Mark == pipeline.Restricted && f.entry == study.Namesake:
				f.Mark = input.Mark
				f.withhold("named like a restricted file, so it may be a copy", true)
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

// screenNotebooks empties them all if the project has any confidential data, since a cell that was run by hand may have read anything.
func (p *Project) screenNotebooks() {
	hasSecrets := len(p.Restricted) > 0
	for _, entry := range p.Entries {
		hasSecrets = hasSecrets || entry.Status == pipeline.Restricted
	}
	for _, f := range p.inputs {
		hasSecrets = hasSecrets || f.confidential
	}
	for _, f := range p.inputs {
		if !hasSecrets || f.Withheld != "" || !strings.EqualFold(filepath.Ext(f.Path), ".ipynb") {
			continue
		}
		var err error
		if f.content, err = withoutSavedCells(p.locate(f.Path)); err != nil {
			f.withhold("a notebook that cannot be read, so its saved outputs cannot be taken out", false)
		} else if f.content != nil {
			f.Hash = hashOf(f.content)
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
	p.escapes = map[string]string{}
	for _, c := range p.Commands {
		if s, ran := p.ran[c.Stage]; ran && c.Escape != "" && s.Record.Confinement() != pipeline.Confined {
			p.escapes[c.Stage] = c.Escape
		}
	}
	unmarked := p.followingStages(func(stage pipeline.Stage, input pipeline.Input) bool {
		return p.escapes[stage.Name] != "" || input.Stage == "" && input.Path != "" && p.inputs[input.Path].confidential && input.Mark != pipeline.Restricted
	})
	p.secret = p.followingStages(func(stage pipeline.Stage, input pipeline.Input) bool {
		return unmarked[stage.Name] || input.Mark == pipeline.Restricted || slices.Contains(stage.Marks, pipeline.Restricted)
	})
	mixed := p.mixedWithStandIns()
	p.outputs = map[string]*File{}
	for _, s := range p.ran {
		for _, output := range s.Outputs {
			f := &File{File: provenance.File{Path: output.Path, Hash: output.Hash}}
			switch entry, _ := p.Describe(output.Path); {
			case p.cleared[output.Path]:
			case entry.Status == pipeline.Restricted:
				f.withhold("restricted", true)
			case p.escapes[s.Stage] != "":
				f.withhold("made unconfined, and "+p.escapes[s.Stage], true)
			case unmarked[s.Stage] || p.secret[s.Stage] && !provenance.Aggregates(s):
				f.withhold("made from data that are withheld, and may hold their rows", true)
			case mixed[s.Stage]:
				f.withhold("made partly from data saved over a stand-in, and partly from stand-ins; replace them all, or mark the file restricted", true)
			}
			if f.Withheld != "" {
				f.Advice = p.advice[f.Path]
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

// following finds the stages that have a matching input, and all that follow from them other than through a cleared result.
func (p *Project) following(matches func(pipeline.Input) bool) map[string]bool {
	return p.followingStages(func(_ pipeline.Stage, input pipeline.Input) bool {
		return input.Path+input.Stage != "" && matches(input)
	})
}

// followingStages is following, but also tries each stage with no input, for what is true of the stage itself.
func (p *Project) followingStages(matches func(pipeline.Stage, pipeline.Input) bool) map[string]bool {
	found := map[string]bool{}
	for _, stage := range p.Plan.Stages() {
		found[stage.Name] = matches(stage, pipeline.Input{})
		for _, input := range stage.Inputs {
			if !found[stage.Name] && (found[input.Stage] || matches(stage, input)) && !p.isCleared(input) {
				found[stage.Name] = true
			}
		}
	}
	return found
}
