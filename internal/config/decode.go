package config

import (
	"errors"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"tenure/internal/param"
)

// Decode fills a struct whose fields are tagged as package param describes.
// An unknown key, a missing one, a wrong type and a value out of range are
// errors. An optional field that is absent keeps the value it had; pointers
// and maps are always optional. A *Value field takes its part undecoded. Any
// type with a method `Validate() error` is checked by it. Keys in others are
// left for another Decode.
func Decode(v *Value, into any, others ...string) error {
	if v == nil {
		v = &Value{table: map[string]*Value{}, document: &document{}}
	}
	target := reflect.ValueOf(into).Elem()
	if target.Kind() != reflect.Struct {
		return v.decode(target, param.Field{})
	}
	if err := v.decodeStruct(target, others); err != nil {
		return err
	}
	return v.validate(target)
}

func (v *Value) decode(into reflect.Value, field param.Field) error {
	var err error
	switch {
	case into.Type() == reflect.TypeFor[*Value]():
		into.Set(reflect.ValueOf(v))
		return nil
	case into.Kind() == reflect.Pointer:
		if into.IsNil() {
			into.Set(reflect.New(into.Type().Elem()))
		}
		return v.decode(into.Elem(), field)
	case into.Kind() == reflect.Struct:
		err = v.decodeStruct(into, nil)
	case into.Kind() == reflect.Map:
		err = v.decodeMap(into, field)
	case into.Kind() == reflect.Slice:
		err = v.decodeList(into, field)
	default:
		err = v.decodeScalar(into, field)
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

func (v *Value) decodeStruct(into reflect.Value, others []string) error {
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
	for _, field := range fields {
		if item := v.table[field.Name]; item != nil {
			if err := item.decode(into.FieldByIndex(field.Index), field); err != nil {
				return err
			}
		} else if kind := field.Type.Kind(); !field.Optional() && kind != reflect.Pointer && kind != reflect.Map {
			return v.Errorf("the key %q is missing", field.Name)
		}
	}
	return nil
}

func (v *Value) decodeMap(into reflect.Value, field param.Field) error {
	if !v.IsTable() {
		return v.mismatch("a table")
	}
	into.Set(reflect.MakeMap(into.Type()))
	for _, key := range v.Keys() {
		item := reflect.New(into.Type().Elem()).Elem()
		if err := v.table[key].decode(item, field); err != nil {
			return err
		}
		into.SetMapIndex(reflect.ValueOf(key).Convert(into.Type().Key()), item)
	}
	return nil
}

func (v *Value) decodeList(into reflect.Value, field param.Field) error {
	items := v.list
	if _, isText := v.scalar.(string); isText && into.Type().Elem().Kind() == reflect.String {
		items = []*Value{v} // one name or path needs no brackets
	} else if !v.IsList() {
		return v.mismatch("a list")
	}
	into.Set(reflect.MakeSlice(into.Type(), len(items), len(items)))
	for i, item := range items {
		if err := item.decode(into.Index(i), field); err != nil {
			return err
		}
	}
	return nil
}

func (v *Value) decodeScalar(into reflect.Value, field param.Field) error {
	var fault error
	switch x, isNumber := v.number(); {
	case into.Kind() == reflect.String:
		text, ok := v.scalar.(string)
		if !ok {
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
	case !isNumber:
		return v.mismatch("a number")
	case into.CanFloat():
		into.SetFloat(x + 0) // -0.0 + 0 is 0, so that the two share a key
		fault = field.CheckNumber(x)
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
