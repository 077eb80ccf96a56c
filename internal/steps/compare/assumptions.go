package compare

import (
	"fmt"
	"maps"
	"reflect"
	"strings"

	"tenure/internal/economy"
	"tenure/internal/steps/reform"
	"tenure/internal/study"
	"tenure/pipeline"
)

// Assumptions are the settings under which some scenarios are solved again.
type Assumptions struct {
	// Variants starts with the study's own settings.
	Variants []Heading
	// Unreached are the variants that change nothing which those scenarios read.
	Unreached []string
}

// A Heading is a variant's key and title.
type Heading struct{ Key, Label string }

// AssumptionsOf adds the stages that solve a scenario on a grid under each of the study's variants, and returns them as inputs.
func AssumptionsOf(s *study.Study, plan Planner, c study.Case, grid economy.Accuracy) (Assumptions, pipeline.Inputs, error) {
	variants, err := planVariants(s, plan, s.Settings.Get("robustness"), nil)
	if err != nil {
		return Assumptions{}, nil, err
	}
	return under(s, variants, []string{c.Name}, grid)
}

func under(s *study.Study, variants []namedVariant, scenarios []string, grid economy.Accuracy) (Assumptions, pipeline.Inputs, error) {
	solved := func(in *study.Study, variant string) (pipeline.Inputs, error) {
		inputs := pipeline.Inputs{}
		for _, name := range scenarios {
			c, err := in.Case(name)
			if err != nil {
				return nil, err
			}
			maps.Copy(inputs, reform.SolvedInputs(in, c, grid, variantPrefix(variant, name)))
		}
		return inputs, nil
	}
	a := Assumptions{Variants: []Heading{{mainVariant, "As configured"}}}
	inputs, err := solved(s, mainVariant)
	if err != nil {
		return a, nil, err
	}
	for _, v := range variants {
		altered, err := solved(v.altered, v.Key)
		if err != nil {
			return a, nil, err
		}
		altered = v.joinInputs(altered)
		if own, _ := solved(s, v.Key); reflect.DeepEqual(own, altered) {
			a.Unreached = append(a.Unreached, v.Key)
			continue
		}
		a.Variants = append(a.Variants, v.Heading)
		maps.Copy(inputs, altered)
	}
	return a, inputs, nil
}

func variantPrefix(variant, scenario string) string { return variant + "/" + scenario + " " }

// Effects reads a scenario's effects under each of the variants.
func (a Assumptions) Effects(task *pipeline.Task, scenario string, rows ...study.Row) ([]reform.Effects, error) {
	effects := make([]reform.Effects, len(a.Variants))
	for i, v := range a.Variants {
		var err error
		if effects[i], err = reform.ReadEffects(task, variantPrefix(v.Key, scenario), rows...); err != nil {
			return nil, fmt.Errorf("scenario %s under variant %s: %w", scenario, v.Key, err)
		}
	}
	return effects, nil
}

// Warn tells of the variants that are left out.
func (a Assumptions) Warn(task *pipeline.Task) {
	if len(a.Unreached) > 0 {
		task.Warn("these variants change no input of the reform, and are left out: %s; a variant reaches it through `parameters`, "+
			"or through the scenario that it starts from", strings.Join(a.Unreached, ", "))
	}
}
