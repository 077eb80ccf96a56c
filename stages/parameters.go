package stages

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"

	"tenure/internal/param"
	"tenure/internal/study"
	"tenure/pipeline"
)

// A Parameter is one of a study's parameters, at its baseline value.
type Parameter struct {
	Name string `json:"name"`
	// Value is as pipeline.toml has it, in Unit. For an estimated parameter it is where the search starts.
	Value json.RawMessage `json:"value"`
	Unit  string          `json:"unit"`
	// Everyday is the value in per cent or currency, as it may also be written; "" if it has no such unit.
	Everyday string `json:"everyday,omitempty"`
	Meaning  string `json:"meaning"`
	// Range is an interval or a list of choices; "" if there is no limit.
	Range string `json:"range"`
	Role  string `json:"role"`
	// Status says where the value comes from: published, public, assumed, fitted or estimated.
	Status string `json:"status"`
	// Lever is set if a scenario's `balance` may name it.
	Lever bool `json:"lever,omitempty"`
}

// Parameters lists a study's parameters.
func (p *Project) Parameters(studyName string) ([]Parameter, error) {
	s, err := p.find(studyName)
	if err != nil {
		return nil, err
	}
	values, units := s.Solvers.Parameters(study.Baseline)
	list := make([]Parameter, len(values))
	for i, v := range values {
		status, err := s.StatusOf(v.Name)
		if err != nil {
			return nil, &pipeline.InputError{Err: err}
		}
		list[i] = Parameter{
			Name: v.Name, Value: asJSON(v.Value), Unit: units.Name(v.Unit), Meaning: v.Help(), Role: string(v.Role), Status: status,
			Range: v.Field.Tag.Get("range") + strings.ReplaceAll(v.Field.Tag.Get("choices"), ",", ", "),
			Lever: slices.Contains(s.Solvers.Levers(), v.Name),
		}
		if x, ok := v.Number(); ok && (v.Unit.IsRate() || v.Unit.IsAmount()) {
			list[i].Everyday = units.Format(x, v.Unit)
		}
		if v.Cap && v.Value.IsZero() {
			list[i].Everyday = param.NoCap
		}
	}
	return list, nil
}

// asJSON writes a value with the keys that it has in pipeline.toml.
func asJSON(value reflect.Value) json.RawMessage {
	var encoded []byte
	switch value = reflect.Indirect(value); value.Kind() {
	case reflect.Invalid:
		return json.RawMessage("null")
	case reflect.Slice:
		items := make([]json.RawMessage, value.Len())
		for i := range items {
			items[i] = asJSON(value.Index(i))
		}
		encoded, _ = json.Marshal(items)
	case reflect.Struct:
		fields := map[string]json.RawMessage{}
		for _, f := range param.Fields(value.Type()) {
			fields[f.Name] = asJSON(value.FieldByIndex(f.Index))
		}
		encoded, _ = json.Marshal(fields)
	default:
		encoded, _ = json.Marshal(value.Interface()) // decoded from TOML, and finite
	}
	return encoded
}
