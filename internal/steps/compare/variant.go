// Package compare solves a study again under other settings: along a sweep of
// parameter values, and under the alternatives that give its results error bars.
package compare

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
	"strings"

	"tenure/internal/config"
	"tenure/internal/study"
	"tenure/pipeline"
)

// A Planner plans a model's stages under a name.
type Planner func(name string, settings *config.Value) (*study.Study, error)

// Plan adds the study's error bars and the sweeps that it declares.
func Plan(s *study.Study, plan Planner) error {
	return cmp.Or(planRobustness(s, plan), planSweeps(s, plan))
}

// A variant is a study under other settings. Its stages join the original's only when asked for.
type variant struct {
	original, altered *study.Study
	joined            map[string]string // the altered study's stages, by their names in the original
}

func newVariant(s *study.Study, plan Planner, name string, changes *config.Value) (*variant, error) {
	altered, err := plan(s.Stage(name), config.Merge(s.Settings, changes))
	return &variant{s, altered, map[string]string{}}, err
}

// steady adds a scenario's steady state with all that it needs, and returns the stage's name.
func (v *variant) steady(scenario string) string { return v.join(v.altered.Steady(scenario)) }

// join reuses the original's stage wherever the settings made no difference.
func (v *variant) join(name string) string {
	stage, ours := find(v.altered, name)
	if !ours || v.joined[name] != "" {
		return cmp.Or(v.joined[name], name)
	}
	stage.Inputs, stage.Outputs = maps.Clone(stage.Inputs), nil
	for _, label := range slices.Sorted(maps.Keys(stage.Inputs)) {
		if input := stage.Inputs[label]; input.Stage != "" {
			input.Stage = v.join(input.Stage)
			stage.Inputs[label] = input
		}
	}
	twin, ok := find(v.original, v.original.Name+strings.TrimPrefix(name, v.altered.Name))
	if ok && twin.Kind() == stage.Kind() && slices.Equal(twin.Parameters(), stage.Parameters()) && reflect.DeepEqual(twin.Inputs, stage.Inputs) {
		v.joined[name] = twin.Name
	} else {
		v.joined[name] = v.original.Add(stage)
	}
	return v.joined[name]
}

func find(s *study.Study, name string) (pipeline.Stage, bool) {
	i := slices.IndexFunc(s.Stages, func(stage pipeline.Stage) bool { return stage.Name == name })
	if i < 0 {
		return pipeline.Stage{}, false
	}
	return s.Stages[i], true
}
