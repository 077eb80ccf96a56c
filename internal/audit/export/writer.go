package export

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"tenure/pipeline"
)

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

// generate writes a file whose checksum is not known beforehand.
func (w *writer) generate(file string, fill func(io.Writer) error) error {
	sum := sha256.New()
	err := w.create(file, "unknown", 0o666, func(out io.Writer) error { return fill(io.MultiWriter(out, sum)) })
	w.sums[file] = pipeline.Hash(fmt.Sprintf("%x", sum.Sum(nil)))
	return err
}

// copy fails unless it copied the content that was screened.
func (w *writer) copy(from, file string, want pipeline.Hash) error {
	info, err := os.Stat(from)
	if err != nil {
		return err
	}
	return w.create(file, want, 0o666|info.Mode()&0o111, func(out io.Writer) error {
		hash, err := copyFile(out, from)
		if err == nil && hash != want {
			return fmt.Errorf("%s has changed; run tenure run, then export again", from)
		}
		return err
	})
}

func hashFile(path string) (pipeline.Hash, error) { return copyFile(io.Discard, path) }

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
