package export

import (
	"io"
	"maps"
	"path"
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

	confidential bool
}

func (f *File) withhold(reason string, confidential bool) {
	if f.Withheld == "" || confidential && !f.confidential {
		f.Withheld, f.confidential = reason, confidential
	}
}

// screenInputs decides which of the files that the stages declare may be passed on.
func (p *Project) screenInputs() map[string]*File {
	files := map[string]*File{}
	for _, stage := range p.Plan.Stages() {
		for _, name := range slices.Sorted(maps.Keys(stage.Inputs)) {
			input := stage.Inputs[name]
			if input.Path == "" || input.Stage != "" {
				continue
			}
			if files[input.Path] == nil {
				files[input.Path] = p.examine(input)
			}
			switch f := files[input.Path]; {
			case input.Mark == pipeline.Restricted:
				f.Mark = input.Mark
				f.withhold("restricted", true)
			case input.Mark == pipeline.Synthetic && f.Hash != "" && !study.IsStandIn(f.Hash):
				f.withhold("marked synthetic, but not a stand-in that Tenure ships, so it may be real data", true)
			}
		}
	}
	secrets := confidentialContent(files)
	for _, f := range files {
		if secrets[f.Hash] {
			f.withhold("a copy of a file that is withheld", true)
		}
	}
	return files
}

func (p *Project) examine(input pipeline.Input) *File {
	f := &File{File: provenance.File{Path: input.Path, Mark: input.Mark, Source: p.Describe(input.Path)}}
	var err error
	if f.Hash, err = copyFile(io.Discard, p.locate(input.Path)); err != nil {
		f.withhold("missing or unreadable", false)
	} else if !filepath.IsLocal(input.Path) {
		f.withhold("outside the project", false)
	}
	return f
}

func confidentialContent(files map[string]*File) map[pipeline.Hash]bool {
	secrets := map[pipeline.Hash]bool{}
	for _, f := range files {
		if f.confidential && f.Hash != "" && f.Hash != hashOf(nil) {
			secrets[f.Hash] = true
		}
	}
	return secrets
}

// screenOutputs withholds what may hold rows of confidential data: whatever
// follows from them, except Tenure's own exhibits, which hold estimates and
// totals. Nothing is known of what a user's command writes.
func (p *Project) screenOutputs(inputs map[string]*File) map[string]*File {
	tainted := p.following(func(input pipeline.Input) bool {
		return input.Stage == "" && inputs[input.Path].confidential || input.Mark == pipeline.Restricted
	})
	declared := map[string]bool{}
	for _, stage := range p.Plan.Stages() {
		for _, input := range stage.Inputs {
			declared[input.Path] = declared[input.Path] || input.Mark == pipeline.Restricted
		}
	}
	files := map[string]*File{}
	for _, s := range p.ran {
		for _, output := range s.Outputs {
			f := &File{File: provenance.File{Path: output.Path, Hash: output.Hash}}
			switch restricted := tainted[s.Stage] || slices.Contains(s.Marks, pipeline.Restricted); {
			case declared[output.Path]:
				f.withhold("restricted", true)
			case restricted && !provenance.Aggregates(s):
				f.withhold("made from data that are withheld, and may hold their rows", true)
			}
			files[output.Path] = f
		}
	}
	return files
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

// isSource picks from the embedded tree what builds and documents the program.
// Its data are left to the screening, since a user may have added to them.
func isSource(file string) bool {
	top, _, _ := strings.Cut(file, "/")
	switch {
	case file == top && path.Ext(file) == ".toml": // the project has its own
		return false
	case top == "data":
		return path.Base(file) == "README.md" || file == "data/published/exhibits.csv"
	}
	return !strings.HasSuffix(file, "_test.go") && !strings.Contains("/"+file, "/testdata/")
}
