package pipeline

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"tenure/internal/confine"
)

// A resolver turns stages into jobs. It hashes each file once, so that all
// the stages of a run agree on its content.
type resolver struct {
	engine *Engine
	graph  *Graph
	files  sync.Map // path → func() (Content, error)

	written    *written
	last       func() *Run
	restricted func() []string
}

func (e *Engine) newResolver(graph *Graph) *resolver {
	r := &resolver{engine: e, graph: graph, written: &written{engine: e}, restricted: func() []string { return nil }}
	r.last = sync.OnceValue(func() *Run {
		last, _ := e.lastRun()
		return last
	})
	if e.options.Restricted != nil {
		r.restricted = sync.OnceValue(e.options.Restricted)
	}
	return r
}

func (r *resolver) hashFile(path string) (Content, error) {
	once, _ := r.files.LoadOrStore(path, sync.OnceValues(func() (Content, error) {
		if _, made := r.graph.maker(path); !made && r.engine.options.Tidy && r.written.isResult(path) {
			return Content{}, &InputError{fmt.Errorf("%s is left over from a stage that no longer writes it; to keep it as data, copy it to another name", path)}
		}
		return hashInput(r.engine.options.Project, path)
	}))
	return once.(func() (Content, error))()
}

// bind gives a stage the inputs that it has in fact: each file of a folder that
// it lays out from a command, and none from a failed stage that it can do without.
func bind(stage Stage, upstream func(name string) *Record) Stage {
	changes := stage.AllowsMissing
	for name, input := range stage.Inputs {
		changes = changes || input.Stage != "" && laysOut(stage.kind.name, name)
	}
	if !changes {
		return stage
	}
	bound := make(Inputs, len(stage.Inputs))
	for name, input := range stage.Inputs {
		var record *Record
		if input.Stage != "" {
			if record = upstream(input.Stage); record == nil && stage.AllowsMissing {
				continue
			}
		}
		if record == nil || input.Path == "" || !laysOut(stage.kind.name, name) {
			bound[name] = input
			continue
		}
		files := record.within(input.Artifacts[0])
		if len(files) == 0 {
			bound[name] = input // and the job reports it
		}
		for _, artifact := range files {
			below := strings.TrimPrefix(artifact.Name, input.Artifacts[0])
			if _, declared := stage.Inputs[name+below]; !declared || below == "" {
				bound[name+below] = Input{Stage: input.Stage, Artifacts: []string{artifact.Name}, Path: input.Path + below, Mark: input.Mark}
			}
		}
	}
	stage.Inputs = bound
	return stage
}

// missingInput is the name under which a recipe holds the list of missing inputs.
const missingInput = "missing"

func (r *resolver) addMissing(j *job, stage Stage, upstream func(name string) *Record) {
	for _, name := range slices.Sorted(maps.Keys(stage.Inputs)) {
		if _, present := j.Inputs[name]; !present {
			j.Missing = append(j.Missing, Missing{name, r.firstFailure(stage.Inputs[name].Stage, upstream)})
		}
	}
	if len(j.Missing) > 0 {
		list, _ := json.Marshal(j.Missing)
		j.Recipe.Inputs = append(j.Recipe.Inputs, Content{Input: missingInput, Artifact: "stages", Hash: hashBytes(list)})
	}
}

// firstFailure goes back from a stage with no result to one that had all it needed.
func (r *resolver) firstFailure(name string, upstream func(name string) *Record) string {
	stage, _ := r.graph.Stage(name)
	for _, needed := range stage.Needs() {
		if upstream(needed) == nil {
			return r.firstFailure(needed, upstream)
		}
	}
	return name
}

// job builds the recipe from the records of upstream stages. Inputs whose
// record is nil are left out, and so are those at fault, with the first error.
func (r *resolver) job(stage Stage, upstream func(name string) *Record) (*job, error) {
	code, firstErr := r.engine.code.fingerprint(stage.kind)
	j := &job{
		Stage: stage.Name, Project: r.engine.options.Project, Cache: r.engine.options.Cache,
		Recipe:     Recipe{Kind: stage.kind.name, Code: code, Parameters: stage.parameters},
		Parameters: stage.encoded, Inputs: bind(stage, upstream).Inputs, Promised: slices.Sorted(maps.Keys(stage.Outputs)),
		Scratch: r.engine.options.Scratch, Setup: stage.Setup, kind: stage.kind, restricted: r.restricted,
		Confined: r.engine.options.Isolate && !stage.Setup.Unconfined && confine.Available(),
	}
	if stage.SeesMarks {
		j.Recipe.Marks = r.graph.Marks(stage.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(j.Inputs)) {
		contents, err := r.contents(name, j.Inputs[name], upstream)
		firstErr = cmp.Or(firstErr, err)
		for _, content := range contents {
			content.Executable = content.Executable && laysOut(stage.kind.name, name)
			j.Recipe.Inputs = append(j.Recipe.Inputs, content)
		}
	}
	if stage.AllowsMissing {
		r.addMissing(j, stage, upstream)
	}
	if stage.SeesLineage {
		r.addLineage(j, stage, upstream)
	}
	if stage.isCommand() {
		r.adoptReleased(j)
	}
	return j, firstErr
}

// adoptReleased keeps the result that a command has from a release whose keys held Tenure's own code.
func (r *resolver) adoptReleased(j *job) {
	entry, known := r.last().Entry(j.Stage)
	if !known || entry.Key == j.Recipe.Key() {
		return
	}
	if record, err := r.engine.cache.record(entry.Key); err == nil {
		released := j.Recipe
		if released.Code = record.Recipe.Code; released.Key() == entry.Key {
			j.Recipe = released
		}
	}
}

func (r *resolver) contents(name string, input Input, upstream func(string) *Record) ([]Content, error) {
	if input.Stage == "" {
		content, err := r.hashFile(input.Path)
		if err != nil {
			return nil, err
		}
		content.Input = name
		return []Content{content}, nil
	}
	record := upstream(input.Stage)
	if record == nil {
		return nil, nil
	}
	artifacts := record.Artifacts
	if len(input.Artifacts) > 0 {
		artifacts = nil
	}
	for _, wanted := range slices.Compact(slices.Sorted(slices.Values(input.Artifacts))) {
		artifact, ok := record.Artifact(wanted)
		if !ok {
			return nil, fmt.Errorf("stage %s wrote no artifact %q", input.Stage, wanted)
		}
		artifacts = append(artifacts, artifact)
	}
	var contents []Content
	for _, artifact := range artifacts {
		contents = append(contents, Content{name, artifact.Name, artifact.Hash, artifact.Executable})
	}
	if input.Path != "" {
		contents[0].Artifact = "" // to its reader, a file that a stage made is a file like any other
	}
	return contents, nil
}
