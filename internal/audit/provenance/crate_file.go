package provenance

import (
	"cmp"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"tenure/pipeline"
)

const (
	// CratePath is where a project keeps its crate.
	CratePath = "outputs/" + CrateName
	// stampPath notes which run the crate describes, and its checksum, so that
	// a run with nothing to do need not read every record again.
	stampPath = ".tenure/crate"
)

func stamp(run int, crate []byte) string { return fmt.Sprintf("%d %x\n", run, sha256.Sum256(crate)) }

// UpdateCrate makes the project's crate describe its last run.
func UpdateCrate(engine *pipeline.Engine, dir string) error {
	// Two runs at once must not leave one's crate with the other's stamp.
	lock := flock.New(filepath.Join(dir, stampPath+".lock"), flock.SetPermissions(0o666))
	if err := lock.Lock(); err != nil {
		return err
	}
	defer lock.Unlock()
	runs, err := engine.Runs()
	if err != nil || len(runs) == 0 {
		return err
	}
	project, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer project.Close()
	present, _ := project.ReadFile(CratePath)
	if noted, _ := project.ReadFile(stampPath); string(noted) == stamp(runs[len(runs)-1], present) {
		return nil
	}
	run, err := engine.LastRun()
	if err != nil {
		return err
	}
	g, _ := Load(engine, run)
	crate, err := Crate{Run: run, Graph: g, Root: "outputs", Holds: func(string) bool { return true }}.JSON()
	if err != nil {
		return err
	}
	if err := cmp.Or(project.MkdirAll("outputs", 0o777), project.MkdirAll(".tenure/tmp", 0o777), replace(project, CratePath, crate)); err != nil {
		return fmt.Errorf("writing %s: %w", CratePath, err)
	}
	return replace(project, stampPath, []byte(stamp(run.Number, crate)))
}

// replace swaps a file in whole, from out of sight or else from beside it, where it is on another disk.
func replace(project *os.Root, file string, content []byte) (err error) {
	for _, draft := range []string{".tenure/tmp/" + rand.Text(), file + ".partial"} {
		if err = project.WriteFile(draft, content, 0o666); err == nil {
			err = project.Rename(draft, file)
		}
		if err == nil {
			break
		}
		project.Remove(draft)
	}
	return err
}

// CheckCrate reports a crate that has been edited or removed since it was written.
func CheckCrate(dir string) []pipeline.Fault {
	noted, err := os.ReadFile(filepath.Join(dir, stampPath))
	if err != nil {
		return nil // none has been written
	}
	var run int
	fmt.Sscan(string(noted), &run)
	switch present, err := os.ReadFile(filepath.Join(dir, CratePath)); {
	case errors.Is(err, fs.ErrNotExist):
		return []pipeline.Fault{{Message: "output " + CratePath + " is missing"}}
	case string(noted) != stamp(run, present):
		return []pipeline.Fault{{Message: "output " + CratePath + " is not what the run wrote"}}
	}
	return nil
}
