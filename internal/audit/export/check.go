package export

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"tenure/pipeline"
)

// resultsName is the file in which a package lists the results that a replicator should get.
const resultsName = "tenure-results.json"

// An expectation is one stage's results as the authors had them.
type expectation struct {
	Stage string `json:"stage"`
	// Started tells the authors' computation from a new one, where they share a cache with the replicator.
	Started time.Time                `json:"started"`
	Files   map[string]pipeline.Hash `json:"files"` // none if all are withheld
}

func (p *Project) results() []byte {
	expected := []expectation{}
	for _, s := range p.ran.All() {
		e := expectation{s.Stage, s.Record.Started, map[string]pipeline.Hash{}}
		for _, output := range s.Outputs {
			if p.outputs[output.Path].Withheld == "" {
				e.Files[output.Path] = output.Hash
			}
		}
		if len(s.Outputs) > 0 {
			expected = append(expected, e)
		}
	}
	text, _ := json.MarshalIndent(expected, "", "  ")
	return append(text, '\n')
}

// A Verdict says how far a replicator's run has reproduced a package.
type Verdict struct {
	Checked   int // stages whose results are in the package
	Faults    []pipeline.Fault
	Unchecked []string // stages whose results were withheld
}

// Check compares what the project in dir has computed with the results that came in
// its package. A result that merely lies there, as it was shipped, is a fault.
func Check(engine *pipeline.Engine, graph *pipeline.Graph, dir string) (*Verdict, error) {
	expected, err := readResults(dir)
	if err != nil {
		return nil, err
	}
	run, err := engine.LastRun()
	if err != nil {
		return nil, err
	}
	verdict := &Verdict{}
	if _, verdict.Faults, err = engine.Verify(graph); err != nil {
		return nil, err
	}
	for _, e := range expected {
		if len(e.Files) == 0 {
			verdict.Unchecked = append(verdict.Unchecked, e.Stage)
			continue
		}
		verdict.Checked++
		for _, message := range e.faults(engine, graph, run) {
			verdict.Faults = append(verdict.Faults, pipeline.Fault{Stage: e.Stage, Message: message})
		}
	}
	if verdict.Checked == 0 {
		verdict.Faults = append(verdict.Faults, pipeline.Fault{Message: "the package holds no result to compare with"})
	}
	return verdict, nil
}

func readResults(dir string) (expected []expectation, err error) {
	text, err := os.ReadFile(filepath.Join(dir, resultsName))
	if errors.Is(err, fs.ErrNotExist) { // the project may lie in a folder of the package
		text, err = os.ReadFile(filepath.Join(dir, "..", resultsName))
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil, &pipeline.InputError{Err: fmt.Errorf("there is no %s, so this is not a package that tenure export wrote", resultsName)}
	}
	if err == nil {
		err = json.Unmarshal(text, &expected)
	}
	if err != nil {
		return nil, &pipeline.InputError{Err: fmt.Errorf("%s: %w", resultsName, err)}
	}
	return expected, nil
}

func (e expectation) faults(engine *pipeline.Engine, graph *pipeline.Graph, run *pipeline.Run) (faults []string) {
	entry, _ := run.Entry(e.Stage)
	_, planned := graph.Stage(e.Stage)
	record, err := engine.Record(entry.Key)
	if !planned || err != nil {
		return []string{"it has not been made again"}
	}
	if record.Started.Equal(e.Started) {
		return []string{"it has not been made again, but taken from the authors' cache"}
	}
	for file, hash := range e.Files {
		if !slices.ContainsFunc(entry.Outputs, func(made pipeline.Output) bool { return made.Path == file && made.Hash == hash }) {
			faults = append(faults, "made again, "+file+" differs from the package's")
		}
	}
	slices.Sort(faults)
	return faults
}
