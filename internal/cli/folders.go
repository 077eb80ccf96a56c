package cli

import (
	"fmt"
	"os"
	"path"
	"path/filepath"

	"tenure/stages"
)

func isProject(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, stages.ConfigFile))
	return err == nil
}

// projectDir is the working folder, or the nearest above it that holds a project.
func (a *app) projectDir() string {
	if a.root == "" {
		a.root = findProject(a.dir)
		if a.root != a.dir {
			fmt.Fprintln(a.stderr, "note: using the project in", a.root)
		}
	}
	return a.root
}

// findProject returns start if there is none. A project can run commands, so
// the search stops below a folder such as /tmp, where anyone may leave one.
func findProject(start string) string {
	dir, err := filepath.Abs(start)
	if _, missing := os.Stat(start); err != nil || missing != nil || isProject(start) {
		return start
	}
	for dir != filepath.Dir(dir) {
		dir = filepath.Dir(dir)
		if info, err := os.Stat(dir); err != nil || info.Mode()&os.ModeSticky != 0 {
			break
		}
		if isProject(dir) {
			return dir
		}
	}
	return start
}

// fromHere is the path by which the user reaches one of the project's files.
func (a *app) fromHere(file string) string {
	if a.projectDir() == a.dir {
		return a.path(file)
	}
	here, _ := filepath.Abs(a.dir)
	file, _ = filepath.Rel(here, filepath.Join(a.projectDir(), file)) // both are absolute, in one tree
	return a.path(file)
}

// inProject spells a target as the graph does, even if it is a file's full path, or its path from a subfolder.
func (a *app) inProject(target string) string {
	root, _ := filepath.Abs(a.projectDir())
	if info, err := os.Stat(a.path(target)); err == nil && !info.IsDir() && a.projectDir() != a.dir {
		target, _ = filepath.Abs(a.path(target))
	}
	if inside, err := filepath.Rel(root, target); err == nil {
		target = inside
	}
	return path.Clean(filepath.ToSlash(target))
}

func (a *app) targets(typed []string) (targets []string) {
	for _, target := range typed {
		targets = append(targets, a.inProject(target))
	}
	return targets
}
