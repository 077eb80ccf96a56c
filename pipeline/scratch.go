package pipeline

import (
	"crypto/rand"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/gofrs/flock"

	"tenure/internal/confine"
)

const (
	scratchPrefix = "tenure-scratch-"
	// scratchNotes is the folder, among the project's own, that tells a collection where scratch folders lie.
	scratchNotes = "scratch"
)

// A scratch is a run's private folder outside the project. It holds copies of
// inputs, so three things remove it: the run as it ends; a guard process, if the
// run is killed; and, if that is killed too, the next run or collection, which
// finds the folder's lock free.
type scratch struct {
	engine *Engine
	noted  bool // whether the run may write to the project

	once  sync.Once
	err   error
	dir   string
	lock  *flock.Flock
	guard *guard

	idle     shelf
	folders  atomic.Int64
	versions sync.Map // program and environment → func() string
	survey   sync.Once
	project  confine.Policy
}

// surveyed walks the project once a run, for the links and environments in it.
func (s *scratch) surveyed() confine.Policy {
	s.survey.Do(func() { s.project = confine.Project(s.engine.options.Project) })
	return s.project
}

type scratchNote struct {
	Host string `json:"host"`
	Dir  string `json:"dir"`
}

// newFolder makes an empty folder, and the scratch folder itself if it is the first.
func (s *scratch) newFolder() (string, error) {
	s.once.Do(func() { s.err = s.create() })
	if s.err != nil {
		return "", s.err
	}
	dir := filepath.Join(s.dir, strconv.FormatInt(s.folders.Add(1), 10)) // short, as the path of a socket in it must be
	return dir, explainWrite(os.Mkdir(dir, 0o777), s.dir)
}

func (s *scratch) create() error {
	parent, err := s.engine.scratchParent()
	if err != nil {
		return err
	}
	sweepScratch(parent)
	// The lock comes first, so that a folder whose lock is free has no owner.
	dir := filepath.Join(parent, scratchPrefix+rand.Text())
	lock := scratchLock(dir)
	if err := lock.Lock(); err != nil {
		return fmt.Errorf("cannot use %s for scratch files: %w", parent, err)
	}
	s.dir, s.lock = dir, lock
	if s.noted {
		host, _ := os.Hostname()
		if err := s.engine.state.writeSealed(s.notePath(), scratchNote{host, dir}); err != nil {
			return err
		}
	}
	if err := os.Mkdir(dir, 0o700); err != nil {
		return explainWrite(err, parent)
	}
	s.guard = startGuard(dir)
	return nil
}

func (s *scratch) notePath() string { return s.engine.state.path(scratchNotes, filepath.Base(s.dir)) }

func (s *scratch) close() {
	s.once.Do(func() { s.err = fs.ErrClosed })
	closeAll(s.idle.trim(0))
	if s.dir != "" {
		s.guard.dismiss(func() { removeScratch(s.dir, s.lock) })
		os.Remove(s.notePath())
	}
}

func scratchLock(dir string) *flock.Flock {
	return flock.New(dir+".lock", flock.SetFlag(os.O_RDWR|os.O_CREATE))
}

func removeScratch(dir string, lock *flock.Flock) {
	removeAll(dir)
	lock.Close()
	os.Remove(lock.Path())
}

// scratchParent is never inside the project, which a command could then reach by going up.
func (e *Engine) scratchParent() (string, error) {
	candidates := []string{e.options.Scratch}
	if e.options.Scratch == "" {
		userCache, _ := os.UserCacheDir()
		candidates = []string{os.TempDir(), "/tmp", "/var/tmp", userCache}
	} else if err := os.MkdirAll(e.options.Scratch, 0o777); err != nil {
		return "", &InputError{fmt.Errorf("the scratch folder cannot be made: %w", err)}
	}
	project := confine.Real(e.options.Project)
	for _, candidate := range candidates {
		dir := confine.Real(candidate)
		inside, err := filepath.Rel(project, dir)
		if _, absent := os.Stat(candidate); absent == nil && (err != nil || !filepath.IsLocal(inside)) {
			return dir, nil
		}
	}
	return "", &InputError{fmt.Errorf("the scratch folder %s lies inside the project; choose one outside it", candidates[0])}
}

// sweepScratch removes the scratch folders of runs that have died.
func sweepScratch(parent string) {
	entries, _ := os.ReadDir(parent)
	for _, entry := range entries {
		if name, ours := strings.CutPrefix(entry.Name(), scratchPrefix); ours && isRandomName(name) && entry.IsDir() {
			dir := filepath.Join(parent, entry.Name())
			lock := scratchLock(dir)
			if free, _ := lock.TryLock(); free {
				removeScratch(dir, lock)
			}
		}
	}
}

// collectScratch sweeps wherever the project's runs have worked. No run may be in progress.
func (e *Engine) collectScratch() {
	if parent, err := e.scratchParent(); err == nil {
		sweepScratch(parent)
	}
	host, _ := os.Hostname()
	notes, _ := os.ReadDir(e.state.path(scratchNotes))
	for _, file := range notes {
		var note scratchNote
		if readSealed(e.state.path(scratchNotes, file.Name()), &note) != nil {
			continue
		}
		if _, err := os.Stat(note.Dir); err != nil && note.Host != host {
			e.warn("", "a run on %s was killed, and may have left copies of inputs in %s there; they go when Tenure next runs on that machine", note.Host, note.Dir)
		}
		sweepScratch(filepath.Dir(note.Dir))
		os.Remove(e.state.path(scratchNotes, file.Name()))
	}
}

// removeAll also removes folders that a command has made read-only.
func removeAll(dir string) {
	if os.RemoveAll(dir) == nil {
		return
	}
	filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			os.Chmod(path, 0o700)
		}
		return nil
	})
	os.RemoveAll(dir)
}
