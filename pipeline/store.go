package pipeline

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"tenure/internal/replace"
)

// formatVersion covers the layout of the store, its records and the run records.
const formatVersion = "tenure store 1"

// A store keeps blobs by their hash and records by their key:
//
//	format             formatVersion
//	blobs/ab/HASH      artifacts
//	records/ab/KEY     provenance, naming blobs
//	locks/, tmp/       of running processes
//	checkpoints/KEY/   of interrupted stages
//	roots/             what each project that shares the store still needs
//
// Every file arrives by rename after sync, blobs before the record that names
// them, so a crash leaves nothing half-written. Nothing read is trusted before
// it is hashed: a damaged entry is a miss.
type store struct {
	dir string
	// shared holds the group and other permissions of a folder that colleagues
	// may write, to be given to all that is made in it whatever the umask.
	shared fs.FileMode
	// under is read where this store has nothing.
	under *store
	// throwaway is set if the store ends with its process, so that nothing need wait for the disk.
	throwaway bool
}

// openStore does not create the folder; enter does.
func openStore(dir string) (*store, error) {
	s := &store{dir: dir}
	if info, err := os.Stat(dir); err == nil && info.Mode()&0o020 != 0 {
		s.shared = info.Mode() & (0o077 | fs.ModeSetgid)
	}
	format, err := os.ReadFile(s.path("format"))
	if found := strings.TrimSpace(string(format)); err == nil && found != formatVersion && strings.HasPrefix(found, "tenure store ") {
		return nil, &InputError{fmt.Errorf("the cache %s has the format %q, and this program reads %q: use a newer tenure or another cache", dir, found, formatVersion)}
	}
	return s, nil
}

func (s *store) isReadOnly() bool {
	return slices.ContainsFunc([]string{".", "locks", "locks/" + storeLock, "tmp", "blobs", "records", "roots"}, func(part string) bool {
		return !canWrite(s.path(part))
	})
}

// enter creates the store if need be, and keeps collections out until leave is
// called. The lock comes first, since a collection deletes drafts.
func (s *store) enter(ctx context.Context, waiting func()) (leave func(), err error) {
	if err := os.MkdirAll(s.dir, 0o777); err != nil {
		return nil, cmp.Or(replace.CheckLinks(s.dir), err)
	}
	if leave, err = s.lock(ctx, storeLock, shared, waiting); err != nil {
		return nil, err
	}
	if format, _ := os.ReadFile(s.path("format")); string(format) != formatVersion+"\n" {
		if err := s.writeFile(s.path("format"), []byte(formatVersion+"\n")); err != nil {
			leave()
			return nil, err
		}
	}
	return leave, nil
}

func (s *store) path(parts ...string) string {
	return filepath.Join(append([]string{s.dir}, parts...)...)
}

func (s *store) blobPath(hash Hash) string { return s.sharded("blobs", string(hash)) }
func (s *store) recordPath(key Key) string { return s.sharded("records", string(key)) }

func (s *store) sharded(folder, name string) string {
	return s.path(folder, name[:min(2, len(name))], name)
}

func (s *store) mkdir(dir string) error {
	err := os.Mkdir(dir, 0o777)
	if errors.Is(err, fs.ErrNotExist) && dir != s.dir {
		if err = s.mkdir(filepath.Dir(dir)); err == nil {
			err = os.Mkdir(dir, 0o777)
		}
	}
	switch {
	case errors.Is(err, fs.ErrExist):
		return nil
	case err == nil && s.shared != 0:
		return os.Chmod(dir, 0o700|s.shared)
	}
	return err
}

// create opens a file for writing, making its folder if need be.
func (s *store) create(path string, flag int) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|flag, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		if err = s.mkdir(filepath.Dir(path)); err == nil {
			file, err = os.OpenFile(path, os.O_RDWR|os.O_CREATE|flag, 0o666)
		}
	}
	if err == nil && s.shared != 0 {
		_ = file.Chmod(0o600 | s.shared&0o066) // fails harmlessly on a colleague's file
	}
	return file, err
}

// A draft is content that is safely on disk but not yet in place.
type draft struct {
	path string
	hash Hash
	size int64

	executable bool
}

