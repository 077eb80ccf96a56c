package pipeline

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"tenure/internal/replace"
)

// largestInMemory is the size above which a file is snapshotted on disk.
const largestInMemory = 64 << 20

// A Snapshot is a private copy of a file input, checked against the hash in
// the stage's key, so that an edit during the run cannot reach the stage.
type Snapshot struct {
	*io.SectionReader
	// Name is the file's path, for messages. Results must not depend on it.
	Name string
	file *os.File
}

// Close frees the copy.
func (s *Snapshot) Close() error {
	if s.file == nil {
		return nil
	}
	defer os.Remove(s.file.Name())
	return s.file.Close()
}

// Open returns an input declared with [File].
func (t *Task) Open(input string) (*Snapshot, error) {
	snapshot := &Snapshot{Name: t.job.Inputs[input].Path}
	info, err := t.stat(input)
	if err != nil {
		return nil, err
	}
	if info.Size() <= largestInMemory {
		content := bytes.NewBuffer(make([]byte, 0, info.Size()))
		err := t.copyFile(content, input)
		snapshot.SectionReader = io.NewSectionReader(bytes.NewReader(content.Bytes()), 0, int64(content.Len()))
		return snapshot, err
	}
	// Not in the store, which may be shared while the file is restricted.
	if snapshot.file, err = os.CreateTemp("", "tenure-input-"); err != nil {
		return nil, err
	}
	os.Remove(snapshot.file.Name()) // where the system allows, so that a crash leaves no copy
	if err := t.copyFile(snapshot.file, input); err != nil {
		snapshot.Close()
		return nil, explainWrite(err, os.TempDir())
	}
	size, err := snapshot.file.Seek(0, io.SeekCurrent)
	snapshot.SectionReader = io.NewSectionReader(snapshot.file, 0, size)
	return snapshot, err
}

// source is where a file input lies: in the project, or in the store if a stage made it.
func (t *Task) source(input string) (path string, hash Hash, err error) {
	content, err := t.content(input, "")
	if err != nil {
		return "", "", err
	}
	if file := t.job.Inputs[input]; file.Stage == "" {
		return resolve(t.job.Project, file.Path), content.Hash, nil
	}
	return t.store.locate(content.Hash), content.Hash, nil
}

func (t *Task) stat(input string) (fs.FileInfo, error) {
	path, _, err := t.source(input)
	if err != nil {
		return nil, err
	}
	return os.Stat(path)
}

// copyFile fails unless what it copied has the hash that is in the key.
func (t *Task) copyFile(dst io.Writer, input string) error {
	path, want, err := t.source(input)
	if err != nil {
		return err
	}
	file, err := openToRead(path)
	if err != nil {
		return err
	}
	defer file.Close()
	got, _, err := hashCopy(dst, file)
	if err == nil && got != want {
		return changedDuringRun(t.job.Inputs[input].Path)
	}
	return err
}

func changedDuringRun(file string) error {
	return fmt.Errorf("%s changed during the run; run again to use its new content", file)
}

func resolve(project, file string) string {
	if file = filepath.FromSlash(file); filepath.IsAbs(file) {
		return file
	}
	return filepath.Join(project, file)
}

func hashInput(project, file string) (Content, error) {
	path := resolve(project, file)
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return Content{}, &InputError{cmp.Or(replace.CheckLinks(path), fmt.Errorf("%s: no such file", file))}
	case err == nil && !info.Mode().IsRegular():
		return Content{}, &InputError{fmt.Errorf("%s is not a regular file", file)}
	}
	hash, info, err := inspect(path)
	if err != nil {
		return Content{}, &InputError{err}
	}
	return Content{Hash: hash, Executable: isExecutable(info)}, nil
}
