package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// roots is what one project needs from a store, kept in the store so that a
// colleague's collection spares it.
type roots struct {
	Host    string `json:"host"`
	Project string `json:"project"`
	Keys    []Key  `json:"keys"`
}

func (e *Engine) rootsPath() (path, host string) {
	host, _ = os.Hostname()
	if e.cache.dir == e.state.dir {
		return e.cache.path("roots", "own"), host // the same name wherever the project moves
	}
	return e.cache.path("roots", hashBytes([]byte(host+"\n"+e.options.Project)).Short()), host
}

func (e *Engine) writeRoots(keys []Key) error {
	path, host := e.rootsPath()
	var old roots
	if readSealed(path, &old) == nil && old.Project == e.options.Project && slices.Equal(old.Keys, keys) {
		return nil
	}
	return e.cache.writeSealed(path, roots{host, e.options.Project, keys})
}

// A Collection says what [Engine.Collect] removed.
type Collection struct {
	Records   int   `json:"records"`
	Artifacts int   `json:"artifacts"`
	Bytes     int64 `json:"bytes"`
	// Runs is for the count that [Engine.PruneRuns] gives.
	Runs int `json:"runs,omitempty"`
}

// Collect removes from the cache all but what the graph reaches, what the
// project's last keepRuns runs used, and what the last run of any other project
// on the cache used. It also removes failed commands' logs, and copies of inputs
// that killed runs left. It waits for runs in progress.
func (e *Engine) Collect(ctx context.Context, graph *Graph, keepRuns int) (Collection, error) {
	var removed Collection
	if err := e.collectOwn(ctx); err != nil {
		return removed, err
	}
	if _, err := os.Stat(e.cache.path("format")); errors.Is(err, fs.ErrNotExist) {
		return removed, nil // not a store, so nothing here is ours to delete
	}
	unlock, err := e.cache.lock(ctx, storeLock, exclusive, e.waiting("", "runs are using the cache"))
	if err != nil {
		return removed, err
	}
	defer unlock()
	keys, err := e.neededKeys(ctx, graph, keepRuns)
	if err != nil {
		return removed, err
	}
	needed := map[string]bool{}
	for key := range keys {
		if err := ctx.Err(); err != nil {
			return removed, err
		}
		if record, err := e.cache.record(key); err == nil {
			needed[string(key)] = true
			for _, artifact := range record.Artifacts {
				needed[string(artifact.Hash)] = true
			}
		}
	}
	// Records go first, so that none is left naming a blob that is gone.
	if err := e.cache.sweep(ctx, "records", needed, &removed.Records, &removed.Bytes); err != nil {
		return removed, err
	}
	if err := e.cache.sweep(ctx, "blobs", needed, &removed.Artifacts, &removed.Bytes); err != nil {
		return removed, err
	}
	logs, _ := os.ReadDir(e.state.path(resultLogsFolder))
	for _, folder := range logs {
		if !needed[folder.Name()] && isDigest(folder.Name()) {
			os.RemoveAll(e.state.path(resultLogsFolder, folder.Name()))
		}
	}
	return removed, e.cache.removeDebris()
}

// collectOwn removes what killed runs and failed commands left outside the cache.
func (e *Engine) collectOwn(ctx context.Context) error {
	if _, err := os.Stat(e.state.path("format")); err != nil {
		e.collectScratch()
		return nil
	}
	unlock, err := e.state.lock(ctx, storeLock, exclusive, e.waiting("", "runs are using the project"))
	if err != nil {
		return err
	}
	defer unlock()
	e.collectScratch()
	return cmp.Or(os.RemoveAll(e.state.path(logsFolder)), e.state.removeDebris())
}

func (e *Engine) neededKeys(ctx context.Context, graph *Graph, keepRuns int) (map[Key]bool, error) {
	statuses, err := e.Status(graph)
	if err != nil {
		return nil, err
	}
	keys := map[Key]bool{}
	for _, status := range statuses {
		if status.Record != nil {
			keys[status.Record.Recipe.Key()] = true
		}
	}
	numbers, err := e.Runs()
	if err != nil {
		return nil, err
	}
	for _, number := range numbers[max(0, len(numbers)-keepRuns):] {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, key := range e.runKeys(number) {
			keys[key] = true
		}
	}
	rooted, err := e.cache.rootedKeys()
	if err != nil {
		return nil, fmt.Errorf("cannot tell what another project needs; run it again, or delete the file: %w", err)
	}
	for _, key := range rooted {
		keys[key] = true
	}
	return keys, nil
}

// rootedKeys lists what the projects on a store need. It passes over files that Tenure did not name.
func (s *store) rootedKeys() (keys []Key, err error) {
	files, _ := os.ReadDir(s.path("roots"))
	for _, file := range files {
		if name := file.Name(); name == "own" || consistsOf(name, 12, hexDigits) {
			var project roots
			err = cmp.Or(err, readSealed(s.path("roots", name), &project))
			keys = append(keys, project.Keys...)
		}
	}
	return keys, err
}

func (s *store) sweep(ctx context.Context, folder string, needed map[string]bool, count *int, bytes *int64) error {
	err := filepath.WalkDir(s.path(folder), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || needed[entry.Name()] || !isDigest(entry.Name()) {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if info, err := entry.Info(); err == nil {
			*count, *bytes = *count+1, *bytes+info.Size()
		}
		return os.Remove(path)
	})
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// removeDebris clears what dead processes left. Checkpoints stay: they are work not yet finished.
func (s *store) removeDebris() error {
	for folder, isOurs := range map[string]func(string) bool{"tmp": isRandomName, "locks": isDigest, "jobs": isDigest} {
		entries, _ := os.ReadDir(s.path(folder))
		for _, entry := range entries {
			// A job that outlived its run may still be in a cluster's queue.
			if _, err := os.Stat(s.path(folder, entry.Name(), jobNote)); err == nil {
				os.Remove(s.path(folder, entry.Name(), "log"))
			} else if isOurs(entry.Name()) {
				if err := os.RemoveAll(s.path(folder, entry.Name())); err != nil && !errors.Is(err, fs.ErrPermission) {
					return err
				}
			}
		}
	}
	return nil
}

const hexDigits = "0123456789abcdef"

// A cache may have been pointed at a folder that holds other things, so only
// names of the store's own making are ever deleted.
func isDigest(name string) bool     { return consistsOf(name, 64, hexDigits) }
func isRandomName(name string) bool { return consistsOf(name, 26, "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567") }

func consistsOf(name string, length int, letters string) bool {
	return len(name) == length && !slices.ContainsFunc([]byte(name), func(b byte) bool { return !slices.Contains([]byte(letters), b) })
}