func (s *store) draft(content io.Reader) (draft, error) {
	d := draft{path: s.path("tmp", rand.Text())}
	file, err := s.create(d.path, os.O_EXCL)
	if err != nil {
		return d, explainWrite(err, s.dir)
	}
	if d.hash, d.size, err = hashCopy(file, content); err == nil && !s.throwaway {
		err = file.Sync()
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	if err != nil {
		os.Remove(d.path)
	}
	return d, explainWrite(err, s.dir)
}

func (s *store) place(d draft, path string) error {
	err := s.mkdir(filepath.Dir(path))
	if err == nil {
		err = os.Rename(d.path, path)
	}
	if err != nil {
		os.Remove(d.path)
	}
	return explainWrite(err, s.dir)
}

func (s *store) writeFile(path string, content []byte) error {
	d, err := s.draft(bytes.NewReader(content))
	if err != nil {
		return err
	}
	return s.place(d, path)
}

func explainWrite(err error, dir string) error {
	if errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT) {
		return fmt.Errorf("the disk that holds %s is full; finished stages are safe, so free some space and run again (%w)", dir, err)
	}
	return err
}

// sealed is JSON that carries its own checksum.
type sealed struct {
	Hash    Hash            `json:"sha256"`
	Content json.RawMessage `json:"content"`
}

var errDamaged = errors.New("its content does not match its checksum")

func (s *store) writeSealed(path string, content any) error {
	encoded, err := json.Marshal(content)
	if err != nil {
		return err
	}
	return s.writeFile(path, fmt.Appendf(nil, "{\"sha256\":%q,\"content\":%s}\n", hashBytes(encoded), encoded))
}

func readSealed(path string, content any) error {
	encoded, err := sealedContent(path)
	if err != nil {
		return err
	}
	return json.Unmarshal(encoded, content)
}

func sealedContent(path string) ([]byte, error) {
	file, err := openToRead(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data := bytes.NewBuffer(make([]byte, 0, 16<<10))
	if _, err := data.ReadFrom(file); err != nil {
		return nil, err
	}
	envelope := unseal(data.Bytes())
	if hashBytes(envelope.Content) != envelope.Hash {
		return nil, &fs.PathError{Op: "read", Path: path, Err: errDamaged}
	}
	return envelope.Content, nil
}

// unseal cuts the envelope as writeSealed lays it out, which spares parsing the content twice.
func unseal(data []byte) (envelope sealed) {
	head, content, _ := bytes.Cut(data, []byte(`","content":`))
	hash, opens := bytes.CutPrefix(head, []byte(`{"sha256":"`))
	if content, closes := bytes.CutSuffix(content, []byte("}\n")); opens && closes {
		return sealed{Hash(hash), content}
	}
	json.Unmarshal(data, &envelope) // on an error the checksum fails
	return envelope
}

// record reads a record without checking its blobs.
func (s *store) record(key Key) (*Record, error) {
	var record Record
	err := readSealed(s.recordPath(key), &record)
	if err == nil && record.Recipe.Key() != key {
		err = &fs.PathError{Op: "read", Path: s.recordPath(key), Err: errDamaged}
	}
	if err != nil {
		if s.under != nil {
			return s.under.record(key)
		}
		return nil, err
	}
	return &record, nil
}

// recordOf is record for a caller who has the recipe. That is most of a record, and quicker to write than to parse.
func (s *store) recordOf(recipe Recipe, key Key) (*Record, error) {
	content, _ := sealedContent(s.recordPath(key))
	encoded, _ := json.Marshal(recipe)
	rest, same := bytes.CutPrefix(content, slices.Concat([]byte(`{"recipe":`), encoded, []byte(",")))
	record := &Record{Recipe: recipe}
	if !same || json.Unmarshal(append([]byte("{"), rest...), record) != nil {
		return s.record(key)
	}
	return record, nil
}

// lookup returns a record whose blobs are all whole, or the reason for the miss.
func (s *store) lookup(key Key) (*Record, error) {
	record, err := s.record(key)
	for i := 0; err == nil && i < len(record.Artifacts); i++ {
		err = checkFile(s.locate(record.Artifacts[i].Hash), record.Artifacts[i].Hash)
	}
	if err != nil {
		return nil, err
	}
	return record, nil
}

// locate is the path at which to read a blob.
func (s *store) locate(hash Hash) string {
	if s.under != nil {
		if _, err := os.Stat(s.blobPath(hash)); err != nil {
			return s.under.locate(hash)
		}
	}
	return s.blobPath(hash)
}

func checkFile(path string, want Hash) error {
	got, err := hashFile(path)
	if err == nil && got != want {
		return &fs.PathError{Op: "read", Path: path, Err: errDamaged}
	}
	return err
}

func (s *store) readBlob(hash Hash) ([]byte, error) {
	path := s.locate(hash)
	data, err := os.ReadFile(path)
	if err == nil && hashBytes(data) != hash {
		return nil, &fs.PathError{Op: "read", Path: path, Err: errDamaged}
	}
	return data, err
}
