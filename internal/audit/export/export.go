// Package export writes a replication package: the program's source, a
// project's configuration, data and results, checksums, provenance and a
// README. Data that may not be passed on stay out, with all that may hold their rows.
package export

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"tenure/internal/audit/provenance"
	"tenure/internal/study"
	"tenure/pipeline"
)

const (
	configName   = "pipeline.toml"
	checksumName = "SHA256SUMS"
	readmeName   = "README.md"

	attributesName = ".gitattributes"
	// Attributes, as a .gitattributes file, keeps git from changing line ends, and so checksums.
	Attributes = "* -text\n"
)

// A Project is what a package is made from.
type Project struct {
	Options  pipeline.Options // as pipeline.toml sets them
	Source   fs.FS            // the program's module
	Plan     *pipeline.Graph
	Engine   *pipeline.Engine
	Studies  []Study
	Commands []Command
	// Included are the files that pipeline.toml includes.
	Included []string
	// Describe finds a file's [data] entry.
	Describe func(path string) (study.Source, bool)
	// TakesIn says whether a file at a path would be an input of a command.
	TakesIn func(path string) bool
	// Restricted are files that may not be passed on under any name, whether or not a stage reads them.
	Restricted []string
	// Restriction gives the pattern of the widest entry that restricts a file, or "". It may be nil.
	Restriction func(path string) string
	// Entries are the [data] entries, by path.
	Entries map[string]study.Source

	run             *pipeline.Run
	ran             provenance.Graph // the planned stages that have run
	inputs, outputs map[string]*File
	layout          layout
	secret          map[string]bool // the stages whose results may hold confidential rows
	cleared         map[string]bool // by output
	advice          map[string]string
	escapes         map[string]string // by stage that ran unconfined

	// These are all that the package's descriptions may draw on. In them a restricted folder is one file.
	described               provenance.Graph
	listed, withheldOutputs map[string]*File
}

// A Study is one of the project's studies.
type Study struct {
	Name, Title, Citation string
	Unavailable           []study.Unavailable
}

// A Command is one of the authors' own stages.
type Command struct {
	Stage, Line       string
	Scripts, Programs []string
	// Escape says how it could read what it has not declared, unless it is confined; or is "".
	Escape string
}

// A Manifest says what went into a package, and what did not.
type Manifest struct {
	Dir      string  `json:"dir"`
	Files    int     `json:"files"`
	Withheld []*File `json:"withheld"`
	// Emptied are the notebooks that went in without their saved outputs.
	Emptied []string `json:"emptied,omitempty"`
	// Blanks counts the places in the README that the authors must fill in.
	Blanks int `json:"blanks"`
}

// Write makes the package in a new or empty folder: whole, or not at all.
func (p *Project) Write(ctx context.Context, dir string) (*Manifest, error) {
	entries, err := os.ReadDir(dir)
	if len(entries) > 0 || err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, &pipeline.InputError{Err: fmt.Errorf("%s is not a new or empty folder", dir)}
	}
	if err := cmp.Or(p.checkConfiguration(), p.loadRun()); err != nil {
		return nil, err
	}
	p.screen()
	p.describe()
	w := &writer{ctx: ctx, dir: dir + ".partial-" + rand.Text()[:8], sums: map[string]pipeline.Hash{}}
	if err := os.MkdirAll(w.dir, 0o777); err != nil {
		return nil, err
	}
	defer os.RemoveAll(w.dir)
	manifest := &Manifest{Dir: dir, Withheld: []*File{}}
	if err := p.writeProject(w, manifest); err != nil {
		return nil, err
	}
	if err := p.writeSource(w); err != nil {
		return nil, err
	}
	if err := p.writeDescriptions(w, manifest); err != nil {
		return nil, err
	}
	manifest.Files = len(w.sums)
	if _, err := os.Stat(dir); err != nil {
		return manifest, os.Rename(w.dir, dir)
	}
	// The folder may be a mount point or someone's working directory, so it stays.
	return manifest, os.CopyFS(dir, os.DirFS(w.dir))
}

// checkConfiguration refuses to leave out part of the configuration, since its values are in the provenance and the results too.
func (p *Project) checkConfiguration() error {
	for _, file := range p.configFiles() {
		if entry, _ := p.Describe(file); entry.Status == pipeline.Restricted {
			return &pipeline.InputError{Err: fmt.Errorf("%s is restricted, but is part of the configuration, which a package must hold whole. "+
				"Move its secrets to a data file or to a variable of your shell, and narrow the [data] entry", file)}
		}
	}
	return nil
}

