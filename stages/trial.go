package stages

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"tenure/internal/config"
	"tenure/internal/param"
	"tenure/internal/steps/reform"
	"tenure/internal/study"
	"tenure/pipeline"
)

// A Policy is a parameter that a government sets, and that is one number, switch or choice.
type Policy struct {
	Name    string `json:"name"`
	Meaning string `json:"meaning"`
	// Label is the meaning without any advice on setting it.
	Label string `json:"label"`
	// Choices lists the values of a choice or a switch. It is empty for a number.
	Choices []string `json:"choices,omitempty"`
	// Value is the baseline's. A number is in Unit: per cent or currency, where it can be.
	Value string `json:"value"`
	Unit  string `json:"unit"`
	// Usual, if declared, is the interval within which real reforms move it, in Unit.
	Usual []float64 `json:"usual,omitempty"`
	// Lever is set if it can balance the budget.
	Lever bool `json:"lever"`

	declared param.Declaration
	units    param.Units
}

// Policies lists those of a study.
func (p *Project) Policies(studyName string) ([]Policy, error) {
	s, err := p.find(studyName)
	if err != nil {
		return nil, err
	}
	values, units := s.Solvers.Parameters(study.Baseline)
	var policies []Policy
	for _, v := range values {
		policy := Policy{
			Name: v.Name, Meaning: v.Help(), Label: cmp.Or(v.Meaning, v.Name),
			Lever: slices.Contains(s.Solvers.Levers(), v.Name), declared: v.Declaration, units: units,
		}
		switch x, isNumber := v.Number(); {
		case v.Role != param.Policy:
			continue
		case isNumber:
			policy.Value, policy.Unit = fmt.Sprintf("%.7g", units.Everyday(x, v.Unit)), units.EverydayName(v.Unit)
			if low, high, ok := v.Field.Usual(); ok {
				policy.Usual = []float64{units.Everyday(low, v.Unit), units.Everyday(high, v.Unit)}
			}
		case v.Value.Kind() == reflect.Bool:
			policy.Value, policy.Choices = fmt.Sprint(v.Value.Bool()), []string{"true", "false"}
		case v.Field.Tag.Get("choices") != "":
			policy.Value, policy.Choices = v.Value.String(), strings.Split(v.Field.Tag.Get("choices"), ",")
		default:
			continue
		}
		policies = append(policies, policy)
	}
	return policies, nil
}

// TOML checks a value given as Value is, and writes it as pipeline.toml takes it.
func (p Policy) TOML(value string) (string, error) {
	if p.Choices == nil {
		return p.units.Written(value, p.declared)
	}
	if !slices.Contains(p.Choices, value) {
		return "", fmt.Errorf("choose one of %s", strings.Join(p.Choices, ", "))
	}
	if p.declared.Field.Type.Kind() == reflect.Bool {
		return value, nil
	}
	return `"` + value + `"`, nil
}

// Try plans one study alone, with one more scenario whose keys are given as TOML.
// It returns the stages, among which no command is. The scenario replaces any of its name.
func (p *Project) Try(studyName, scenario, keys string) ([]pipeline.Stage, error) {
	known, err := p.find(studyName)
	if err != nil {
		return nil, err
	}
	table, err := config.Parse("the scenario", []byte(keys))
	if err != nil {
		return nil, &pipeline.InputError{Err: err}
	}
	s, err := p.planModel(known.Name, config.Merge(known.Settings.Without("scenarios", scenario), table.Under("scenarios", scenario)))
	if err != nil {
		return nil, &pipeline.InputError{Err: err}
	}
	reform.Plan(s)
	for i := range s.Stages {
		s.Stages[i].Occasional = !known.Has(s.Stages[i].Name)
	}
	return p.withPrograms(s.Stages), nil
}
