package pipeline

import (
	"encoding/json"
	"slices"
	"strings"
)

// An Ancestor is a stage that another follows from, with its provenance.
type Ancestor struct {
	Entry
	Record *Record `json:"-"`
}

// Lineage lists every stage that this one follows from, sorted by
// name, if the stage has SeesLineage set. The records hold no time, memory or
// host, which are not in the key.
func (t *Task) Lineage() []Ancestor { return t.job.lineage }

// addLineage puts the names, keys, files and marks of a stage's ancestors in its recipe.
func (r *resolver) addLineage(j *job, stage Stage, upstream func(name string) *Record) {
	stages, _ := r.graph.Select(stage.Name)
	for _, earlier := range stages[:len(stages)-1] {
		full := upstream(earlier.Name)
		if full == nil {
			continue
		}
		record := &Record{Recipe: full.Recipe, Artifacts: full.Artifacts, Metrics: full.Metrics, Warnings: full.Warnings}
		j.lineage = append(j.lineage, Ancestor{newEntry(bind(earlier, upstream), record, r.graph.Marks(earlier.Name)), record})
	}
	// The graph's own order follows that of declaration, which is no part of a key.
	slices.SortFunc(j.lineage, func(a, b Ancestor) int { return strings.Compare(a.Stage, b.Stage) })
	entries, _ := json.Marshal(j.lineage)
	j.Recipe.Inputs = append(j.Recipe.Inputs, Content{Input: "lineage", Artifact: "stages", Hash: hashBytes(entries)})
}
