package export

import (
	"archive/zip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"time"

	"tenure/internal/audit/agree"
	"tenure/pipeline"
)

const (
	// resultsName is the file in which a package lists the results that a replicator should get.
	resultsName = "tenure-results.json"
	// copiesName holds those results again, by checksum, since the replicator's run writes over them.
	copiesName = "tenure-results.zip"
	// largestCopy is the size above which a result is not kept twice, and so must come out with the same bytes.
	largestCopy = 256 << 20
)

// An expectation is one stage's results as the authors had them.
type expectation struct {
	Stage string `json:"stage"`
	// Started tells the authors' computation from a new one, where they share a cache with the replicator.
	Started time.Time                `json:"started"`
	Files   map[string]pipeline.Hash `json:"files"` // none if all are withheld
	// Cleared is set if the files come from restricted data, and were released by their provider.
	Cleared bool `json:"cleared,omitempty"`
}

func (p *Project) writeResults(w *writer) error {
	expected := []expectation{}
	copies := map[pipeline.Hash]string{}
	for _, s := range p.ran.All() {
		e := expectation{Stage: s.Stage, Started: s.Record.Started, Files: map[string]pipeline.Hash{}}
		for _, output := range s.Outputs {
			if p.outputs[output.Path].Withheld != "" {
				continue
			}
			e.Files[output.Path], e.Cleared = output.Hash, e.Cleared || p.cleared[output.Path]
			if artifact, _ := s.Record.Artifact(output.Artifact); artifact.Size <= largestCopy && (s.Command || !isPresentation(output.Path)) {
				copies[output.Hash] = output.Path
			}
		}
		if len(s.Outputs) > 0 {
			expected = append(expected, e)
		}
	}
	if err := w.write(resultsName, encodeJSON(expected)); err != nil {
		return err
	}
	return w.generate(copiesName, func(out io.Writer) error {
		archive := zip.NewWriter(out)
		for _, hash := range slices.Sorted(maps.Keys(copies)) {
			member, err := archive.Create(string(hash))
			if err != nil {
				return err
			}
			if _, err := copyFile(member, filepath.Join(w.dir, p.layout.Project, filepath.FromSlash(copies[hash]))); err != nil {
				return err
			}
		}
		return archive.Close()
	})
}

// isPresentation tells which files of Tenure's own stages only show numbers that its data files hold in full.
func isPresentation(file string) bool {
	return path.Ext(file) != ".csv" && path.Ext(file) != ".parquet"
}

// A Verdict says how far a replicator's run has reproduced a package.
type Verdict struct {
	Checked   int // stages whose results are in the package
	Faults    []pipeline.Fault
	Unchecked []string // stages whose results were withheld
	Given     []string // stages whose cleared results were not made again
	// Inexact counts the files that came out with other bytes, and agree. Largest is their largest difference, in the file LargestIn.
	Inexact   int
	Largest   agree.Difference
	LargestIn string
	// Uncompared counts Tenure's own figures and pages that came out with other bytes. Their data files answer for them.
	Uncompared int
}

type checker struct {
	Verdict
	engine    *pipeline.Engine
	graph     *pipeline.Graph
	run       *pipeline.Run
	dir       string
	copies    fs.FS // nil in a package that has none
	tolerance float64
}

// Check compares what the project in dir has computed with the results that came in its package.
// Numbers may differ by a relative tolerance. A result that merely lies there, as it was shipped, is a fault.
func Check(ctx context.Context, engine *pipeline.Engine, graph *pipeline.Graph, dir string, tolerance float64) (*Verdict, error) {
	expected, root, err := readResults(dir)
	if err != nil {
		return nil, err
	}
	c := &checker{engine: engine, graph: graph, dir: dir, tolerance: tolerance}
	if copies, err := zip.OpenReader(filepath.Join(root, copiesName)); err == nil {
		defer copies.Close()
		c.copies = copies
	}
	if c.run, err = engine.LastRun(); err != nil {
		return nil, err
	}
	if _, c.Faults, err = engine.Verify(graph); err != nil {
		return nil, err
	}
	for _, e := range expected {
		c.stage(ctx, e)
	}
	if c.Checked == 0 {
		c.Faults = append(c.Faults, pipeline.Fault{Message: "the package holds no result to compare with"})
	}
	return &c.Verdict, ctx.Err()
}

// readResults also gives the package's folder, in which the project may have one of its own.
func readResults(dir string) (expected []expectation, root string, err error) {
	var text []byte
	for _, root = range []string{dir, filepath.Join(dir, "..")} {
		if text, err = os.ReadFile(filepath.Join(root, resultsName)); !errors.Is(err, fs.ErrNotExist) {
			break
		}
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil, "", &pipeline.InputError{Err: fmt.Errorf("there is no %s, so this is not a package that tenure export wrote", resultsName)}
	}
	if err == nil {
		err = json.Unmarshal(text, &expected)
	}
	if err != nil {
		return nil, "", &pipeline.InputError{Err: fmt.Errorf("%s: %w", resultsName, err)}
	}
	return expected, root, nil
}

func (c *checker) stage(ctx context.Context, e expectation) {
	fault := func(format string, args ...any) {
		c.Faults = append(c.Faults, pipeline.Fault{Stage: e.Stage, Message: fmt.Sprintf(format, args...)})
	}
	entry, _ := c.run.Entry(e.Stage)
	_, planned := c.graph.Stage(e.Stage)
	record, err := c.engine.Record(entry.Key)
	files := slices.Sorted(maps.Keys(e.Files))
	switch {
	case len(files) == 0:
		c.Unchecked = append(c.Unchecked, e.Stage)
		return
	case e.Cleared && err != nil:
		c.Given = append(c.Given, e.Stage)
		for _, file := range files {
			if hash, _ := hashFile(filepath.Join(c.dir, filepath.FromSlash(file))); hash != e.Files[file] {
				fault("%s is not the file that was cleared", file)
			}
		}
		return
	}
	c.Checked++
	if !planned || err != nil {
		fault("it has not been made again")
		return
	}
	if record.Started.Equal(e.Started) {
		fault("it has not been made again, but taken from the authors' cache")
		return
	}
	made := map[string]pipeline.Hash{}
	for _, output := range entry.Outputs {
		made[output.Path] = output.Hash
	}
	for _, file := range files {
		switch {
		case made[file] == e.Files[file]:
		case made[file] == "":
			fault("made again, it no longer writes %s", file)
		case !entry.Command && isPresentation(file):
			c.Uncompared++
		default:
			if err := c.compare(ctx, file, e.Files[file], made[file]); err != nil {
				fault("made again, %s differs from the package's: %v", file, err)
			}
		}
	}
}

func (c *checker) compare(ctx context.Context, file string, want, got pipeline.Hash) error {
	var was []byte
	if c.copies != nil {
		was, _ = fs.ReadFile(c.copies, string(want))
	}
	if hashOf(was) != want {
		return fmt.Errorf("its bytes differ, and %s has no copy with which to compare its numbers", copiesName)
	}
	is, err := c.engine.Read(got)
	if err != nil {
		return err
	}
	difference, err := agree.Files(ctx, file, was, is)
	if err != nil {
		return err
	}
	if difference.Relative > c.Largest.Relative {
		c.Largest, c.LargestIn = difference, file
	}
	if difference.Relative > c.tolerance {
		return fmt.Errorf("%s has %v where it had %v, a relative difference of %.2g", difference.Place, difference.Is, difference.Was, difference.Relative)
	}
	c.Inexact++
	return nil
}
