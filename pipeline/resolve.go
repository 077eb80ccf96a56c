package pipeline

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
)

// A resolver turns stages into jobs. It hashes each file once, so that all
// the stages of a run agree on its content.
type resolver struct {
	engine *Engine
	graph  *Graph
	files  sync.Map // path → func() (Content, error)

	written *written
}

func (e *Engine) newResolver(graph *Graph) *resolver {
	return &resolver{engine: e, graph: graph, written: &written{engine: e}}
}

func (r *resolver) hashFile(path string) (Content, error) {
	once, _ := r.files.LoadOrStore(path, sync.OnceValues(func() (Content, error) {
		if r.engine.options.Tidy && r.written.isResult(path) {
			return Content{}, &InputError{fmt.Errorf("%s is left over from a stage that no longer writes it; to keep it as data, copy it to another name", path)}
		}
		return hashInput(r.engine.options.Project, path)
	}))
	return once.(func() (Content, error))()
}

// bind gives a stage the inputs that it has in fact: each file of a folder that
// a command reads from another, and none from a failed stage that it can do without.
func bind(stage Stage, upstream func(name string) *Record) Stage {
	if !stage.isCommand() && !stage.AllowsMissing {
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
		if record == nil || input.Path == "" || !stage.isCommand() {
			bound[name] = input
			continue
		}
		files := record.within(input.Artifacts[0])
		if len(files) == 0 {
			bound[name] = input // and the job reports it
		}
		for _, artifact := range files {
			file := input.Path + strings.TrimPrefix(artifact.Name, input.Artifacts[0])
			if _, declared := stage.Inputs[file]; !declared || file == name {
				bound[file] = Input{Stage: input.Stage, Artifacts: []string{artifact.Name}, Path: file, Mark: input.Mark}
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
		Scratch: r.engine.options.Scratch, kind: stage.kind,
	}
	if stage.SeesMarks {
		j.Recipe.Marks = r.graph.Marks(stage.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(j.Inputs)) {
		contents, err := r.contents(name, j.Inputs[name], upstream)
		firstErr = cmp.Or(firstErr, err)
		for _, content := range contents {
			content.Executable = content.Executable && stage.isCommand()
			j.Recipe.Inputs = append(j.Recipe.Inputs, content)
		}
	}
	if stage.AllowsMissing {
		r.addMissing(j, stage, upstream)
	}
	if stage.SeesLineage {
		r.addLineage(j, stage, upstream)
	}
	return j, firstErr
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
	for _, wanted := range input.Artifacts {
		if _, ok := record.Artifact(wanted); !ok {
			return nil, fmt.Errorf("stage %s wrote no artifact %q", input.Stage, wanted)
		}
	}
	var contents []Content
	for _, artifact := range record.Artifacts {
		if len(input.Artifacts) == 0 || slices.Contains(input.Artifacts, artifact.Name) {
			contents = append(contents, Content{name, artifact.Name, artifact.Hash, artifact.Executable})
		}
	}
	if input.Path != "" {
		contents[0].Artifact = "" // to its reader, a file that a stage made is a file like any other
	}
	return contents, nil
}
