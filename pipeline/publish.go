package pipeline

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"io"
	"maps"
	"os"
	"path"
	"slices"
)

// publish copies a stage's outputs into the project, leaving alone those that
// are already right. Going through an os.Root keeps links from leading outside.
func (e *Engine) publish(project *os.Root, stage Stage, record *Record) error {
	for _, name := range slices.Sorted(maps.Keys(stage.Outputs)) {
		file := stage.Outputs[name]
		artifact, ok := record.Artifact(name)
		if !ok {
			return fmt.Errorf("the stage did not write its output %q", name)
		}
		if checkFile(resolve(e.options.Project, file), artifact.Hash) == nil {
			continue
		}
		if err := e.replace(project, file, artifact.Hash); err != nil {
			return fmt.Errorf("writing %s: %w", file, explainWrite(err, e.options.Project))
		}
	}
	return nil
}

// replace swaps the file in whole. It does not sync: the next run mends what a power cut loses.
func (e *Engine) replace(project *os.Root, file string, hash Hash) error {
	if err := cmp.Or(project.MkdirAll(path.Dir(file), 0o777), e.state.mkdir(e.state.path("tmp"))); err != nil {
		return err
	}
	// The copy is made out of sight, so that a killed run leaves nothing among
	// the outputs; or beside the file, where that is on another disk.
	var err error
	for _, copied := range []string{path.Join(stateFolder, "tmp", rand.Text()), file + ".partial"} {
		if err = e.copyBlob(project, copied, hash); err == nil {
			err = project.Rename(copied, file)
		}
		if err == nil {
			break
		}
		project.Remove(copied)
	}
	return err
}

func (e *Engine) copyBlob(project *os.Root, file string, hash Hash) error {
	blob, err := os.Open(e.cache.locate(hash))
	if err != nil {
		return err
	}
	defer blob.Close()
	out, err := project.Create(file)
	if err != nil {
		return err
	}
	_, err = io.Copy(out, blob)
	return cmp.Or(err, out.Close())
}
