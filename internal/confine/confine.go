// Package confine has the operating system keep a process, and all that it
// starts, from reading some files and folders. It guards against mistakes, and
// is no defence against a hostile program: writing and the network stay open.
package confine

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"tenure/internal/installed"
)

// A Policy says what a process may read: everything but what is hidden. Its paths are absolute.
type Policy struct {
	// Hidden files and folders can be neither read nor listed.
	Hidden []string
	// Readable ones can be, even inside a hidden folder. What is hidden inside them stays so.
	Readable []string
	// Listable folders show their names, even if they are hidden.
	Listable []string
}

// Hides reports whether the policy keeps a path from being read.
func (p Policy) Hides(path string) bool {
	path = Real(path)
	holds := func(place string) bool { return Within(path, Real(place)) }
	return slices.ContainsFunc(p.Hidden, holds) && !slices.ContainsFunc(p.Readable, holds)
}

// Real follows the links in a path, if it exists, and makes it absolute.
func Real(path string) string {
	if real, err := filepath.EvalSymlinks(path); err == nil {
		path = real
	}
	path, _ = filepath.Abs(path)
	return path
}

// Within reports whether a path is a folder, or lies in it.
func Within(path, folder string) bool {
	rest, found := strings.CutPrefix(path, strings.TrimSuffix(folder, string(filepath.Separator)))
	return found && (rest == "" || rest[0] == filepath.Separator)
}

// Project hides a project and whatever its links lead to, but not the environments that are installed in it.
func Project(dir string) Policy {
	dir = Real(dir)
	policy := Policy{Hidden: []string{dir}}
	policy.survey(dir, dir)
	return policy
}

func (p *Policy) survey(project, dir string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		isLink := entry.Type()&os.ModeSymlink != 0
		switch {
		case !isLink && (!entry.IsDir() || entry.Name() == ".git" || entry.Name() == ".tenure"):
		case installed.IsEnvironment(path):
			p.Readable = append(p.Readable, path)
		case !isLink:
			p.survey(project, path)
		case !isSoftware(Real(path)) && !Within(project, Real(path)):
			p.Hidden = append(p.Hidden, Real(path))
		}
	}
}

// isSoftware tells a link to an installed program, or to the home folder, from one to the project's data on another disk.
func isSoftware(path string) bool {
	for _, folder := range []string{"/bin", "/dev", "/etc", "/lib", "/lib64", "/nix", "/proc", "/sbin", "/sys", "/usr"} {
		if Within(path, folder) && !Within(path, "/dev/shm") {
			return true
		}
	}
	if home, err := os.UserHomeDir(); err == nil && Within(Real(home), path) {
		return true
	}
	return slices.ContainsFunc(filepath.SplitList(os.Getenv("PATH")), func(programs string) bool {
		return filepath.IsAbs(programs) && (filepath.Dir(path) == Real(programs) || Within(Real(programs), path))
	})
}
