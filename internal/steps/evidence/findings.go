package evidence

import (
	"fmt"
	"slices"

	"tenure/internal/config"
)

// findings are the content of a study's data file.
type findings struct {
	Sources map[string]source `toml:"sources"`
	Events  []findingGroup    `toml:"events"`
}

// A source is where findings come from.
type source struct {
	// Short stands in the table, and Citation under it.
	Short    string `toml:"short"`
	Citation string `toml:"citation"`
	// Read says how much of it was seen: its own tables, its authors' abstract, or a third party's summary.
	Read string `toml:"read" choices:"data,abstract,summary"`
	// Forecast marks another model's or an agency's expectation, which is no test and gets no verdict.
	Forecast bool `toml:"forecast" optional:"true"`
}

// A findingGroup is the findings on one event.
type findingGroup struct {
	Title    string    `toml:"title"`
	Findings []finding `toml:"findings"`
}

// A finding is a result from outside the model.
type finding struct {
	Key string `toml:"key"`
	// Label names the quantity and its unit.
	Label string `toml:"label"`
	// Value is the source's one figure, or the two ends of its range.
	Value  []float64 `toml:"value"`
	Digits int       `toml:"digits" range:"[0,6]" default:"1"`
	Source string    `toml:"source"`
	// Concerns are parameters. The brief of a reform that changes them all quotes the finding.
	Concerns []string `toml:"concerns" optional:"true"`
}

func (f finding) ends() (low, high float64) { return slices.Min(f.Value), slices.Max(f.Value) }

// readFindings also checks that every measure has a finding, so that a misspelt key cannot drop a row.
func readFindings(text string, measures []keyedMeasure) (all findings, err error) {
	root, err := config.Parse("findings.toml", []byte(text))
	if err != nil {
		return all, err
	}
	if err := config.Decode(root, &all); err != nil {
		return all, err
	}
	known := map[string]bool{}
	for _, event := range all.Events {
		for _, f := range event.Findings {
			_, cited := all.Sources[f.Source]
			switch {
			case known[f.Key]:
				return all, root.Errorf("two findings have the key %s", f.Key)
			case !cited:
				return all, root.Errorf("the finding %s has the source %q, which is not among the sources", f.Key, f.Source)
			case len(f.Value) != 1 && len(f.Value) != 2:
				return all, root.Errorf("the finding %s must have one value, or the two ends of a range", f.Key)
			}
			known[f.Key] = true
		}
	}
	for _, m := range measures {
		if !known[m.Key] {
			return all, fmt.Errorf("the model measures %s, on which there is no finding", m.Key)
		}
	}
	return all, nil
}
