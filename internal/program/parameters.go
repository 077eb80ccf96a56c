package program

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"

	"tenure/internal/economy"
	"tenure/internal/param"
)

// A Spec is all that a study says of its program that can change a result. It holds no wording.
type Spec struct {
	Launch
	Declared []Declared `toml:"declare"`
	Markets  []Market   `toml:"markets"`
	Levers   []Lever    `toml:"levers"`
	// Answers are the questions that the program answers besides AskSteady.
	Answers   []string    `toml:"answers"`
	Tolerance float64     `toml:"tolerance"`
	Units     param.Units `toml:"units"`
}

// The entries of Spec.Answers.
const (
	AnswersPath   = "path"
	AnswersGains  = "gains"
	AnswersSlopes = "slopes"
)

func (s Spec) answers(what string) bool { return slices.Contains(s.Answers, what) }

// Launch says how the program is started, and how it is spoken to.
type Launch struct {
	Command     []string          `toml:"command"`
	Environment map[string]string `toml:"environment"`
	// Version is that of the interpreter. Only the key reads it.
	Version string `toml:"version"`
	// Once starts a process for each request.
	Once bool `toml:"once"`
	// Templates gives, for each file to write before such a process starts, the file that it is filled from.
	Templates map[string]string `toml:"templates"`
	// Read, if set, finds the answer in what such a process writes for people.
	Read *Report `toml:"read"`
}

// A Market is a price with the condition that determines it.
type Market struct {
	Name  string  `toml:"name"`
	Price string  `toml:"price"`
	Start float64 `toml:"start"`
	Step  float64 `toml:"step"`
	Min   float64 `toml:"min"`
	Max   float64 `toml:"max"`
	Jumps bool    `toml:"jumps"`
}

// A Lever is a parameter that can balance the budget.
type Lever struct {
	Name string  `toml:"name"`
	Step float64 `toml:"step"`
	Min  float64 `toml:"min"`
	Max  float64 `toml:"max"`
}

// Declared is what the solvers know of a parameter.
type Declared struct {
	Name  string     `toml:"name"`
	Role  param.Role `toml:"role"`
	Type  Type       `toml:"type"`
	Range string     `toml:"range"`
	Fixed bool       `toml:"fixed"`
	// Refine marks the size of a grid, which is doubled to measure the numerical error.
	Refine bool `toml:"refine"`
}

// A Type is the kind of value that a parameter takes.
type Type string

// The values of a declaration's `type`.
const (
	Real   Type = "real"
	Whole  Type = "whole"
	List   Type = "list"
	Matrix Type = "matrix"
	Text   Type = "text"
	Switch Type = "switch"
)

var goTypes = map[Type]reflect.Type{
	Real: reflect.TypeFor[float64](), Whole: reflect.TypeFor[int](), List: reflect.TypeFor[[]float64](),
	Matrix: reflect.TypeFor[[][]float64](), Text: reflect.TypeFor[string](), Switch: reflect.TypeFor[bool](),
}

// Wording is what only people read of a parameter. No solver stage is given it.
type Wording struct {
	Doc     string
	Unit    param.Unit
	Choices string // separated by commas
	Usual   string // an interval
}

// Parameters are a program with the values of its parameters. They are held in a struct
// whose type is made from the declarations, so the steps treat them as any model's.
type Parameters struct {
	// Spec is stored with each equilibrium, as a model's data are.
	Spec Spec

	values reflect.Value // never written once the Parameters have been copied
}

var _ economy.Parameters = Parameters{}

// NewParameters returns declared parameters whose values are all zero.
func NewParameters(spec Spec, wording map[string]Wording) Parameters {
	fields := make([]reflect.StructField, len(spec.Declared))
	for i, d := range spec.Declared {
		w := wording[d.Name]
		tag := fmt.Sprintf(`toml:%q json:%[1]q role:%q range:%q fixed:"%t" doc:%q unit:%q choices:%q usual:%q`,
			d.Name, d.Role, d.Range, d.Fixed, w.Doc, w.Unit, w.Choices, w.Usual)
		if w.Unit == param.Share && d.Range == "" {
			tag += ` plausible:"[-2,2]"` // so that a plain 15 is not taken for 1500%
		}
		fields[i] = reflect.StructField{Name: fmt.Sprint("F", i), Type: goTypes[d.Type], Tag: reflect.StructTag(tag)}
	}
	return Parameters{Spec: spec, values: reflect.New(reflect.StructOf(fields)).Elem()}
}

// Open implements param.Dynamic.
func (p *Parameters) Open() reflect.Value {
	if !p.values.IsValid() || p.values.NumField() != len(p.Spec.Declared) {
		*p = NewParameters(p.Spec, nil)
	}
	own := reflect.New(p.values.Type()).Elem()
	own.Set(p.values)
	p.values = own
	return own
}

// Units implements param.Scaled.
func (p Parameters) Units() param.Units { return p.Spec.Units }

// KeyedAs gives a stage's key the values under their own names, and the Spec beside them.
func (p Parameters) KeyedAs() []any {
	return []any{p.Open().Interface(), struct {
		Spec Spec `toml:"program"`
	}{p.Spec}}
}

type encodedParameters struct {
	Spec   Spec
	Values json.RawMessage
}

// MarshalJSON implements json.Marshaler.
func (p Parameters) MarshalJSON() ([]byte, error) {
	values, err := json.Marshal(p.Open().Interface())
	if err != nil {
		return nil, err
	}
	return json.Marshal(encodedParameters{p.Spec, values})
}

// UnmarshalJSON implements json.Unmarshaler.
func (p *Parameters) UnmarshalJSON(text []byte) error {
	var encoded encodedParameters
	if err := json.Unmarshal(text, &encoded); err != nil {
		return err
	}
	*p = NewParameters(encoded.Spec, nil)
	return json.Unmarshal(encoded.Values, p.values.Addr().Interface())
}

// at is the point of these parameters and some prices.
func (p Parameters) at(prices []float64) Point {
	var point Point
	for _, v := range param.Values(&p) {
		point = append(point, Entry{v.Name, v.Value.Interface()})
	}
	for i, m := range p.Spec.Markets {
		point = append(point, Entry{m.Price, prices[i]})
	}
	return point
}
