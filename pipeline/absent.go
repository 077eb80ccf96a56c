package pipeline

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
	"sync"
)

// An absence is why a stage cannot run here.
type absence struct {
	file string // restricted, and not on this machine
	// stale is set if the stage's results are known not to be what it would now give.
	stale bool
}

// withoutAbsentData serves someone who has results, but not the restricted file that they are made from. It returns a graph in which
// those results are read as files, where they lie in the project and are not known to be out of date; and a warning for each reader.
func (e *Engine) withoutAbsentData(graph *Graph) (*Graph, map[string][]string) {
	absent, warnings := map[string]absence{}, map[string][]string{}
	stages := slices.Clone(graph.stages)
	known := sync.OnceValue(e.knownCommands)
	for i, stage := range stages {
		lack := absence{file: e.absentFile(stage)}
		if len(absent) == 0 && lack.file == "" {
			continue
		}
		inputs, given := maps.Clone(stage.Inputs), map[string][]string{}
		for _, name := range slices.Sorted(maps.Keys(stage.Inputs)) {
			input := stage.Inputs[name]
			upstream, lacking := absent[input.Stage]
			if !lacking {
				continue
			}
			files := e.filesAt(input.Path)
			if upstream.stale || len(files) == 0 {
				lack = absence{upstream.file, lack.stale || upstream.stale}
				continue
			}
			delete(inputs, name)
			for _, file := range files {
				inputs[name+strings.TrimPrefix(file, input.Path)] = File(file, Restricted)
			}
			given[input.Stage] = append(given[input.Stage], input.Path)
		}
		if lack.file != "" && !stage.AllowsMissing {
			absent[stage.Name] = absence{lack.file, lack.stale || stage.isCommand() && e.isKnownStale(stage, known())}
			continue
		}
		stages[i].Inputs = inputs
		for _, maker := range slices.Sorted(maps.Keys(given)) {
			warnings[stage.Name] = append(warnings[stage.Name], fmt.Sprintf("%s is not here, so stage %s cannot run: %s is taken as it lies, unchecked",
				absent[maker].file, maker, strings.Join(given[maker], ", ")))
		}
	}
	if len(warnings) == 0 {
		return graph, nil
	}
	return &Graph{stages: stages, index: graph.index, marks: graph.marks, makers: graph.makers}, warnings
}

func (e *Engine) absentFile(stage Stage) (first string) {
	for _, input := range stage.Inputs {
		if input.Mark != Restricted || input.Stage != "" || first != "" && input.Path > first {
			continue
		}
		if _, err := os.Stat(resolve(e.options.Project, input.Path)); errors.Is(err, fs.ErrNotExist) {
			first = input.Path
		}
	}
	return first
}

// filesAt lists a file of the project, or those in a folder.
func (e *Engine) filesAt(name string) (files []string) {
	if name == "" {
		return nil
	}
	fs.WalkDir(os.DirFS(e.options.Project), name, func(file string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && (file == name || !strings.HasPrefix(path.Base(file), ".")) {
			files = append(files, file)
		}
		return nil
	})
	return files
}

// knownCommands lists the records of commands that this project, or another on its cache, last used.
func (e *Engine) knownCommands() (records []*Record) {
	last, _ := e.lastRun()
	keys := last.keys()
	for s := e.cache; s != nil; s = s.under {
		rooted, _ := s.rootedKeys()
		keys = append(keys, rooted...)
	}
	slices.Sort(keys)
	for _, key := range slices.Compact(keys) {
		if record, err := e.cache.record(key); err == nil && record.Recipe.Kind == commandKindName {
			records = append(records, record)
		}
	}
	return records
}

// isKnownStale reports whether the files of a command were made by a recipe that differs from its own, in what can be seen here.
func (e *Engine) isKnownStale(stage Stage, known []*Record) (stale bool) {
	for _, record := range known {
		if !e.madeFilesOf(stage, record) {
			continue
		}
		if slices.Equal(portable(record.Recipe.Parameters), portable(stage.parameters)) && e.readTheSame(stage, record) {
			return false
		}
		stale = true
	}
	return stale
}

// portable leaves out the parameter that depends on where the project lies.
func portable(parameters []Setting) []Setting {
	return slices.DeleteFunc(slices.Clone(parameters), func(s Setting) bool { return s.Name == "in_place" })
}

func (e *Engine) madeFilesOf(stage Stage, record *Record) bool {
	for output := range stage.Outputs {
		if len(record.within(output)) == 0 {
			return false
		}
	}
	return !slices.ContainsFunc(record.Artifacts, func(artifact Artifact) bool {
		return errors.Is(checkFile(resolve(e.options.Project, artifact.Name), artifact.Hash), errDamaged)
	})
}

func (e *Engine) readTheSame(stage Stage, record *Record) bool {
	read := map[string]Hash{}
	for _, content := range record.Recipe.Inputs {
		read[content.Input] = content.Hash
	}
	for name, input := range stage.Inputs {
		hash, err := hashFile(resolve(e.options.Project, input.Path))
		if err == nil && hash != read[name] {
			return false
		}
		wasRead := func(content Content) bool { return within(content.Input, name) }
		if err != nil && read[name] == "" && !strings.ContainsAny(name, "*?[") && !slices.ContainsFunc(record.Recipe.Inputs, wasRead) {
			return false
		}
	}
	return true
}
