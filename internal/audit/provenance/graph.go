// Package provenance answers questions about recorded runs: where a result
// came from, what changed between two runs, and the same as an RO-Crate.
package provenance

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"

	"tenure/pipeline"
)

// A Step is a stage as it ran.
type Step = pipeline.Ancestor

// A Graph holds steps by stage name.
type Graph map[string]Step

// New indexes steps.
func New(steps []Step) Graph {
	g := make(Graph, len(steps))
	for _, s := range steps {
		g[s.Stage] = s
	}
	return g
}

// Load reads the records of a run. Stages whose record is gone or damaged are
// left out of the graph, and named.
func Load(engine *pipeline.Engine, run *pipeline.Run) (g Graph, lost []string) {
	g = make(Graph, len(run.Entries))
	for _, entry := range run.Entries {
		if record, err := engine.Record(entry.Key); err == nil {
			g[entry.Stage] = Step{Entry: entry, Record: record}
		} else {
			lost = append(lost, entry.Stage)
		}
	}
	return g, lost
}

// Needs lists the stages that a step read, sorted.
func Needs(s Step) []string { return pipeline.Stage{Inputs: s.Inputs}.Needs() }

// Chain lists the named steps and all that they follow from, each after those it read.
func (g Graph) Chain(stages ...string) (chain []Step) {
	seen := map[string]bool{}
	var visit func(string)
	visit = func(name string) {
		if s, known := g[name]; known && !seen[name] {
			seen[name] = true
			for _, needed := range Needs(s) {
				visit(needed)
			}
			chain = append(chain, s)
		}
	}
	for _, name := range stages {
		visit(name)
	}
	return chain
}

// All lists every step, each after those it read.
func (g Graph) All() []Step { return g.Chain(slices.SortedFunc(maps.Keys(g), Natural)...) }

// A File is an input that no stage makes.
type File struct {
	Path   string        `json:"path"`
	Mark   pipeline.Mark `json:"status,omitempty"`
	Hash   pipeline.Hash `json:"sha256"`
	Source string        `json:"source,omitempty"` // as the project describes it; not recorded in runs
}

// Files lists the files that the steps read, sorted. After a partial run, one
// path may appear with two contents.
func Files(steps ...Step) (files []File) {
	for _, s := range steps {
		for _, content := range s.Record.Recipe.Inputs {
			if input := s.Inputs[content.Input]; input.Path != "" && input.Stage == "" {
				files = append(files, File{Path: input.Path, Mark: input.Mark, Hash: content.Hash})
			}
		}
	}
	slices.SortFunc(files, func(a, b File) int {
		return slices.Compare([]string{a.Path, string(a.Hash), string(a.Mark)}, []string{b.Path, string(b.Hash), string(b.Mark)})
	})
	return slices.Compact(files)
}

// Fingerprint sums up a step's code and the versions that it was built with.
func Fingerprint(s Step) pipeline.Hash { return digest(s.Record.Recipe.Code...) }

func digest(settings ...pipeline.Setting) pipeline.Hash {
	sum := sha256.New()
	for _, setting := range settings {
		fmt.Fprintf(sum, "%q %q\n", setting.Name, setting.Value)
	}
	return pipeline.Hash(fmt.Sprintf("%x", sum.Sum(nil)))
}

// SharedWarnings are a step's warnings as others may see them. A warning can
// quote a row of data, and a synthetic file may have been overwritten with real
// data, so those of steps that rest on either kind stay with `tenure why`.
func SharedWarnings(s Step) []string {
	if n := len(s.Record.Warnings); n > 0 && (slices.Contains(s.Marks, pipeline.Restricted) || slices.Contains(s.Marks, pipeline.Synthetic)) {
		return []string{fmt.Sprintf("%s, not shown here lest data be quoted; see tenure why %s", Count(n, "warning"), s.Stage)}
	}
	return s.Record.Warnings
}

// Count writes "1 stage" or "2 stages".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Natural orders names as a paper does: table-2 before table-10.
func Natural(a, b string) int {
	for a != "" && b != "" {
		digitsA, digitsB := leadingDigits(a), leadingDigits(b)
		if digitsA > 0 && digitsB > 0 && digitsA != digitsB {
			return digitsA - digitsB
		}
		n := max(min(digitsA, digitsB), 1)
		if order := strings.Compare(a[:n], b[:n]); order != 0 {
			return order
		}
		a, b = a[n:], b[n:]
	}
	return len(a) - len(b)
}

func leadingDigits(s string) int { return len(s) - len(strings.TrimLeft(s, "0123456789")) }
