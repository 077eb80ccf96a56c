package config

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"

	"tenure/internal/param"
)

// Decode fills a struct whose fields are tagged as package param describes.
// An unknown key, a missing one, a wrong type and a value out of range are
// errors. An optional field that is absent keeps the value it had; pointers
// and maps are always optional. A *Value field takes its part undecoded. Any
// type with a method `Validate() error` is checked by it. Within a [param.Scaled]
// struct, numbers may be written with everyday units. Keys in others are
// left for another Decode.
func Decode(v *Value, into any, others ...string) error {
	if v == nil {
		v = &Value{table: map[string]*Value{}, document: &document{}}
	}
	target, in := param.Struct(into), scope{}
	if target.Kind() != reflect.Struct {
		return v.decode(target, in)
	}
	if scaled, ok := into.(interface {
		param.Scaled
		param.Dynamic
	}); ok {
		in.units = scaled.Units()
	}
	if err := v.decodeStruct(target, in, others); err != nil {
		return err
	}
	return v.validate(target)
}

// A scope is the field being decoded, with what it takes from the tables around it.
type scope struct {
	field param.Field
	unit  param.Unit
	units param.Units // zero outside a model's parameters
}

func (s scope) converts() bool { return s.units.PerUnit > 0 && (s.unit.IsRate() || s.unit.IsAmount()) }

func (v *Value) decode(into reflect.Value, in scope) error {
	var err error
	switch {
	case into.Type() == reflect.TypeFor[*Value]():
		into.Set(reflect.ValueOf(v))
		return nil
	case into.Kind() == reflect.Pointer:
		if into.IsNil() {
			into.Set(reflect.New(into.Type().Elem()))
		}
		return v.decode(into.Elem(), in)
	case into.Kind() == reflect.Struct:
		err = v.decodeStruct(into, in, nil)
	case into.Kind() == reflect.Map:
		err = v.decodeMap(into, in)
	case into.Kind() == reflect.Slice:
		err = v.decodeList(into, in)
	default:
		err = v.decodeScalar(into, in)
	}
	if err != nil {
		return err
	}
	return v.validate(into)
}

func (v *Value) validate(decoded reflect.Value) error {
	if checker, ok := decoded.Addr().Interface().(interface{ Validate() error }); ok {
		if err := checker.Validate(); err != nil {
			return v.Errorf("%w", err)
		}
	}
	return nil
}

func (v *Value) decodeStruct(into reflect.Value, in scope, others []string) error {
	if !v.IsTable() {
		return v.mismatch("a table")
	}
	fields := param.Fields(into.Type())
	known := append(param.Names(fields), others...)
	for _, key := range v.Keys() {
		if !slices.Contains(known, key) {
			hint := param.Hint(key, known)
			if hint == "" {
				hint = "; the keys here are " + strings.Join(known, ", ")
			}
			return v.table[key].Errorf("unknown key %q%s", key, hint)
		}
	}
	if scaled, ok := into.Addr().Interface().(param.Scaled); ok {
		// Everyday amounts are converted with the size of the model's money, so that is read first.
		for _, field := range fields {
			if param.Role(field.Tag.Get("role")) == param.Scale {
				if err := v.decodeField(into, field, scope{}); err != nil {
					return err
				}
			}
		}
		in.units = scaled.Units()
	}
	for _, field := range fields {
		if err := v.decodeField(into, field, in); err != nil {
			return err
		}
	}
	return nil
}

func (v *Value) decodeField(table reflect.Value, field param.Field, in scope) error {
	in.field, in.unit = field, cmp.Or(field.Unit(), in.unit)
	item, into := v.table[field.Name], table.FieldByIndex(field.Index)
	if text, ok := field.Tag.Lookup("default"); item == nil && ok {
		item = defaultValue(text)
	}
	switch kind := field.Type.Kind(); {
	case item != nil:
		return item.decode(into, in)
	case field.Optional() && kind == reflect.Struct:
		return setDefaults(into, in)
	case field.Optional() || kind == reflect.Pointer || kind == reflect.Map:
		return nil
	}
	return v.Errorf("the key %q is missing", field.Name)
}

