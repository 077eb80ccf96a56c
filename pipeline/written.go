package pipeline

import (
	"bytes"
	"cmp"
	"encoding/json"
	"os"
	"slices"
	"sync"
)

// journalName is the file, among the project's own, that lists outputs as they
// are placed. It covers those of runs that were killed before they left a record.
const journalName = "journal"

// A writtenFile is an output that some run placed in the project.
type writtenFile struct {
	Path       string `json:"path"`
	Hash       Hash   `json:"sha256"`
	Command    bool   `json:"command,omitempty"`
	Occasional bool   `json:"occasional,omitempty"`
}

// written tells the files that runs have written from the user's own.
type written struct {
	engine *Engine
	mu     sync.Mutex
	files  map[string][]writtenFile // by path; nil until needed
}

func (w *written) lookup(file string, afresh bool) []writtenFile {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.files == nil || afresh {
		last, _ := w.engine.lastRun()
		w.files = map[string][]writtenFile{}
		for _, known := range append(last.writtenFiles(), w.engine.readJournal()...) {
			w.files[known.Path] = append(w.files[known.Path], known)
		}
	}
	return w.files[file]
}

// holds reports whether a file is as some run wrote it.
func (w *written) holds(file string) bool {
	hash, err := hashFile(resolve(w.engine.options.Project, file))
	same := func(known writtenFile) bool { return known.Hash == hash }
	// Another run may have written it just now.
	return err == nil && (slices.ContainsFunc(w.lookup(file, false), same) || slices.ContainsFunc(w.lookup(file, true), same))
}

// isResult is the test that [Results] returns.
func (w *written) isResult(file string) bool {
	return slices.ContainsFunc(w.lookup(file, false), func(known writtenFile) bool {
		return !known.Occasional && (known.Command || w.engine.options.generates(file)) &&
			checkFile(resolve(w.engine.options.Project, file), known.Hash) == nil
	})
}

// Results returns a test of whether a project file is the unedited output of a
// command, or of a stage that writes to one of the generated folders. A pattern
// of inputs should match such a file only while a stage still writes it.
func Results(project string, generated ...string) func(file string) bool {
	e, err := Open(Options{Project: project, Generated: generated})
	if err != nil {
		return func(string) bool { return false } // running will fail with the same error
	}
	return (&written{engine: e}).isResult
}

// add notes an output before it is placed.
func (w *written) add(stage Stage, output Output) error {
	file := writtenFile{output.Path, output.Hash, stage.isCommand(), stage.Occasional}
	if slices.Contains(w.lookup(output.Path, false), file) {
		return nil
	}
	journal, err := w.engine.state.create(w.engine.state.path(journalName), os.O_APPEND)
	if err != nil {
		return err
	}
	return cmp.Or(json.NewEncoder(journal).Encode(file), journal.Close())
}

func (e *Engine) readJournal() (files []writtenFile) {
	journal, _ := os.ReadFile(e.state.path(journalName))
	for line := range bytes.Lines(journal) {
		var file writtenFile
		if json.Unmarshal(line, &file) == nil { // a killed run may have cut a line short
			files = append(files, file)
		}
	}
	return files
}

func (e *Engine) writeJournal(files []writtenFile) error {
	if len(files) == 0 {
		os.Remove(e.state.path(journalName))
		return nil
	}
	var journal bytes.Buffer
	for _, file := range files {
		json.NewEncoder(&journal).Encode(file)
	}
	return e.state.writeFile(e.state.path(journalName), journal.Bytes())
}

func (r *Run) writtenFiles() (files []writtenFile) {
	for _, entry := range r.Entries {
		for _, output := range entry.Outputs {
			files = append(files, writtenFile{output.Path, output.Hash, entry.Command, entry.Occasional})
		}
	}
	return files
}

// sortWritten divides what earlier runs wrote and a new run's record does not
// hold: into leftovers, and files that must stay in the journal because a stage
// that this run did not finish still writes them.
func (e *Engine) sortWritten(s *scheduler, last, run *Run, whole bool) (leftovers, unrecorded []writtenFile) {
	recorded := map[string]Hash{}
	for _, file := range run.writtenFiles() {
		recorded[file.Path] = file.Hash
	}
	journal := e.readJournal()
	for i, file := range slices.Concat(journal, last.writtenFiles()) {
		hash, isRecorded := recorded[file.Path]
		if hash == file.Hash || checkFile(resolve(e.options.Project, file.Path), file.Hash) != nil {
			continue
		}
		maker, planned := s.graph.maker(file.Path)
		awaited := planned && s.outcome(maker.Stage).record == nil
		if isRecorded || awaited || file.Occasional && !planned || !whole && !planned && i < len(journal) {
			unrecorded = append(unrecorded, file)
		} else {
			leftovers = append(leftovers, file)
		}
	}
	return leftovers, unrecorded
}
