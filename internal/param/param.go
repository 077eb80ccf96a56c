// Package param reaches the fields of a settings struct by the names they have in pipeline.toml.
//
// A field's tags give its name (`toml:"discount_factor"`), its valid values
// (`range:"(0,1]"`, `choices:"a,b"`) and whether it may be left out (`optional:"true"`,
// or `default:"150"` with a TOML value). A model's parameter also declares its
// meaning (`doc`, with any `advice` on setting it), its [Unit] (`unit`) and its [Role] (`role`), and where they
// apply `cap:"true"`, `fixed:"true"` (see [Declaration]), `plausible` (see [Units.CheckPlain])
// and `usual` (see [Field.Usual]).
package param

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// A Field is one key of a settings struct.
type Field struct {
	Name string
	reflect.StructField
}

// Fields lists the keys of a struct type. Embedded structs without a name are flattened.
// Callers share the list and must not modify it.
func Fields(of reflect.Type) []Field {
	fields, known := fieldsByType.Load(of)
	if !known {
		fields, _ = fieldsByType.LoadOrStore(of, slices.Clip(listFields(of)))
	}
	return fields.([]Field)
}

// fieldsByType saves planning from reading the same tags for every scenario and stage.
var fieldsByType sync.Map

func listFields(of reflect.Type) []Field {
	var fields []Field
	for i := range of.NumField() {
		f := of.Field(i)
		name, _, _ := strings.Cut(f.Tag.Get("toml"), ",")
		if name == "" && f.Anonymous && f.Type.Kind() == reflect.Struct {
			for _, inner := range Fields(f.Type) {
				inner.Index = append([]int{i}, inner.Index...)
				fields = append(fields, inner)
			}
		} else if name != "" && name != "-" && f.IsExported() {
			fields = append(fields, Field{name, f})
		}
	}
	return fields
}

// Names lists the fields' names.
func Names(fields []Field) []string {
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = f.Name
	}
	return names
}

// Optional reports whether the key may be left out.
func (f Field) Optional() bool { return f.Tag.Get("optional") == "true" }

// CheckNumber holds x to the field's range, and refuses NaN and infinities.
func (f Field) CheckNumber(x float64) error {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return fmt.Errorf("%v is not a finite number", x)
	}
	if interval := f.Tag.Get("range"); !InRange(x, interval) {
		return fmt.Errorf("%v is out of range: it must lie in %s", x, interval)
	}
	return nil
}

// InRange reports whether x lies in a range tag's interval, such as "[0,1)".
// An empty tag admits anything, and a malformed one panics.
func InRange(x float64, interval string) bool {
	if interval == "" {
		return true
	}
	low, high := Ends(interval)
	above := x > low || x == low && interval[0] == '['
	below := x < high || x == high && interval[len(interval)-1] == ']'
	return above && below
}

// Usual returns the interval within which real reforms move a policy, such as `usual:"[0,0.1]"`.
func (f Field) Usual() (low, high float64, declared bool) {
	interval := f.Tag.Get("usual")
	if interval == "" {
		return 0, 0, false
	}
	low, high = Ends(interval)
	return low, high, true
}

// Ends parses an interval, and panics if it is malformed.
func Ends(interval string) (low, high float64) {
	lowText, highText, _ := strings.Cut(interval[1:len(interval)-1], ",")
	low, lowErr := strconv.ParseFloat(strings.TrimSpace(lowText), 64)
	high, highErr := strconv.ParseFloat(strings.TrimSpace(highText), 64)
	if lowErr != nil || highErr != nil {
		panic(fmt.Sprintf("malformed range tag %q", interval))
	}
	return low, high
}

// CheckText holds s to the field's choices.
func (f Field) CheckText(s string) error {
	tag := f.Tag.Get("choices")
	if choices := strings.Split(tag, ","); tag != "" && !slices.Contains(choices, s) {
		return fmt.Errorf("%q is not one of %s%s", s, strings.Join(choices, ", "), Hint(s, choices))
	}
	return nil
}

// Get returns the number at a dotted name such as "grid.refinement".
func Get[Settings any](settings Settings, name string) (float64, error) {
	value, _, err := number(Struct(&settings), name)
	if err != nil {
		return 0, err
	}
	if value.CanInt() {
		return float64(value.Int()), nil
	}
	return value.Float(), nil
}

// Set changes the number at a dotted name, holding it to the field's range.
func Set[Settings any](settings *Settings, name string, x float64) error {
	value, field, err := number(Struct(settings), name)
	if err != nil {
		return err
	}
	if err := field.CheckNumber(x); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	switch {
	case value.CanFloat():
		value.SetFloat(x)
	case x == math.Trunc(x):
		value.SetInt(int64(x))
	default:
		return fmt.Errorf("%s: %v is not a whole number", name, x)
	}
	return nil
}

func number(settings reflect.Value, name string) (reflect.Value, Field, error) {
	value, field, err := find(settings, name)
	if err == nil && !value.CanFloat() && !value.CanInt() {
		err = fmt.Errorf("parameter %q is not a single number", name)
	}
	return value, field, err
}

func find(value reflect.Value, name string) (reflect.Value, Field, error) {
	var field Field
	for part := range strings.SplitSeq(name, ".") {
		if value.Kind() != reflect.Struct {
			return value, field, fmt.Errorf("no parameter %q: %s has no parts", name, field.Name)
		}
		fields := Fields(value.Type())
		i := slices.IndexFunc(fields, func(f Field) bool { return f.Name == part })
		if i < 0 {
			return value, field, fmt.Errorf("no parameter %q%s", name, Hint(part, Names(fields)))
		}
		field, value = fields[i], value.FieldByIndex(fields[i].Index)
	}
	return value, field, nil
}
