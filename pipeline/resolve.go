package pipeline

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sync"
)

// A resolver turns stages into jobs. It hashes each file once, so that all
// the stages of a run agree on its content.
type resolver struct {
	engine *Engine
	graph  *Graph
	files  sync.Map // path → func() (Hash, error)
}

func (r *resolver) hashFile(path string) (Hash, error) {
	once, _ := r.files.LoadOrStore(path, sync.OnceValues(func() (Hash, error) { return hashInput(r.engine.options.Project, path) }))
	return once.(func() (Hash, error))()
}

// job builds the recipe from the records of upstream stages. Inputs whose
// record is nil are left out, and so are those at fault, with the first error.
func (r *resolver) job(stage Stage, upstream func(name string) *Record) (*job, error) {
	code, firstErr := r.engine.code.fingerprint(stage.kind)
	j := &job{
		Stage: stage.Name, Project: r.engine.options.Project, Cache: r.engine.options.Cache,
		Recipe:     Recipe{Kind: stage.kind.name, Code: code, Parameters: stage.parameters},
		Parameters: stage.encoded, Inputs: stage.Inputs, Promised: slices.Sorted(maps.Keys(stage.Outputs)),
		kind: stage.kind,
	}
	if stage.SeesMarks {
		j.Recipe.Marks = r.graph.Marks(stage.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(stage.Inputs)) {
		contents, err := r.contents(name, stage.Inputs[name], upstream)
		j.Recipe.Inputs, firstErr = append(j.Recipe.Inputs, contents...), cmp.Or(firstErr, err)
	}
	if stage.SeesLineage {
		r.addLineage(j, stage, upstream)
	}
	return j, firstErr
}

func (r *resolver) contents(name string, input Input, upstream func(string) *Record) ([]Content, error) {
	if input.Stage == "" {
		hash, err := r.hashFile(input.Path)
		if err != nil {
			return nil, err
		}
		return []Content{{Input: name, Hash: hash}}, nil
	}
	record := upstream(input.Stage)
	if record == nil {
		return nil, nil
	}
	for _, wanted := range input.Artifacts {
		if _, ok := record.Artifact(wanted); !ok {
			return nil, fmt.Errorf("stage %s wrote no artifact %q", input.Stage, wanted)
		}
	}
	var contents []Content
	for _, artifact := range record.Artifacts {
		if len(input.Artifacts) == 0 || slices.Contains(input.Artifacts, artifact.Name) {
			contents = append(contents, Content{name, artifact.Name, artifact.Hash})
		}
	}
	if input.Path != "" {
		contents[0].Artifact = "" // to its reader, a file that a stage made is a file like any other
	}
	return contents, nil
}
