package pipeline

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"tenure/internal/replace"
)

// savedFolder, among the project's own, holds files that were in an output's way. Nothing deletes them.
const savedFolder = "saved"

// outputs lists the project files that receive a stage's artifacts.
func (s Stage) outputs(record *Record) []Output {
	var outputs []Output
	for _, artifact := range record.Artifacts {
		if file, ok := s.Outputs[artifact.Name]; ok {
			outputs = append(outputs, Output{file, artifact.Name, artifact.Hash})
		} else if s.isCommand() { // a file in one of its folders
			outputs = append(outputs, Output{artifact.Name, artifact.Name, artifact.Hash})
		}
	}
	return outputs
}

// A publisher copies one run's results into the project.
type publisher struct {
	engine  *Engine
	written *written
	saved   string
}

func (e *Engine) newPublisher(written *written, started time.Time) *publisher {
	return &publisher{e, written, e.state.path(savedFolder, started.UTC().Format("2006-01-02T150405.000Z"))}
}

// checkLinks spares a computation whose results would have nowhere to go.
func (e *Engine) checkLinks(stage Stage) error {
	for _, file := range stage.Outputs {
		if err := replace.CheckLinks(filepath.Dir(replace.Target(resolve(e.options.Project, file)))); err != nil {
			return &InputError{fmt.Errorf("%s cannot be written: %w", file, err)}
		}
	}
	return nil
}

// publish leaves alone the outputs that are already right.
func (p *publisher) publish(stage Stage, record *Record) error {
	for _, name := range slices.Sorted(maps.Keys(stage.Outputs)) {
		if len(record.within(name)) == 0 {
			return fmt.Errorf("the stage did not write its output %q", name)
		}
	}
	for _, output := range stage.outputs(record) {
		artifact, _ := record.Artifact(output.Artifact)
		if err := p.place(stage, output, artifact.Executable); err != nil {
			return fmt.Errorf("writing %s: %w", output.Path, explainWrite(err, p.engine.options.Project))
		}
	}
	return nil
}

func (p *publisher) place(stage Stage, output Output, executable bool) error {
	e := p.engine
	file := resolve(e.options.Project, output.Path)
	hash, info, err := inspect(file)
	if hash == output.Hash {
		setExecutable(file, info, executable)
		return p.written.add(stage, output)
	}
	if !errors.Is(err, fs.ErrNotExist) {
		if err := p.clearWay(stage.Name, output.Path); err != nil {
			return err
		}
	}
	if err := errors.Join(e.state.mkdir(e.state.path("tmp")), p.written.add(stage, output)); err != nil {
		return err
	}
	mode := fs.FileMode(0o666)
	if executable {
		mode = 0o777
	}
	return replace.File(file, e.state.path("tmp"), mode, copyOf(e.cache.locate(output.Hash)))
}

// setExecutable ignores errors, since some file systems have one mode for all files.
func setExecutable(file string, info fs.FileInfo, executable bool) {
	switch mode := info.Mode().Perm(); {
	case executable && !isExecutable(info):
		os.Chmod(file, mode|mode&0o444>>2)
	case !executable && isExecutable(info):
		os.Chmod(file, mode&^0o111)
	}
}

// clearWay saves what an output is about to replace, unless a run wrote it. That
// may be a file of the same name, a folder of that name, or a file where a folder must be.
func (p *publisher) clearWay(stage, output string) error {
	project := p.engine.options.Project
	for file := output; file != "."; file = path.Dir(file) {
		info, err := os.Stat(resolve(project, file))
		switch {
		case err != nil:
			continue
		case info.IsDir() && file == output:
			return p.clearFolder(stage, file)
		case info.IsDir():
			return nil
		case !info.Mode().IsRegular():
			return fmt.Errorf("%s is not a regular file", file)
		}
		if err := p.saveIfForeign(stage, file); err != nil || file == output {
			return err
		}
		return os.Remove(resolve(project, file))
	}
	return nil
}

// clearFolder removes a folder only if it holds nothing but earlier results.
func (p *publisher) clearFolder(stage, folder string) error {
	dir := resolve(p.engine.options.Project, folder)
	err := fs.WalkDir(os.DirFS(dir), ".", func(file string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !p.written.holds(folder+"/"+file) {
			return fmt.Errorf("stage %s makes a file of that name, but it is a folder that holds %s; move it away", stage, file)
		}
		return err
	})
	if err != nil {
		return err
	}
	return os.RemoveAll(dir)
}

func (p *publisher) saveIfForeign(stage, file string) error {
	if p.written.holds(file) {
		return nil
	}
	kept, err := p.save(file)
	if err == nil {
		p.engine.warn(stage, "%s held something that no run had written; it is saved as %s", file, kept)
	}
	return err
}

// save copies a project file to the saved folder, and returns the copy's path from the project.
func (p *publisher) save(file string) (string, error) {
	kept := resolve(p.saved, file)
	if err := copyWhole(resolve(p.engine.options.Project, file), kept); err != nil {
		return "", err
	}
	return filepath.Rel(p.engine.options.Project, kept)
}

// retire takes away the unedited results that no stage writes any more, lest they be taken for current.
func (p *publisher) retire(graph *Graph, leftovers []writtenFile) {
	options := p.engine.options
	for _, file := range leftovers {
		_, inFolder := graph.maker(file.Path)
		dispensable := options.generates(file.Path) || file.Command && inFolder
		if !dispensable && !(file.Command && options.Tidy) || checkFile(resolve(options.Project, file.Path), file.Hash) != nil {
			continue
		}
		if !dispensable {
			kept, err := p.save(file.Path)
			if err != nil {
				continue
			}
			p.engine.warn("", "no stage writes %s any more, so it has been moved to %s", file.Path, kept)
		}
		os.Remove(resolve(options.Project, file.Path))
		for dir := path.Dir(file.Path); strings.Contains(dir, "/") && isRealFolder(resolve(options.Project, dir)); dir = path.Dir(dir) {
			os.Remove(resolve(options.Project, dir)) // if it is now empty
		}
	}
}

func isRealFolder(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.IsDir()
}

func copyOf(path string) func(io.Writer) error {
	return func(out io.Writer) error {
		in, err := openToRead(path)
		if err != nil {
			return err
		}
		defer in.Close()
		_, err = io.Copy(out, in)
		return err
	}
}

// copyWhole copies a file with its permissions, and returns once the copy is on disk.
func copyWhole(from, to string) error {
	info, err := os.Stat(from)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	out, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, info.Mode().Perm())
	if err != nil {
		return err
	}
	return errors.Join(copyOf(from)(out), out.Sync(), out.Close())
}
