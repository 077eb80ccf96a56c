package provenance

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"tenure/internal/replace"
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
	present, _ := os.ReadFile(filepath.Join(dir, CratePath))
	if noted, _ := os.ReadFile(filepath.Join(dir, stampPath)); string(noted) == stamp(runs[len(runs)-1], present) {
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
	if err := writeWhole(dir, CratePath, crate); err != nil {
		return fmt.Errorf("writing %s: %w", CratePath, err)
	}
	return writeWhole(dir, stampPath, []byte(stamp(run.Number, crate)))
}

func writeWhole(project, file string, content []byte) error {
	return replace.File(filepath.Join(project, file), filepath.Join(project, ".tenure", "tmp"), 0o666, func(out io.Writer) error {
		_, err := out.Write(content)
		return err
	})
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
