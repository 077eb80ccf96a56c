package pipeline

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// flatten lists plain data as dotted names with exact values. Fields take the
// names they have in pipeline.toml, so that a change can be explained in those terms.
func flatten(into *[]Setting, name string, value reflect.Value) error {
	if text, ok := scalarText(value); ok {
		*into = append(*into, Setting{name, text})
		return nil
	}
	switch value.Kind() {
	case reflect.Pointer:
		if value.IsNil() {
			return nil
		}
		before := len(*into)
		err := flatten(into, name, value.Elem())
		if len(*into) == before {
			*into = append(*into, Setting{name, "{}"}) // not the same as nil
		}
		return err
	case reflect.Struct:
		return flattenStruct(into, name, value)
	case reflect.Slice, reflect.Array:
		return flattenList(into, name, value)
	case reflect.Map:
		if value.Type().Key().Kind() == reflect.String {
			return flattenMap(into, name, value)
		}
	}
	return fmt.Errorf("parameter %q is not plain data: it is a %v", name, value.Kind())
}

func scalarText(value reflect.Value) (string, bool) {
	switch {
	case value.CanFloat():
		return strconv.FormatFloat(value.Float(), 'g', -1, 64), true
	case value.CanInt():
		return strconv.FormatInt(value.Int(), 10), true
	case value.CanUint():
		return strconv.FormatUint(value.Uint(), 10), true
	case value.Kind() == reflect.Bool:
		return strconv.FormatBool(value.Bool()), true
	case value.Kind() == reflect.String:
		return strconv.Quote(value.String()), true
	}
	return "", false
}

// keyedAs is implemented by a struct with unexported fields that can stand in a key all the same.
// The fields of the structs that it returns must be all that its JSON holds.
type keyedAs interface{ KeyedAs() []any }

func flattenEach(into *[]Setting, name string, structs []any) error {
	for _, part := range structs {
		if err := flatten(into, name, reflect.ValueOf(part)); err != nil {
			return err
		}
	}
	return nil
}

func flattenStruct(into *[]Setting, name string, value reflect.Value) error {
	start := len(*into)
	for i, field := range fieldsOf(value.Type()) {
		if field.hidden && value.Type().Implements(reflect.TypeFor[keyedAs]()) && value.CanInterface() {
			*into = (*into)[:start]
			return flattenEach(into, name, value.Interface().(keyedAs).KeyedAs())
		}
		if field.hidden {
			return fmt.Errorf("parameter %q is not plain data: field %s is unexported", name, field.name)
		}
		if field.unkeyed {
			continue
		}
		if err := flatten(into, dotted(name, field.name), value.Field(i)); err != nil {
			return err
		}
	}
	return nil
}

// A structField has no name if it is embedded.
type structField struct {
	name            string
	hidden, unkeyed bool
}

// fieldsByType saves reading the same tags for every stage.
var fieldsByType sync.Map

func fieldsOf(of reflect.Type) []structField {
	if known, ok := fieldsByType.Load(of); ok {
		return known.([]structField)
	}
	fields := make([]structField, of.NumField())
	for i := range fields {
		field := of.Field(i)
		fields[i].name, _, _ = strings.Cut(field.Tag.Get("toml"), ",")
		fields[i].unkeyed = field.Tag.Get("key") == "-"
		switch name := fields[i].name; {
		case field.Anonymous && name == "":
		case !field.IsExported():
			fields[i] = structField{name: field.Name, hidden: true}
		case name == "" || name == "-":
			fields[i].name = snakeCase(field.Name)
		}
	}
	fieldsByType.Store(of, fields)
	return fields
}

func flattenList(into *[]Setting, name string, value reflect.Value) error {
	if _, scalars := scalarText(reflect.Zero(value.Type().Elem())); scalars {
		texts := make([]string, value.Len())
		for i := range texts {
			texts[i], _ = scalarText(value.Index(i))
		}
		*into = append(*into, Setting{name, "[" + strings.Join(texts, ", ") + "]"})
		return nil
	}
	for i := range value.Len() {
		item, before := name+"["+strconv.Itoa(i)+"]", len(*into)
		if err := flatten(into, item, value.Index(i)); err != nil {
			return err
		}
		if len(*into) == before {
			*into = append(*into, Setting{item, "{}"})
		}
	}
	return nil
}

func flattenMap(into *[]Setting, name string, value reflect.Value) error {
	keys := value.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
	for _, key := range keys {
		item, before := fmt.Sprintf("%s[%q]", name, key.String()), len(*into)
		if err := flatten(into, item, value.MapIndex(key)); err != nil {
			return err
		}
		if len(*into) == before {
			*into = append(*into, Setting{item, "{}"})
		}
	}
	return nil
}

func dotted(name, part string) string {
	if name == "" || part == "" {
		return name + part
	}
	return name + "." + part
}

func snakeCase(name string) string {
	var out []byte
	for i := range len(name) {
		if i > 0 && 'A' <= name[i] && name[i] <= 'Z' && name[i-1] >= 'a' {
			out = append(out, '_')
		}
		out = append(out, name[i])
	}
	return strings.ToLower(string(out))
}
