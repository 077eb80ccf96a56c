package export

import (
	"os"
	"path"
	"regexp"
	"slices"
	"strings"

	"tenure/internal/audit/provenance"
	"tenure/pipeline"
)

// describe makes the account of the run from which the README and the crate are written. They see nothing else of it.
func (p *Project) describe() {
	spelt, listed := p.speltPaths(), map[string]*File{}
	p.withheldOutputs = map[string]*File{}
	folderOf := map[string]string{}
	for _, f := range sorted(p.inputs) {
		if folderOf[f.Path] = p.folderOf(f, spelt); folderOf[f.Path] == "" {
			listed[f.Path] = f
		}
	}
	steps, folders := provenance.Screen{
		Folder:   func(file string) string { return folderOf[file] },
		IsSecret: func(s provenance.Step) bool { return p.secret[s.Stage] },
		Withheld: func(s provenance.Step, output pipeline.Output) string {
			f := p.outputs[output.Path]
			if f.Withheld == "" {
				return ""
			}
			stage, _ := p.Plan.Stage(s.Stage)
			name := declaredOutput(stage, output)
			p.withheldOutputs[name] = &File{File: provenance.File{Path: name}, Withheld: f.Withheld}
			return name
		},
	}.Apply(p.ran.All())
	for _, f := range sorted(p.inputs) {
		if name := folderOf[f.Path]; name != "" && listed[name] == nil {
			folder := *f
			folder.Path, folder.Hash, folder.Count = name, folders[name].Hash, folders[name].Files
			listed[name] = &folder
		}
	}
	for _, s := range steps {
		for i, content := range s.Record.Recipe.Inputs {
			if f := p.inputs[s.Inputs[content.Input].Path]; f != nil && f.content != nil {
				s.Record.Recipe.Inputs[i].Hash = f.Hash
			}
		}
	}
	p.described, p.listed = provenance.New(steps), listed
}

// folderOf gives the name under which a confidential file is listed: that of its restriction,
// or else of the nearest folder that the configuration names. It is "" for a file that is listed by itself.
func (p *Project) folderOf(f *File, spelt map[string]bool) string {
	if !f.confidential {
		return ""
	}
	if restriction := p.restriction(f.Path); restriction != "" && !strings.EqualFold(restriction, f.Path) {
		return restriction
	}
	if spelt[f.Path] || p.isScript(f.Path) {
		return ""
	}
	folder := path.Dir(f.Path)
	for above := folder; above != path.Dir(above); above = path.Dir(above) {
		if spelt[above] {
			return above
		}
	}
	return folder
}

func (p *Project) restriction(file string) string {
	if p.Restriction == nil {
		return ""
	}
	return p.Restriction(file)
}

func (p *Project) isScript(file string) bool {
	return slices.ContainsFunc(p.Commands, func(c Command) bool { return slices.Contains(c.Scripts, file) })
}

var speltPatterns = []*regexp.Regexp{regexp.MustCompile(`"([^"\n]+)"`), regexp.MustCompile(`'([^'\n]+)'`), regexp.MustCompile(`([^\s"'<>=,;]+)`)}

// speltPaths holds the words of the configuration, which the package gives away in any case; and for a pattern, its folder.
func (p *Project) speltPaths() map[string]bool {
	spelt := map[string]bool{}
	for _, file := range p.configFiles() {
		text, _ := os.ReadFile(p.locate(file))
		for _, pattern := range speltPatterns {
			for _, match := range pattern.FindAllStringSubmatch(string(text), -1) {
				word := path.Clean(match[1])
				for strings.ContainsAny(word, "*?") {
					word = path.Dir(word)
				}
				spelt[word] = true
			}
		}
	}
	return spelt
}

// crateTerms gives the crate what the README says of a file.
func (p *Project) crateTerms(file string) provenance.Terms {
	entry := p.Entries[file]
	if f := p.listed[file]; f != nil {
		entry = p.terms(f)
	} else if f := p.outputs[file]; f != nil && f.Withheld == "" && !p.cleared[file] {
		entry, _ = p.Describe(file)
	}
	terms := provenance.Terms{Source: entry.Source, Licence: entry.Licence, Citation: entry.Citation, Access: entry.Access}
	if f := p.listed[file]; f != nil && f.Count > 0 {
		terms.Source = strings.TrimSpace(provenance.Count(f.Count, "file") + ". " + terms.Source)
	}
	return terms
}
