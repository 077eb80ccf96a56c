// Package replace swaps a project's files in whole, wherever links lead.
package replace

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// DraftSuffix ends the name of a file that is being written beside its destination.
const DraftSuffix = ".tenure-partial"

// File writes a draft and renames it. The draft lies in the folder drafts, so
// that a killed run leaves nothing among the outputs; or beside the file, where
// that is on another disk. Nothing is synced: the next run mends what a power cut loses.
func File(path, drafts string, mode fs.FileMode, fill func(io.Writer) error) error {
	path = Target(path)
	if err := makeFolder(filepath.Dir(path)); err != nil {
		return err
	}
	var err error
	for _, draft := range []string{filepath.Join(drafts, rand.Text()), path + DraftSuffix} {
		if err = write(draft, mode, fill); err == nil {
			err = os.Rename(draft, path)
		}
		if err == nil {
			break
		}
		os.Remove(draft)
	}
	return err
}

// Target follows a file that is a link, even to a file that does not exist yet.
func Target(path string) string {
	const mostLinks = 40
	for range mostLinks {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil && !filepath.IsAbs(target) {
			target = filepath.Join(folder, target)
		}
		path = target
	}
	return path
}

// CheckLinks reports a folder on a path that is a link to nothing, as when a disk is not mounted.
func CheckLinks(dir string) error {
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(dir); err == nil {
			break
		}
		if target, err := os.Readlink(dir); err == nil {
			return fmt.Errorf("%s is a link to %s, which does not exist", dir, target)
		}
	}
	return nil
}

func makeFolder(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return cmp.Or(CheckLinks(dir), err)
	}
	return nil
}

func write(path string, mode fs.FileMode, fill func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, mode)
	if err != nil {
		return err
	}
	return cmp.Or(fill(file), file.Close())
}