// loadRun takes the marks from the plan, since a file may have been restricted after the run.
func (p *Project) loadRun() (err error) {
	if p.run, err = p.Engine.LastRun(); err != nil {
		return err
	}
	p.ran, _ = provenance.Load(p.Engine, p.run)
	for name, step := range p.ran {
		stage, planned := p.Plan.Stage(name)
		if !planned {
			delete(p.ran, name)
			continue
		}
		step.Marks = p.Plan.Marks(name)
		for input := range step.Inputs {
			if now, declared := stage.Inputs[input]; declared && now.Stage == "" {
				step.Inputs[input] = now
			}
		}
		p.ran[name] = step
	}
	return nil
}

func sorted(files map[string]*File) []*File {
	return slices.SortedFunc(maps.Values(files), func(a, b *File) int { return provenance.Natural(a.Path, b.Path) })
}

func (p *Project) locate(file string) string {
	if file = filepath.FromSlash(file); filepath.IsAbs(file) {
		return file
	}
	return filepath.Join(p.Options.Project, file)
}

func (p *Project) configFiles() []string { return append([]string{configName}, p.Included...) }

func (p *Project) writeProject(w *writer, manifest *Manifest) error {
	var files []provenance.File
	for _, f := range slices.Concat(sorted(p.inputs), sorted(p.outputs)) {
		if f.Withheld != "" {
			manifest.Withheld = append(manifest.Withheld, f)
			continue
		}
		files = append(files, f.File)
		if f.content != nil {
			manifest.Emptied = append(manifest.Emptied, f.Path)
		}
	}
	for _, file := range p.configFiles() {
		hash, err := hashFile(p.locate(file))
		if err != nil {
			return err
		}
		files = append(files, provenance.File{Path: file, Hash: hash})
	}
	p.layout = chooseLayout(files, p.Source, p.TakesIn)
	for _, f := range files {
		var err error
		if input := p.inputs[f.Path]; input != nil && input.content != nil {
			err = w.write(path.Join(p.layout.Project, f.Path), input.content)
		} else {
			err = w.copy(p.locate(f.Path), path.Join(p.layout.Project, f.Path), f.Hash)
		}
		if err != nil {
			return err
		}
	}
	return p.writeEmptyFolders(w)
}

// writeEmptyFolders puts a file in each that commands take in, since archives and git drop a folder that has none.
func (p *Project) writeEmptyFolders(w *writer) error {
	for _, stage := range p.Plan.Stages() {
		for _, folder := range stage.Setup.Folders {
			entry, _ := p.Describe(folder)
			inPackage := path.Join(p.layout.Project, folder)
			_, absent := os.Stat(filepath.Join(w.dir, inPackage))
			if absent == nil || !filepath.IsLocal(folder) || entry.Status == pipeline.Restricted || p.hasInputsNear(folder) {
				continue
			}
			if err := w.write(path.Join(inPackage, ".gitkeep"), nil); err != nil {
				return err
			}
		}
	}
	return nil
}

// hasInputsNear reports whether a folder holds withheld files, or lies among undescribed ones, so that it must stay out with them.
func (p *Project) hasInputsNear(folder string) bool {
	for _, f := range p.listed {
		if f.Withheld != "" && (strings.HasPrefix(f.Path+"/", folder+"/") || f.entry.Status == "" && strings.HasPrefix(folder, f.Path+"/")) {
			return true
		}
	}
	return false
}

func (p *Project) writeDescriptions(w *writer, manifest *Manifest) error {
	holds := func(file string) bool { return w.sums[path.Join(p.layout.Project, file)] != "" }
	var configuration []provenance.File
	for _, file := range p.configFiles() {
		configuration = append(configuration, provenance.File{Path: file, Hash: w.sums[path.Join(p.layout.Project, file)]})
	}
	crate, err := provenance.Crate{
		Run: p.run, Graph: p.described, Root: ".", Within: p.layout.Project, Holds: holds, Terms: p.crateTerms, Configuration: configuration,
	}.JSON()
	if err != nil {
		return err
	}
	readme, err := p.readme()
	if err != nil {
		return err
	}
	manifest.Blanks = strings.Count(string(readme), blank)
	err = cmp.Or(w.write(provenance.CrateName, crate), w.write(readmeName, readme), w.write(attributesName, []byte(Attributes)), p.writeResults(w))
	if err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, file := range slices.Sorted(maps.Keys(w.sums)) {
		fmt.Fprintf(&sums, "%s  %s\n", w.sums[file], file)
	}
	return w.write(checksumName, sums.Bytes())
}
