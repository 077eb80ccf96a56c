package stages

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strconv"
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
	// Label is the meaning without any advice on setting it, and Known the name that people use, if it has one.
	Label string `json:"label"`
	Known string `json:"known,omitempty"`
	// Cap marks a limit, for which a Value of 0 means none.
	Cap bool `json:"cap,omitempty"`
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

// Policies lists those of a study, at the values from which its reforms start.
func (p *Project) Policies(studyName string) ([]Policy, error) {
	s, err := p.find(studyName)
	if err != nil {
		return nil, err
	}
	return policiesUnder(s, s.Start()), nil
}

func policiesUnder(s *study.Study, scenario string) []Policy {
	values, units := s.Solvers.Parameters(scenario)
	var policies []Policy
	for _, v := range values {
		policy := Policy{
			Name: v.Name, Meaning: v.Help(), Label: cmp.Or(v.Meaning, v.Name), Known: s.Model.Policies[v.Name], Cap: v.Cap,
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
	return policies
}

// TOML checks a value given as Value is, and writes it as pipeline.toml takes it.
func (p Policy) TOML(value string) (string, error) {
	if x, err := strconv.ParseFloat(value, 64); p.Cap && (value == param.NoCap || err == nil && x == 0) {
		return strconv.Quote(param.NoCap), nil
	}
	return p.Literal(value)
}

// Literal is TOML for a value that means what it says: a cap of 0 allows nothing, and "none" is no cap.
func (p Policy) Literal(value string) (string, error) {
	if p.Cap && strings.TrimSpace(value) == param.NoCap {
		return strconv.Quote(param.NoCap), nil
	}
	x, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
	if p.Cap && err == nil && x == 0 && !p.declared.Unit.IsAmount() && !p.declared.Unit.IsRate() {
		return fmt.Sprint(param.ZeroCap), nil
	}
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
// It returns the stages, among which is no command but those that make a program's files. The scenario replaces any of its name.
func (p *Project) Try(studyName, scenario, keys string) ([]pipeline.Stage, error) {
	return p.try(studyName, scenario, &keys, func(*study.Study) error { return nil })
}

// try plans a study with the scenario's own keys if none are given, and then with more.
func (p *Project) try(studyName, scenario string, keys *string, more func(*study.Study) error) ([]pipeline.Stage, error) {
	known, err := p.find(studyName)
	if err != nil {
		return nil, err
	}
	settings := known.Settings
	if keys != nil {
		table, err := config.Parse("the scenario", []byte(*keys))
		if err != nil {
			return nil, &pipeline.InputError{Err: err}
		}
		settings = config.Merge(settings.Without("scenarios", scenario), table.Under("scenarios", scenario))
	}
	s, err := p.planModel(known.Name, settings)
	if err == nil {
		reform.Plan(s)
		err = more(s)
	}
	if err != nil {
		return nil, &pipeline.InputError{Err: err}
	}
	for i := range s.Stages {
		s.Stages[i].Occasional = !known.Has(s.Stages[i].Name)
	}
	return p.withMakers(s.Stages)
}