// setDefaults fills an optional table that is left out.
func setDefaults(table reflect.Value, in scope) error {
	for _, field := range param.Fields(table.Type()) {
		if _, ok := field.Tag.Lookup("default"); ok || field.Optional() {
			if err := (&Value{}).decodeField(table, field, in); err != nil {
				return err
			}
		}
	}
	return nil
}

// defaults saves planning from parsing the same tags for every scenario.
var defaults sync.Map

func defaultValue(text string) *Value {
	if known, ok := defaults.Load(text); ok {
		return known.(*Value)
	}
	table, _ := Assignment("a default", "value="+text) // the key is valid, and any value is text at worst
	defaults.Store(text, table.Get("value"))
	return table.Get("value")
}

func (v *Value) decodeMap(into reflect.Value, in scope) error {
	if !v.IsTable() {
		return v.mismatch("a table")
	}
	into.Set(reflect.MakeMap(into.Type()))
	for _, key := range v.Keys() {
		item := reflect.New(into.Type().Elem()).Elem()
		if err := v.table[key].decode(item, in); err != nil {
			return err
		}
		into.SetMapIndex(reflect.ValueOf(key).Convert(into.Type().Key()), item)
	}
	return nil
}

func (v *Value) decodeList(into reflect.Value, in scope) error {
	items := v.list
	if _, isText := v.scalar.(string); isText && into.Type().Elem().Kind() == reflect.String {
		items = []*Value{v} // one name or path needs no brackets
	} else if !v.IsList() {
		return v.mismatch("a list")
	}
	into.Set(reflect.MakeSlice(into.Type(), len(items), len(items)))
	for i, item := range items {
		if err := item.decode(into.Index(i), in); err != nil {
			return err
		}
	}
	return nil
}

func (v *Value) decodeScalar(into reflect.Value, in scope) error {
	var fault error
	field := in.field
	text, isText := v.scalar.(string)
	switch x, isNumber := v.number(); {
	case into.Kind() == reflect.String:
		if !isText {
			return v.mismatch("text in quotes")
		}
		into.SetString(text)
		fault = field.CheckText(text)
	case into.Kind() == reflect.Bool:
		truth, ok := v.scalar.(bool)
		if !ok {
			return v.mismatch("true or false")
		}
		into.SetBool(truth)
	case isText && into.CanFloat() && (in.converts() || field.IsCap() && text == param.NoCap):
		if x, fault = in.units.ParseField(text, in.unit, field.IsCap()); fault == nil {
			into.SetFloat(x + 0)
			if fault = field.CheckNumber(x); fault != nil {
				fault = fmt.Errorf("%s is out of range: as a plain number (%s), %w", text, in.units.Name(in.unit), fault)
			}
		}
	case !isNumber:
		return v.mismatch("a number")
	case into.CanFloat():
		into.SetFloat(x + 0) // -0.0 + 0 is 0, so that the two share a key
		if fault = field.CheckNumber(x); in.converts() {
			fault = in.units.CheckPlain(x, in.unit, field)
		}
	case x != math.Trunc(x) || math.Abs(x) > 1<<53:
		return v.mismatch("a whole number")
	case into.CanInt():
		into.SetInt(int64(x))
		fault = field.CheckNumber(x)
	case x < 0:
		fault = errors.New("it must not be negative")
	default:
		into.SetUint(uint64(x))
		fault = field.CheckNumber(x)
	}
	if fault != nil {
		return v.Errorf("%w", fault)
	}
	return nil
}

func (v *Value) number() (float64, bool) {
	if whole, ok := v.scalar.(int64); ok {
		return float64(whole), true
	}
	x, ok := v.scalar.(float64)
	return x, ok
}

func (v *Value) mismatch(want string) error {
	switch text, isText := v.scalar.(string); {
	case v.IsTable():
		return v.Errorf("expected %s, found a table", want)
	case v.IsList():
		return v.Errorf("expected %s, found a list", want)
	case isText:
		return v.Errorf("expected %s, found the text %s", want, strconv.Quote(text))
	}
	return v.Errorf("expected %s, found %v", want, v.scalar)
}
