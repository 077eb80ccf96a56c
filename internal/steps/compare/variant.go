// Package compare sets scenarios side by side, and solves a study again under other settings:
// along a sweep of parameter values, under the alternatives that give its results error
// bars, and in the experiments that show why a printed number differs.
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

// Plan adds the study's error bars, and the sweeps and experiments that it declares.
func Plan(s *study.Study, plan Planner) error {
	return cmp.Or(planRobustness(s, plan), planSweeps(s, plan), planExperiments(s, plan))
}

// A variant is a study under other settings. Its stages join the original's only when asked for.
type variant struct {
	original, altered *study.Study
	// unaided keeps its searches from starting at the original's solutions, so that they are those of any scenario with the same settings.
	unaided bool
	joined  map[string]string // the altered study's stages, by their names in the original
}

func newVariant(s *study.Study, plan Planner, name string, changes *config.Value) (*variant, error) {
	altered, err := plan(s.Stage(name), config.Merge(s.Settings, changes))
	return &variant{original: s, altered: altered, joined: map[string]string{}}, err
}

// joinInputs adds the variant's stages that some inputs name, and points the inputs at them.
func (v *variant) joinInputs(inputs pipeline.Inputs) pipeline.Inputs {
	inputs = maps.Clone(inputs)
	for _, label := range slices.Sorted(maps.Keys(inputs)) {
		if input := inputs[label]; input.Stage != "" {
			input.Stage = v.join(input.Stage)
			inputs[label] = input
		}
	}
	return inputs
}

// join adds a stage with all that it needs, and returns its name. It reuses the
// original's stage wherever the settings made no difference.
func (v *variant) join(name string) string {
	stage, ours := v.altered.Find(name)
	if !ours || v.joined[name] != "" {
		return cmp.Or(v.joined[name], name)
	}
	stage.Inputs, stage.Outputs = v.joinInputs(stage.Inputs), nil
	local := strings.TrimPrefix(name, v.altered.Name)
	twin, ok := v.original.Find(v.original.Name + local)
	if ok && twin.Kind() == stage.Kind() && slices.Equal(twin.Parameters(), stage.Parameters()) && reflect.DeepEqual(twin.Inputs, stage.Inputs) {
		v.joined[name] = twin.Name
		return twin.Name
	}
	if scenario, isSteady := strings.CutPrefix(local, "/steady/"); ok && isSteady && !v.unaided {
		c, _ := v.altered.Case(scenario)
		maps.Copy(stage.Inputs, v.original.Solvers.GuessFor(c))
	}
	if !v.original.Has(name) { // an exhibit made on request joins the same variants again
		v.original.Add(stage)
	}
	v.joined[name] = name
	return name
}
