// Package export writes a replication package: the program's source, a
// project's configuration, data and results, checksums, provenance and a
// README. Data that may not be passed on stay out, with all that may hold their rows.
package export

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"tenure/internal/audit/provenance"
	"tenure/pipeline"
)

const (
	configName   = "pipeline.toml"
	checksumName = "SHA256SUMS"
	manualName   = "TENURE.md" // the program's README, which gives way to the package's
)

// A Project is what a package is made from.
type Project struct {
	Dir     string
	Source  fs.FS // the program's module
	Plan    *pipeline.Graph
	Engine  *pipeline.Engine
	Studies []Study
	// Included are the files that pipeline.toml includes.
	Included []string
	// Describe says where a data file came from.
	Describe func(path string) string

	run *pipeline.Run
	ran provenance.Graph // the planned stages that have run
}

// A Study is one of the project's studies.
type Study struct{ Name, Title, Citation string }

// A Manifest says what went into a package, and what did not.
type Manifest struct {
	Dir      string  `json:"dir"`
	Files    int     `json:"files"`
	Withheld []*File `json:"withheld"`
}

// Write makes the package in a new or empty folder: whole, or not at all.
func (p *Project) Write(ctx context.Context, dir string) (*Manifest, error) {
	entries, err := os.ReadDir(dir)
	if len(entries) > 0 || err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, &pipeline.InputError{Err: fmt.Errorf("%s is not a new or empty folder", dir)}
	}
	if p.run, err = p.Engine.LastRun(); err != nil {
		return nil, err
	}
	p.ran, _ = provenance.Load(p.Engine, p.run)
	maps.DeleteFunc(p.ran, func(name string, _ provenance.Step) bool { _, planned := p.Plan.Stage(name); return !planned })
	w := &writer{ctx: ctx, dir: dir + ".partial-" + rand.Text()[:8], sums: map[string]pipeline.Hash{}}
	if err := os.MkdirAll(w.dir, 0o777); err != nil {
		return nil, err
	}
	defer os.RemoveAll(w.dir)
	inputs := p.screenInputs()
	outputs := p.screenOutputs(inputs)
	manifest := &Manifest{Dir: dir, Withheld: []*File{}}
	for _, f := range slices.Concat(sorted(inputs), sorted(outputs)) {
		if f.Withheld != "" {
			manifest.Withheld = append(manifest.Withheld, f)
		} else if err := w.copy(p.locate(f.Path), f.File); err != nil {
			return nil, err
		}
	}
	for _, file := range append([]string{configName}, p.Included...) {
		content, err := os.ReadFile(p.locate(file))
		if err = cmp.Or(err, w.write(file, content)); err != nil {
			return nil, err
		}
	}
	if err := cmp.Or(p.writeSource(w, manifest.Withheld), p.writeEmbedList(w)); err != nil {
		return nil, err
	}
	if err := p.writeDescriptions(w, inputs, outputs); err != nil {
		return nil, err
	}
	manifest.Files = len(w.sums)
	if _, err := os.Stat(dir); err != nil {
		return manifest, os.Rename(w.dir, dir)
	}
	// The folder may be a mount point or someone's working directory, so it stays.
	return manifest, os.CopyFS(dir, os.DirFS(w.dir))
}

func sorted(files map[string]*File) []*File {
	return slices.SortedFunc(maps.Values(files), func(a, b *File) int { return provenance.Natural(a.Path, b.Path) })
}

func (p *Project) locate(file string) string {
	if file = filepath.FromSlash(file); filepath.IsAbs(file) {
		return file
	}
	return filepath.Join(p.Dir, file)
}

func (p *Project) writeSource(w *writer, withheld []*File) error {
	return fs.WalkDir(p.Source, ".", func(file string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || !isSource(file) || file == embedListName {
			return err
		}
		content, err := fs.ReadFile(p.Source, file)
		if err != nil {
			return err
		}
		if file == "README.md" {
			file = manualName
		}
		hash := hashOf(content)
		switch taken := w.sums[file]; {
		case slices.ContainsFunc(withheld, func(f *File) bool { return f.confidential && (f.Path == file || f.Hash == hash && len(content) > 0) }):
			return nil
		case taken == hash || taken != "" && !slices.Contains([]string{".go", ".mod", ".sum"}, filepath.Ext(file)):
			return nil // the project's own data or documents
		}
		return w.write(file, content)
	})
}

func (p *Project) writeDescriptions(w *writer, inputs, outputs map[string]*File) error {
	crate, err := provenance.Crate{Run: p.run, Graph: p.ran, Root: ".", Holds: func(file string) bool { return w.sums[file] != "" }}.JSON()
	if err != nil {
		return err
	}
	readme, err := p.readme(inputs, outputs)
	if err != nil {
		return err
	}
	if err := cmp.Or(w.write(provenance.CrateName, crate), w.write("README.md", readme)); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, file := range slices.Sorted(maps.Keys(w.sums)) {
		fmt.Fprintf(&sums, "%s  %s\n", w.sums[file], file)
	}
	return w.write(checksumName, sums.Bytes())
}

// A writer fills a folder and keeps each file's checksum.
type writer struct {
	ctx  context.Context
	dir  string
	sums map[string]pipeline.Hash
}

func (w *writer) create(file string, hash pipeline.Hash, mode fs.FileMode, fill func(io.Writer) error) error {
	if taken := w.sums[file]; taken == hash {
		return nil
	} else if taken != "" {
		return &pipeline.InputError{Err: fmt.Errorf("the package needs the name %s for a file of its own; rename the project's", file)}
	}
	path := filepath.Join(w.dir, filepath.FromSlash(file))
	if err := cmp.Or(w.ctx.Err(), os.MkdirAll(filepath.Dir(path), 0o777)); err != nil {
		return err
	}
	out, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	w.sums[file] = hash
	return errors.Join(fill(out), out.Close())
}

func (w *writer) write(file string, content []byte) error {
	mode := fs.FileMode(0o666)
	if bytes.HasPrefix(content, []byte("#!")) { // embedded files have lost their modes
		mode = 0o777
	}
	return w.create(file, hashOf(content), mode, func(out io.Writer) error {
		_, err := out.Write(content)
		return err
	})
}

// copy fails unless it copied the content that was screened.
func (w *writer) copy(from string, f provenance.File) error {
	info, err := os.Stat(from)
	if err != nil {
		return err
	}
	return w.create(f.Path, f.Hash, 0o666|info.Mode()&0o111, func(out io.Writer) error {
		hash, err := copyFile(out, from)
		if err == nil && hash != f.Hash {
			return fmt.Errorf("%s has changed; run tenure run, then export again", f.Path)
		}
		return err
	})
}

func copyFile(out io.Writer, path string) (pipeline.Hash, error) {
	in, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer in.Close()
	sum := sha256.New()
	if _, err := io.Copy(io.MultiWriter(out, sum), in); err != nil {
		return "", err
	}
	return pipeline.Hash(fmt.Sprintf("%x", sum.Sum(nil))), nil
}

func hashOf(content []byte) pipeline.Hash {
	return pipeline.Hash(fmt.Sprintf("%x", sha256.Sum256(content)))
}
